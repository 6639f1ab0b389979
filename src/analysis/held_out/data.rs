//! [`Data`]: the input of a run, in a form from which parts can be held out.

use std::hash::Hash;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use crate::analysis::repeat::QuietObserver;
use crate::diagnostics::Diagnostics;
use crate::error::Result;
use crate::links::{Row, rows_of};
use crate::network::settle;
use crate::options::{MatchNodes, Options};
use crate::raw::RawNetwork;
use crate::run::{LoadedInput, Run};
use crate::search::Seed;
use crate::tree::Tree;

pub struct Data {
    /// The input, with its rows filtered and its node ids matched between files.
    pub input: LoadedInput,
    pub is_directed: bool,
    pub seed: Seed,
}

impl Data {
    pub fn new(input: LoadedInput, options: &Options) -> Result<Self> {
        let mut input = input.with_metadata_by_id(options)?;
        let is_directed = settle(&mut input.raw_networks, &options.for_assembly(), &mut Diagnostics::default())?;
        Ok(Self { input, is_directed, seed: Seed(options.seed) })
    }

    /// Adds up the rows that repeat, so that the tests take time for the links and not for the rows. Paths become their
    /// distinct stretches of `order + 1` nodes, which give the same network.
    pub fn without_repeats(mut self, order: usize) -> Self {
        for raw in &mut self.input.raw_networks {
            raw.links = vec![merged_rows(rows_of(&raw.links)).collect()];
            raw.intra = merged_rows(raw.intra.iter().copied()).collect();
            raw.multilayer = merged_rows(raw.multilayer.iter().copied()).collect();
            let paths = std::mem::take(&mut raw.paths);
            let stretches = paths
                .iter()
                .flat_map(|it| it.nodes.windows(order + 1).map(move |nodes| ((it.layer, nodes), it.weight)));
            for ((layer, nodes), weight) in sums(stretches) {
                raw.paths.push_in_layer(layer, nodes.iter().copied(), weight);
            }
            raw.two_way_chunks.clear();
        }
        self
    }

    pub fn networks(&self) -> &[RawNetwork] {
        &self.input.raw_networks
    }

    /// The layer that the links and paths of a network belong to. Only several networks make layers, and 0 means none.
    pub fn layer_of(&self, network: usize) -> u64 {
        if self.networks().len() > 1 { network as u64 + 1 } else { 0 }
    }

    /// Clusters networks that were derived from these data. Returns `None` if too little is left of them.
    pub fn cluster(
        &self,
        networks: Vec<RawNetwork>,
        options: &Options,
        quiet: &QuietObserver,
    ) -> Result<Option<(Run, Tree)>> {
        quiet.cluster(self.input.with_networks(networks), for_derived_networks(options))
    }
}

fn sums<Key: Hash + Eq>(terms: impl Iterator<Item = (Key, f64)>) -> IndexMap<Key, f64, FxBuildHasher> {
    let mut sums = IndexMap::default();
    terms.for_each(|(key, term)| *sums.entry(key).or_default() += term);
    sums
}

pub fn merged_rows<const N: usize>(rows: impl Iterator<Item = Row<N>>) -> impl Iterator<Item = Row<N>> {
    sums(rows.map(|row| (row.ids, row.weight))).into_iter().map(|(ids, weight)| Row { ids, weight })
}

/// The options for one trial on networks that were derived from [`Data`], and so are already filtered and matched.
pub fn for_derived_networks(options: &Options) -> Options {
    Options {
        weight_threshold: None,
        node_limit: None,
        match_nodes: Some(MatchNodes::Id),
        trials: 1,
        trial_offset: 0,
        converge: false,
        time_limit: None,
        no_infomap: false,
        ..options.clone()
    }
}
