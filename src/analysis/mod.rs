//! What is built from many runs or many maps. `docs/analysis.md` has the methods.

mod bootstrap;
mod cores;
mod overlap;
mod repeat;
mod resample;
mod study;
mod support;

pub use bootstrap::Replicate;
pub use study::{Findings, Study};
pub use support::assess;
