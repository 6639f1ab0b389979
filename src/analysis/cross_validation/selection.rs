//! [`Candidate`]: an order or a number of states that cross-validation tried, and the rule that chooses one.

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
