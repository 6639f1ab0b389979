//! Finds how many levels of modules predict held-out data better than chance.
//!
//! Modules are real if links that the map has never seen fall within them. The modules of a memory network are also
//! real if held-out paths stay in them longer than walks with less memory would, even where they predict no new links.

use super::excess::{Move, excess_by_level};
use crate::analysis::held_out::data::Data;
use crate::analysis::held_out::folds::{Folds, TrainedMap, score_maps};
use crate::analysis::held_out::link_folds::{LinkFolds, PlacedLink};
use crate::analysis::held_out::observed::unordered;
use crate::analysis::held_out::path_folds::PathFolds;
use crate::analysis::held_out::steps::{Step, steps};
use crate::error::Result;
use crate::options::Options;
use crate::run::{Observer, Repeated};

/// A level is supported if its excess is over this many standard deviations. With several folds, each must reach the
/// smaller number that would add up to this over all of them.
const MIN_DEVIATIONS: f64 = 3.0;

/// The number of levels, from the top, that are supported by held-out links.
pub fn levels_by_links(folds: &LinkFolds, options: &Options, observer: &dyn Observer) -> Result<usize> {
    supported_levels(folds, options, observer, |map| {
        let held_out = folds.placed(map, |link| folds.holds(map.fold, link.nodes()));
        // A link counts in both directions, since the order of its ends may only reflect how the file was sorted.
        let both_ways = |PlacedLink { link, modules: [start, end] }| {
            let origin = unordered(link.nodes());
            [[start, end], [end, start]].map(|modules| Move {
                modules,
                weight: link.weight,
                pool: link.layers(),
                origin,
            })
        };
        held_out.flat_map(both_ways).collect()
    })
}

/// The number of levels, from the top, that are supported by held-out paths. It is 0 unless states remember paths.
pub fn levels_by_paths(data: &Data, options: &Options, observer: &dyn Observer) -> Result<usize> {
    let order = options.order();
    if order == 1 {
        return Ok(0);
    }
    let Some(folds) = PathFolds::new(data) else { return Ok(0) };
    supported_levels(&folds, options, observer, |map| {
        let place = |step: Step| {
            let states = [step.state, step.next_state?];
            Some(Move {
                modules: states.map(|state| map.module_of(state)),
                weight: step.tested,
                pool: [step.shared_history.layer, step.shared_history.within_layer],
                origin: states.map(|state| state as u64),
            })
        };
        steps(&folds, map.fold, map.run.unlumped(), order)
            .into_iter()
            .filter(|step| step.tested > 0.0)
            .filter_map(place)
            .collect()
    })
}

fn supported_levels(
    folds: &impl Folds,
    options: &Options,
    observer: &dyn Observer,
    held_out_moves: impl Fn(&TrainedMap) -> Vec<Move> + Sync,
) -> Result<usize> {
    let score = |map: &TrainedMap| excess_by_level(&held_out_moves(map), &map.tree);
    let by_fold = score_maps(folds, std::slice::from_ref(options), Repeated::Validation, observer, score)?.concat();
    // Each fold has its own hierarchy. A level that predicts in only some of them may not be a level of the map.
    let needed = MIN_DEVIATIONS / (by_fold.len() as f64).sqrt();
    let supported = |excesses: &Vec<f64>| excesses.iter().take_while(|&&excess| excess > needed).count();
    Ok(by_fold.iter().map(supported).min().unwrap_or(0))
}
