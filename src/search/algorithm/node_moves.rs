//! Node moves, which are the paper's Algorithm 4.
//!
//! A sweep visits the nodes, and moves each to the module that shortens the code most, if there is one. Sweeps repeat
//! until they save little. After the first sweep, only nodes whose neighbours have moved are visited.
//!
//! The sweeps that form modules from single nodes go in random order, which is what makes trials differ. Those that
//! tune existing modules go in the order in which the nodes are stored, which is faster and does as well.
//!
//! A large sweep is divided into `batches`. The moves of a batch are proposed in parallel, and are then rechecked and
//! made in order.

use rand::Rng;
use rand::seq::SliceRandom;

use crate::csr::Csr;
use crate::prefetch::prefetch;
use crate::search::batches::{apply_in_order, batch_count, choose_in_parallel};
use crate::search::context::SearchContext;
use crate::search::heuristics::active_set::ActiveSet;
use crate::search::kernel::flat::FlatMoves;
use crate::search::kernel::mover::{Mover, Neighbour, Recheck};
use crate::search::kernel::nested::NestedMoves;
use crate::search::kernel::scratch::{Scratch, with_scratch};
use crate::search::model::graph::Graph;
use crate::search::model::hierarchy::Hierarchy;
use crate::search::model::partition::Partition;
use crate::search::progress::Progress;
use crate::search::seed::{Random, Seed};
use crate::vectorized::vectorized;

pub fn optimize(graph: &Graph, context: &SearchContext, start: Partition, seed: Seed) -> Partition {
    let from_singletons = start.len() == graph.len();
    let mut moves = FlatMoves::new(graph, *context, start);
    sweep_repeatedly(&mut moves, context, from_singletons, seed);
    moves.finish()
}

/// Moves nodes between any modules of a tree, and then dissolves the modules that no longer pay.
pub fn move_across(graph: &Graph, context: &SearchContext, hierarchy: Hierarchy, seed: Seed) -> Hierarchy {
    if hierarchy.tree.is_flat() {
        return hierarchy;
    }
    let mut moves = NestedMoves::new(graph, *context, hierarchy);
    let saved = sweep_repeatedly(&mut moves, context, false, seed);
    moves.finish(saved)
}

/// Sweeps until little is saved, and returns the bits saved.
pub fn sweep_repeatedly<M: Mover>(mover: &mut M, context: &SearchContext, from_singletons: bool, seed: Seed) -> f64 {
    let (count, config) = (mover.graph().len(), context.config);
    let mut rng = seed.rng();
    let mut active = ActiveSet::new(count);
    let mut nodes: Vec<u32> = (0..count as u32).collect();
    let mut saved = 0.0;
    for sweep in 0..context.limits.sweeps {
        let tracks_active = sweep + 1 < context.limits.sweeps;
        let sweep = Sweep { number: sweep, context, active: tracks_active.then_some(&active), salt: rng.next_u32() };
        let saving = if let Some(batches) = batch_count(mover.graph(), nodes.len(), context) {
            sweep.in_batches(mover, &nodes, batches, &mut rng)
        } else {
            if from_singletons {
                nodes.shuffle(&mut rng);
            }
            with_scratch(|scratch| sweep.in_turn(mover, &nodes, scratch))
        };
        saved += saving;
        if config.sweeps_have_converged(saving, saved, context.limits.sweep_threshold) || context.interrupted() {
            break;
        }
        if tracks_active {
            nodes = active.take(&mover.graph().edges, config);
        }
    }
    saved
}

struct Sweep<'a> {
    number: usize,
    context: &'a SearchContext<'a>,
    /// Collects the nodes to visit in the next sweep. This is `None` if no sweep follows.
    active: Option<&'a ActiveSet>,
    salt: u32,
}

/// The moves that some nodes of a batch would make, and for each of those nodes its neighbours in the same batch.
struct Proposals<M: Mover> {
    moves: Vec<(u32, M::Move)>,
    neighbours: Csr<Neighbour>,
}

/// Prefetches the data that the next few nodes will need.
#[inline(always)]
fn prefetch_ahead<M: Mover>(mover: &M, nodes: &[u32], index: usize, salt: u32) {
    let (graph, module_of) = (mover.graph(), mover.module_of());
    graph.edges.prefetch_ahead(nodes, index, module_of);
    if let Some(shared_codewords) = mover.shared_codewords() {
        shared_codewords.prefetch_ahead(&graph.shared_codewords, nodes, index, salt, module_of);
    }
    if let Some(&node) = nodes.get(index + 5) {
        prefetch(&graph.nodes[node as usize]);
    }
    if let Some(&next) = nodes.get(index + 1).filter(|_| mover.has_scattered_modules()) {
        for module in graph.edges.if_stored(next as usize).iter().map(|edge| module_of[edge.node as usize]) {
            mover.prefetch_module(module);
        }
    }
}

