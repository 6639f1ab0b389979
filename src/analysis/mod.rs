//! What is built from many runs or many maps. `docs/analysis.md` has the methods.

mod bootstrap;
mod compare;
mod cores;
mod overlap;
mod partition;
mod repeat;
mod resample;
mod scan;
mod similarity;
mod study;
mod support;

pub use bootstrap::Replicate;
pub use compare::{Comparison, Pair, compare};
pub use partition::Partition;
pub use scan::{Scan, ScanRow, scan};
pub use study::{Findings, Study};
pub use support::assess;
