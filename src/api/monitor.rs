//! [`Monitor`]: following a run, and cancelling it.

use std::fmt;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, Mutex};

use crate::map::Tree;
use crate::options::Spelling;
use crate::run::{Observer, Stage};
use crate::search::TrialRecord;

/// A step of a run.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Event<'a> {
    /// The network is being put together.
    Building,
    /// Its flow is being computed.
    Flow,
    /// The search has begun.
    #[non_exhaustive]
    Search {
        /// The most trials that it will take.
        trials: u32,
    },
    /// A trial has finished. Trials run in parallel, and finish in no fixed order.
    #[non_exhaustive]
    Trial {
        /// Its number, from 0.
        number: u64,
        /// Its codelength. The best trial's may still shrink.
        codelength: f64,
    },
    /// A series of runs, such as bootstrap replicates, has begun, or one of them has finished.
    #[non_exhaustive]
    Repeat {
        /// How many have finished.
        finished: usize,
        /// How many there are.
        count: usize,
    },
    /// Something that the user should hear of, short of an error.
    Warning(&'a str),
}

type Callback = dyn Fn(Event) + Send + Sync;

/// Follows runs, and cancels them. A clone cancels the same runs, from any thread.
///
/// ```
/// use infomap::{Event, Monitor};
///
/// let monitor = Monitor::new(|event| {
///     if let Event::Trial { number, codelength, .. } = event {
///         eprintln!("trial {number}: {codelength} bits");
///     }
/// });
/// let remote = monitor.clone();
/// std::thread::spawn(move || remote.cancel());
/// ```
#[derive(Clone, Default)]
pub struct Monitor {
    callback: Option<Arc<Callback>>,
    cancelled: Arc<AtomicBool>,
}

impl Monitor {
    /// `callback` is called from the run's own threads.
    pub fn new(callback: impl Fn(Event) + Send + Sync + 'static) -> Self {
        Self { callback: Some(Arc::new(callback)), cancelled: Arc::default() }
    }

    /// Ends the search soon, and that of every later run with this monitor. The stages before it run to their end.
    pub fn cancel(&self) {
        self.cancelled.store(true, Relaxed);
    }

    pub(crate) fn observer(&self, spelling: Spelling) -> Listener<'_> {
        Listener { monitor: self, spelling, warnings: Mutex::default() }
    }
}

impl fmt::Debug for Monitor {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.debug_struct("Monitor").field("cancelled", &self.cancelled).finish_non_exhaustive()
    }
}

/// Tells a monitor of one run, and keeps the run's warnings.
pub struct Listener<'a> {
    monitor: &'a Monitor,
    spelling: Spelling,
    warnings: Mutex<Vec<String>>,
}

impl Listener<'_> {
    fn report(&self, event: Event) {
        if let Some(callback) = &self.monitor.callback {
            callback(event);
        }
    }

    pub fn into_warnings(self) -> Vec<String> {
        self.warnings.into_inner().expect("no holder panicked")
    }
}

impl Observer for Listener<'_> {
    fn begin(&self, stage: Stage) {
        match stage {
            Stage::Reading => self.report(Event::Building),
            Stage::Flow => self.report(Event::Flow),
            Stage::Search { trials } => self.report(Event::Search { trials }),
            Stage::Repeats { count, .. } => self.report(Event::Repeat { finished: 0, count }),
            Stage::Results => {}
        }
    }

    fn warn(&self, warning: &str) {
        let warning = self.spelling.apply(warning);
        self.warnings.lock().expect("no holder panicked").push(warning.clone());
        self.report(Event::Warning(&warning));
    }

    fn trial_finished(&self, record: &TrialRecord, _tree: &Tree) {
        self.report(Event::Trial { number: record.number, codelength: record.codelength });
    }

    fn repeat_finished(&self, finished: usize, count: usize) {
        self.report(Event::Repeat { finished, count });
    }

    fn cancel_flag(&self) -> Arc<AtomicBool> {
        self.monitor.cancelled.clone()
    }
}
