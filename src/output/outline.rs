//! [`MapOutline`]: the parts of a map that are needed to assess it by a bootstrap and to write the result. It does not
//! need the network, so `infomap merge` can do both with the replicates of all shards.

use serde::{Deserialize, Serialize};

use super::Report;
use super::formats::tree;
use super::html::map_page;
use super::listing::{Level, Listing};
use crate::tree::Tree;

#[derive(Serialize, Deserialize)]
pub struct MapOutline {
    pub tree: Tree,
    /// The flow of each state of the tree.
    pub flows: Vec<f64>,
    /// The number of each module among its siblings.
    pub(super) ranks: Vec<u32>,
    pub(super) tree_header: String,
    /// The rows, in the order of a `.tree` file.
    pub(super) rows: Vec<OutlineRow>,
    /// The modules of the HTML map, each with the ids of the nodes that it lists.
    pub(super) drawn: Vec<(u32, Vec<u64>)>,
}

#[derive(Serialize, Deserialize)]
pub struct OutlineRow {
    pub state: u32,
    pub rank: usize,
    pub name: String,
    pub node_id: u64,
    pub state_id: Option<u64>,
    pub layer_id: Option<u64>,
}

impl MapOutline {
    pub fn new(report: &Report) -> Self {
        let level = if report.flow.network.states.is_some() { Level::State } else { Level::Partition };
        let listing = Listing::new(report, level);
        let mut header = Vec::new();
        tree::write_tree_header(&listing, &mut header).expect("a vector takes any text");
        let ranked = listing.leaves.iter().flat_map(|leaves| leaves.iter().zip(1..));
        let rows = ranked.filter(|&(&leaf, _)| listing.is_shown(leaf)).map(|(&leaf, rank)| OutlineRow {
            state: leaf.index,
            rank,
            name: listing.name(leaf).into(),
            node_id: listing.node_id(leaf),
            state_id: listing.state_id(leaf),
            layer_id: listing.layer_id(leaf),
        });
        Self {
            tree: report.map.tree.clone(),
            flows: report.flow.state_flow.clone(),
            ranks: (0..report.map.modules.len()).map(|module| report.map.number(module)).collect(),
            tree_header: String::from_utf8_lossy(&header).into(),
            rows: rows.collect(),
            drawn: map_page::drawn(&Listing::new(report, Level::Physical)),
        }
    }

    /// Whether an outline that was read from a file is consistent.
    pub fn is_valid(&self) -> bool {
        self.tree.is_valid(self.flows.len())
            && self.ranks.len() == self.tree.module_count()
            && self.rows.iter().all(|row| (row.state as usize) < self.flows.len())
            && self.drawn.iter().all(|&(module, _)| (module as usize) < self.ranks.len())
    }
}
