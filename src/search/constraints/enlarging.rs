//! Gets rid of the modules that are too small, beginning with the smallest.
//!
//! A small module either merges with one of its neighbours, or takes the nodes that it lacks from them. Each remedy is
//! tried and undone, and the one that costs the fewest bits for each missing node that it makes up for is then applied.

use std::collections::BinaryHeap;

use indexmap::IndexSet;

use super::min_size::MinSize;
use super::size_guard::SizeGuard;
use super::sums::{largest_first, summed};
use crate::csr::Csr;
use crate::search::config::SearchConfig;
use crate::search::context::SearchContext;
use crate::search::kernel::mover::Mover;
use crate::search::kernel::nested::Move;
use crate::search::kernel::scratch::{Scratch, with_scratch};
use crate::search::model::graph::Graph;
use crate::search::model::hierarchy::Hierarchy;
use crate::tree::Tree;

/// Nodes to move, in order, until the module that is too small is large enough or gone.
struct Remedy {
    nodes: Vec<u32>,
    target: u32,
}

impl MinSize<'_> {
    pub fn enlarge_modules(&self, graph: &Graph, context: &SearchContext, mut hierarchy: Hierarchy) -> Hierarchy {
        let home = self.with_whole_components(&hierarchy.tree.home);
        if home != hierarchy.tree.home {
            hierarchy = Hierarchy::measure(graph, context, Tree { home, ..hierarchy.tree }.pruned());
        }
        let count = hierarchy.tree.module_count();
        let mut guard = SizeGuard::new(graph, context, self, hierarchy);
        if graph.loads.is_some() && !with_scratch(|scratch| feed_frozen_modules(&mut guard, scratch)) {
            return guard.finish();
        }
        let mut members: Vec<Vec<u32>> = Csr::members(guard.module_of(), count).iter().map(Vec::from).collect();
        let mut queue: BinaryHeap<_> =
            (0..count as u32).map(|module| (guard.sizes.shortfall(module), module)).collect();
        with_scratch(|scratch| {
            // Each turn cures or removes a module, except that frozen ones can pass free nodes back and forth.
            for _ in 0..4 * count {
                let Some((shortfall @ 1.., module)) = queue.pop() else { break };
                if guard.sizes.shortfall(module) != shortfall {
                    continue;
                }
                members[module as usize].retain(|&node| guard.module_of()[node as usize] == module);
                let remedies = self.remedies(&guard, module, &members[module as usize], context.config);
                let priced = remedies
                    .into_iter()
                    .filter_map(|remedy| Some((remedy.price(&mut guard, module, scratch)?, remedy)));
                // The module's component is larger than it, so only frozen nodes can leave it without a remedy.
                let Some((_, best)) = priced.min_by(|a, b| a.0.total_cmp(&b.0)) else { continue };
                let moved = best.apply(&mut guard, module, scratch);
                members[best.target as usize].extend(moved.iter().map(|undo| undo.node));
                queue.push((guard.sizes.shortfall(best.target), best.target));
            }
        });
        guard.finish()
    }

    fn remedies(&self, guard: &SizeGuard, module: u32, members: &[u32], config: &SearchConfig) -> Vec<Remedy> {
        let (graph, module_of) = (guard.graph(), guard.module_of());
        let is_outside = |&(node, _): &(u32, f64)| module_of[node as usize] != module;
        let bound = || members.iter().filter(|&&node| !self.is_exempt(node));
        let edges = bound().flat_map(|&node| graph.edges.rows().row(node as usize));
        let mut neighbours = summed(edges.map(|edge| (edge.node, edge.weight.into())).filter(is_outside));
        if neighbours.is_empty() {
            let siblings = bound().flat_map(|&node| self.siblings(node));
            neighbours = summed(siblings.map(|&node| (node, graph.nodes[node as usize].flow)).filter(is_outside));
        }
        let modules = summed(neighbours.iter().map(|&(node, weight)| (module_of[node as usize], weight)));
        let merges = largest_first(modules).take(config.max_scored_modules);
        let mut remedies: Vec<Remedy> = merges.map(|target| Remedy { nodes: members.into(), target }).collect();
        for (node, weight) in &mut neighbours {
            let rates = graph.nodes[*node as usize];
            *weight /= rates.enter + rates.exit;
        }
        neighbours.retain(|&(_, fraction)| fraction >= config.kick_reach);
        remedies.push(Remedy { nodes: largest_first(neighbours).collect(), target: module });
        remedies
    }
}

/// A frozen module cannot merge away, so it takes the nearest free nodes, even if that leaves a free module too small.
/// Returns whether there were enough of them for every frozen module.
fn feed_frozen_modules(guard: &mut SizeGuard, scratch: &mut Scratch) -> bool {
    let members = Csr::members(guard.module_of(), guard.module_slots());
    let is_frozen =
        Vec::from_iter(members.iter().map(|all| all.iter().any(|&node| guard.graph().has_load(node as usize))));
    (0..members.len() as u32).filter(|&module| is_frozen[module as usize]).all(|module| {
        let mut reached = IndexSet::<u32>::from_iter(members.row(module as usize).iter().copied());
        let mut next = 0;
        while guard.sizes.shortfall(module) > 0
            && let Some(&node) = reached.get_index(next)
        {
            let (graph, home) = (guard.graph(), guard.module_of()[node as usize]);
            let neighbours = graph.edges.rows().row(node as usize).iter().map(|edge| edge.node);
            reached.extend(neighbours.filter(|&other| !graph.has_load(other as usize)));
            let may_take = home != module && (!is_frozen[home as usize] || guard.sizes.can_spare(home, node));
            if may_take && let Some(chosen) = guard.force(node, Some(module), scratch) {
                guard.apply(chosen, scratch);
            }
            next += 1;
        }
        guard.sizes.shortfall(module) == 0
    })
}

impl Remedy {
    /// Makes the moves, and returns the moves that undo them.
    fn apply(&self, guard: &mut SizeGuard, small: u32, scratch: &mut Scratch) -> Vec<Move> {
        let mut undoing = Vec::new();
        for &node in &self.nodes {
            let home = guard.module_of()[node as usize];
            let is_wanted = home == small || guard.sizes.shortfall(small) > 0 && guard.sizes.can_spare(home, node);
            if is_wanted
                && home != self.target
                && let Some(chosen) = guard.force(node, Some(self.target), scratch)
            {
                undoing.push(guard.reverse(&chosen));
                guard.apply(chosen, scratch);
            }
        }
        undoing
    }

    /// The cost in bits for each missing node that the remedy makes up for, or `None` if it does not cure the module.
    fn price(&self, guard: &mut SizeGuard, small: u32, scratch: &mut Scratch) -> Option<f64> {
        let (saved, shortfall) = (guard.saved, guard.sizes.total_shortfall);
        let undoing = self.apply(guard, small, scratch);
        let made_up = shortfall.saturating_sub(guard.sizes.total_shortfall).max(1);
        let price = (guard.sizes.shortfall(small) == 0).then(|| (saved - guard.saved) / made_up as f64);
        for undo in undoing.into_iter().rev() {
            guard.apply(undo, scratch);
        }
        price
    }
}
