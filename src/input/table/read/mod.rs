//! Reads the rows of a table, once its layout has been decided.

pub mod bipartite;
pub mod events;
pub mod links;
pub mod lists;
pub mod matrix;
pub mod matrix_nodes;
pub mod node_table;
pub mod paths;
pub mod rows;
pub mod vectors;
