//! One trial on a distributed graph.
//!
//! All processes together find modules and then supermodules. A module that is too large for one process is solved
//! again by all of them in the same way, from the top down. The remaining branches are each solved by a single process.

use super::branches::solve_branches;
use super::codelength::evaluate;
use super::graph::DistributedGraph;
use super::halo::look_up;
use super::tree::DistributedTree;
use super::two_level::find_modules;
use crate::codelength::Code;
use crate::search::partial::{Hierarchy, SearchContext, dissolve_wrappers, solve_all_levels};
use crate::search::{DEFAULT_CONFIG, NEGLIGIBLE, Seed};
use crate::tree::Tree;

/// A map, and its exact code.
pub struct Scored {
    pub spread: DistributedTree,
    pub code: Code,
}

impl Scored {
    fn new(graph: &DistributedGraph, spread: DistributedTree) -> Self {
        Self { code: evaluate(graph, &spread), spread }
    }

    pub fn one_module(graph: &DistributedGraph) -> Self {
        Self::new(graph, DistributedTree::measure(graph, Tree::two_level(&vec![0; graph.nodes.len()], 1)))
    }
}

/// Returns the map that the trial finds, or `None` if it is no shorter than `one_module`.
pub fn run_trial(graph: &DistributedGraph, one_module: &Scored, two_level: bool, mut seed: Seed) -> Option<Scored> {
    let spread = if two_level {
        let modules = find_modules(graph, DEFAULT_CONFIG.distributed.two_level_iterations, seed);
        let (coarse, coarse_node_of) = graph.aggregate(&modules.module_of);
        DistributedTree::measure(graph, below(graph, &coarse_node_of, Tree::flat(coarse.nodes.len())))
    } else {
        let spread = solve_large_modules(graph, build_up(graph, 0, seed.next()), seed.next());
        let spread = DistributedTree::measure(graph, solve_branches(graph, &spread, seed)).dissolve_unprofitable();
        let codelength = graph.codelength(spread.hierarchy.cost);
        let ceiling = one_module.spread.hierarchy.cost - DEFAULT_CONFIG.close_call_bits;
        spread.edited(|graph, context, hierarchy| dissolve_wrappers(graph, context, hierarchy, codelength, ceiling))
    };
    let found = Scored::new(graph, spread);
    let is_shorter = found.code.length < one_module.code.length - NEGLIGIBLE;
    (is_shorter && !found.spread.hierarchy.tree.is_flat()).then_some(found)
}

/// Finds modules, and as many levels of supermodules as shorten the code.
fn build_up(graph: &DistributedGraph, depth: usize, mut seed: Seed) -> DistributedTree {
    if graph.nodes_are_modules && graph.fits_one_process() {
        let solve = |whole: &_, seed| solve_all_levels(whole, Hierarchy::flat(whole, &SearchContext::default()), seed);
        return DistributedTree::measure(graph, graph.solve_whole(seed, solve));
    }
    let flat = DistributedTree::measure(graph, Tree::flat(graph.nodes.len()));
    let modules = find_modules(graph, DEFAULT_CONFIG.distributed.multilevel_iterations, seed.next());
    let adds_no_level = graph.nodes_are_modules && modules.count == graph.node_count();
    if modules.count == 1 || adds_no_level || depth >= DEFAULT_CONFIG.max_depth {
        return flat;
    }
    let (coarse, coarse_node_of) = graph.aggregate(&modules.module_of);
    let upper = build_up(&coarse.into_upper_level(), depth + 1, seed).tree();
    let built = DistributedTree::measure(graph, below(graph, &coarse_node_of, upper)).dissolve_unprofitable();
    // The modules of the whole network are kept even if they do not pay yet, because their submodules may make them
    // pay.
    if depth == 0 || built.hierarchy.cost < flat.hierarchy.cost - NEGLIGIBLE { built } else { flat }
}

/// Extends `upper`, a tree over a network of modules, to the nodes of `graph`. Each leaf of `upper` becomes a bottom
/// module.
fn below(graph: &DistributedGraph, coarse_node_of: &[u32], upper: Tree) -> Tree {
    let homes = graph.world.gather(&upper.home);
    let first = upper.module_count() + homes.span(graph.world.rank).start;
    let home = look_up(graph.world, coarse_node_of, |local_index| (first + local_index) as u32);
    Tree { home, parent: [&upper.parent, homes.items()].concat() }
}

/// Solves again, from the top down, each module that does not fit in one process.
fn solve_large_modules(graph: &DistributedGraph, mut spread: DistributedTree, mut seed: Seed) -> DistributedTree {
    for depth in 1..DEFAULT_CONFIG.max_depth {
        let (mut tree, contents, costs) = (spread.tree(), spread.contents(), spread.inner_costs());
        let depths = tree.depths();
        let is_large =
            |&(module, _): &(usize, usize)| depths[module] as usize == depth && contents[module].size() > graph.room;
        let mut large: Vec<(usize, usize)> = tree.descending().filter(is_large).collect();
        if large.is_empty() {
            break;
        }
        let dominant = DEFAULT_CONFIG.distributed.dominant_module_fraction;
        large.retain(|&(module, parent)| contents[module].nodes as f64 <= dominant * contents[parent].nodes as f64);
        let large: Vec<u32> = large.into_iter().map(|(module, _)| module as u32).collect();
        let (holders, mut members) = (tree.holders(&large), vec![Vec::new(); large.len()]);
        for (local_index, &home) in tree.home.iter().enumerate() {
            if let Some(holder) = holders[home as usize] {
                members[holder].push(local_index);
            }
        }
        let mut has_changed = false;
        for (module, members) in large.into_iter().zip(members) {
            let inside = graph.inside(&members, spread.hierarchy.codebooks[module as usize].exit);
            let found = build_up(&inside, depth, seed.next());
            if found.hierarchy.cost < costs[module as usize] - NEGLIGIBLE {
                tree.graft(module, members, &found.tree());
                has_changed = true;
            }
        }
        if has_changed {
            spread = DistributedTree::measure(graph, tree);
        }
    }
    spread
}
