//! Repeated node aggregation, the paper's Algorithm 3: nodes move into modules, the modules become
//! the nodes of a smaller network, and so on until little merges.

use super::node_moves::optimize;
use crate::search::context::{SearchContext, Seed};
use crate::search::model::graph::Graph;
use crate::search::model::partition::Partition;

/// A level that leaves nearly all of many nodes apart is the last. The next would take as long, for next to nothing.
const NEARLY_ALL: f64 = 0.97;
const MANY_NODES: usize = 100;

pub fn aggregate_repeatedly(graph: &Graph, context: &SearchContext, start: Partition, mut seed: Seed) -> Partition {
    aggregate_from(graph, context, optimize(graph, context, start, seed.next()), seed)
}

/// The same from a partition whose nodes have just moved.
pub fn aggregate_from(graph: &Graph, context: &SearchContext, mut partition: Partition, mut seed: Seed) -> Partition {
    if partition.is_trivial() || context.limits.levels == 1 {
        return partition;
    }
    let aggregate = if few_merged(graph, &partition) { Graph::of_subclusters } else { Graph::aggregate };
    let mut coarse = aggregate(graph, &partition.module_of, partition.modules.clone());
    for _ in 1..context.limits.levels {
        let merged = optimize(&coarse, context, Partition::each_alone(&coarse, partition.cost), seed.next());
        let done = merged.is_trivial() || few_merged(&coarse, &merged);
        if !done {
            // Edges only get fewer once most pairs of modules are linked.
            let is_hardly_smaller = 2 * merged.len() > coarse.edges.len().isqrt();
            let aggregate = if is_hardly_smaller { Graph::of_subclusters } else { Graph::aggregate };
            coarse = aggregate(&coarse, &merged.module_of, merged.modules.clone());
        }
        partition = merged.spread_to(partition.module_of);
        if done {
            break;
        }
    }
    partition
}

fn few_merged(graph: &Graph, partition: &Partition) -> bool {
    graph.len() > MANY_NODES && partition.len() as f64 > NEARLY_ALL * graph.len() as f64
}
