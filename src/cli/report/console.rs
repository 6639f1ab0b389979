//! [`Console`] shows the warnings and the progress of a run in the terminal, and lets Ctrl-C cancel it.

use std::io::{self, Write};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use crate::cancellation::Cancellation;
use crate::cli::interrupt;
use crate::cli::settings::Settings;
use crate::output::SixDigits;
use crate::run::{Observer, Stage};
use crate::search::{Progress, Reporter, TrialRecord};
use crate::tree::Tree;
use crate::warning::Warning;

const STEPS: &str = "{spinner} {elapsed} {prefix} {wide_msg}";
const REPEATS: &str = "{spinner} {elapsed} {prefix} {bar:30} {pos}/{len}, {eta} left";

fn style(template: &str) -> ProgressStyle {
    ProgressStyle::with_template(template).expect("the template is valid")
}

pub struct Console {
    silent: bool,
    /// The bar is only drawn if standard error is a terminal.
    bar: ProgressBar,
    uses_stdout: bool,
    /// Whether an interrupted search has a map to save. A distributed one has none.
    pub can_save: bool,
    trials_asked: Option<u32>,
    /// The number of finished trials, and their best codelength.
    trials: Mutex<(u32, f64)>,
}

impl Console {
    pub fn new(settings: &Settings) -> Self {
        let silent = settings.silent;
        let bar = if silent {
            ProgressBar::hidden()
        } else {
            ProgressBar::new_spinner().with_style(style(STEPS)).with_finish(ProgressFinish::AndClear)
        };
        if !bar.is_hidden() {
            bar.enable_steady_tick(Duration::from_millis(200));
        }
        let console = Self {
            silent,
            bar,
            uses_stdout: settings.output.uses_stdout,
            can_save: true,
            trials_asked: settings.options.expected_trials(),
            trials: Mutex::new((0, f64::INFINITY)),
        };
        let (started, wanted) = (rayon::current_num_threads(), settings.threads.wanted);
        if started < wanted {
            console.warn(Warning::of_run(format!(
                "only {started} of {wanted} threads fit within the limits of this process; this does not change the map"
            )));
        }
        console
    }

    fn count_of_trials(&self, finished: u32) -> String {
        self.trials_asked.map_or(format!("{finished} trials"), |asked| format!("{finished}/{asked} trials"))
    }

    /// Clears the progress line, so that results can be printed.
    pub fn end_progress(&self) {
        self.bar.finish_and_clear();
    }

    /// Prints a message even under `--silent`. A failure to print it does not stop the run.
    pub fn announce(&self, message: &str) {
        let _ = self.bar.suspend(|| writeln!(io::stderr(), "{message}"));
    }
}

impl Observer for Console {
    fn begin(&self, stage: Stage) {
        if self.can_save && matches!(stage, Stage::Search { .. } | Stage::Repeats { .. }) {
            interrupt::defer();
        }
        self.bar.set_prefix(stage.name());
        self.bar.set_style(style(if matches!(stage, Stage::Repeats { .. }) { REPEATS } else { STEPS }));
        match stage {
            Stage::Repeats { count, .. } => {
                self.bar.set_length(count as u64);
                self.bar.set_position(0);
                self.bar.reset_eta();
            }
            Stage::Search { .. } => self.bar.set_message(self.count_of_trials(0)),
            Stage::Results if self.uses_stdout => self.end_progress(),
            _ => self.bar.set_message(""),
        }
    }

    fn trial_finished(&self, record: &TrialRecord, _tree: &Tree) {
        let mut trials = self.trials.lock().expect("no holder panicked");
        *trials = (trials.0 + 1, trials.1.min(record.codelength));
        self.bar.set_message(format!("{}, the best with {} bits", self.count_of_trials(trials.0), SixDigits(trials.1)));
    }

    fn repeat_finished(&self, finished: usize, _count: usize) {
        self.bar.set_position(finished as u64);
    }

    fn cancellation(&self) -> &Cancellation {
        interrupt::cancellation()
    }

    fn reporter(&self) -> Option<Reporter> {
        let bar = self.bar.clone();
        let show = move |progress| match progress {
            Progress::Began(step) => {
                bar.set_message("");
                bar.set_prefix(step.name());
            }
            Progress::Moving { nodes, sweep, done } => {
                bar.set_message(format!("{:3.0}% of sweep {} over {nodes} nodes", 100.0 * done, sweep + 1));
            }
            Progress::Solving { done } => bar.set_message(format!("{:3.0}% of the nodes", 100.0 * done)),
        };
        // Parallel trials are at different steps, so only their count is shown.
        (self.trials_asked == Some(1) && !self.bar.is_hidden()).then(|| Reporter(Arc::new(show)))
    }

    fn warn(&self, warning: Warning) {
        if !self.silent {
            self.announce(&format!("warning: {warning}"));
        }
    }
}
