//! [`Monitor`] lets a program follow a run and cancel it.

use std::fmt;
use std::sync::{Arc, Mutex};

use crate::cancellation::Cancellation;
use crate::message::Spelling;
use crate::run::{Observer, Stage};
use crate::search::{Progress, Reporter, TrialRecord};
use crate::tree::Tree;
use crate::warning::Warning;

/// Something that has happened in a run.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Event<'a> {
    /// The network is being assembled from its rows.
    Building,
    /// The flow on the network is being computed.
    Flow,
    /// The search has begun.
    #[non_exhaustive]
    Search {
        /// The maximum number of trials in the search.
        trials: u32,
    },
    /// The run has begun another part of its work. This suits a display of progress.
    #[non_exhaustive]
    Step {
        /// What is being done, such as "finding modules". The words may change between releases.
        name: &'static str,
    },
    /// A pass over the nodes of a large network has come further. One step may make several passes.
    #[non_exhaustive]
    Pass {
        /// The fraction of the pass that is done.
        done: f64,
    },
    /// A trial has finished. Trials run in parallel, and finish in no fixed order.
    #[non_exhaustive]
    Trial {
        /// The number of the trial, counted from 0.
        number: u64,
        /// The codelength of the trial by itself, before it is combined with the others.
        codelength: f64,
    },
    /// A series of runs, such as bootstrap replicates, has begun, or one of them has finished.
    #[non_exhaustive]
    Repeat {
        /// The number of runs that have finished.
        finished: usize,
        /// The number of runs in the series.
        count: usize,
    },
    /// A problem that the user should know about, but that does not stop the run.
    Warning(&'a Warning),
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
    cancellation: Cancellation,
}

impl Monitor {
    /// Creates a monitor that passes each event to `callback`, which is called on the run's own threads.
    pub fn new(callback: impl Fn(Event) + Send + Sync + 'static) -> Self {
        Self { callback: Some(Arc::new(callback)), cancellation: Cancellation::default() }
    }

    /// Makes the work end soon, in this run and in every later run with this monitor.
    pub fn cancel(&self) {
        self.cancellation.request();
    }

    pub(crate) fn cancellation(&self) -> &Cancellation {
        &self.cancellation
    }

    pub(crate) fn observer(&self, spelling: Spelling) -> Listener<'_> {
        Listener { monitor: self, spelling, warnings: Mutex::default() }
    }
}

impl fmt::Debug for Monitor {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.debug_struct("Monitor").field("cancelled", &self.cancellation.is_requested()).finish_non_exhaustive()
    }
}

/// Passes the events of one run to a monitor, and keeps the run's warnings.
pub struct Listener<'a> {
    monitor: &'a Monitor,
    spelling: Spelling,
    warnings: Mutex<Vec<Warning>>,
}

impl Listener<'_> {
    fn report(&self, event: Event) {
        if let Some(callback) = &self.monitor.callback {
            callback(event);
        }
    }

    pub fn into_warnings(self) -> Vec<Warning> {
        self.warnings.into_inner().expect("no holder panicked")
    }
}

impl Observer for Listener<'_> {
    fn begin(&self, stage: Stage) {
        self.report(Event::Step { name: stage.name() });
        match stage {
            Stage::Reading => self.report(Event::Building),
            Stage::Flow => self.report(Event::Flow),
            Stage::Search { trials } => self.report(Event::Search { trials }),
            Stage::Repeats { count, .. } => self.report(Event::Repeat { finished: 0, count }),
            Stage::Results => {}
        }
    }

    fn warn(&self, warning: Warning) {
        let warning = warning.spelt(self.spelling);
        self.warnings.lock().expect("no holder panicked").push(warning.clone());
        self.report(Event::Warning(&warning));
    }

    fn trial_finished(&self, record: &TrialRecord, _tree: &Tree) {
        self.report(Event::Trial { number: record.number, codelength: record.codelength });
    }

    fn repeat_finished(&self, finished: usize, count: usize) {
        self.report(Event::Repeat { finished, count });
    }

    fn cancellation(&self) -> &Cancellation {
        &self.monitor.cancellation
    }

    fn reporter(&self) -> Option<Reporter> {
        let callback = self.monitor.callback.clone()?;
        Some(Reporter(Arc::new(move |progress| match progress {
            Progress::Began(step) => callback(Event::Step { name: step.name() }),
            Progress::Moving { done, .. } | Progress::Solving { done } => callback(Event::Pass { done }),
        })))
    }
}
