//! [`Leaves`]: nodes with one neighbour, folded into it before the search.
//!
//! In an undirected flow, a leaf's steps to and from a module of its own cost more than any codebook can save, unless
//! the Markov time is short or the leaf has a self-link.

use super::graph::Graph;
use super::rates::Edge;
use crate::map::Tree;
use crate::rows::tabulate;

/// Folding fewer does not repay the pass over the edges.
const WORTHWHILE_SHARE: f64 = 0.03;

#[derive(Default)]
pub struct Leaves {
    /// Each state's node in the folded graph. Empty if nothing was folded.
    node_of: Vec<u32>,
    /// What the folded graph leaves out of a codelength.
    pub bits: f64,
}

impl Leaves {
    pub fn fold(graph: &mut Graph) -> Self {
        if !graph.labels.is_empty() || !graph.relays.is_empty() {
            return Self::default();
        }
        let is_leaf = |node: usize| match graph.edges.rows().row(node) {
            [edge] => {
                graph.nodes[node].exit >= 0.999 * graph.nodes[node].flow && graph.edges.degree(edge.node as usize) > 1
            }
            _ => false,
        };
        let is_leaf: Vec<bool> = tabulate(graph.len(), is_leaf);
        if is_leaf.iter().filter(|&&is| is).count() as f64 <= WORTHWHILE_SHARE * graph.len() as f64 {
            return Self::default();
        }
        let (mut node_of, mut nodes) = (Vec::with_capacity(graph.len()), Vec::new());
        for (&rates, &is_leaf) in graph.nodes.iter().zip(&is_leaf) {
            node_of.push(nodes.len() as u32);
            if !is_leaf {
                nodes.push(rates);
            }
        }
        for leaf in (0..graph.len()).filter(|&node| is_leaf[node]) {
            let Edge { node, weight } = graph.edges.rows().row(leaf)[0];
            node_of[leaf] = node_of[node as usize];
            let rates = &mut nodes[node_of[leaf] as usize];
            *rates = rates.with(graph.nodes[leaf], weight.into());
        }
        let unfolded = graph.codelength(0.0);
        graph.nodes = nodes;
        graph.edges.rows_mut().edit_numbered_rows(|node, edges| {
            let mut kept = 0;
            for place in 0..edges.len() {
                let edge = edges[place];
                edges[kept] = Edge { node: node_of[edge.node as usize], ..edge };
                kept += usize::from(edges[kept].node != node_of[node]);
            }
            kept
        });
        graph.edges.rows_mut().retain_rows(|node| !is_leaf[node]);
        Self { node_of, bits: unfolded - graph.codelength(0.0) }
    }

    /// Takes a tree of the folded graph to the states.
    pub fn unfold(&self, tree: Tree) -> Tree {
        if self.node_of.is_empty() {
            return tree;
        }
        Tree { home: self.node_of.iter().map(|&node| tree.home[node as usize]).collect(), ..tree }
    }
}
