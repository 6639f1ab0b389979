//! Decides how a table is to be read, from a sample of its first rows and the user's options.

pub mod comments;
pub mod header;
pub mod layout;
pub mod matrix_labels;
pub mod punctuations;
pub mod sample;
pub mod shapes;
pub mod vector_layout;
