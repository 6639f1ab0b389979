//! The search, for a process that holds only a part of the network.

use rayon::prelude::*;

pub use super::context::SearchContext;
pub use super::heuristics::wrappers::dissolve_wrappers;
pub use super::model::graph::Graph;
pub use super::model::hierarchy::Hierarchy;
pub use super::model::rates::{Edge, Rates};
pub use super::seed::Seed;

use super::algorithm::multilevel::{is_too_leaky, solve};
use super::algorithm::two_level::tune;
use super::heuristics::effort::Effort;
use super::heuristics::merging::merge_at_longer_time;
use super::heuristics::repair::repair;
use super::heuristics::starts::Starts;
use super::kernel::flat::FlatMoves;
use super::kernel::mover::Mover;
use super::kernel::plogp::vectorized;
use super::kernel::scratch::with_scratch;
use super::model::partition::Partition;
use crate::csr::Csr;
use crate::network::Network;

const NODES_PER_TASK: usize = 1024;

/// Some nodes, and the modules around them.
pub struct Surroundings {
    pub nodes: Vec<Rates>,
    pub homes: Vec<u32>,
    /// Each node's edges, which lead to modules.
    pub edges: Csr<Edge>,
    pub modules: Vec<Rates>,
    /// The use rate of the index codebook, which has the modules that are not here too.
    pub index_rate: f64,
}

#[derive(Clone, Copy)]
pub enum Proposal {
    Stay,
    Join(u32),
    StandAlone,
}

impl Surroundings {
    /// Each node's best move, if no other moved.
    pub fn propose_moves(self) -> Vec<Proposal> {
        let Self { nodes, homes, edges, modules, index_rate } = self;
        // The kernel finds modules through nodes, so each module gets a member to stand for it.
        let (node_count, module_count) = (nodes.len() as u32, modules.len() as u32);
        let edges = edges.map(|edge| Edge { node: node_count + edge.node, ..*edge });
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

/// The two-level search of a graph that is all here.
pub fn solve_two_levels(graph: &Graph, mut seed: Seed) -> Hierarchy {
    let (context, plain) = (SearchContext::default(), Network::default());
    let started = Starts::new(&plain, graph, context.config).take_several(
        graph,
        &context,
        Effort::of_trial(graph, context.config, 0),
        seed.next(),
    );
    let merged = merge_at_longer_time(graph, &context, started.best, seed.next());
    Hierarchy::two_level(graph, &tune(graph, &context, merged, seed))
}

/// The multilevel search of such a graph, with the repair. The result is no more costly than `known`.
pub fn solve_all_levels(graph: &Graph, known: Hierarchy, mut seed: Seed) -> Hierarchy {
    let context = SearchContext::default().with_brief_tuning();
    if !graph.nodes_are_modules && known.tree.is_flat() && is_too_leaky(graph, &context, &known.codebooks[0]) {
        return known;
    }
    let solved = solve(graph, &context, known, 1, seed.next());
    repair(graph, &context, solved, usize::MAX, seed)
}
