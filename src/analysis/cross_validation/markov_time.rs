//! Chooses the Markov time by how well the top modules predict held-out links.
//!
//! Without a map, the other end of a link is predicted in proportion to the degrees of all nodes. With a map, it is
//! predicted in the same way, but within the top module of the first end.

use rustc_hash::FxHashMap;

use super::selection::Candidate;
use crate::analysis::held_out::data::Data;
use crate::analysis::held_out::folds::{TrainedMap, score_maps};
use crate::analysis::held_out::gain::{Gain, Prediction};
use crate::analysis::held_out::link_folds::{LinkFolds, PlacedLink};
use crate::analysis::held_out::observed::ObservedLink;
use crate::error::{Error, Result};
use crate::message::message;
use crate::options::{Options, default, option};
use crate::run::{Observer, Repeated};

const TIMES: [f64; 9] = [0.7, 0.85, 1.0, 1.3, 1.7, 2.2, 3.0, 4.0, 6.0];
/// The longest time is chosen that has this fraction of the best gain. Small modules predict a little better wherever
/// links form triangles, but known groups agree better with the coarser map.
const NEARLY_BEST: f64 = 0.9;
/// The default time stays unless the best gain is over this many standard errors.
const MIN_STANDARD_ERRORS: f64 = 2.0;

pub fn candidates(data: &Data, options: &Options, observer: &dyn Observer) -> Result<Vec<Candidate>> {
    let Some(folds) = LinkFolds::new(data) else {
        return Err(Error::of_options(message!(
            "{} holds out observed links, which a network of states does not have; give the paths or layers that it \
             was built from",
            option::markov_time.with("auto")
        )));
    };
    let variants = TIMES.map(|time| Options { markov_time: Some(time), ..options.clone() });
    let gains: Vec<Gain> =
        held_out_gains(&folds, &variants, observer)?.into_iter().map(Option::unwrap_or_default).collect();
    let best = gains.iter().copied().max_by(|a, b| a.bits.total_cmp(&b.bits)).unwrap_or_default();
    let longest = gains.iter().rposition(|gain| gain.bits >= NEARLY_BEST * best.bits);
    let chosen = longest
        .filter(|_| best.bits > MIN_STANDARD_ERRORS * best.standard_error)
        .map_or(default::markov_time, |index| TIMES[index]);
    let candidate = |(time, gain): (f64, Gain)| Candidate {
        option: option::markov_time.flag_name(),
        value: time,
        bits: gain.bits,
        standard_error: gain.standard_error,
        is_chosen: time == chosen,
    };
    Ok(TIMES.into_iter().zip(gains).map(candidate).collect())
}

/// The gain of the top modules under each of the `variants` of the options, or `None` if there are too few links.
pub fn held_out_gains(folds: &LinkFolds, variants: &[Options], observer: &dyn Observer) -> Result<Vec<Option<Gain>>> {
    let scores = score_maps(folds, variants, Repeated::Folds, observer, |map| predictions(folds, map))?;
    Ok(scores.iter().map(|by_fold| Gain::of(&by_fold.concat())).collect())
}

fn predictions(folds: &LinkFolds, map: &TrainedMap) -> Vec<Prediction> {
    let top_modules = map.tree.holders(&map.tree.top_modules());
    let (mut in_layer, mut in_module) = (FxHashMap::<u64, f64>::default(), FxHashMap::<_, f64>::default());
    let mut held_out = Vec::new();
    for PlacedLink { link, modules } in folds.placed(map, |_| true) {
        let tops = modules.map(|module| top_modules[module as usize]);
        for (layer, top) in link.layers().into_iter().zip(tops) {
            *in_layer.entry(layer).or_default() += link.weight;
            *in_module.entry((layer, top)).or_default() += link.weight;
        }
        if folds.holds(map.fold, link.nodes()) {
            held_out.push((link, tops));
        }
    }
    let predict = |(link, [source_top, target_top]): (ObservedLink, [Option<usize>; 2])| {
        let layer = link.ends[1].layer;
        let ratio = if source_top == target_top { in_layer[&layer] / in_module[&(layer, target_top)] } else { 0.0 };
        Prediction { weight: link.weight, ratio }
    };
    held_out.into_iter().map(predict).collect()
}
