//! The search, which looks for the tree of modules with the shortest code for a flow. It starts at [`search`].
//!
//! `algorithm/` has the paper's algorithms, and `heuristics/` has our additions to them. Both work on the types in
//! `model/`, and the innermost loops are in `kernel/`. `config` holds every threshold.
//!
//! `building` makes a tree from one start, and `trial` puts one trial together from such trees. `trials` runs several
//! and combines them through `improvement`.
//! `continuing/` has the trials of an update and of a frozen map.
//! `constraints/` then imposes any limits on the depth and on the size of modules.
//! `partial` offers the same steps to a process that holds only a part of the network.

mod algorithm;
mod batches;
mod building;
mod config;
mod constraints;
mod context;
mod continuing;
mod heuristics;
mod improvement;
mod kernel;
mod model;
mod options;
#[cfg(feature = "mpi")]
pub mod partial;
mod problem;
mod progress;
mod record;
mod schedule;
mod seed;
mod stop;
#[cfg(test)]
mod tests;
mod trial;
mod trials;

#[cfg(feature = "mpi")]
pub use config::{DEFAULT_CONFIG, NEGLIGIBLE};
pub use constraints::within_limits;
pub use heuristics::starts::MAX_STARTS;
pub use options::{Kept, SearchOptions};
pub use progress::{Progress, Reporter};
pub use record::TrialRecord;
pub use seed::Seed;
pub use stop::Stop;
pub use trials::{Outcome, search};
