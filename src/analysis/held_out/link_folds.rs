//! [`LinkFolds`] deals the links at random into folds, for predicting links that a map has never seen.
//!
//! All links between two nodes go into the same fold, whatever their direction, layer or path. Otherwise the map of a
//! random graph would predict a held-out link by its twin among the other folds.

use rand::RngExt;
use rayon::prelude::*;
use xxhash_rust::xxh3::xxh3_64_with_seed;

use super::data::Data;
use super::folds::{FOLDS, Folds, TrainedMap};
use super::observed::{End, ObservedLink, observed_links, unordered};
use crate::analysis::lottery::Lottery;
use crate::analysis::random::{Purpose, generator};
use crate::raw::RawNetwork;

pub struct LinkFolds<'a> {
    data: &'a Data,
    /// The random key of the hash that gives a pair of nodes its fold. A hash needs no table of all the pairs.
    key: u64,
}

/// An observed link, with the bottom modules that a map gives to its ends.
pub struct PlacedLink {
    pub link: ObservedLink,
    pub modules: [u32; 2],
}

impl<'a> LinkFolds<'a> {
    /// Returns `None` for a network of states. Its links were built from observations that it no longer holds.
    pub fn new(data: &'a Data) -> Option<Self> {
        let key = generator(data.seed, Purpose::LinkFolds).random();
        (!data.networks().iter().any(RawNetwork::has_states)).then_some(Self { data, key })
    }

    /// Self-links are in no fold, because every map predicts them.
    pub fn holds(&self, fold: usize, [source, target]: [u64; 2]) -> bool {
        let pair = unordered([source, target]).map(u64::to_le_bytes);
        source != target && xxh3_64_with_seed(pair.as_flattened(), self.key) % FOLDS as u64 == fold as u64
    }

    /// Places the links that are `wanted` in the map. A node with several states is placed in the module of one of
    /// them, which is drawn by flow. A link is left out if the map has no other link at one of its ends.
    pub fn placed(&self, map: &TrainedMap, wanted: impl Fn(&ObservedLink) -> bool) -> impl Iterator<Item = PlacedLink> {
        let (run, network) = (&map.run, map.run.unlumped());
        let linked_states = network.linked_states().into_iter().enumerate().filter(|&(_, is_linked)| is_linked);
        let modules = Lottery::new(linked_states.map(|(state, _)| {
            let end =
                End { layer: network.layer_of(state).unwrap_or(0), node: network.nodes.ids[network.node_of(state)] };
            (end, map.module_of(state), run.flow.state_flow[run.lump_of(state)])
        }));
        let mut rng = generator(self.data.seed.child(map.fold), Purpose::Placement);
        observed_links(self.data).filter(wanted).filter_map(move |link| {
            let [source, target] = link.ends.map(|end| modules.draw(&end, &mut rng));
            Some(PlacedLink { link, modules: [source?, target?] })
        })
    }
}

impl Folds for LinkFolds<'_> {
    fn data(&self) -> &Data {
        self.data
    }

    /// A path is cut in two at each step that is held out.
    fn without(&self, fold: usize) -> Vec<RawNetwork> {
        let is_kept = |source, target| !self.holds(fold, [source, target]);
        let mut networks = self.data.networks().to_vec();
        for raw in &mut networks {
            raw.links.par_iter_mut().for_each(|chunk| chunk.retain(|row| is_kept(row.ids[0], row.ids[1])));
            raw.intra.retain(|row| is_kept(row.ids[1], row.ids[2]));
            raw.multilayer.retain(|row| is_kept(row.ids[1], row.ids[3]));
            for path in std::mem::take(&mut raw.paths).iter() {
                for piece in path.nodes.chunk_by(|&source, &target| is_kept(source, target)) {
                    raw.paths.push_in_layer(path.layer, piece.iter().copied(), path.weight);
                }
            }
        }
        networks
    }
}
