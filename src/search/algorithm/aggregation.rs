//! Repeated node aggregation, which is the paper's Algorithm 3.
//!
//! Nodes first move into modules. Each module then becomes one node of a smaller network, in which the nodes move
//! again, so that whole modules merge. This repeats until a level merges few or none of its nodes. It is the same
//! scheme as in the Louvain method, with the map equation as the objective. A merge is never undone here; that is the
//! job of `tuning`.

use super::node_moves::optimize;
use crate::search::context::SearchContext;
use crate::search::model::graph::Graph;
use crate::search::model::partition::Partition;
use crate::search::seed::Seed;

pub fn aggregate_repeatedly(graph: &Graph, context: &SearchContext, start: Partition, mut seed: Seed) -> Partition {
    let mut partition = optimize(graph, context, start, seed.next());
    if partition.is_trivial() || context.limits.levels == 1 {
        return partition;
    }
    let mut coarse = coarsen(graph, context, &partition, few_merged(graph, context, &partition));
    for _ in 1..context.limits.levels {
        let merged = optimize(&coarse, context, Partition::each_alone(&coarse, partition.cost), seed.next());
        let done = merged.is_trivial() || few_merged(&coarse, context, &merged);
        if !done {
            // The number of edges only falls much once most pairs of modules are linked.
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
    context.config.has_stalled(graph.len(), partition.len())
}
