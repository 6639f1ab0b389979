//! [`Step`]: a step of a path, as seen from a state of the network that was built without one fold.

use rustc_hash::FxHashMap;

use super::path_folds::PathFolds;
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
