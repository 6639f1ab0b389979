//! The exact map equation of a distributed graph, with the same terms as in `map/codelength.rs`.
//!
//! The search computes a module's exit flow as that of its nodes minus the flow between them, which loses precision.
//! This file instead adds up the edges that cross the module's border.

use super::graph::DistributedGraph;
use super::tree::DistributedTree;
use crate::codelength::{Code, ModuleCode};
use crate::entropy::{codebook_length, plogp};
use crate::search::partial::Rates;
use crate::tree::Tree;

pub fn evaluate(graph: &DistributedGraph, spread: &DistributedTree) -> Code {
    let tree = spread.tree();
    let sums = graph.world.combine_each(&own_sums(graph, &tree), |[a, b], [c, d]| [a + c, b + d]);
    let mut modules = Vec::new();
    for (contents, &[crossing, _]) in spread.contents().iter().zip(&sums) {
        let surplus = (contents.rates.exit - contents.rates.enter).clamp(-crossing, crossing);
        let Rates { flow, enter, exit } = Rates::from_border(contents.rates.flow, crossing, surplus);
        modules.push(ModuleCode { flow, enter, exit, length: 0.0 });
    }
    for (module, submodules) in tree.submodules().iter().enumerate() {
        let (ModuleCode { flow, exit, .. }, [_, node_terms]) = (modules[module], sums[module]);
        modules[module].length = if submodules.is_empty() {
            (plogp(flow + exit) - plogp(exit) - node_terms).max(0.0)
        } else {
            codebook_length(submodules.iter().map(|&submodule| modules[submodule as usize].enter).chain([exit]))
        };
    }
    Code { length: modules.iter().map(|module| module.length).sum(), modules }
}

/// For each module, this process's part of two sums: the flow over the border in both directions, and the [`plogp`] of
/// the nodes directly inside.
fn own_sums(graph: &DistributedGraph, tree: &Tree) -> Vec<[f64; 2]> {
    let mut sums = vec![[0.0; 2]; tree.module_count()];
    for half in graph.edges.halves_where(&graph.edges.ends(&tree.home), |from, to| from != to) {
        let meeting = tree.common_ancestor(half.from, half.to);
        for module in tree.path_up(half.from).take_while(|&module| module != meeting) {
            sums[module as usize][0] += graph.scale * half.weight;
        }
    }
    for (&home, node) in tree.home.iter().zip(&graph.nodes) {
        sums[home as usize][1] += plogp(node.flow);
    }
    sums
}
