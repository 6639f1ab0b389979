//! Takes the paths on which the Markov order is chosen.
//!
//! The same paths must get the same order, whatever the order of their rows, the seed and the options of the search. So
//! equal paths are added up, and all are sorted by a hash of the names in them.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};
use xxhash_rust::xxh3::{xxh3_64, xxh3_64_with_seed};

use crate::analysis::held_out::data::Data;
use crate::analysis::held_out::path_folds::{LONGEST_PIECE, pieces};
use crate::error::Result;
use crate::network::AssemblyOptions;
use crate::options::Options;
use crate::raw::RawNetwork;
use crate::run::LoadedInput;

/// The sample ends when its paths have this many nodes in all.
const SAMPLE_SIZE: usize = 250_000;

/// Each layer gets nodes of its own, because the differences between layers would otherwise look like memory.
pub fn sample_of(input: &LoadedInput, options: &Options) -> Result<Data> {
    let AssemblyOptions { weight_threshold, node_limit, .. } = options.for_assembly();
    let mut distinct = FxHashMap::default();
    for (raw, file) in input.raw_networks.iter().zip(0..) {
        let name_hash = |&id: &u64| Some((id, xxh3_64(raw.node_name(id)?.as_bytes())));
        let keys = FxHashMap::from_iter(raw.nodes.ids.iter().filter_map(name_hash));
        let extended = |hash: u64, id: &u64| xxh3_64_with_seed(&keys.get(id).unwrap_or(id).to_le_bytes(), hash);
        for piece in pieces(&raw.paths, LONGEST_PIECE).filter(|it| it.weight > 0.0 && it.weight >= weight_threshold) {
            let layer = piece.layer.unwrap_or(file);
            for part in piece.nodes.split(|&node| node_limit.is_some_and(|limit| node > limit)) {
                distinct.entry(part.iter().fold(layer, extended)).or_insert((layer, part, 0.0)).2 += piece.weight;
            }
        }
    }
    let mut sorted = Vec::from_iter(distinct);
    sorted.sort_unstable_by_key(|&(hash, _)| hash);
    let mut sample = RawNetwork { directed_by_default: true, ..RawNetwork::default() };
    let mut nodes = IndexSet::<_, FxBuildHasher>::default();
    for (_, (layer, part, weight)) in sorted {
        if part.len() > 1 && sample.size() < SAMPLE_SIZE {
            sample.paths.push(part.iter().map(|&node| nodes.insert_full((layer, node)).0 as u64), weight);
        }
    }
    Data::new(LoadedInput::of_network(sample), &Options::default())
}
