//! [`Candidate`]: a value that cross-validation tried, and the rule that chooses an order or a number of states.

use serde::{Deserialize, Serialize};

use crate::analysis::held_out::folds::FOLDS;
use crate::analysis::held_out::path_folds::PerFold;
use crate::message::OptionId;

/// A value that cross-validation has tried, and how well it predicts held-out data.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Candidate {
    /// The option that the value belongs to, which is `markov-order`, `max-states` or `markov-time`.
    pub option: String,
    /// The order, the number of states or the time.
    pub value: f64,
    /// For an order or a number of states, the mean number of bits needed to specify the next node of a path. For a
    /// time, the mean number of bits that the top modules save in predicting the other end of a link.
    pub bits: f64,
    /// The standard error of `bits`.
    pub standard_error: f64,
    /// Whether this value was chosen. That is the simplest one within one standard error of the best, or the longest
    /// time that saves nearly the most.
    pub is_chosen: bool,
}

/// `scores` holds each value together with its mean bits in each fold. The simplest value must come first.
pub fn choose(option: OptionId, scores: &[(usize, PerFold)]) -> Vec<Candidate> {
    let count = FOLDS as f64;
    let candidate = |&(value, folds): &(usize, PerFold)| {
        let bits = folds.iter().sum::<f64>() / count;
        let variance = folds.iter().map(|fold| (fold - bits) * (fold - bits)).sum::<f64>() / (count - 1.0);
        let standard_error = (variance / count).sqrt();
        Candidate { option: option.flag_name(), value: value as f64, bits, standard_error, is_chosen: false }
    };
    let mut candidates: Vec<Candidate> = scores.iter().map(candidate).collect();
    if let Some(best) = candidates.iter().min_by(|a, b| a.bits.total_cmp(&b.bits)).cloned()
        && let Some(simplest) = candidates.iter_mut().find(|other| other.bits <= best.bits + best.standard_error)
    {
        simplest.is_chosen = true;
    }
    candidates
}
