//! Parsers for the single values that all formats contain: ids, weights, names and times.

pub mod dictionaries;
pub mod names;
pub mod numbers;
pub mod numeric_rows;
pub mod time;
