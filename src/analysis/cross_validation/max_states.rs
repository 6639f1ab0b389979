//! Chooses the number of states by cross-validation.
//!
//! For each fold, a network is built from the other folds, and its states are merged down to each candidate size. The
//! merged states are then scored by the bits that they need to predict the next node in the held-out paths, either by
//! their own counts or through their map.

use super::counts::{Model, PooledCounts};
use super::selection::{Candidate, choose};
use super::through_map::{bits_through_maps, fewer_bits};
use crate::analysis::held_out::data::for_derived_networks;
use crate::analysis::held_out::folds::{FOLDS, Folds};
use crate::analysis::held_out::path_folds::PathFolds;
use crate::analysis::held_out::steps::{Step, steps};
use crate::analysis::repeat::repeat_all;
use crate::diagnostics::Diagnostics;
use crate::error::Result;
use crate::network::assemble;
use crate::options::{Options, option};
use crate::raw::RawNetwork;
use crate::run::{Footprint, Observer, Repeated, lump};

/// The number of sizes to try. They are spaced geometrically, from one state for each node up to all states.
const CANDIDATES: usize = 9;

/// Scores the candidate sizes. There are no candidates if the network has no states.
pub fn candidates(folds: &PathFolds, options: &Options, observer: &dyn Observer) -> Result<Vec<Candidate>> {
    let options = Options { lump_states: true, ..for_derived_networks(options) };
    let build = |raw_networks: Vec<RawNetwork>| {
        assemble(raw_networks, None, &options.for_assembly(), &mut Diagnostics::default())
    };
    let whole = build(folds.data().networks().to_vec())?;
    if whole.states.is_none() {
        return Ok(Vec::new());
    }
    let (nodes, states) = (whole.walked_node_count() as f64, whole.state_count() as f64);
    let footprint = Footprint::of_copy(&folds.data().input, &whole);
    drop(whole);
    let size =
        |index: usize| (nodes * libm::pow(states / nodes, index as f64 / (CANDIDATES - 1) as f64)).round() as usize;
    let mut sizes: Vec<usize> = (0..CANDIDATES).map(size).collect();
    sizes.dedup();

    let order = options.order();
    let models = [1, (order - 1).max(1)].map(|order| Model::of_order(order, folds));
    let totals = repeat_all(
        Repeated::Folds,
        FOLDS,
        || footprint,
        observer,
        |fold, quiet| {
            // With very few paths, the other folds may be too little for a network.
            let Ok(network) = build(folds.without(fold)) else { return Ok(vec![models[1].bits[fold]; sizes.len()]) };
            let steps = steps(folds, fold, &network, order);
            let total = |&size: &usize| {
                let variant = Options { max_states: Some(size), ..options.clone() };
                let lumped = lump(network.clone(), &variant, quiet.cancellation())?;
                let lumps = lumped.lumping.expect("there are states to lump").lumps;
                Ok(models[1].bits[fold] - saving(&steps, &lumps.lump_of, fold, &models))
            };
            sizes.iter().map(total).collect::<Result<Vec<f64>>>()
        },
    )?;

    let variants: Vec<Options> =
        sizes.iter().map(|&size| Options { max_states: Some(size), ..options.clone() }).collect();
    let through_maps = bits_through_maps(folds, &models[0], &variants, observer)?;
    let score = |(index, &size): (usize, &usize)| {
        (size, fewer_bits(std::array::from_fn(|fold| totals[fold][index]), through_maps[index]))
    };
    Ok(choose(option::max_states, &sizes.iter().enumerate().map(score).collect::<Vec<_>>(), folds))
}

/// The bits that the lumps save on the held-out steps, compared with the estimate of the order below that of the
/// states.
fn saving(steps: &[Step], lump_of: &[u32], fold: usize, models: &[Model; 2]) -> f64 {
    let pooled = PooledCounts::new(steps, |state| lump_of[state]);
    let saved = |step: &Step| {
        let [first_order, lower_order] = models.each_ref().map(|model| model.probability(step.position, fold));
        step.tested * libm::log2(pooled.probability(lump_of[step.state], step.next, first_order) / lower_order)
    };
    steps.iter().filter(|step| step.tested > 0.0).map(saved).sum()
}
