//! The single values that all formats contain: cells, ids, weights, names and times.

mod cell;
pub mod dictionaries;
mod names;
mod numbers;
mod numeric_rows;
mod times;
mod windows;

pub use cell::{Kind, Value, cell, filled};
pub use dictionaries::{WEIGHT_KEYS, is_dictionary};
pub use names::{Interner, LabelledLinks, NameList, declare_labels, key, matching_labels};
pub use numbers::{
    MAX_EXACT_ID, Notation, WeightRules, as_truth, has_lost_digits, is_missing_name, looks_numeric, lost_digits,
    parse_finite, parse_id, prefixed_id,
};
pub use numeric_rows::{Plain, plain_row, read_rows};
#[cfg(feature = "binary-formats")]
pub use times::ticks_of;
pub use times::{DAY, NANOSECOND, SECOND, Spelling, Ticks, decimal, looks_like_time};
pub use windows::windows;
