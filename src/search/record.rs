//! [`TrialRecord`]: what is kept of each trial.

use serde::{Deserialize, Serialize};
use web_time::Instant;

use crate::tree::Tree;

/// The result of one trial by itself.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct TrialRecord {
    pub number: u64,
    pub codelength: f64,
    /// The search's own measure of the codelength, which trials are ranked by.
    pub score: f64,
    pub top_modules: usize,
    pub levels: usize,
    pub seconds: f64,
}

impl TrialRecord {
    pub fn new(number: u64, tree: &Tree, codelength: f64, score: f64, started: Instant) -> Self {
        Self {
            number,
            codelength,
            score,
            top_modules: tree.top_modules().len(),
            levels: tree.depths().into_iter().max().unwrap_or(0) as usize + 1,
            seconds: started.elapsed().as_secs_f64(),
        }
    }

    /// Orders trials so that the better one comes first.
    pub fn rank(&self, other: &Self) -> std::cmp::Ordering {
        self.score.total_cmp(&other.score).then(self.number.cmp(&other.number))
    }
}
