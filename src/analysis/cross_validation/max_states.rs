//! Chooses the number of states by cross-validation.
//!
//! For each fold, a network is built from the other folds, and its states are merged down to each candidate size. The
//! merged states are then scored by the bits that they need to predict the next node in the held-out paths.

use rustc_hash::FxHashMap;

use super::markov_order::Model;
use super::selection::{Candidate, HistoryCounts, choose};
use crate::analysis::held_out::data::for_derived_networks;
use crate::analysis::held_out::folds::{FOLDS, Folds};
use crate::analysis::held_out::path_folds::PathFolds;
use crate::analysis::repeat::repeat_all;
use crate::error::Result;
use crate::network::{Diagnostics, Network, RawNetwork, StateIdentity, assemble, history_hash};
use crate::options::{Options, default};
use crate::run::{Observer, Repeated, lump};

/// The number of sizes to try. They are spaced geometrically, from one state for each node up to all states.
const CANDIDATES: usize = 9;

/// A step from a state of the network that was built without one fold.
struct Step {
    state: usize,
    next: u64,
    trained: f64,
    tested: f64,
    /// The step's probability at the first order, with which the estimate of a lump is smoothed, and at the order below
    /// that of the states.
    first_order: f64,
    lower_order: f64,
}

/// Scores the candidate sizes. There are no candidates if the network has no states.
pub fn candidates(folds: &PathFolds, options: &Options, observer: &dyn Observer) -> Result<Vec<Candidate>> {
    let options = Options { lump_states: true, ..for_derived_networks(options) };
    let build =
        |raw_networks: Vec<RawNetwork>| assemble(raw_networks, &options.for_assembly(), &mut Diagnostics::default());
    let whole = build(folds.data().networks().to_vec())?;
    if whole.states.is_none() {
        return Ok(Vec::new());
    }
    let (nodes, states) = (whole.nodes.ids.len() as f64, whole.state_count() as f64);
    drop(whole);
    let size =
        |index: usize| (nodes * libm::pow(states / nodes, index as f64 / (CANDIDATES - 1) as f64)).round() as usize;
    let mut sizes: Vec<usize> = (0..CANDIDATES).map(size).collect();
    sizes.dedup();

    let order = options.markov_order.unwrap_or(default::markov_order);
    let models = [1, (order - 1).max(1)].map(|order| Model::of_order(order, folds));
    let step_counts = folds.steps();
    let means = repeat_all(Repeated::Folds, FOLDS, &folds.data().input, observer, |fold, _| {
        let network = build(folds.without(fold))?;
        let steps = steps(folds, fold, &network, order, &models);
        let mean = |&size: &usize| {
            let lumped = lump(network.clone(), &Options { max_states: Some(size), ..options.clone() })?;
            let lumps = lumped.lumping.expect("there are states to lump").lumps;
            Ok((models[1].bits(fold) - saving(&steps, &lumps.lump_of)) / step_counts[fold])
        };
        sizes.iter().map(mean).collect::<Result<Vec<f64>>>()
    })?;

    let score = |(index, &size): (usize, &usize)| (size, std::array::from_fn(|fold| means[fold][index]));
    Ok(choose("max-states", &sizes.iter().enumerate().map(score).collect::<Vec<_>>()))
}

/// Lists the steps that start from a state of `network`. The others have too short or an unseen history, and keep the
/// estimate of the lower order.
fn steps(folds: &PathFolds, fold: usize, network: &Network, order: usize, models: &[Model; 2]) -> Vec<Step> {
    let states: FxHashMap<StateIdentity, usize> =
        (0..network.state_count()).map(|state| (network.identity(state), state)).collect();
    let (mut steps, mut start) = (Vec::new(), 0);
    for path in folds.paths() {
        let (all, tested) = (path.counts.iter().sum::<f64>(), path.counts[fold]);
        for index in order..path.nodes.len() {
            let history = &path.nodes[index - order..index];
            let within_layer = if order == 1 { history[0] } else { history_hash(history.iter().copied()) };
            if let Some(&state) = states.get(&StateIdentity { layer: path.layer, within_layer }) {
                let [first_order, lower_order] = models.each_ref().map(|model| model.probability(start + index, fold));
                steps.push(Step {
                    state,
                    next: path.nodes[index],
                    trained: all - tested,
                    tested,
                    first_order,
                    lower_order,
                });
            }
        }
        start += path.nodes.len();
    }
    steps
}

/// The bits that the lumps save on the held-out steps, compared with the estimate of the lower order.
fn saving(steps: &[Step], lump_of: &[u32]) -> f64 {
    let mut counts: FxHashMap<(u32, u64), f64> = FxHashMap::default();
    for step in steps {
        *counts.entry((lump_of[step.state], step.next)).or_default() += step.trained;
    }
    let mut lumps = vec![HistoryCounts::default(); lump_of.len()];
    for (&(lump, _), &count) in &counts {
        lumps[lump as usize].add(count);
    }
    let saved = |step: &Step| {
        let lump = lump_of[step.state];
        step.tested
            * libm::log2(
                lumps[lump as usize].probability(counts[&(lump, step.next)], step.first_order) / step.lower_order,
            )
    };
    steps.iter().filter(|step| step.tested > 0.0).map(saved).sum()
}
