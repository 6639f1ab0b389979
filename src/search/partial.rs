//! The steps of the search that a distributed run uses, in which each process holds only a part of the network.

use rayon::prelude::*;

pub use super::context::SearchContext;
pub use super::heuristics::wrappers::dissolve_wrappers;
pub use super::model::graph::Graph;
pub use super::model::hierarchy::Hierarchy;
pub use super::model::rates::{Edge, Rates};
pub use super::seed::Seed;

use super::algorithm::multilevel::solve;
use super::algorithm::two_level::{from_singletons, tune, tune_briefly};
use super::heuristics::crossing::Fragments;
use super::heuristics::merging::merge_at_longer_time;
use super::heuristics::repair::repair;
use super::heuristics::starts::Starts;
use super::kernel::flat::FlatMoves;
use super::kernel::mover::Mover;
use super::kernel::scratch::with_scratch;
use super::model::partition::Partition;
use crate::csr::Csr;
use crate::network::Network;
use crate::prefetch::prefetch;
use crate::vectorized::vectorized;

const NODES_PER_TASK: usize = 1024;

/// Some nodes, and the modules that they are in or linked to.
pub struct Surroundings {
    pub nodes: Vec<Rates>,
    pub homes: Vec<u32>,
    /// The edges of each node. Their `node` is the index of a module.
    pub edges: Csr<Edge>,
    pub modules: Vec<Rates>,
    /// The use rate of the index codebook, including the modules that are not listed here.
    pub index_rate: f64,
}

#[derive(Clone, Copy)]
pub enum Proposal {
    Stay,
    Join(u32),
    StandAlone,
}

impl Surroundings {
    /// Finds the best move of each node, assuming that no other node moves.
    pub fn propose_moves(self) -> Vec<Proposal> {
        let Self { nodes, homes, mut edges, modules, index_rate } = self;
        // The kernel finds a neighbour's module through the neighbour, so each module gets one placeholder node.
        let (node_count, module_count) = (nodes.len() as u32, modules.len() as u32);
        edges.items_mut().iter_mut().for_each(|edge| edge.node += node_count);
        let module_of = homes.into_iter().chain(0..module_count).collect();
        let elsewhere = index_rate - modules.iter().map(|rates| rates.enter).sum::<f64>();
        let graph = Graph { nodes, edges: edges.into(), exit: elsewhere, ..Graph::default() };
        let moves = FlatMoves::new(&graph, SearchContext::default(), Partition { module_of, modules, cost: 0.0 });

        let mut proposals = vec![Proposal::Stay; graph.len()];
        proposals.par_chunks_mut(NODES_PER_TASK).enumerate().for_each(|(task, proposals)| {
            with_scratch(|scratch| {
                vectorized(
                    #[inline(always)]
                    || {
                        for (proposal, node) in proposals.iter_mut().zip((task * NODES_PER_TASK) as u32..) {
                            let ahead = (node as usize + 2).min(graph.len() - 1);
                            for edge in graph.edges.rows().row(ahead) {
                                moves.prefetch_module(edge.node - node_count);
                                prefetch(&moves.module_of()[edge.node as usize]);
                            }
                            if let Some(best) = moves.propose(node, 0, scratch) {
                                let target = FlatMoves::target(&best);
                                *proposal =
                                    if target < module_count { Proposal::Join(target) } else { Proposal::StandAlone };
                            }
                        }
                    },
                );
            });
        });
        proposals
    }
}

/// Runs the two-level search on a graph that this process holds whole.
pub fn solve_two_levels(graph: &Graph, mut seed: Seed) -> Hierarchy {
    let (context, plain) = (SearchContext::default(), Network::default());
    let starts = Starts::new(&plain, None, graph, context.config);
    let mut best = tune_briefly(graph, &context, from_singletons(graph, &context, seed.next()), seed.next());
    for start in starts.quick(graph.affordable(context.config.further_starts, context.config)) {
        let other = start.take_quickly(graph, &context, seed.next());
        best = cross_partitions(graph, &context, [best, other], seed.next());
    }
    let merged = merge_at_longer_time(graph, &context, best, seed.next());
    Hierarchy::two_level(graph, &tune(graph, &context, merged, seed))
}

/// Returns a partition that costs no more than either of the two.
fn cross_partitions(graph: &Graph, context: &SearchContext, [first, second]: [Partition; 2], seed: Seed) -> Partition {
    let [mut own, mut donor] = if second.cost < first.cost { [second, first] } else { [first, second] };
    let fragments = Fragments::new(graph, &mut own.module_of, &mut donor.module_of);
    let crossed = fragments.kicks().on_partition(&fragments.graph, context, own, seed);
    Partition { module_of: fragments.spread(&crossed.module_of), ..crossed }
}

/// Runs the multilevel search and the repair on a graph that this process holds whole. The result costs no more than
/// `known`.
pub fn solve_all_levels(graph: &Graph, known: Hierarchy, mut seed: Seed) -> Hierarchy {
    let context = SearchContext::default().with_brief_tuning();
    let solved = solve(graph, &context, known, 1, seed.next());
    repair(graph, &context, solved, usize::MAX, seed)
}
