//! The statistics in the paper's Table 1.

use serde::Serialize;

use super::Map;
use crate::entropy::{codebook_length, plogp};
use crate::flow::FlowGraph;

/// The size of a network and the shape of its map, as in the paper's Table 1. All means are weighted by flow.
#[derive(Clone, Copy, Debug, Serialize)]
#[non_exhaustive]
pub struct Statistics {
    /// The number of physical nodes that have states.
    pub physical_nodes: usize,
    /// The number of those that have no link. Each is a module by itself.
    #[serde(skip)]
    pub nodes_without_links: usize,
    /// The number of further places, which only start paths or lie only on short ones. The map lists them without flow.
    #[serde(skip)]
    pub nodes_without_states: usize,
    /// The number of states, which in a first-order network are the nodes.
    pub states: usize,
    /// The number of distinct links between states.
    pub links: u64,
    /// H: the entropy of the next physical node.
    pub entropy_rate: f64,
    /// D: the mean depth of the leaves.
    pub mean_depth: f64,
    /// P: the effective number of top modules.
    pub module_perplexity: f64,
    /// A: the effective number of top modules per physical node.
    pub module_assignments: f64,
}

impl Statistics {
    pub(crate) fn new(flow: &FlowGraph, map: &Map) -> Self {
        let network = &*flow.network;
        let mut is_linked = vec![false; network.nodes.ids.len()];
        for (state, has_links) in network.linked_states().into_iter().enumerate() {
            is_linked[network.node_of(state)] |= has_links;
        }
        let physical_nodes = network.walked_node_count();
        Self {
            physical_nodes,
            nodes_without_links: physical_nodes - is_linked.into_iter().filter(|&is_linked| is_linked).count(),
            nodes_without_states: network.nodes.ids.len() - physical_nodes,
            states: network.state_count(),
            links: if flow.is_directed() { network.link_count() } else { flow.links().count() as u64 },
            entropy_rate: flow.entropy_rate(),
            mean_depth: map.mean_depth(),
            module_perplexity: map.module_perplexity(),
            module_assignments: if map.can_overlap() { module_assignments(flow, map) } else { 1.0 },
        }
    }
}

impl Map {
    pub fn mean_depth(&self) -> f64 {
        self.states.entries().map(|(module, leaf)| leaf.flow * f64::from(self.depth[module as usize] + 1)).sum()
    }

    pub fn module_perplexity(&self) -> f64 {
        libm::exp2(codebook_length(self.submodules.row(0).iter().map(|&module| self.modules[module as usize].flow)))
    }
}

fn module_assignments(flow: &FlowGraph, map: &Map) -> f64 {
    let mut nodes = vec![(0.0, 0.0); flow.network.nodes.ids.len()];
    for leaf in map.nodes_at(1).items() {
        let (total, terms) = &mut nodes[leaf.index as usize];
        *total += leaf.flow;
        *terms += plogp(leaf.flow);
    }
    let visited = nodes.into_iter().filter(|&(total, _)| total > 0.0);
    visited.map(|(total, terms)| total * libm::exp2((plogp(total) - terms) / total)).sum()
}
