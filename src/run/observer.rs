//! [`Observer`]: how a run reports its progress and warnings to the command or to a program.

use super::memory::available_memory;
use crate::cancellation::Cancellation;
use crate::search::{Reporter, TrialRecord};
use crate::tree::Tree;
use crate::warning::Warning;

#[derive(Clone, Copy, Debug)]
pub enum Stage {
    Reading,
    Flow,
    Search {
        trials: u32,
    },
    /// A series of many runs. The observer is only told when each of them finishes.
    Repeats {
        what: Repeated,
        count: usize,
    },
    /// The search is over, and the caller is processing or writing the map.
    Results,
}

impl Stage {
    pub fn name(self) -> &'static str {
        match self {
            Self::Reading => "reading",
            Self::Flow => "computing flow",
            Self::Search { .. } => "searching",
            Self::Repeats { what: Repeated::Replicates, .. } => "resampling",
            Self::Repeats { what: Repeated::Values, .. } => "scanning",
            Self::Repeats { what: Repeated::Folds, .. } => "cross-validating",
            Self::Repeats { what: Repeated::Validation, .. } => "testing against chance",
            Self::Results => "writing",
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub enum Repeated {
    Replicates,
    /// The values of a scan.
    Values,
    /// The folds of a cross-validation.
    Folds,
    /// The held-out folds and the random networks of a test against chance.
    Validation,
}

/// Receives the progress and the warnings of a run, and can cancel it.
pub trait Observer: Sync {
    fn begin(&self, stage: Stage);

    fn warn(&self, warning: Warning);

    /// This is called on the thread that ran the trial, so trials may be reported in any order.
    fn trial_finished(&self, record: &TrialRecord, tree: &Tree);

    fn repeat_finished(&self, _finished: usize, _count: usize) {}

    fn cancellation(&self) -> &Cancellation;

    /// Whether the map of each trial is shown to the user. Every trial is then searched as thoroughly as the first.
    fn wants_each_map(&self) -> bool {
        false
    }

    /// The bytes that the work may use, if that is known. Work that runs beside other work gets only its part.
    fn memory(&self) -> Option<u64> {
        available_memory()
    }

    /// The search asks for this when it begins, and reports the steps within each trial to it.
    fn reporter(&self) -> Option<Reporter> {
        None
    }
}
