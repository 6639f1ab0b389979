//! Turns the bytes of a file into UTF-8 text, one block at a time, so that a large file is never held in memory whole.

mod allowance;
pub mod binary;
pub mod blocks;
pub mod body;
#[cfg(feature = "binary-formats")]
mod converters;
pub mod csv_writer;
pub mod encoding;
pub mod gzip;
mod signatures;
pub mod stream;
pub mod text;
pub mod unpacking;
