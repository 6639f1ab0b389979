//! Finds how many levels of modules predict held-out links better than chance.
//!
//! For each level, take the held-out links that lie within one parent module, and count those that also lie within one
//! of its children. By chance, the ends of those links would pair at random. The level is supported if the count is
//! well above what that gives.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::analysis::held_out::folds::{TrainedMap, score_maps};
use crate::analysis::held_out::link_folds::{LinkFolds, PlacedLink};
use crate::error::Result;
use crate::map::Tree;
use crate::options::Options;
use crate::run::{Observer, Repeated};

/// A level is supported if its excess is over this many standard deviations. With several folds, each must reach the
/// smaller number that would add up to this over all of them.
const MIN_DEVIATIONS: f64 = 3.0;

/// The links whose ends could have paired with each other: those in one parent module and between the same layers.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Pool {
    parent: u32,
    layers: [u64; 2],
}

/// The number of levels, from the top, that are all supported.
pub fn supported_levels(folds: &LinkFolds, options: &Options, observer: &dyn Observer) -> Result<usize> {
    let score = |map: &TrainedMap| {
        let held_out: Vec<PlacedLink> = folds.placed(map, |link| folds.holds(map.fold, link.nodes())).collect();
        let depths = map.tree.depths();
        let deepest = depths.iter().copied().max().unwrap_or(0);
        (1..=deepest).map(|level| excess_at(level, &held_out, &map.tree, &depths)).collect::<Vec<_>>()
    };
    let by_fold = score_maps(folds, std::slice::from_ref(options), Repeated::Validation, observer, score)?.concat();
    // Each fold has its own hierarchy. If a level predicts in only one of them, it may not be the same level as in the
    // map.
    let needed = MIN_DEVIATIONS / (by_fold.len() as f64).sqrt();
    let supported = |levels: &Vec<f64>| levels.iter().take_while(|&&deviations| deviations > needed).count();
    Ok(by_fold.iter().map(supported).min().unwrap_or(0))
}

/// By how many standard deviations the weight within the modules of a level exceeds what chance would put there.
fn excess_at(level: u32, held_out: &[PlacedLink], tree: &Tree, depths: &[u32]) -> f64 {
    let on_level = |module: u32| tree.path_up(module).find(|&holder| depths[holder as usize] == level);
    let pooled = |placed: &PlacedLink| {
        let modules = [on_level(placed.modules[0])?, on_level(placed.modules[1])?];
        let [parent, other_parent] = modules.map(|module| tree.parent[module as usize]);
        (parent == other_parent)
            .then_some((Pool { parent, layers: placed.link.layers() }, PlacedLink { modules, ..*placed }))
    };
    let mut pools: IndexMap<Pool, Vec<PlacedLink>, FxBuildHasher> = IndexMap::default();
    for (pool, placed) in held_out.iter().filter_map(pooled) {
        pools.entry(pool).or_default().push(placed);
    }
    // The links between one pair of nodes are not independent, so the variance is that of the sums over the pairs.
    let mut by_pair: FxHashMap<[u64; 2], f64> = FxHashMap::default();
    for links in pools.values() {
        for (placed, excess) in links.iter().zip(excess_of_each(links)) {
            let [source, target] = placed.link.nodes();
            *by_pair.entry([source.min(target), source.max(target)]).or_default() += excess;
        }
    }
    // Estimating the variance from the links themselves keeps a few heavy links from passing the test alone.
    let variance: f64 = by_pair.values().map(|excess| excess * excess).sum();
    if variance > 0.0 { by_pair.values().sum::<f64>() / variance.sqrt() } else { 0.0 }
}

/// Each link's term in the covariance between the modules of the two ends. The terms add up to the weight within
/// modules, less the weight that random pairing would put there.
fn excess_of_each(links: &[PlacedLink]) -> impl Iterator<Item = f64> {
    let total: f64 = links.iter().map(|placed| placed.link.weight).sum();
    let mut shares: FxHashMap<u32, f64> = FxHashMap::default();
    for placed in links {
        for module in placed.modules {
            *shares.entry(module).or_default() += placed.link.weight / total / 2.0;
        }
    }
    let by_chance: f64 = shares.values().map(|share| share * share).sum();
    links.iter().map(move |&PlacedLink { link, modules: [source, target] }| {
        link.weight * (f64::from(source == target) - shares[&source] - shares[&target] + by_chance)
    })
}
