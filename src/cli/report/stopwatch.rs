//! [`Stopwatch`]: how long a run and each of its stages take.

use std::sync::Mutex;

use web_time::Instant;

use crate::run::{Repeated, Stage};

pub struct Stopwatch {
    started: Instant,
    /// Each stage, and when it began.
    stages: Mutex<Vec<(Stage, Instant)>>,
}

/// The key of a stage in the file that `--timing-json` writes.
pub fn stage_key(stage: Stage) -> &'static str {
    match stage {
        Stage::Reading => "read_input_s",
        Stage::Flow => "flow_calculation_s",
        Stage::Search { .. } | Stage::Repeats { what: Repeated::Values, .. } => "trial_optimize_s",
        Stage::Repeats { what: Repeated::Replicates, .. } => "bootstrap_s",
        Stage::Repeats { what: Repeated::Folds, .. } => "cross_validation_s",
        Stage::Repeats { what: Repeated::Validation, .. } => "validation_s",
        Stage::Results => "output_s",
    }
}

impl Stopwatch {
    pub fn start() -> Self {
        Self { started: Instant::now(), stages: Mutex::default() }
    }

    pub fn begin(&self, stage: Stage) {
        self.stages.lock().expect("no holder panicked").push((stage, Instant::now()));
    }

    pub fn seconds(&self) -> f64 {
        self.started.elapsed().as_secs_f64()
    }

    /// The seconds that each stage took, or has taken so far. Several series of the same kind in a row count as one.
    pub fn stage_seconds(&self) -> Vec<(Stage, f64)> {
        let stages = self.stages.lock().expect("no holder panicked");
        let ends = stages.iter().skip(1).map(|stage| stage.1).chain([Instant::now()]);
        let seconds: Vec<_> =
            stages.iter().zip(ends).map(|(&(stage, start), end)| (stage, (end - start).as_secs_f64())).collect();
        let alike = seconds.chunk_by(|a, b| stage_key(a.0) == stage_key(b.0));
        alike.map(|series| (series[0].0, series.iter().map(|stage| stage.1).sum())).collect()
    }
}
