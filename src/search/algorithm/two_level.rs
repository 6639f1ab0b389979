//! Two-level clustering, which is the paper's Algorithm 2.
//!
//! It starts with every node in its own module and runs the repeated aggregation. It then alternates between
//! fine-tuning and coarse-tuning, until an iteration saves too little or the limit on iterations is reached.

use super::aggregation::aggregate_repeatedly;
use super::node_moves::optimize;
use super::tuning::{coarse_tune, fine_tune};
use crate::search::context::SearchContext;
use crate::search::model::graph::Graph;
use crate::search::model::partition::Partition;
use crate::search::seed::Seed;

pub fn from_singletons(graph: &Graph, context: &SearchContext, seed: Seed) -> Partition {
    aggregate_repeatedly(graph, context, Partition::singletons(graph, context), seed)
}

/// Clusters the nodes by their links alone, at a multiple of the Markov time. The returned cost is that of the
/// objective in `context`.
pub fn from_links(graph: &Graph, context: &SearchContext, markov_time: f64, seed: Seed) -> Partition {
    let rescaled = SearchContext { flow_factor: 1.0 / markov_time, ..*context };
    from_singletons(&graph.without_shared_codewords(), &rescaled, seed).priced(graph, context)
}

pub fn tune_briefly(graph: &Graph, context: &SearchContext, partition: Partition, seed: Seed) -> Partition {
    tune(graph, &context.with_brief_tuning(), partition, seed)
}

pub fn tune(graph: &Graph, context: &SearchContext, partition: Partition, seed: Seed) -> Partition {
    tune_from(1, graph, context, partition, seed)
}

/// Tunes a partition, starting with iteration number `first`. Iteration 0 is the aggregation that made the partition.
pub fn tune_from(
    first: usize,
    graph: &Graph,
    context: &SearchContext,
    mut partition: Partition,
    mut seed: Seed,
) -> Partition {
    let mut enough = None;
    for iteration in first..context.limits.iterations {
        if partition.len() == 1 || context.interrupted() {
            break;
        }
        let before = partition.cost;
        let is_last = iteration + 1 == context.limits.iterations;
        // Coarse-tuning also merges modules, so if it comes next, fine-tuning only needs to move nodes.
        let step = if iteration % 2 == 0 {
            coarse_tune
        } else if is_last {
            fine_tune
        } else {
            optimize
        };
        partition = step(graph, context, partition, seed.next());
        // The saving is not tested until both kinds of tuning have had a turn, nor after the last iteration.
        if iteration > 1 && !is_last {
            let enough = enough.get_or_insert_with(|| context.min_saving(graph.codelength(before)));
            if before - partition.cost < *enough {
                break;
            }
        }
    }
    partition
}
