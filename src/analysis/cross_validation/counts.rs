//! [`Model`] predicts the next node of a path from the counts of what followed the same history.
//!
//! The counts come from all folds but one. Each estimate is smoothed with that of the order below, so that a step which
//! was never seen still has a positive probability.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use crate::analysis::held_out::folds::FOLDS;
use crate::analysis::held_out::path_folds::{PathFolds, PerFold};
use crate::analysis::held_out::steps::Step;

/// A sequence of nodes: a history, and the node after it.
struct Gram {
    /// Two indices among the grams of the next lower order: this gram without its last node, and this gram without its
    /// first node.
    history: u32,
    shorter: u32,
    /// The index of the last two nodes among the grams of the first order.
    last_step: u32,
    counts: PerFold,
    /// For each fold that holds the gram, the probability of the last node given the history, as estimated from the
    /// other folds.
    probabilities: PerFold,
}

/// The grams of one order.
pub struct Model {
    order: usize,
    grams: IndexMap<(u32, u64), Gram, FxBuildHasher>,
    /// For each position in each path, the gram that ends there. The entry is unused if too few nodes come before it.
    ending_at: Vec<u32>,
    /// The bits needed for all steps of each fold. Steps with too short a history use the estimate of a lower order.
    pub bits: PerFold,
    /// The number of held-out steps whose history the other folds have too, so that a network of this order has a state
    /// to take them from.
    pub covered: f64,
}

impl Model {
    pub fn of_order(order: usize, folds: &PathFolds) -> Self {
        (0..order).fold(Self::new(folds, None), |model, _| model.next(folds))
    }

    pub fn next(&self, folds: &PathFolds) -> Self {
        Self::new(folds, Some(self))
    }

    fn new(folds: &PathFolds, lower: Option<&Self>) -> Self {
        let order = lower.map_or(0, |lower| lower.order + 1);
        let mut model =
            Self { order, grams: IndexMap::default(), ending_at: Vec::new(), bits: [0.0; FOLDS], covered: 0.0 };
        for path in folds.paths() {
            let start = model.ending_at.len();
            model.ending_at.resize(start + path.nodes.len(), 0);
            for position in order..path.nodes.len() {
                let at = start + position;
                let [history, shorter] = lower.map_or([0; 2], |lower| [lower.ending_at[at - 1], lower.ending_at[at]]);
                let entry = model.grams.entry((history, path.nodes[position]));
                model.ending_at[at] = entry.index() as u32;
                let last_step =
                    lower.filter(|_| order > 1).map_or(entry.index() as u32, |it| it.grams[shorter as usize].last_step);
                let gram = entry.or_insert(Gram {
                    history,
                    shorter,
                    last_step,
                    counts: [0.0; FOLDS],
                    probabilities: [0.0; FOLDS],
                });
                // No step leads to a path's first node.
                for (sum, count) in gram.counts.iter_mut().zip(path.counts).filter(|_| position > 0) {
                    *sum += count;
                }
            }
        }
        model.estimate(lower);
        model
    }

    fn estimate(&mut self, lower: Option<&Self>) {
        let trained = |gram: &Gram| {
            let all = gram.counts.iter().sum::<f64>();
            gram.counts.map(|held_out| all - held_out)
        };
        let mut histories = vec![[HistoryCounts::default(); FOLDS]; lower.map_or(1, |lower| lower.grams.len())];
        for gram in self.grams.values() {
            histories[gram.history as usize]
                .iter_mut()
                .zip(trained(gram))
                .for_each(|(counts, count)| counts.add(count));
        }
        let any_node = 1.0 / self.grams.len() as f64;
        self.bits = lower.map_or([0.0; FOLDS], |lower| lower.bits);
        for gram in self.grams.values_mut() {
            let (history, trained) = (&histories[gram.history as usize], trained(gram));
            let shorter = lower.map(|lower| &lower.grams[gram.shorter as usize].probabilities);
            // Only the folds that hold a gram ever ask for its probability.
            for fold in (0..FOLDS).filter(|&fold| gram.counts[fold] > 0.0) {
                let shorter = shorter.map(|probabilities| probabilities[fold]);
                let probability = history[fold].probability(trained[fold], shorter.unwrap_or(any_node));
                gram.probabilities[fold] = probability;
                self.covered += if history[fold].steps > 0.0 { gram.counts[fold] } else { 0.0 };
                self.bits[fold] += gram.counts[fold] * libm::log2(shorter.unwrap_or(1.0) / probability);
            }
        }
    }

    /// The mean number of distinct nodes that follow a history.
    pub fn ways_on(&self) -> f64 {
        self.grams.len() as f64 / FxHashSet::from_iter(self.grams.values().map(|gram| gram.history)).len() as f64
    }

    /// The bits needed for all steps of each fold, if those with too short a history use the `first_order`. A network
    /// of this order has no link for such steps, so the orders in between must not speak for it.
    pub fn bits_of_network(&self, first_order: &Self) -> PerFold {
        let mut bits = first_order.bits;
        for gram in self.grams.values() {
            let without_memory = &first_order.grams[gram.last_step as usize].probabilities;
            for fold in (0..FOLDS).filter(|&fold| gram.counts[fold] > 0.0) {
                bits[fold] -= gram.counts[fold] * libm::log2(gram.probabilities[fold] / without_memory[fold]);
            }
        }
        bits
    }

    /// The probability of the step to the node at this index, counted through all paths, as estimated without `fold`.
    pub fn probability(&self, position: usize, fold: usize) -> f64 {
        self.grams[self.ending_at[position] as usize].probabilities[fold]
    }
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

/// What followed the states of each group, such as a lump or a module, in the folds that were not held out.
pub struct PooledCounts {
    of_step: FxHashMap<(u32, u64), f64>,
    of_group: FxHashMap<u32, HistoryCounts>,
}

impl PooledCounts {
    pub fn new(steps: &[Step], group_of: impl Fn(usize) -> u32) -> Self {
        let mut pooled = Self { of_step: FxHashMap::default(), of_group: FxHashMap::default() };
        for step in steps {
            *pooled.of_step.entry((group_of(step.state), step.next)).or_default() += step.trained;
        }
        for (&(group, _), &count) in &pooled.of_step {
            pooled.of_group.entry(group).or_default().add(count);
        }
        pooled
    }

    /// The probability that a state of the group steps to `next`, smoothed with its `first_order` probability.
    pub fn probability(&self, group: u32, next: u64, first_order: f64) -> f64 {
        self.of_group[&group].probability(self.of_step[&(group, next)], first_order)
    }
}
