//! Reads a file or a table into a [`RawNetwork`](crate::raw::RawNetwork).
//!
//! `open` finds out whether a file holds text or typed cells, and `detect` chooses the reader for a text. The readers
//! in `formats/` handle the formats that describe themselves. Everything else is a table: `sources/` gives its rows,
//! `plan/` decides how they are read, and `build/` reads them. `values/` parses single cells for all of them.

mod assignments;
mod build;
mod bytes;
mod contents;
mod detect;
mod distances;
mod fault;
mod formats;
mod groups;
mod lines;
mod matrix;
mod network;
mod open;
mod options;
mod plan;
mod reading;
mod signatures;
mod sources;
mod stored;
mod text;
mod values;

pub use assignments::{Assignments, Details, Stated, Subject};
pub use bytes::{Bytes, stem, unpacked_name, without_panic};
pub use contents::Contents;
pub use fault::{ParseError, Parsed, either, quoted, stop};
#[cfg(feature = "mpi")]
pub use formats::byte_range::{ByteRange, Inspected, inspect};
pub use groups::{file_beside, read_earlier_map, read_groups, read_written_map};
pub use lines::{Lines, content_lines, line_count, parse_each};
pub use matrix::{Entries, NO_LINK, SparseMatrix, add_rectangular, add_square, is_symmetric};
pub use network::{open_node_table, read_network, read_node_table};
pub use open::{Content, Document, Opened, content_fingerprint, full_path, read_text};
pub use options::{LAYOUT, MEANING};
pub use reading::Reading;
#[cfg(feature = "binary-formats")]
pub use sources::binary::{Columns, Frame};
pub use sources::{PackedRows, Separator, SheetChoice};
pub use stored::Stored;
pub use text::{FEWEST_ROWS, Text};
pub use values::{Value, key};
