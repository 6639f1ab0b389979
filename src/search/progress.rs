//! [`Progress`]: how far a trial has come, for those who wait on a large network.

use std::fmt;
use std::sync::Arc;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Step {
    Modules,
    Supermodules,
    Submodules,
    Repair,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Progress {
    Began(Step),
    /// Sweep number `sweep`, from 0, over `nodes` nodes or groups of them, has the share `done` behind it.
    Moving {
        nodes: usize,
        sweep: usize,
        done: f64,
    },
    /// The modules that have been solved anew hold this share of the nodes.
    Solving {
        done: f64,
    },
}

/// Is called from any of the search's threads.
#[derive(Clone)]
pub struct Reporter(pub Arc<dyn Fn(Progress) + Send + Sync>);

impl fmt::Debug for Reporter {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str("Reporter")
    }
}
