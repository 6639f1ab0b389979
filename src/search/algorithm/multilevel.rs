//! Multilevel clustering, the paper's Algorithms 1, 7 and 8.
//!
//! A two-level partition is built up with supermodules, by clustering its modules as nodes. Each top
//! module is then solved anew in the same way, in parallel, down to modules that do not split.

use super::node_moves::move_across;
use super::two_level::{from_singletons, tune};
use crate::search::context::{SearchContext, Seed};
use crate::search::kernel::plogp::rough_log_ratio;
use crate::search::model::codebook::Codebook;
use crate::search::model::graph::Graph;
use crate::search::model::hierarchy::Hierarchy;
use crate::search::model::partition::Partition;

/// Bounds the recursion. Each level costs code words, so real maps stay far shallower.
pub const DEEPEST: usize = 40;
/// A split that costs this many bits per step more than no split is past what tuning can save.
const HOPELESS_BITS: f64 = 0.05;
/// A module with this share of its parent's nodes is the problem that has just been solved.
pub const NEARLY_ALL: f64 = 0.8;
/// Supermodules are tried as modules if, untuned, they save this share of what the modules do.
const PROMISING: f64 = 0.8;
const MERGE_ROUNDS: usize = 3;
/// Tuning finds nothing more among fewer nodes.
const MIN_TUNED: usize = 30;
/// A module is split only if its exit is below this share of its flow, for each doubling of its nodes past these few.
const LEAK_PER_DOUBLING: f64 = 0.1;
const MIN_SPLIT: f64 = 4.0;

/// Solves a graph anew, keeps the result if it beats `known`, and goes on into the top modules.
pub fn solve(graph: &Graph, context: &SearchContext, known: Hierarchy, depth: usize, mut seed: Seed) -> Hierarchy {
    let best = solve_upwards(graph, context, known, depth, seed.next());
    add_submodules(graph, context, best, depth, seed).dissolve_unprofitable(graph, context)
}

/// Finds two levels and as many levels of supermodules as pay, unless `known` is cheaper.
pub fn solve_upwards(
    graph: &Graph,
    context: &SearchContext,
    known: Hierarchy,
    depth: usize,
    mut seed: Seed,
) -> Hierarchy {
    let first = from_singletons(graph, context, seed.next());
    if known.tree.is_flat()
        && !graph.nodes_are_modules
        && first.cost > known.cost + HOPELESS_BITS * known.codebooks[0].children
    {
        return known;
    }
    let has_few_nodes = context.use_pruning && graph.len() < MIN_TUNED && !graph.nodes_are_modules;
    let partition = if has_few_nodes { first } else { tune(graph, context, first, seed.next()) };
    if partition.is_trivial() { known } else { known.cheaper(build_up(graph, context, &partition, depth, seed)) }
}

/// Adds supermodules to a partition, or to the better one that they lead to.
pub fn build_up(
    graph: &Graph,
    context: &SearchContext,
    partition: &Partition,
    depth: usize,
    mut seed: Seed,
) -> Hierarchy {
    let built = add_supermodules(graph, context, partition, depth, seed.next());
    let tuned = as_modules(graph, context, partition, &built).map(|top| tune(graph, context, top, seed.next()));
    match tuned.filter(|tuned| tuned.cost < partition.cost && !tuned.is_trivial()) {
        Some(better) => built.cheaper(add_supermodules(graph, context, &better, depth, seed)),
        None => built,
    }
}

/// The same escape for a two-level search.
pub fn merge_fragments(graph: &Graph, context: &SearchContext, mut partition: Partition, mut seed: Seed) -> Partition {
    if graph.shared_codewords.is_empty() {
        return partition;
    }
    for _ in 0..MERGE_ROUNDS {
        let built = add_supermodules(graph, context, &partition, 0, seed.next());
        let tuned = as_modules(graph, context, &partition, &built).map(|top| tune(graph, context, top, seed.next()));
        let Some(better) = tuned.filter(|tuned| tuned.cost < partition.cost) else { break };
        partition = better;
    }
    partition
}

/// Shared code words reward only large merges, so on state networks aggregation can stall at
/// fragments. Their top supermodules, once tuned, may be the modules that it missed.
fn as_modules(graph: &Graph, context: &SearchContext, fragments: &Partition, built: &Hierarchy) -> Option<Partition> {
    let has_supermodules = built.codebooks.len() > fragments.len() + 1;
    if !has_supermodules || graph.shared_codewords.is_empty() {
        return None;
    }
    let (top, flat) = (Partition::of_top_modules(graph, context, &built.tree), Hierarchy::flat(graph, context).cost);
    let is_promising = top.cost < fragments.cost || flat - top.cost > PROMISING * (flat - fragments.cost);
    is_promising.then_some(top)
}

fn add_supermodules(
    graph: &Graph,
    context: &SearchContext,
    partition: &Partition,
    depth: usize,
    mut seed: Seed,
) -> Hierarchy {
    let modules = Hierarchy::two_level(graph, partition);
    if depth >= DEEPEST || partition.len() <= 2 {
        return modules;
    }
    modules.rework_above(graph, context, |coarse, old| {
        let groups = tune(coarse, context, from_singletons(coarse, context, seed.next()), seed.next());
        if groups.is_trivial() {
            return old;
        }
        let built = add_supermodules(coarse, context, &groups, depth + 1, seed.next());
        // Two levels force every module into a supermodule. The moves free those that fit none.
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
    if hierarchy.tree.is_flat() || depth >= DEEPEST {
        return hierarchy;
    }
    let top_modules = hierarchy.tree.top_modules();
    hierarchy.rework(graph, context, &top_modules, |module, inside, context, known| {
        let seed = seed.child(module);
        if inside.len() as f64 > NEARLY_ALL * graph.len() as f64 {
            return add_submodules(inside, context, known, depth + 1, seed).dissolve_unprofitable(inside, context);
        }
        if context.use_pruning && known.tree.is_flat() && is_too_leaky(inside, &known.codebooks[0]) {
            return known;
        }
        solve(inside, context, known, depth + 1, seed)
    })
}

/// A split must code each way in and out once more, and can save no more than a module's size allows.
pub fn is_too_leaky(inside: &Graph, codebook: &Codebook) -> bool {
    let doublings = rough_log_ratio(inside.len() as f64, MIN_SPLIT);
    inside.shared_codewords.is_empty() && codebook.exit > LEAK_PER_DOUBLING * doublings * codebook.children
}
