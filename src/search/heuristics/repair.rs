//! The repair improves a finished tree on all levels.
//!
//! The paper's search never revisits a level once it has been fixed, although the levels below may change what is best
//! for it. The repair does so in four steps. It moves single nodes across the whole tree, clusters the modules of each
//! level again, solves the parents of the bottom modules from scratch, and moves subclusters across the tree. Each step
//! keeps a change only if the whole code gets shorter, and runs again in the next round if it saved enough.

use super::subclusters::Subclusters;
use crate::search::algorithm::multilevel::{solve, solve_upwards};
use crate::search::algorithm::node_moves::move_across;
use crate::search::context::SearchContext;
use crate::search::model::graph::Graph;
use crate::search::model::hierarchy::Hierarchy;
use crate::search::seed::Seed;
use crate::tree::Tree;

pub type Step = fn(&Graph, &SearchContext, Hierarchy, Seed) -> Hierarchy;

pub fn repair(
    graph: &Graph,
    context: &SearchContext,
    mut hierarchy: Hierarchy,
    max_rounds: usize,
    mut seed: Seed,
) -> Hierarchy {
    let mut steps: Vec<Step> = vec![move_across, regroup_modules, solve_lowest_parents, move_subclusters];
    let threshold = context.config.repair_step_gain * context.min_saving(graph.codelength(hierarchy.cost));
    let mut may_be_settled = !hierarchy.tree.has_supermodules();
    for _ in 0..context.config.max_repair_rounds.min(max_rounds) {
        for step in std::mem::take(&mut steps) {
            if context.interrupted() {
                return hierarchy;
            }
            let before = hierarchy.cost;
            hierarchy = step(graph, context, hierarchy, seed.next());
            let saved = before - hierarchy.cost;
            // If moving nodes saves little in a two-level map, the other steps would only repeat what the trial has
            // just done.
            if may_be_settled && saved < threshold {
                return hierarchy;
            }
            may_be_settled = false;
            if saved > threshold {
                steps.push(step);
            }
        }
    }
    hierarchy
}

/// Solves each parent of bottom modules again, starting from single nodes.
pub fn solve_lowest_parents(graph: &Graph, context: &SearchContext, hierarchy: Hierarchy, seed: Seed) -> Hierarchy {
    let tree = &hierarchy.tree;
    let mut height = vec![0; tree.module_count()];
    for (module, parent) in tree.descending().rev() {
        height[parent] = height[parent].max(height[module] + 1);
    }
    let chosen: Vec<u32> = (1..height.len() as u32).filter(|&module| height[module as usize] == 1).collect();
    hierarchy.rework(graph, context, &chosen, |module, inside, context, known| {
        solve_upwards(inside, context, known, 1, seed.child(module))
    })
}

/// Applies coarse-tuning across the whole tree.
pub fn move_subclusters(graph: &Graph, context: &SearchContext, hierarchy: Hierarchy, seed: Seed) -> Hierarchy {
    move_subclusters_at(graph, context, hierarchy, context.config.repair_scales, seed)
}

/// Moves subclusters, and then subclusters of those subclusters, for up to `scales` sizes.
fn move_subclusters_at(
    graph: &Graph,
    context: &SearchContext,
    hierarchy: Hierarchy,
    scales: usize,
    mut seed: Seed,
) -> Hierarchy {
    let Hierarchy { tree: Tree { home, parent }, codebooks, cost } = hierarchy;
    let subclusters = Subclusters::split(graph, context, &home, codebooks.len(), seed.next());
    let start = Hierarchy { tree: Tree { home: subclusters.module_of, parent }, codebooks, cost };
    let mut moved = move_across(&subclusters.graph, context, start, seed.next());
    let has_paid = cost - moved.cost > context.config.repair_step_gain * context.limits.tune_threshold;
    if scales > 1 && has_paid && subclusters.graph.len() > 2 * moved.codebooks.len() {
        moved = move_subclusters_at(&subclusters.graph, context, moved, scales - 1, seed);
    }
    moved.tree.home =
        subclusters.subcluster_of.iter().map(|&subcluster| moved.tree.home[subcluster as usize]).collect();
    moved
}

pub fn regroup_modules(graph: &Graph, context: &SearchContext, hierarchy: Hierarchy, seed: Seed) -> Hierarchy {
    regroup_from(graph, context, hierarchy, 1, seed)
}

/// Treats the bottom modules as nodes, and keeps the better of moving them and clustering them from scratch. Then does
/// the same one level up.
fn regroup_from(
    graph: &Graph,
    context: &SearchContext,
    hierarchy: Hierarchy,
    level: usize,
    mut seed: Seed,
) -> Hierarchy {
    if level >= context.config.max_depth || context.interrupted() {
        return hierarchy;
    }
    hierarchy.rework_above(graph, context, |coarse, _, known| {
        let (old_seed, new_seed) = (seed.next(), seed.next());
        let anew = || {
            move_across(
                coarse,
                context,
                solve(coarse, context, Hierarchy::flat(coarse, context), level, new_seed.child(0)),
                new_seed.child(1),
            )
        };
        let (moved, new) = rayon::join(|| move_across(coarse, context, known, old_seed), anew);
        regroup_from(coarse, context, moved.cheaper(new), level + 1, seed)
    })
}
