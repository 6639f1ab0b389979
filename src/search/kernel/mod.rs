//! The innermost loops of the search, which score the possible moves of one node and make the best one.
//!
//! `flat` does this between the modules of one level, and `nested` across a whole tree. This code takes most of the
//! running time, so it is tuned for vector instructions, caches and branch prediction.

pub mod candidates;
pub mod flat;
pub mod module_totals;
pub mod mover;
pub mod nested;
pub mod plogp;
pub mod pruning;
pub mod scratch;
pub mod sums;
