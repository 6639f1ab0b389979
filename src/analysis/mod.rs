//! What is built from many runs or many maps. `docs/analysis.md` has the methods.

mod bootstrap;
mod compare;
mod cores;
mod folds;
mod markov_order;
mod max_states;
mod overlap;
mod partition;
mod repeat;
mod resample;
mod scan;
mod similarity;
mod study;
mod support;
mod validation;

pub use bootstrap::Replicate;
pub use compare::{Comparison, Pair, compare};
pub use partition::Partition;
pub use scan::{Scan, ScanRow, scan};
pub use study::{Choices, Findings, Study};
pub use support::assess;
pub use validation::Candidate;
