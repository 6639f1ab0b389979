//! Fine-tuning and coarse-tuning, which are the paper's Algorithms 5 and 6.
//!
//! Aggregation never undoes a merge, so a node that joined a module early may no longer fit there. Fine-tuning lets
//! single nodes move between the final modules again, and then repeats the aggregation. Coarse-tuning splits each
//! module into subclusters and does the same with those, which moves groups of nodes that would not move one at a time.

use super::aggregation::aggregate_repeatedly;
use super::node_moves::optimize;
use crate::search::context::SearchContext;
use crate::search::heuristics::subclusters::Subclusters;
use crate::search::model::graph::Graph;
use crate::search::model::partition::Partition;
use crate::search::seed::Seed;

pub fn fine_tune(graph: &Graph, context: &SearchContext, partition: Partition, seed: Seed) -> Partition {
    aggregate_repeatedly(graph, context, partition, seed)
}

pub fn coarse_tune(graph: &Graph, context: &SearchContext, partition: Partition, seed: Seed) -> Partition {
    move_subclusters(graph, context, partition, context.config.tuning_scales, seed)
}

/// Moves subclusters, then larger subclusters made of those for up to `scales` sizes, and finally whole modules.
fn move_subclusters(
    graph: &Graph,
    context: &SearchContext,
    partition: Partition,
    scales: usize,
    mut seed: Seed,
) -> Partition {
    let subclusters = Subclusters::split(graph, context, &partition.module_of, partition.len(), seed.next());
    let mut start = partition;
    start.module_of = subclusters.module_of;
    if scales == 1 || subclusters.graph.len() <= context.config.many_subclusters_per_module * start.len() {
        return aggregate_repeatedly(&subclusters.graph, context, start, seed).spread_to(subclusters.subcluster_of);
    }
    let moved = optimize(&subclusters.graph, context, start, seed.next());
    move_subclusters(&subclusters.graph, context, moved, scales - 1, seed).spread_to(subclusters.subcluster_of)
}
