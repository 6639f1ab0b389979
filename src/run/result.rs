//! [`RunResult`]: the map that a search found, together with the record of its trials.

use crate::map::Map;
use crate::search::TrialRecord;

pub struct RunResult {
    pub map: Map,
    /// The finished trials in order, with the results that they had before the repair.
    pub trials: Vec<TrialRecord>,
    /// The number of the trial that the map comes from.
    pub best: u64,
    pub converged: bool,
    /// Whether the search was cancelled, after some trial had finished.
    pub cut_short: bool,
}

impl RunResult {
    /// The trials with their final results, in which the best one has been repaired.
    pub fn final_trials(&self) -> impl Iterator<Item = TrialRecord> {
        let map = &self.map;
        let repaired = |trial| TrialRecord {
            codelength: map.codelength,
            top_modules: map.top_modules(),
            levels: map.levels(),
            ..trial
        };
        self.trials.iter().map(move |&trial| if trial.number == self.best { repaired(trial) } else { trial })
    }
}
