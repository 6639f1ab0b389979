//! [`Codebook`]: the rates that one module's part of the map equation follows from.

use rayon::prelude::*;

use super::graph::Graph;
use super::rates::Rates;
use crate::csr::{Csr, PARALLEL_ITEMS};
use crate::map::Tree;
use crate::search::context::SearchContext;

#[derive(Clone, Copy, Debug, Default)]
pub struct Codebook {
    pub enter: f64,
    pub exit: f64,
    /// The summed flow of the module's own nodes and enter flow of its submodules.
    pub children: f64,
}

impl Codebook {
    /// The module's part of the map equation, with the word that its parent enters it by.
    pub fn term(&self) -> f64 {
        self.rates().term()
    }

    /// This codebook with the children of `submodule` in its place, and the bits that this adds.
    pub fn dissolving(self, submodule: Self, context: &SearchContext) -> (Self, f64) {
        let new = Self { children: self.children + submodule.children - submodule.enter, ..self };
        (new, new.term() - self.term() - submodule.term() - context.module_cost)
    }

    /// The rates of a module without submodules.
    pub fn rates(&self) -> Rates {
        Rates { flow: self.children, enter: self.enter, exit: self.exit }
    }
}

/// Measures every module of a tree.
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

/// The flow on the edges whose ends first meet in each module.
fn linked_at_each(graph: &Graph, tree: &Tree) -> Vec<f64> {
    let sum = |nodes: std::ops::Range<usize>| {
        let mut linked = vec![0.0; tree.module_count()];
        for node in nodes {
            let home = tree.home[node];
            for edge in graph.edges.rows().row(node).iter().filter(|edge| edge.node as usize > node) {
                linked[tree.common_ancestor(home, tree.home[edge.node as usize]) as usize] += f64::from(edge.weight);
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
