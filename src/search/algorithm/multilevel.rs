//! Multilevel clustering, which is the paper's Algorithms 1, 7 and 8.
//!
//! The search first finds a two-level partition. It then builds upwards: the modules become the nodes of a smaller
//! network, which is clustered into supermodules for as long as that shortens the code. Finally it works downwards: the
//! inside of each top module is solved as a network of its own in the same way, in parallel, until no module gains from
//! being split.

use super::node_moves::move_across;
use super::two_level::{from_singletons, tune};
use crate::search::context::SearchContext;
use crate::search::heuristics::merging::supermodules_as_modules;
use crate::search::model::graph::Graph;
use crate::search::model::hierarchy::Hierarchy;
use crate::search::model::partition::Partition;
use crate::search::seed::Seed;

/// Clusters a graph from scratch, keeps the result if it beats `known`, and then looks for submodules in each top
/// module.
pub fn solve(graph: &Graph, context: &SearchContext, known: Hierarchy, depth: usize, mut seed: Seed) -> Hierarchy {
    let best = solve_upwards(graph, context, known, depth, seed.next());
    add_submodules(graph, context, best, depth, seed).dissolve_unprofitable(graph, context)
}

/// Finds modules, and as many levels of supermodules as shorten the code. Returns `known` if that is cheaper.
pub fn solve_upwards(
    graph: &Graph,
    context: &SearchContext,
    known: Hierarchy,
    depth: usize,
    mut seed: Seed,
) -> Hierarchy {
    let first = from_singletons(graph, context, seed.next());
    let is_unsplit_module = known.tree.is_flat() && !graph.nodes_are_modules;
    let split_is_hopeless = first.cost > known.cost + context.config.hopeless_split_bits * known.codebooks[0].children;
    if is_unsplit_module && split_is_hopeless {
        return known;
    }
    let partition = tune(graph, context, first, seed.next());
    if partition.is_trivial() { known } else { known.cheaper(build_up(graph, context, &partition, depth, seed)) }
}

/// Adds supermodules to a partition. If those supermodules turn out to be better modules, it builds on them instead.
pub fn build_up(
    graph: &Graph,
    context: &SearchContext,
    partition: &Partition,
    depth: usize,
    mut seed: Seed,
) -> Hierarchy {
    let built = add_supermodules(graph, context, partition, depth, seed.next());
    match supermodules_as_modules(graph, context, partition, &built, &mut seed).filter(|better| !better.is_trivial()) {
        Some(better) => built.cheaper(add_supermodules(graph, context, &better, depth, seed)),
        None => built,
    }
}

fn add_supermodules(
    graph: &Graph,
    context: &SearchContext,
    partition: &Partition,
    depth: usize,
    mut seed: Seed,
) -> Hierarchy {
    let modules = Hierarchy::two_level(graph, partition);
    if depth >= context.config.max_depth || partition.len() <= 2 {
        return modules;
    }
    modules.rework_above(graph, context, |coarse, _, old| {
        let groups = tune(coarse, context, from_singletons(coarse, context, seed.next()), seed.next());
        if groups.is_trivial() {
            return old;
        }
        let built = add_supermodules(coarse, context, &groups, depth + 1, seed.next());
        // A two-level partition forces every module into some supermodule. These moves free the modules that fit into
        // none.
        old.cheaper(move_across(coarse, context, built, seed))
    })
}

pub fn add_submodules(
    graph: &Graph,
    context: &SearchContext,
    hierarchy: Hierarchy,
    depth: usize,
    seed: Seed,
) -> Hierarchy {
    if hierarchy.tree.is_flat() || depth >= context.config.max_depth {
        return hierarchy;
    }
    let top_modules = hierarchy.tree.top_modules();
    hierarchy.rework(graph, context, &top_modules, |module, inside, context, known| {
        solve(inside, context, known, depth + 1, seed.child(module))
    })
}
