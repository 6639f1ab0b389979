//! Two-level clustering, the paper's Algorithm 2: repeated aggregation, and then fine- and
//! coarse-tuning in turn while they pay.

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

/// Groups nodes by their links alone, at a multiple of the Markov time. The cost is that under `context`.
pub fn from_links(graph: &Graph, context: &SearchContext, markov_time: f64, seed: Seed) -> Partition {
    let by_links = SearchContext { share_codewords: false, flow_factor: 1.0 / markov_time, ..*context };
    from_singletons(graph, &by_links, seed).priced(graph, context)
}

pub fn tune_briefly(graph: &Graph, context: &SearchContext, partition: Partition, seed: Seed) -> Partition {
    tune(graph, &context.with_brief_tuning(), partition, seed)
}

pub fn tune(graph: &Graph, context: &SearchContext, partition: Partition, seed: Seed) -> Partition {
    tune_from(1, graph, context, partition, seed)
}

/// Goes on with iteration `first`. Number 0 is the start.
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
        // Coarse-tuning merges modules too, so fine-tuning need only move nodes if that comes next.
        let step = if iteration % 2 == 0 {
            coarse_tune
        } else if is_last {
            fine_tune
        } else {
            optimize
        };
        partition = step(graph, context, partition, seed.next());
        // Each kind of tuning gets a turn, and the last needs no verdict.
        if iteration > 1 && !is_last {
            let enough = enough.get_or_insert_with(|| context.min_saving(graph.codelength(before)));
            if before - partition.cost < *enough {
                break;
            }
        }
    }
    partition
}
