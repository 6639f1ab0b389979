//! Dissolves *wrappers*, which are top modules that hold most of the flow and hide the interesting modules one level
//! down.
//!
//! Separating a few tiny modules from all the rest saves a little, because their codewords leave the busiest codebook.
//! But most people read only the top level, which then tells them nothing. So a wrapper is replaced by its submodules
//! if that lengthens the code only slightly.

use crate::map::ROOT;
use crate::search::context::SearchContext;
use crate::search::model::graph::Graph;
use crate::search::model::hierarchy::Hierarchy;

/// Dissolves wrappers from the outermost inwards, for as long as that costs little and the cost stays below `ceiling`.
pub fn dissolve_wrappers(
    graph: &Graph,
    context: &SearchContext,
    mut hierarchy: Hierarchy,
    codelength: f64,
    ceiling: f64,
) -> Hierarchy {
    let tree = &hierarchy.tree;
    let mut flows = vec![0.0; tree.module_count()];
    for (&home, node) in tree.home.iter().zip(&graph.nodes) {
        flows[home as usize] += node.flow;
    }
    tree.sum_upwards(&mut flows, |a, b| a + b);
    let has_submodules = tree.has_submodules();
    let max_cost = ceiling.min(hierarchy.cost + context.config.max_wrapper_cost * codelength);
    let mut dissolved = vec![false; tree.module_count()];
    // Two siblings cannot both hold most of the flow, so each wrapper is a child of the one before.
    for module in 1..tree.module_count() {
        if !has_submodules[module] || flows[module] <= context.config.wrapper_flow * flows[ROOT as usize] {
            continue;
        }
        let (root, change) = hierarchy.codebooks[0].dissolving(hierarchy.codebooks[module], context);
        if hierarchy.cost + change > max_cost {
            break;
        }
        hierarchy.codebooks[0] = root;
        hierarchy.cost += change;
        dissolved[module] = true;
    }
    hierarchy.without(|module| dissolved[module])
}
