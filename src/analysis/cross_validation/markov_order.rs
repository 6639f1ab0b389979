//! Chooses the Markov order by how well each order predicts the steps of held-out paths.

use super::counts::Model;
use super::selection::{Candidate, choose};
use crate::analysis::held_out::path_folds::PathFolds;

/// Orders up to this one are always tried, if the paths are long enough. Higher orders are tried for as long as they
/// predict better.
const USUAL_ORDERS: usize = 5;
const HIGHEST_ORDER: usize = 100;

pub fn candidates(folds: &PathFolds) -> Vec<Candidate> {
    let (mut model, mut scores, mut least) = (Model::of_order(1, folds), Vec::new(), f64::INFINITY);
    while !model.is_empty() {
        let means = model.mean_bits(folds);
        scores.push((model.order, means));
        let total = means.iter().sum();
        if model.order == HIGHEST_ORDER || model.order >= USUAL_ORDERS && total >= least {
            break;
        }
        least = least.min(total);
        model = model.next(folds);
    }
    choose("markov-order", &scores)
}
