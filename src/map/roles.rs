//! [`NodeRole`]: how central a node is, how much it links to other modules, and how much to its own.

use super::{Leaf, Map};
use crate::csr::Csr;
use crate::flow::FlowGraph;
use crate::links::Link;

/// Weights whose spread is below this fraction of their mean differ only by rounding.
const ROUNDING: f64 = 1e-12;

/// The role of a physical node in one of its modules. The last two measures are from Guimerà and Amaral, 2005.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct NodeRole {
    /// The node's id in the network.
    pub node: u64,
    /// The number of the module, on the level that was asked for.
    pub module: u32,
    /// The bits per step that the rest of the node's bottom module would save if the node had no codeword.
    pub centrality: f64,
    /// How evenly the node's links are spread over the modules. It is 0 if they all lead into one, and nears 1 if they
    /// lead into many.
    pub participation: f64,
    /// How many standard deviations the weight of the node's links into the module lies above the mean of its nodes.
    pub within_module_z: f64,
}

/// How much shorter the code would be without a node of flow `own` in a module of flow `all`.
pub fn centrality(own: f64, all: f64) -> f64 {
    if all > own { -(all - own) * libm::log2((all - own) / all) } else { 0.0 }
}

impl Map {
    /// The role of each entry of [`Self::nodes`] among the modules at `level`.
    pub fn roles(&self, flow: &FlowGraph, level: usize) -> Vec<NodeRole> {
        let (positions, numbers) = (self.positions_at(level), self.numbers_at(level));
        let ties = self.ties(flow, &positions);
        let weight = |node: u32, module: u32| {
            let ties = ties.row(node as usize);
            ties.binary_search_by_key(&module, |tie| tie.0).map_or(0.0, |at| ties[at].1)
        };
        let members = self.nodes_at(level);
        let spread_of = |(leaves, module): (&[Leaf], u32)| {
            let weights = || leaves.iter().map(|leaf| weight(leaf.index, module));
            let mean = weights().sum::<f64>() / leaves.len() as f64;
            (mean, (weights().map(|weight| (weight - mean).powi(2)).sum::<f64>() / leaves.len() as f64).sqrt())
        };
        let spreads = Vec::from_iter(members.iter().zip(1..).map(spread_of));
        let role = |(bottom, leaf): (u32, &Leaf)| {
            let (module, own) = (positions[bottom as usize], ties.row(leaf.index as usize));
            let (total, (mean, deviation)) = (own.iter().map(|tie| tie.1).sum::<f64>(), spreads[module as usize - 1]);
            let concentration: f64 = own.iter().map(|tie| (tie.1 / total).powi(2)).sum();
            let differs = deviation > ROUNDING * mean;
            NodeRole {
                node: flow.network.nodes.ids[leaf.index as usize],
                module: numbers[bottom as usize],
                centrality: centrality(leaf.flow, self.modules[bottom as usize].flow),
                participation: if total > 0.0 { 1.0 - concentration } else { 0.0 },
                within_module_z: if differs { (weight(leaf.index, module) - mean) / deviation } else { 0.0 },
            }
        };
        self.nodes().entries().map(role).collect()
    }

    /// For each physical node, the weight of its links to and from the other nodes of each module, in the order of the
    /// modules. Coupled layers have no weights in common, so their links count by their flow.
    fn ties(&self, flow: &FlowGraph, module_of: &[u32]) -> Csr<(u32, f64)> {
        let (network, by_flow) = (&flow.network, flow.network.has_layers());
        let both_ends = |(source, link): (u32, Link)| {
            let ends = [source, link.target].map(|state| state as usize);
            let [from, to] =
                ends.map(|state| (network.node_of(state) as u32, module_of[self.tree.home[state] as usize]));
            let weight = if by_flow { flow.unit_time_flow(ends[0], link) } else { link.weight };
            (from.0 != to.0).then_some([(from.0, (to.1, weight)), (to.0, (from.1, weight))])
        };
        let mut ties = Csr::group(network.nodes.ids.len(), || flow.links().entries().filter_map(both_ends).flatten());
        ties.merge_repeats(|tie| tie.0, |sum, tie| sum.1 += tie.1);
        ties
    }
}
