//! [`Step`]: a step of a path, as seen from a state of the network that was built without one fold.

use rustc_hash::FxHashMap;

use super::path_folds::PathFolds;
use crate::network::{Network, StateIdentity, history_hash};

pub struct Step {
    pub state: usize,
    pub next: u64,
    /// The state that the step leads to, if the network has it.
    pub next_state: Option<usize>,
    /// Identifies the layer and the nodes that both states remember.
    pub shared_history: StateIdentity,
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
            let state_of = |history: &[u64]| states.get(&identity(path.layer, history)).copied();
            if let Some(state) = state_of(&path.nodes[index - order..index]) {
                steps.push(Step {
                    state,
                    next: path.nodes[index],
                    next_state: state_of(&path.nodes[index + 1 - order..=index]),
                    shared_history: identity(path.layer, &path.nodes[index + 1 - order..index]),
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

fn identity(layer: u64, history: &[u64]) -> StateIdentity {
    let within_layer = if let &[node] = history { node } else { history_hash(history.iter().copied()) };
    StateIdentity { layer, within_layer }
}
