//! Readers for the formats that identify themselves, by a heading, a banner or their syntax.

#[cfg(feature = "mpi")]
pub mod byte_range;
pub mod foreign;
pub mod graphs;
pub mod headed;
pub mod json;
pub mod lgl;
pub mod maps;
pub mod matrix_market;
pub mod metis;
