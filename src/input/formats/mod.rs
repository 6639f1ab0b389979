//! Readers for the formats that identify themselves, by a heading, a banner or their syntax.

#[cfg(feature = "mpi")]
pub mod byte_range;
pub mod foreign;
pub mod graphs;
pub mod headed;
pub mod json;
pub mod lgl;
mod maps;
pub mod matrix_market;
pub mod metis;

pub use maps::{Subject, describes_itself, file_beside, lists_previous_nodes, partition_of, read_map, read_map_text};
