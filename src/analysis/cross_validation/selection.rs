//! The parts that all cross-validations share: the smoothed estimate of a step's probability, and the rule that chooses
//! a [`Candidate`].

use serde::Serialize;

use crate::analysis::held_out::folds::FOLDS;
use crate::analysis::held_out::path_folds::PerFold;

/// A value that cross-validation has tried, and how well it predicts held-out paths.
#[derive(Clone, Copy, Debug, Serialize)]
#[non_exhaustive]
pub struct Candidate {
    /// The option that the value belongs to, which is `markov-order` or `max-states`.
    pub option: &'static str,
    /// The order, or the number of states.
    pub value: usize,
    /// The mean number of bits needed to specify the next node.
    pub bits: f64,
    /// The standard error of `bits` over the folds.
    pub standard_error: f64,
    /// Whether this value was chosen, as the simplest one within one standard error of the best.
    pub is_chosen: bool,
}

/// `scores` holds each value together with its mean bits in each fold. The simplest value must come first.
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

/// The steps that have been observed after one history.
#[derive(Clone, Copy, Default)]
pub struct HistoryCounts {
    steps: f64,
    next_nodes: f64,
}

impl HistoryCounts {
    /// Records that the step to one particular next node was observed `count` times.
    pub fn add(&mut self, count: f64) {
        self.steps += count;
        self.next_nodes += f64::from(count > 0.0);
    }

    /// Witten and Bell's estimate of the probability of a step that was observed `count` times. The more different next
    /// nodes a history has had, the more weight goes to `shorter`, the estimate from a shorter history.
    pub fn probability(self, count: f64, shorter: f64) -> f64 {
        if self.steps > 0.0 { (count + self.next_nodes * shorter) / (self.steps + self.next_nodes) } else { shorter }
    }
}
