//! Decides how a table is to be read, from a sample of its first rows and the user's options.

pub mod ambiguities;
pub mod column_roles;
pub mod columns;
pub mod comments;
pub mod dialects;
pub mod header;
pub mod layout;
pub mod matrix_labels;
pub mod sample;
pub mod shapes;
pub mod unnamed_columns;
pub mod vocabulary;