impl Sweep<'_> {
    fn in_turn<M: Mover>(&self, mover: &mut M, nodes: &[u32], scratch: &mut Scratch) -> f64 {
        vectorized(
            #[inline(always)]
            || {
                let mut saved = 0.0;
                for (index, &node) in nodes.iter().enumerate() {
                    prefetch_ahead(mover, nodes, index, self.salt);
                    if let Some(active) = self.active {
                        active.clear(node);
                    }
                    let Some(chosen) = mover.propose(node, self.salt, scratch) else { continue };
                    if let Some(active) = self.active {
                        let edges = mover.graph().edges.of(node as usize, &mut scratch.edges);
                        active.notify_neighbours::<false>(node, edges, mover.module_of(), M::target(&chosen));
                    }
                    saved += mover.apply(chosen, scratch);
                }
                saved
            },
        )
    }

    fn in_batches<M: Mover>(&self, mover: &mut M, nodes: &[u32], count: usize, rng: &mut Random) -> f64 {
        let config = self.context.config;
        let batch_bits = (count as u32 - 1) << config.batch_run_bits;
        let batch_of = |node: u32| (node & batch_bits) >> config.batch_run_bits;
        let batches = Csr::group_numbered(count, nodes.len(), |index| (batch_of(nodes[index]), nodes[index]));
        let mut order: Vec<usize> = (0..count).collect();
        order.shuffle(rng);
        let mut saved = 0.0;
        for (turn, batch) in order.into_iter().enumerate().take_while(|_| !self.context.interrupted()) {
            self.context.report(Progress::Moving {
                nodes: nodes.len(),
                sweep: self.number,
                done: turn as f64 / count as f64,
            });
            let batch = batches.row(batch);
            // Moves that came before a node's turn give no reason to visit it again.
            if let Some(active) = self.active {
                batch.iter().for_each(|&node| active.clear(node));
            }
            let proposals = choose_in_parallel(
                mover.graph(),
                config,
                batch,
                #[inline(always)]
                |nodes, scratch| self.propose_all(mover, nodes, batch_bits, scratch),
            );
            apply_in_order(
                #[inline(always)]
                |scratch| self.commit_all(mover, &proposals, &mut saved, scratch),
            );
        }
        saved
    }

    #[inline(always)]
    fn propose_all<M: Mover>(&self, mover: &M, nodes: &[u32], batch_bits: u32, scratch: &mut Scratch) -> Proposals<M> {
        let (module_of, has_helpers) = (mover.module_of(), rayon::current_num_threads() > 1);
        let mut proposals =
            Proposals { moves: Vec::with_capacity(nodes.len()), neighbours: Csr::with_capacity(nodes.len(), 64) };
        for (index, &node) in nodes.iter().enumerate() {
            prefetch_ahead(mover, nodes, index, self.salt);
            let Some(proposed) = mover.propose(node, self.salt, scratch) else { continue };
            let edges = mover.graph().edges.of(node as usize, &mut scratch.edges);
            proposals.moves.push((node, proposed));
            let in_batch = edges.iter().filter(|edge| (edge.node ^ node) & batch_bits == 0);
            proposals.neighbours.push_with(|row| {
                in_batch.for_each(|&edge| row.push(Neighbour { edge, module: module_of[edge.node as usize] }))
            });
            match (self.active, M::target(&proposed)) {
                (Some(active), target) if has_helpers => {
                    active.notify_neighbours::<true>(node, edges, module_of, target)
                }
                (Some(active), target) => active.notify_neighbours::<false>(node, edges, module_of, target),
                (None, _) => {}
            }
        }
        proposals
    }

    /// Each saving is added straight to `saved`, so that the rounding does not depend on how the batch was divided.
    #[inline(always)]
    fn commit_all<M: Mover>(&self, mover: &mut M, tasks: &[Proposals<M>], saved: &mut f64, scratch: &mut Scratch) {
        let mut ahead = tasks.iter().flat_map(|task| &task.moves).skip(8);
        for task in tasks {
            for (index, &(node, proposed)) in task.moves.iter().enumerate() {
                if let Some((_, ahead)) = ahead.next() {
                    mover.prefetch(ahead);
                }
                let chosen = match mover.recheck(proposed, task.neighbours.row(index), scratch) {
                    Recheck::Scored(chosen) => chosen,
                    Recheck::Stale => mover.propose(node, self.salt, scratch),
                };
                match (chosen, self.active) {
                    (Some(chosen), _) => *saved += mover.apply(chosen, scratch),
                    (None, Some(active)) => active.set(node),
                    (None, None) => {}
                }
            }
        }
    }
}
