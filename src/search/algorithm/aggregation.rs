//! Repeated node aggregation, the paper's Algorithm 3: nodes move into modules, the modules become
//! the nodes of a smaller network, and so on until little merges.

use super::node_moves::optimize;
use crate::search::context::SearchContext;
use crate::search::model::graph::Graph;
use crate::search::model::partition::Partition;
use crate::search::seed::Seed;

pub fn aggregate_repeatedly(graph: &Graph, context: &SearchContext, start: Partition, mut seed: Seed) -> Partition {
    aggregate_from(graph, context, optimize(graph, context, start, seed.next()), seed)
}

/// The same from a partition whose nodes have just moved.
pub fn aggregate_from(graph: &Graph, context: &SearchContext, mut partition: Partition, mut seed: Seed) -> Partition {
    if partition.is_trivial() || context.limits.levels == 1 {
        return partition;
    }
    let mut coarse = coarsen(graph, context, &partition, few_merged(graph, context, &partition));
    for _ in 1..context.limits.levels {
        let merged = optimize(&coarse, context, Partition::each_alone(&coarse, partition.cost), seed.next());
        let done = merged.is_trivial() || few_merged(&coarse, context, &merged);
        if !done {
            // Edges only get fewer once most pairs of modules are linked.
            let is_hardly_smaller = 2 * merged.len() > coarse.edges.len().isqrt();
            coarse = coarsen(&coarse, context, &merged, is_hardly_smaller);
        }
        partition = merged.spread_to(partition.module_of);
        if done {
            break;
        }
    }
    partition
}

/// Builds the network of modules. If it `keeps_most_edges` of the graph, storing those again is avoided where possible.
fn coarsen(graph: &Graph, context: &SearchContext, partition: &Partition, keeps_most_edges: bool) -> Graph {
    let (module_of, modules) = (&partition.module_of, partition.modules.clone());
    if keeps_most_edges {
        graph.of_subclusters(module_of, modules, context.config)
    } else {
        graph.aggregate(module_of, modules)
    }
}

fn few_merged(graph: &Graph, context: &SearchContext, partition: &Partition) -> bool {
    graph.len() > context.config.min_nodes_to_stall && context.config.has_stalled(graph.len(), partition.len())
}
