//! Sums the flow of a higher-order network by physical node.

use super::graph::FlowGraph;
use super::walk::RankOnePart;
use crate::links::{Link, Links};
use crate::network::Network;

impl FlowGraph {
    /// The first-order flow in which every map has the codelength that it has here, if each state goes with its node.
    pub fn by_physical_node(&self) -> Self {
        let node_of = |state: u32| self.network.node_of(state as usize) as u32;
        let mut state_flow = vec![0.0; self.network.nodes.ids.len()];
        self.state_flow.iter().zip(0..).for_each(|(flow, state)| state_flow[node_of(state) as usize] += flow);
        let between_nodes = |(source, link): (u32, Link)| {
            (node_of(source), Link { target: node_of(link.target), weight: self.link_flow(source as usize, link) })
        };
        let links = Links::collect(state_flow.len(), || self.links().entries().map(between_nodes));
        let links = if self.is_directed() { links } else { links.undirected() };
        let mut rank_one_flows = self.rank_one_flows.map(|part| RankOnePart { state: node_of(part.state), ..*part });
        rank_one_flows.merge_repeats(
            |part| part.state,
            |sum, part| (sum.sent, sum.fraction) = (sum.sent + part.sent, sum.fraction + part.fraction),
        );
        Self {
            network: Network { nodes: self.network.nodes.clone(), links: links.into(), ..Network::default() }.into(),
            state_flow,
            undirected_links: None,
            scale: vec![1.0],
            unit_time_scale: None,
            layer_change_factors: Vec::new(),
            rank_one_flows,
            ..*self
        }
    }
}
