//! The search as the paper describes it, in its Algorithms 1 to 8. Each file names the algorithms that it implements.

pub mod aggregation;
pub mod multilevel;
pub mod node_moves;
pub mod tuning;
pub mod two_level;
