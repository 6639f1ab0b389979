//! Carries out many runs in parallel, and reports their progress. If it is cancelled, it keeps the runs that have
//! finished.

use std::sync::Mutex;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicUsize};

use rayon::prelude::*;

use crate::cancellation::Cancellation;
use crate::error::{Error, ErrorKind, Result};
use crate::options::Options;
use crate::run::{Footprint, LoadedInput, Observer, Repeated, Run, Stage, at_once, available_memory};
use crate::search::TrialRecord;
use crate::tree::Tree;
use crate::warning::Warning;

/// The observer of a single run in the series. It prints nothing, and only collects the warnings.
#[derive(Default)]
pub struct QuietObserver {
    cancellation: Cancellation,
    warnings: Mutex<Vec<Warning>>,
    /// This run's part of the memory, if other runs are done beside it.
    memory: Option<u64>,
}

impl QuietObserver {
    pub fn cancelled_by(cancellation: &Cancellation) -> Self {
        Self { cancellation: cancellation.clone(), ..Self::default() }
    }

    pub fn warnings(&self) -> Vec<Warning> {
        self.warnings.lock().expect("no holder panicked").clone()
    }

    /// Searches, and returns the tree. An interrupted search counts as cancelled even if some trials finished, because
    /// its result would differ.
    pub fn search(&self, run: &Run) -> Result<Tree> {
        let tree = run.search_tree(self)?.tree;
        self.cancellation.check().map(|()| tree)
    }

    /// Clusters an altered copy of a valid input. Returns `None` if too little of it is left to make a network, or a
    /// map within the limits.
    pub fn cluster(&self, altered: LoadedInput, options: Options) -> Result<Option<(Run, Tree)>> {
        let run = Run::prepare(altered, Options { strict: false, ..options }, self);
        match run.and_then(|run| self.search(&run).map(|tree| (run, tree))) {
            Err(error) if matches!(error.kind(), ErrorKind::InvalidInput | ErrorKind::InvalidOptions) => Ok(None),
            found => found.map(Some),
        }
    }
}

impl Observer for QuietObserver {
    fn begin(&self, _stage: Stage) {}

    fn warn(&self, warning: Warning) {
        self.warnings.lock().expect("no holder panicked").push(warning);
    }

    fn trial_finished(&self, _record: &TrialRecord, _tree: &Tree) {}

    fn cancellation(&self) -> &Cancellation {
        &self.cancellation
    }

    fn memory(&self) -> Option<u64> {
        self.memory.or_else(available_memory)
    }
}

/// Calls `work` with each number below `count`, and returns the results in order. The `footprint` of the largest
/// call limits how many run at once.
pub fn repeat<T: Send>(
    what: Repeated,
    count: usize,
    footprint: impl FnOnce() -> Footprint,
    observer: &dyn Observer,
    work: impl Fn(usize, &QuietObserver) -> Result<T> + Sync,
) -> Result<Vec<T>> {
    observer.begin(Stage::Repeats { what, count });
    let cancellation = observer.cancellation();
    let (next, has_failed, outcomes) = (AtomicUsize::new(0), AtomicBool::new(false), Mutex::new(Vec::new()));
    let workers = at_once(count, "the repeated runs", footprint, observer);
    let memory = observer.memory().map(|bytes| bytes / workers.max(1) as u64);
    (0..workers).into_par_iter().with_max_len(1).for_each(|_| {
        while !cancellation.is_requested() && !has_failed.load(Relaxed) {
            let number = next.fetch_add(1, Relaxed);
            if number >= count {
                break;
            }
            let quiet = QuietObserver { memory, ..QuietObserver::cancelled_by(cancellation) };
            let outcome = work(number, &quiet);
            if outcome.as_ref().is_err_and(|error| error.kind() == ErrorKind::Cancelled) {
                break;
            }
            has_failed.fetch_or(outcome.is_err(), Relaxed);
            let mut outcomes = outcomes.lock().expect("no holder panicked");
            outcomes.push((number, outcome));
            observer.repeat_finished(outcomes.len(), count);
        }
    });
    let mut outcomes = outcomes.into_inner().expect("no holder panicked");
    outcomes.sort_by_key(|&(number, _)| number);
    outcomes.into_iter().map(|(_, outcome)| outcome).collect()
}

/// Does the same as [`repeat`] for work that is of no use unless all of it is done, and so fails if it is cancelled.
pub fn repeat_all<T: Send>(
    what: Repeated,
    count: usize,
    footprint: impl FnOnce() -> Footprint,
    observer: &dyn Observer,
    work: impl Fn(usize, &QuietObserver) -> Result<T> + Sync,
) -> Result<Vec<T>> {
    let results = repeat(what, count, footprint, observer, work)?;
    if results.len() < count { Err(Error::cancelled()) } else { Ok(results) }
}
