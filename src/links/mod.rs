//! Weighted links, as the rows that a file lists and sorted by their source.

mod by_source;
mod chunk;

pub use by_source::{Link, Links};
pub use chunk::{LinkChunk, Row, rows_of};
