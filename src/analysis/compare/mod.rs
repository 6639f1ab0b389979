//! Measures how similar two maps are.

pub mod comparison;
pub mod matching;
pub mod overlap;
pub mod partition;
pub mod similarity;
