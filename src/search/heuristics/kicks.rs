//! Kicks lead out of the traps in which no single move shortens the code.
//!
//! A *kick* forces a group of nodes into one module, whatever that costs. The nodes around them then move as usual, and
//! the whole change is undone unless the code has become shorter. The group is either a module of another map, which is
//! how `crossing` works, or it is grown from a random node.

use rand::RngExt;
use rand::seq::SliceRandom;

use super::kicker::Kicker;
use crate::csr::Csr;
use crate::search::context::SearchContext;
use crate::search::kernel::flat::FlatMoves;
use crate::search::kernel::mover::Mover;
use crate::search::kernel::nested::NestedMoves;
use crate::search::kernel::scratch::with_scratch;
use crate::search::model::graph::Graph;
use crate::search::model::hierarchy::Hierarchy;
use crate::search::model::partition::Partition;
use crate::search::seed::Seed;

/// The kicks to make.
#[derive(Clone, Copy, Default)]
pub struct Kicks<'a> {
    /// Groups of nodes that are each tried as a module.
    pub groups: Option<&'a Csr<u32>>,
    /// How much work to spend on random kicks afterwards, counted in sweeps over the graph.
    pub sweeps: usize,
}

impl Kicks<'_> {
    pub fn on_partition(self, graph: &Graph, context: &SearchContext, partition: Partition, seed: Seed) -> Partition {
        let mut moves = FlatMoves::new(graph, *context, partition);
        self.make(graph, &mut moves, context, seed);
        moves.finish()
    }

    /// Kicks the nodes of a graph between the modules that hold them, anywhere in a tree.
    pub fn on_hierarchy(self, graph: &Graph, context: &SearchContext, hierarchy: Hierarchy, seed: Seed) -> Hierarchy {
        if !hierarchy.tree.has_supermodules() && !graph.nodes_are_modules {
            // Moves within one level are faster, and they know the preferred number of modules.
            return hierarchy.rework_modules(graph, context, |start| self.on_partition(graph, context, start, seed));
        }
        let mut moves = NestedMoves::new(graph, *context, hierarchy);
        let saved = self.make(graph, &mut moves, context, seed);
        moves.finish(saved)
    }

    /// Returns the bits saved.
    pub fn make(self, graph: &Graph, mover: &mut impl Mover, context: &SearchContext, seed: Seed) -> f64 {
        let (mut kicker, mut rng) = (Kicker::new(graph, mover, context.config), seed.rng());
        let sweep = graph.sweep_work(context.config);
        let may_go_on = |work: usize, sweeps: usize| work < sweeps * sweep && !context.interrupted();
        // This may start parallel tasks, so it must come before the thread's buffers are borrowed.
        let siblings = if self.sweeps > 0 { graph.shared_codewords.holders() } else { Csr::default() };
        with_scratch(|scratch| {
            if let Some(groups) = self.groups {
                // Moves that pay by themselves come first, or they would be undone together with a kick that fails.
                (0..graph.len() as u32).for_each(|node| kicker.enqueue(node));
                kicker.settle(rng.random(), scratch);
                let mut groups: Vec<&[u32]> = groups.iter().filter(|group| !group.is_empty()).collect();
                groups.shuffle(&mut rng);
                while may_go_on(kicker.work, context.config.max_crossing_sweeps)
                    && let Some(group) = groups.pop()
                {
                    kicker.transplant(group, scratch);
                    kicker.settle(rng.random(), scratch);
                }
            }
            kicker.work = 0;
            while may_go_on(kicker.work, self.sweeps) {
                kicker.carve(&siblings, &mut rng, scratch);
                kicker.settle(rng.random(), scratch);
            }
        });
        kicker.saved
    }
}
