//! [`SizeGuard`]: moves between the modules of a tree that leave no module too small.

use super::min_size::{MinSize, Sizes};
use crate::search::algorithm::node_moves::sweep_repeatedly;
use crate::search::context::SearchContext;
use crate::search::heuristics::kicks::Kicks;
use crate::search::kernel::module_totals::ModuleTotals;
use crate::search::kernel::mover::{Mover, Neighbour, Recheck};
use crate::search::kernel::nested::{Move, NestedMoves};
use crate::search::kernel::scratch::Scratch;
use crate::search::model::graph::Graph;
use crate::search::model::hierarchy::Hierarchy;
use crate::search::seed::Seed;

/// Moves the nodes of a hierarchy whose modules are all large enough, and keeps them so. Kicks follow, if affordable.
pub fn tune(graph: &Graph, context: &SearchContext, min: &MinSize, hierarchy: Hierarchy, mut seed: Seed) -> Hierarchy {
    let mut guard = SizeGuard::new(graph, context, min, hierarchy);
    sweep_repeatedly(&mut guard, context, false, seed.next());
    let sweeps = graph.affordable(context.config.first_kick_sweeps, context.config);
    if sweeps > 0 {
        Kicks { groups: None, sweeps }.make(graph, &mut guard, context, seed);
    }
    guard.finish()
}

pub struct SizeGuard<'a> {
    moves: NestedMoves<'a>,
    min: &'a MinSize<'a>,
    pub sizes: Sizes<'a>,
    /// The bits that all moves so far have saved.
    pub saved: f64,
}

impl<'a> SizeGuard<'a> {
    pub fn new(graph: &'a Graph, context: &SearchContext<'a>, min: &'a MinSize, start: Hierarchy) -> Self {
        Self { sizes: Sizes::new(min, &start.tree), moves: NestedMoves::new(graph, *context, start), min, saved: 0.0 }
    }

    pub fn finish(self) -> Hierarchy {
        self.moves.finish(self.saved)
    }

    /// A module that a kick has made too small may be left, so that it can dissolve.
    fn may_leave(&self, node: u32) -> bool {
        let home = self.module_of()[node as usize];
        !self.min.is_exempt(node) && (self.sizes.shortfall(home) > 0 || self.sizes.can_spare(home, node))
    }

    fn may_enter(&self, chosen: &Move) -> bool {
        !self.sizes.is_exempt(chosen.target) && self.sizes.can_take(chosen.target)
    }
}

impl Mover for SizeGuard<'_> {
    type Move = Move;

    fn graph(&self) -> &Graph {
        self.moves.graph()
    }

    fn module_of(&self) -> &[u32] {
        self.moves.module_of()
    }

    fn propose(&self, node: u32, salt: u32, scratch: &mut Scratch) -> Option<Move> {
        self.may_leave(node).then(|| self.moves.propose(node, salt, scratch))?.filter(|chosen| self.may_enter(chosen))
    }

    fn recheck(&self, proposed: Move, neighbours: &[Neighbour], scratch: &mut Scratch) -> Recheck<Move> {
        let is_allowed = self.may_leave(proposed.node) && self.may_enter(&proposed);
        if is_allowed { self.moves.recheck(proposed, neighbours, scratch) } else { Recheck::Scored(None) }
    }

    fn apply(&mut self, chosen: Move, scratch: &mut Scratch) -> f64 {
        self.sizes.count(chosen.node, self.module_of()[chosen.node as usize], -1);
        self.sizes.count(chosen.node, chosen.target, 1);
        let saving = self.moves.apply(chosen, scratch);
        self.saved += saving;
        saving
    }

    fn force(&mut self, node: u32, to: Option<u32>, scratch: &mut Scratch) -> Option<Move> {
        if self.min.is_exempt(node) { None } else { self.moves.force(node, to, scratch) }
    }

    fn is_acceptable(&self) -> bool {
        self.sizes.total_shortfall == 0
    }

    fn reverse(&self, chosen: &Move) -> Move {
        self.moves.reverse(chosen)
    }

    fn target(proposed: &Move) -> u32 {
        proposed.target
    }

    fn module_slots(&self) -> usize {
        self.moves.module_slots()
    }

    fn shared_codewords(&self) -> Option<&ModuleTotals<1>> {
        self.moves.shared_codewords()
    }
}
