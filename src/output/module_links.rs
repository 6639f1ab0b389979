//! The flow between the children of each module.

use std::collections::BTreeMap;

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::listing::{Level, Listing};
use crate::csr::Csr;

/// A link between two children of a module, which are identified by their ranks. An undirected link holds the flow of
/// both directions.
#[derive(Clone, Copy, Default)]
pub struct ChildLink {
    pub from: u32,
    pub to: u32,
    pub flow: f64,
}

/// Each module's links, sorted by their ends.
pub fn module_links(listing: &Listing) -> Csr<ChildLink> {
    let (map, flow) = (listing.map, listing.report.flow);
    let leaf_rank = leaf_ranks(listing);
    let links_from = |sources: std::ops::Range<usize>| {
        let mut found = BTreeMap::new();
        for source in sources {
            for link in flow.out_links(source) {
                let [mut from, mut to] =
                    [source, link.target as usize].map(|state| (map.tree.home[state], leaf_rank[state]));
                while from.0 != to.0 {
                    let end = if from.0 > to.0 { &mut from } else { &mut to };
                    *end = (map.tree.parent[end.0 as usize], map.rank[end.0 as usize]);
                }
                let ends = if flow.is_directed() { (from.1, to.1) } else { (from.1.min(to.1), from.1.max(to.1)) };
                if from != to {
                    *found.entry((from.0, ends)).or_insert(0.0) +=
                        flow.link_flow(source, link) * flow.directions(source, link);
                }
            }
        }
        found.into_iter().map(|((module, (from, to)), flow)| (module, ChildLink { from, to, flow })).collect::<Vec<_>>()
    };
    let parts: Vec<_> = flow.links().targets().tasks().into_par_iter().map(links_from).collect();
    let mut links = Csr::group(map.modules.len(), || parts.iter().flatten().copied());
    links.merge_repeats(|link| (link.from, link.to), |sum, link| sum.flow += link.flow);
    links
}

/// The rank of each state's row in its module.
fn leaf_ranks(listing: &Listing) -> Vec<u32> {
    let mut ranks = vec![0; listing.network.state_count()];
    let mut rank_of_row = FxHashMap::default();
    for (states, rows) in listing.map.states.iter().zip(listing.leaves.iter()) {
        rank_of_row.extend(rows.iter().map(|leaf| leaf.index as usize).zip(1..));
        for state in states.iter().map(|leaf| leaf.index as usize) {
            ranks[state] =
                rank_of_row[&if listing.level == Level::State { state } else { listing.network.node_of(state) }];
        }
    }
    ranks
}
