//! Carries out many runs in parallel, and reports their progress. If it is cancelled, it keeps the runs that have
//! finished.

use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicUsize};
use std::sync::{Arc, Mutex};

use rayon::prelude::*;

use crate::error::{Error, Result};
use crate::map::Tree;
use crate::network::RawNetwork;
use crate::options::Options;
use crate::run::{LoadedInput, Observer, Repeated, Run, Stage, available_memory};
use crate::search::TrialRecord;

/// The memory that a run needs for each row of input. This was measured on third-order networks, which have the most
/// states per link.
const BYTES_PER_ROW: u64 = 160;

/// The observer of a single run in the series. It prints nothing, and only collects the warnings.
#[derive(Default)]
pub struct QuietObserver {
    cancelled: Arc<AtomicBool>,
    warnings: Mutex<Vec<String>>,
}

impl QuietObserver {
    pub fn cancelled_by(flag: Arc<AtomicBool>) -> Self {
        Self { cancelled: flag, warnings: Mutex::default() }
    }

    pub fn warnings(&self) -> Vec<String> {
        self.warnings.lock().expect("no holder panicked").clone()
    }

    /// Searches, and returns the tree. An interrupted search counts as cancelled even if some trials finished, because
    /// its result would differ.
    pub fn search(&self, run: &Run) -> Result<Tree> {
        let tree = run.search_tree(self)?.tree;
        if self.cancelled.load(Relaxed) { Err(Error::Cancelled) } else { Ok(tree) }
    }

    /// Clusters an altered copy of a valid input. Returns `None` if too little of it is left to make a network.
    pub fn cluster(&self, altered: LoadedInput, options: Options) -> Result<Option<(Run, Tree)>> {
        match Run::prepare(altered, Options { strict: false, ..options }, self) {
            Err(Error::Input(_) | Error::Options(_)) => Ok(None),
            run => {
                let run = run?;
                let tree = self.search(&run)?;
                Ok(Some((run, tree)))
            }
        }
    }
}

impl Observer for QuietObserver {
    fn begin(&self, _stage: Stage) {}

    fn warn(&self, warning: &str) {
        self.warnings.lock().expect("no holder panicked").push(warning.into());
    }

    fn trial_finished(&self, _record: &TrialRecord, _tree: &Tree) {}

    fn cancel_flag(&self) -> Arc<AtomicBool> {
        self.cancelled.clone()
    }
}

/// Calls `work` with each number below `count`, and returns the results in order. Each call is expected to run on a
/// copy of `loaded_input`, whose size limits how many run at once.
pub fn repeat<T: Send>(
    what: Repeated,
    count: usize,
    loaded_input: &LoadedInput,
    observer: &dyn Observer,
    work: impl Fn(usize, &QuietObserver) -> Result<T> + Sync,
) -> Result<Vec<T>> {
    observer.begin(Stage::Repeats { what, count });
    let cancelled = observer.cancel_flag();
    let (next, has_failed, outcomes) = (AtomicUsize::new(0), AtomicBool::new(false), Mutex::new(Vec::new()));
    (0..at_once(count, loaded_input, observer)).into_par_iter().with_max_len(1).for_each(|_| {
        while !cancelled.load(Relaxed) && !has_failed.load(Relaxed) {
            let number = next.fetch_add(1, Relaxed);
            if number >= count {
                break;
            }
            let quiet = QuietObserver::cancelled_by(cancelled.clone());
            let outcome = work(number, &quiet);
            if matches!(outcome, Err(Error::Cancelled)) {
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
    loaded_input: &LoadedInput,
    observer: &dyn Observer,
    work: impl Fn(usize, &QuietObserver) -> Result<T> + Sync,
) -> Result<Vec<T>> {
    let results = repeat(what, count, loaded_input, observer, work)?;
    if results.len() < count { Err(Error::Cancelled) } else { Ok(results) }
}

fn at_once(count: usize, loaded_input: &LoadedInput, observer: &dyn Observer) -> usize {
    let wanted = rayon::current_num_threads().min(count);
    let size = |raw: &RawNetwork| raw.row_count() + raw.paths.nodes.items().len() + raw.nodes.ids.len();
    let bytes = BYTES_PER_ROW * loaded_input.raw_networks.iter().map(size).sum::<usize>().max(1) as u64;
    let fitting = available_memory().map_or(wanted, |free| (free / bytes).max(1) as usize);
    if fitting < wanted {
        observer.warn(&format!("only {fitting} runs are done at a time, because more might not fit in memory"));
    }
    wanted.min(fitting)
}
