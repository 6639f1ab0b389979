//! From a flow to the tree of modules with the shortest code: [`search`].
//!
//! The files follow the paper's algorithms: `moves`, `aggregation`, `tuning`, `two_level` and
//! `multilevel`. `problem` makes a trial of them from several `starts`, `trials` repeats that, and `repair`
//! improves the best. `partial` offers the same steps to a process that holds only a part of the network.

mod algorithm;
mod context;
mod heuristics;
mod kernel;
mod model;
#[cfg(feature = "mpi")]
pub mod partial;
mod problem;
mod progress;
#[cfg(test)]
mod tests;
mod trials;

use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

pub use context::{Limits, Seed};
pub use progress::{Progress, Reporter, Step};
pub use trials::{Outcome, TrialRecord, search};

use crate::map::Tree;

/// How much of the multilevel search runs, from the least to the most.
#[derive(Clone, Copy, Debug, Default, PartialEq, PartialOrd)]
pub enum Depth {
    TwoLevel,
    /// Only adds supermodules to the two-level partition.
    Supermodules,
    /// Keeps every level of supermodules, and splits the bottom modules.
    KeptLevels,
    /// The paper's whole search, without the repair.
    Unrepaired,
    #[default]
    Full,
}

#[derive(Clone, Debug)]
pub struct SearchOptions {
    pub seed: u64,
    /// The numbers of the trials to run. A trial depends only on the seed and its number.
    pub trials: Range<u64>,
    /// Stops once several trials in a row have found nothing shorter.
    pub converge: bool,
    pub depth: Depth,
    pub limits: Limits,
    pub prefer_modular: bool,
    /// Keeps a top module that wraps most of the flow, however little it saves.
    pub shortest_code: bool,
    /// A map to start every trial from.
    pub start: Option<Tree>,
    /// Once set, the search ends soon, with the trials that have finished.
    pub interrupt: Option<Arc<AtomicBool>>,
    pub reporter: Option<Reporter>,
    /// The bytes that are free, if that is known. It limits how many trials run at once, and changes no result.
    pub memory: Option<u64>,
}

impl Default for SearchOptions {
    fn default() -> Self {
        Self {
            seed: 123,
            trials: 0..1,
            converge: false,
            depth: Depth::Full,
            limits: Limits::default(),
            prefer_modular: false,
            shortest_code: false,
            start: None,
            interrupt: None,
            reporter: None,
            memory: None,
        }
    }
}
