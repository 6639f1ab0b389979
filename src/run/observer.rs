//! [`Observer`]: how a run reports its progress and warnings to the command or to a program.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use crate::map::Tree;
use crate::search::{Reporter, TrialRecord};

#[derive(Clone, Copy, Debug)]
pub enum Stage {
    Reading,
    Flow,
    Search {
        trials: u32,
    },
    /// Many runs, of which the observer hears only that they finish.
    Repeats {
        what: Repeated,
        count: usize,
    },
    /// Whatever the caller does with the map.
    Results,
}

#[derive(Clone, Copy, Debug)]
pub enum Repeated {
    Replicates,
    /// Those of a scan.
    Values,
    /// Those of a cross-validation.
    Folds,
}

/// Hears how a run goes.
pub trait Observer: Sync {
    fn begin(&self, stage: Stage);

    fn warn(&self, warning: &str);

    /// Comes from the thread that ran the trial, in no fixed order.
    fn trial_finished(&self, record: &TrialRecord, tree: &Tree);

    fn repeat_finished(&self, _finished: usize, _count: usize) {}

    /// Asked for as the search begins. Once it is set, the search ends soon, with its best finished trial.
    fn cancel_flag(&self) -> Arc<AtomicBool>;

    /// Asked for as the search begins, to follow the steps within trials.
    fn reporter(&self) -> Option<Reporter> {
        None
    }
}
