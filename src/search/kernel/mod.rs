//! The tuned core of the search: what moving one node would change, and making the move.
//!
//! [`FlatMoves`] does so among the modules of one level, and [`NestedMoves`] across a whole tree.

pub mod candidates;
pub mod flat;
pub mod module_totals;
pub mod mover;
pub mod nested;
pub mod plogp;
pub mod pruning;
pub mod scratch;
pub mod sums;
