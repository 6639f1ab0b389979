//! Dissolves *wrappers*, which are top modules that hold most of the flow and hide the interesting modules one level
//! down.
//!
//! Separating a few tiny modules from all the rest saves a little, because their codewords leave the busiest codebook.
//! But most people read only the top level, which then tells them nothing. So a wrapper is replaced by its submodules
//! if that lengthens the code only slightly.
//!
//! A wrapper can also owe its saving to a real divide, whose smaller side lies spread out beside it. The code is about
//! as short if that side is the supermodule instead, and the top level then shows the modules of the larger.

use crate::search::context::SearchContext;
use crate::search::model::codebook::Codebook;
use crate::search::model::graph::Graph;
use crate::search::model::hierarchy::Hierarchy;
use crate::tree::{ROOT, Tree};

/// Dissolves wrappers from the outermost inwards, for as long as that costs little and the cost stays below `ceiling`.
pub fn dissolve_wrappers(
    graph: &Graph,
    context: &SearchContext,
    mut hierarchy: Hierarchy,
    codelength: f64,
    ceiling: f64,
) -> Hierarchy {
    let max_cost = ceiling.min(hierarchy.cost + context.config.max_wrapper_cost * codelength);
    // Each round removes a module with most of the flow, and adds none.
    loop {
        let (tree, most) = (&hierarchy.tree, context.config.wrapper_flow);
        let (flows, has_submodules) = (module_flows(graph, tree), tree.has_submodules());
        let is_wrapper = |&module: &usize| has_submodules[module] && flows[module] > most * flows[ROOT as usize];
        // A module comes after its parent, so the first one with that much flow is a top module.
        let Some(wrapper) = (1..tree.module_count()).find(is_wrapper) else { return hierarchy };
        let mut changed = dissolved(context, hierarchy.clone(), wrapper);
        if changed.cost > max_cost && has_small_siblings(tree, &flows, wrapper, most) {
            changed = dissolved(context, with_siblings_grouped(context, hierarchy.clone(), wrapper), wrapper + 1);
        }
        if changed.cost > max_cost {
            return hierarchy;
        }
        hierarchy = changed;
    }
}

/// Whether `most` of the flow beside a wrapper is spread over several modules that are no larger than those in it.
fn has_small_siblings(tree: &Tree, flows: &[f64], wrapper: usize, most: f64) -> bool {
    let flows_in = |parent| tree.descending().filter(move |link| link.1 == parent).map(|link| flows[link.0]);
    let most_of_rest = most * (flows[ROOT as usize] - flows[wrapper]);
    let largest = flows_in(wrapper).fold(0.0, f64::max).min(most_of_rest);
    flows_in(ROOT as usize).filter(|&flow| flow <= largest).sum::<f64>() > most_of_rest
}

fn module_flows(graph: &Graph, tree: &Tree) -> Vec<f64> {
    let mut flows = vec![0.0; tree.module_count()];
    for (&home, node) in tree.home.iter().zip(&graph.nodes) {
        flows[home as usize] += node.flow;
    }
    tree.sum_upwards(&mut flows, |a, b| a + b);
    flows
}

fn dissolved(context: &SearchContext, mut hierarchy: Hierarchy, wrapper: usize) -> Hierarchy {
    let (root, change) = hierarchy.codebooks[0].dissolving(hierarchy.codebooks[wrapper], context);
    hierarchy.codebooks[0] = root;
    hierarchy.cost += change;
    hierarchy.without(|module| module == wrapper)
}

/// Puts everything beside the wrapper in a new module 1, and raises the numbers of the other modules by one.
fn with_siblings_grouped(context: &SearchContext, hierarchy: Hierarchy, wrapper: usize) -> Hierarchy {
    let Hierarchy { tree, mut codebooks, cost } = hierarchy;
    let (old_root, Codebook { enter, exit, .. }) = (codebooks[0], codebooks[wrapper]);
    // Whatever leaves the wrapper enters the rest of the network, and the other way round.
    let rest = Codebook { enter: exit, exit: enter, children: old_root.children - enter };
    let root = Codebook { children: enter + exit, ..old_root };
    codebooks.splice(..1, [root, rest]);
    let mut parent: Vec<u32> = [ROOT].into_iter().chain(tree.parent.iter().map(|above| above + 1)).collect();
    (parent[1], parent[wrapper + 1]) = (ROOT, ROOT);
    Hierarchy {
        tree: Tree { home: tree.home.iter().map(|home| home + 1).collect(), parent },
        codebooks,
        cost: cost - root.dissolving(rest, context).1,
    }
}
