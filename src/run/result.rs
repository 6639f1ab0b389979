//! [`RunResult`]: the map that a search found, together with the record of its trials.

use crate::map::Map;
use crate::search::TrialRecord;

pub struct RunResult {
    pub map: Map,
    /// The search's own measure of the map's codelength, by which shares are ranked.
    pub score: f64,
    /// The trials that the map is made from, in order, each with the result that it had by itself.
    pub trials: Vec<TrialRecord>,
    pub converged: bool,
    /// Whether the search was cancelled, after some trial had finished.
    pub cut_short: bool,
    /// If there are limits on the depth or on the size of modules, the codelength that was found without them.
    pub unconstrained_codelength: Option<f64>,
}

impl RunResult {
    pub fn without_trials(map: Map) -> Self {
        Self { map, score: 0.0, trials: Vec::new(), converged: false, cut_short: false, unconstrained_codelength: None }
    }

    /// The number of the trial that was shortest by itself.
    pub fn best_trial(&self) -> u64 {
        self.trials.iter().min_by(|a, b| a.rank(b)).map_or(0, |best| best.number)
    }
}
