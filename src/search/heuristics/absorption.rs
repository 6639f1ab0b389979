//! [`Absorption`] shrinks the graph before the search, by merging nodes that are sure to end up in the same module.
//!
//! A *leaf* is a node with one neighbour. In an undirected flow, a leaf in a module of its own costs more in entering
//! and exiting than any codebook can save, unless the Markov time is short or the leaf has a self-link. So each leaf is
//! merged into its neighbour.
//!
//! *Twins* are linked nodes that have the same links to all other nodes, none of them stronger than the links between
//! the twins. The authors of a single paper are twins in a co-authorship network. Twins are merged if they are cheaper
//! to encode together than each alone.

use crate::csr::tabulate;
use crate::search::config::SearchConfig;
use crate::search::kernel::plogp::plogp;
use crate::search::model::graph::Graph;
use crate::search::model::rates::{Edge, Rates};
use crate::tree::Tree;

#[derive(Default)]
pub struct Absorption {
    /// For each state, the node that it belongs to in the smaller graph. This is empty if nothing was absorbed.
    node_of: Vec<u32>,
    /// The bits that must be added to a codelength of the smaller graph to get that of the original graph.
    pub bits: f64,
}

impl Absorption {
    pub fn absorb(graph: &mut Graph, config: &SearchConfig) -> Self {
        if !graph.shared_codewords.is_empty() || !graph.rank_one_flows.is_empty() {
            return Self::default();
        }
        let twins = Twins::if_common(graph, config);
        let host_of = |node| leaf_host(graph, config, node).or_else(|| twins.as_ref()?.host(node));
        let hosts: Vec<Option<Edge>> = tabulate(graph.len(), host_of);
        if hosts.iter().flatten().count() as f64 <= config.min_absorbed_fraction * graph.len() as f64 {
            return Self::default();
        }
        let (mut node_of, mut nodes) = (Vec::with_capacity(graph.len()), Vec::new());
        for (&rates, host) in graph.nodes.iter().zip(&hosts) {
            node_of.push(nodes.len() as u32);
            if host.is_none() {
                nodes.push(rates);
            }
        }
        // How many twins each node stands for.
        let mut copies = vec![1.0_f32; graph.len()];
        for (guest, host) in hosts.iter().enumerate() {
            let Some(Edge { node, weight }) = *host else { continue };
            let host = node as usize;
            node_of[guest] = node_of[host];
            let rates = &mut nodes[node_of[host] as usize];
            *rates = rates.with(graph.nodes[guest], f64::from(copies[host]) * f64::from(weight));
            if graph.edges.degree(guest) == graph.edges.degree(host) {
                copies[host] += 1.0;
            }
        }
        let before = graph.codelength(0.0);
        graph.nodes = nodes;
        graph.edges.rows_mut().edit_numbered_rows(|node, edges| {
            let mut kept = 0;
            for index in 0..edges.len() {
                let (other, weight) = (edges[index].node as usize, edges[index].weight);
                edges[kept] = Edge { node: node_of[other], weight: weight * (copies[node] * copies[other]) };
                kept += usize::from(hosts[node].is_none() && hosts[other].is_none());
            }
            kept
        });
        graph.edges.rows_mut().retain_rows(|node| hosts[node].is_none());
        Self { node_of, bits: before - graph.codelength(0.0) }
    }

    /// Converts a tree of the smaller graph into a tree of the original states.
    pub fn expand(&self, tree: Tree) -> Tree {
        if self.node_of.is_empty() {
            return tree;
        }
        Tree { home: self.node_of.iter().map(|&node| tree.home[node as usize]).collect(), ..tree }
    }
}

/// If the node is a leaf that can be absorbed, returns its only edge.
fn leaf_host(graph: &Graph, config: &SearchConfig, node: usize) -> Option<Edge> {
    let &[edge] = graph.edges.rows().row(node) else { return None };
    let Rates { flow, exit, .. } = graph.nodes[node];
    (exit >= config.min_leaf_exit * flow && graph.edges.degree(edge.node as usize) > 1).then_some(edge)
}

struct Twins<'a> {
    graph: &'a Graph,
    /// For each node, a hash of its edges plus an imagined edge to itself that has the weight of its strongest edge.
    /// Twins then have equal hashes.
    signatures: Vec<u64>,
    index_rate: f64,
}

impl<'a> Twins<'a> {
    fn if_common(graph: &'a Graph, config: &SearchConfig) -> Option<Self> {
        let hash = |node: u32, weight: u32| {
            let mixed = (u64::from(weight) << 32 | u64::from(node)).wrapping_mul(0x9E37_79B9_7F4A_7C15);
            mixed.wrapping_mul(mixed.rotate_left(32))
        };
        let signature = |node: usize| {
            let (mut sum, mut strongest) = (0_u64, 0);
            for edge in graph.edges.rows().row(node) {
                sum = sum.wrapping_add(hash(edge.node, edge.weight.to_bits()));
                strongest = strongest.max(edge.weight.to_bits());
            }
            // The graph has no self-links, so the flow is hashed too, to tell apart nodes that had different ones.
            sum.wrapping_add(hash(node as u32, strongest)) ^ u64::from((graph.nodes[node].flow as f32).to_bits())
        };
        let index_rate = config.twin_index_fraction * graph.nodes.iter().map(|rates| rates.enter).sum::<f64>();
        let twins = Self { graph, signatures: tabulate(graph.len(), signature), index_rate };
        let sample = (0..graph.len()).step_by(1 + graph.len() / config.twin_sample_size);
        let found = sample.clone().filter_map(|node| twins.host(node)).count();
        (found as f64 > config.min_absorbed_fraction * sample.len() as f64).then_some(twins)
    }

    /// If the node should be absorbed into a twin, returns the edge to its twin with the lowest index.
    fn host(&self, node: usize) -> Option<Edge> {
        let edges = self.graph.edges.rows().row(node).iter();
        let twins = edges.filter(|edge| self.signatures[edge.node as usize] == self.signatures[node]);
        let first = *twins.clone().min_by_key(|edge| edge.node).filter(|edge| (edge.node as usize) < node)?;
        let (count, Rates { flow, exit, .. }) = ((1 + twins.count()) as f64, self.graph.nodes[first.node as usize]);
        let cost = |modules: f64, flow: f64, exit: f64| {
            modules * (plogp(exit + flow) - 2.0 * plogp(exit)) + plogp(self.index_rate + modules * exit)
        };
        let joint_exit = count * (exit - (count - 1.0) * f64::from(first.weight) / 2.0);
        (cost(1.0, count * flow, joint_exit.max(0.0)) < cost(count, flow, exit)).then_some(first)
    }
}
