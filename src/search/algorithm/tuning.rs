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

/// Moves subclusters, then larger subclusters made of those, and finally whole modules.
pub fn coarse_tune(graph: &Graph, context: &SearchContext, mut partition: Partition, mut seed: Seed) -> Partition {
    let Subclusters { graph: mut coarse, mut subcluster_of, module_of } =
        Subclusters::split(graph, context, &partition.module_of, partition.len(), seed.next());
    partition.module_of = module_of;
    for _ in 1..context.config.tuning_scales {
        if coarse.len() <= context.config.many_subclusters_per_module * partition.len() {
            break;
        }
        partition = optimize(&coarse, context, partition, seed.next());
        let larger = Subclusters::split(&coarse, context, &partition.module_of, partition.len(), seed.next());
        for subcluster in &mut subcluster_of {
            *subcluster = larger.subcluster_of[*subcluster as usize];
        }
        // The smaller subclusters are dropped here, because the aggregation below is where a run needs most memory.
        (coarse, partition.module_of) = (larger.graph, larger.module_of);
    }
    aggregate_repeatedly(&coarse, context, partition, seed).spread_to(subcluster_of)
}
