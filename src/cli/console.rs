//! [`Console`]: warnings and progress on stderr, and the summary on stdout.

use std::io::{self, Write};
use std::sync::Mutex;
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use crate::output::General;
use crate::run::{Observer, Stage};
use crate::search::TrialRecord;

pub struct Console {
    silent: bool,
    /// Draws only on a terminal.
    bar: ProgressBar,
    started: Instant,
    /// Each stage's name, and when it began.
    stages: Mutex<Vec<(&'static str, Instant)>>,
    /// The number of finished trials, and their best codelength.
    trials: Mutex<(u64, f64)>,
}

impl Console {
    pub fn new(silent: bool) -> Self {
        let style =
            ProgressStyle::with_template("{spinner} {elapsed} {prefix} {wide_msg}").expect("the template is valid");
        let bar = if silent {
            ProgressBar::hidden()
        } else {
            ProgressBar::new_spinner().with_style(style).with_finish(ProgressFinish::AndClear)
        };
        if !bar.is_hidden() {
            bar.enable_steady_tick(Duration::from_millis(200));
        }
        Self { silent, bar, started: Instant::now(), stages: Mutex::default(), trials: Mutex::new((0, f64::INFINITY)) }
    }

    pub fn seconds(&self) -> f64 {
        self.started.elapsed().as_secs_f64()
    }

    pub fn begin_stage(&self, stage: &'static str) {
        self.stages.lock().expect("no holder panicked").push((stage, Instant::now()));
        self.bar.set_prefix(stage);
    }

    /// The seconds that each stage took, or has taken so far.
    pub fn stage_seconds(&self) -> Vec<(&'static str, f64)> {
        let stages = self.stages.lock().expect("no holder panicked");
        let ends = stages.iter().skip(1).map(|stage| stage.1).chain([Instant::now()]);
        stages.iter().zip(ends).map(|(&(name, start), end)| (name, (end - start).as_secs_f64())).collect()
    }

    pub fn count_trial(&self, record: &TrialRecord, asked: u64) {
        let mut trials = self.trials.lock().expect("no holder panicked");
        *trials = (trials.0 + 1, trials.1.min(record.codelength));
        self.bar.set_message(format!("{}/{asked} trials, best {} bits", trials.0, General(trials.1)));
        if trials.0 == asked {
            self.bar.set_prefix("repairing");
        }
    }

    /// Leaves the terminal's line free for results.
    pub fn end_progress(&self) {
        self.bar.finish_and_clear();
    }

    /// Prints even under `--silent`. A message that cannot be shown is no reason to stop.
    pub fn announce(&self, message: &str) {
        let _ = self.bar.suspend(|| writeln!(io::stderr(), "{message}"));
    }
}

impl Observer for Console {
    fn begin(&self, stage: Stage) {
        match stage {
            Stage::Reading => self.begin_stage("reading"),
            Stage::Flow => self.begin_stage("computing flow"),
            Stage::Search { trials } => {
                self.begin_stage("searching");
                self.bar.set_message(format!("0/{trials} trials"));
            }
        }
    }

    fn warn(&self, warning: &str) {
        if !self.silent {
            self.announce(&format!("warning: {warning}"));
        }
    }
}
