//! What the choices by cross-validation share: the estimate of a step, and the rule that picks a [`Candidate`].

use serde::Serialize;

use super::folds::{FOLDS, PerFold};

/// A value that `auto` has tried, and how well it predicts paths that it has not seen.
#[derive(Clone, Copy, Debug, Serialize)]
#[non_exhaustive]
pub struct Candidate {
    /// `markov-order` or `max-states`.
    pub option: &'static str,
    /// The order, or the number of states.
    pub value: usize,
    /// The mean bits for the next node.
    pub bits: f64,
    /// Of that mean, over the folds.
    pub standard_error: f64,
    /// Whether it is the simplest within one standard error of the best.
    pub is_chosen: bool,
}

/// `scores` have each value's mean bits in each fold, the simplest value first.
pub fn choose(option: &'static str, scores: &[(usize, PerFold)]) -> Vec<Candidate> {
    let count = FOLDS as f64;
    let candidate = |&(value, folds): &(usize, PerFold)| {
        let bits = folds.iter().sum::<f64>() / count;
        let variance = folds.iter().map(|fold| (fold - bits) * (fold - bits)).sum::<f64>() / (count - 1.0);
        Candidate { option, value, bits, standard_error: (variance / count).sqrt(), is_chosen: false }
    };
    let mut candidates: Vec<Candidate> = scores.iter().map(candidate).collect();
    if let Some(&best) = candidates.iter().min_by(|a, b| a.bits.total_cmp(&b.bits))
        && let Some(simplest) = candidates.iter_mut().find(|other| other.bits <= best.bits + best.standard_error)
    {
        simplest.is_chosen = true;
    }
    candidates
}

/// What has been seen after one history.
#[derive(Clone, Copy, Default)]
pub struct HistoryCounts {
    steps: f64,
    next_nodes: f64,
}

impl HistoryCounts {
    /// Takes in all steps to one next node.
    pub fn add(&mut self, count: f64) {
        self.steps += count;
        self.next_nodes += f64::from(count > 0.0);
    }

    /// Witten and Bell's estimate for a step that was seen `count` times. The more kinds of step a history has had,
    /// the more it leaves to the estimate of a `shorter` one.
    pub fn probability(self, count: f64, shorter: f64) -> f64 {
        if self.steps > 0.0 { (count + self.next_nodes * shorter) / (self.steps + self.next_nodes) } else { shorter }
    }
}
