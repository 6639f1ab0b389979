//! Our additions to the paper's search. Each one either finds shorter codes or saves time, and `docs/algorithm.md`
//! lists them for users.

pub mod absorption;
pub mod active_set;
pub mod crossing;
pub mod isolated;
pub mod kicker;
pub mod kicks;
pub mod merging;
pub mod one_level;
pub mod repair;
pub mod starts;
pub mod subclusters;
pub mod wrappers;
