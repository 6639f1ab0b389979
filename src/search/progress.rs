//! [`Progress`]: how far a trial has come, which a front can show while a large network is searched.

use std::fmt;
use std::sync::Arc;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Step {
    Modules,
    Supermodules,
    Submodules,
    Repair,
}

impl Step {
    pub fn name(self) -> &'static str {
        match self {
            Self::Modules => "finding modules",
            Self::Supermodules => "finding supermodules",
            Self::Submodules => "finding submodules",
            Self::Repair => "repairing",
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Progress {
    Began(Step),
    /// The sweep with this number, counted from 0, has visited the fraction `done` of its `nodes`.
    Moving {
        nodes: usize,
        sweep: usize,
        done: f64,
    },
    /// The modules that have been solved so far hold the fraction `done` of the nodes.
    Solving {
        done: f64,
    },
}

/// A callback for progress, which may be called on any of the search's threads.
#[derive(Clone)]
pub struct Reporter(pub Arc<dyn Fn(Progress) + Send + Sync>);

impl fmt::Debug for Reporter {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str("Reporter")
    }
}
