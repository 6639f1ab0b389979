//! [`Candidate`]: a value that cross-validation tried, and the rule that chooses an order or a number of states.

use serde::{Deserialize, Serialize};

use crate::analysis::held_out::path_folds::{PathFolds, PerFold};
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

/// `scores` holds each value together with its bits for all steps of each fold. The simplest value must come first.
pub fn choose(option: OptionId, scores: &[(usize, PerFold)], folds: &PathFolds) -> Vec<Candidate> {
    let steps = folds.steps.iter().sum::<f64>();
    let count = folds.steps.iter().filter(|&&steps| steps > 0.0).count() as f64;
    let candidate = |&(value, totals): &(usize, PerFold)| {
        let bits = totals.iter().sum::<f64>() / steps;
        let squares: f64 = totals.iter().zip(folds.steps).map(|(total, steps)| (total - bits * steps).powi(2)).sum();
        let standard_error = (squares * count / (count - 1.0).max(1.0)).sqrt() / steps;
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

pub fn chosen(tried: &[Candidate]) -> Option<f64> {
    tried.iter().find(|one| one.is_chosen).map(|one| one.value)
}
