//! Chooses the Markov order by cross-validation.
//!
//! For each order m, the probability of the next node given the last m nodes is estimated from all folds but one. It is
//! then scored by the bits that it needs for the steps of the remaining fold. Each estimate is smoothed with that of
//! the order below, so that a step which was never seen still has a positive probability.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::selection::{Candidate, HistoryCounts, choose};
use crate::analysis::held_out::folds::FOLDS;
use crate::analysis::held_out::path_folds::{PathFolds, PerFold};

/// Orders up to this one are always tried, if the paths are long enough. Higher orders are tried for as long as they
/// predict better.
const USUAL_ORDERS: usize = 5;
const HIGHEST_ORDER: usize = 100;

/// A sequence of nodes: a history, and the node after it.
struct Gram {
    /// Two indices among the grams of the next lower order: this gram without its last node, and this gram without its
    /// first node.
    history: u32,
    shorter: u32,
    counts: PerFold,
    /// For each fold, the probability of the last node given the history, as estimated from the other folds.
    probabilities: PerFold,
}

/// The grams of one order.
pub struct Model {
    order: usize,
    grams: IndexMap<(u32, u64), Gram, FxBuildHasher>,
    /// For each position in each path, the gram that ends there. The entry is unused if too few nodes come before it.
    ending_at: Vec<u32>,
    /// The bits needed for all steps of each fold. Steps with too short a history use the estimate of a lower order.
    bits: PerFold,
}

impl Model {
    pub fn of_order(order: usize, folds: &PathFolds) -> Self {
        (0..order).fold(Self::new(folds, None), |model, _| model.next(folds))
    }

    fn next(&self, folds: &PathFolds) -> Self {
        Self::new(folds, Some(self))
    }

    fn new(folds: &PathFolds, lower: Option<&Self>) -> Self {
        let order = lower.map_or(0, |lower| lower.order + 1);
        let mut model = Self { order, grams: IndexMap::default(), ending_at: Vec::new(), bits: [0.0; FOLDS] };
        for path in folds.paths() {
            let start = model.ending_at.len();
            model.ending_at.resize(start + path.nodes.len(), 0);
            for position in order..path.nodes.len() {
                let at = start + position;
                let [history, shorter] = lower.map_or([0; 2], |lower| [lower.ending_at[at - 1], lower.ending_at[at]]);
                let entry = model.grams.entry((history, path.nodes[position]));
                model.ending_at[at] = entry.index() as u32;
                let gram =
                    entry.or_insert(Gram { history, shorter, counts: [0.0; FOLDS], probabilities: [0.0; FOLDS] });
                // No step leads to a path's first node.
                for (sum, count) in gram.counts.iter_mut().zip(path.counts).filter(|_| position > 0) {
                    *sum += count;
                }
            }
        }
        for fold in 0..FOLDS {
            model.estimate(fold, lower);
        }
        model
    }

    fn estimate(&mut self, fold: usize, lower: Option<&Self>) {
        let trained = |gram: &Gram| gram.counts.iter().sum::<f64>() - gram.counts[fold];
        let mut histories = vec![HistoryCounts::default(); lower.map_or(1, |lower| lower.grams.len())];
        for gram in self.grams.values() {
            histories[gram.history as usize].add(trained(gram));
        }
        let any_node = 1.0 / self.grams.len() as f64;
        self.bits[fold] = lower.map_or(0.0, |lower| lower.bits[fold]);
        for gram in self.grams.values_mut() {
            let shorter = lower.map(|lower| lower.grams[gram.shorter as usize].probabilities[fold]);
            let probability = histories[gram.history as usize].probability(trained(gram), shorter.unwrap_or(any_node));
            gram.probabilities[fold] = probability;
            self.bits[fold] += gram.counts[fold] * libm::log2(shorter.unwrap_or(1.0) / probability);
        }
    }

    pub fn bits(&self, fold: usize) -> f64 {
        self.bits[fold]
    }

    /// The probability of the step to the node at this index, counted through all paths, as estimated without `fold`.
    pub fn probability(&self, position: usize, fold: usize) -> f64 {
        self.grams[self.ending_at[position] as usize].probabilities[fold]
    }
}

pub fn candidates(folds: &PathFolds) -> Vec<Candidate> {
    let steps = folds.steps();
    let (mut model, mut scores, mut least) = (Model::of_order(1, folds), Vec::new(), f64::INFINITY);
    while !model.grams.is_empty() {
        let means: PerFold = std::array::from_fn(|fold| model.bits[fold] / steps[fold]);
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
