//! From a flow to the tree of modules with the shortest code: [`search`].
//!
//! The files follow the paper's algorithms: `moves`, `aggregation`, `tuning`, `two_level` and
//! `multilevel`. `problem` makes a trial of them from several `starts`, `trials` repeats that, and `repair`
//! improves the best. `partial` offers the same steps to a process that holds only a part of the network.

mod algorithm;
mod config;
mod context;
mod heuristics;
mod kernel;
mod model;
mod options;
#[cfg(feature = "mpi")]
pub mod partial;
mod problem;
mod progress;
mod seed;
#[cfg(test)]
mod tests;
mod trials;

pub use config::{DEFAULT_CONFIG, NEGLIGIBLE};
pub use options::SearchOptions;
pub use progress::{Progress, Reporter, Step};
pub use seed::Seed;
pub use trials::{Outcome, TrialRecord, search};
