//! [`Codebook`]: the rates that determine one module's term in the map equation.

use rayon::prelude::*;

use super::graph::Graph;
use super::rates::Rates;
use crate::csr::{Csr, PARALLEL_ITEMS};
use crate::search::context::SearchContext;
use crate::tree::Tree;

#[derive(Clone, Copy, Debug, Default)]
pub struct Codebook {
    pub enter: f64,
    pub exit: f64,
    /// The total use rate of the children's codewords: the flow of the module's own nodes plus the enter flow of its
    /// submodules.
    pub children: f64,
}

impl Codebook {
    /// The module's term in the map equation, including the codeword for entering it from its parent.
    pub fn term(&self) -> f64 {
        self.rates().term()
    }

    /// Returns this codebook as it would be if `submodule` were replaced by its children, and the change in bits.
    pub fn dissolving(self, submodule: Self, context: &SearchContext) -> (Self, f64) {
        let new = Self { children: self.children + submodule.children - submodule.enter, ..self };
        (new, new.term() - self.term() - submodule.term() - context.module_cost)
    }

    /// The rates of a module without submodules.
    pub fn rates(&self) -> Rates {
        Rates { flow: self.children, enter: self.enter, exit: self.exit }
    }
}

/// Computes the codebook of every module of a tree.
pub fn measure_codebooks(graph: &Graph, tree: &Tree) -> Vec<Codebook> {
    let mut totals = vec![Rates::default(); tree.module_count()];
    let mut codebooks = vec![Codebook::default(); tree.module_count()];
    for (&home, &node) in tree.home.iter().zip(&graph.nodes) {
        totals[home as usize] = totals[home as usize].with(node, 0.0);
        codebooks[home as usize].children += node.flow;
    }
    codebooks[0].exit = graph.exit;
    if tree.is_flat() {
        return codebooks;
    }
    let (linked, rank_one_flow) = (linked_at_each(graph, tree), rank_one_flow_below_each(graph, tree));
    for (module, parent) in tree.descending().rev() {
        let rates = totals[module].with(Rates::default(), linked[module]);
        totals[parent] = totals[parent].with(rates, 0.0);
        let rank_one_flow = rank_one_flow.get(module).unwrap_or(&0.0);
        (codebooks[module].enter, codebooks[module].exit) = (rates.enter - rank_one_flow, rates.exit - rank_one_flow);
        codebooks[parent].children += codebooks[module].enter;
    }
    codebooks
}

/// Computes the rates of the modules of one level, which must be numbered from 0 without gaps.
pub fn measure_modules(graph: &Graph, module_of: &[u32], count: usize) -> Vec<Rates> {
    measure_codebooks(graph, &Tree::two_level(module_of, count))[1..].iter().map(Codebook::rates).collect()
}

/// For each module below the root, the flow on the edges for which it is the smallest module that holds both ends.
fn linked_at_each(graph: &Graph, tree: &Tree) -> Vec<f64> {
    let has_supermodules = tree.has_supermodules();
    let sum = |nodes: std::ops::Range<usize>| {
        let mut linked = vec![0.0; tree.module_count()];
        for node in nodes {
            let home = tree.home[node];
            let edges = graph.edges.rows().row(node).iter().filter(|edge| edge.node as usize > node);
            let ends = edges.map(|edge| (tree.home[edge.node as usize], edge.weight));
            if has_supermodules {
                ends.for_each(|(other, weight)| {
                    linked[tree.common_ancestor(home, other) as usize] += f64::from(weight)
                });
            } else {
                // Whether an edge leaves its module cannot be predicted, so its weight is masked without a branch.
                let inward = |(other, weight): (u32, f32)| f32::from_bits(weight.to_bits() * u32::from(other == home));
                let sum = &mut linked[home as usize];
                *sum = ends.map(inward).fold(*sum, |sum, weight| sum + f64::from(weight));
            }
        }
        linked
    };
    let parts = graph.edges.len() / (PARALLEL_ITEMS + 8 * tree.module_count());
    if parts < 2 {
        return sum(0..graph.len());
    }
    let parts: Vec<_> = graph.edges.rows().balanced_ranges(parts.min(16)).into_par_iter().map(sum).collect();
    (0..tree.module_count()).map(|module| parts.iter().map(|part| part[module]).sum()).collect()
}

fn rank_one_flow_below_each(graph: &Graph, tree: &Tree) -> Vec<f64> {
    if graph.rank_one_flows.is_empty() {
        return Vec::new();
    }
    let below =
        || tree.home.iter().zip(0..).flat_map(|(&home, node)| tree.path_up(home).map(move |module| (module, node)));
    Csr::group(tree.module_count(), below).iter().map(|members| graph.rank_one_flow_within(members)).collect()
}
