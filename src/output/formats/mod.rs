//! The writers of the text formats. There is one file for each format or family of formats.

pub mod changes;
pub mod clu;
pub mod csv;
pub mod graphml;
pub mod json;
#[cfg(feature = "mpi")]
pub mod map_part;
pub mod module_map;
pub mod networks;
pub mod newick;
pub mod paper;
pub mod support;
pub mod tables;
pub mod tree;
