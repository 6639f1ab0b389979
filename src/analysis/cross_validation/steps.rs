//! [`Step`]: a step of a path, as seen from a state of the network that was built without one fold.

use rustc_hash::FxHashMap;

use super::counts::HistoryCounts;
use crate::analysis::held_out::path_folds::PathFolds;
use crate::network::{Network, StateIdentity, history_hash};

pub struct Step {
    pub state: usize,
    pub next: u64,
    /// The index of the next node, counted through all paths.
    pub position: usize,
    /// How many times the step was taken in the other folds, and in the held-out one.
    pub trained: f64,
    pub tested: f64,
}

/// Lists the steps that start from a state of `network`. The others have too short or an unseen history.
pub fn steps(folds: &PathFolds, fold: usize, network: &Network, order: usize) -> Vec<Step> {
    let states: FxHashMap<StateIdentity, usize> =
        (0..network.state_count()).map(|state| (network.identity(state), state)).collect();
    let (mut steps, mut start) = (Vec::new(), 0);
    for path in folds.paths() {
        let (all, tested) = (path.counts.iter().sum::<f64>(), path.counts[fold]);
        for index in order..path.nodes.len() {
            let history = &path.nodes[index - order..index];
            let within_layer = if order == 1 { history[0] } else { history_hash(history.iter().copied()) };
            if let Some(&state) = states.get(&StateIdentity { layer: path.layer, within_layer }) {
                steps.push(Step {
                    state,
                    next: path.nodes[index],
                    position: start + index,
                    trained: all - tested,
                    tested,
                });
            }
        }
        start += path.nodes.len();
    }
    steps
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
