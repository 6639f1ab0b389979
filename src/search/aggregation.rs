//! Repeated node aggregation, the paper's Algorithm 3: nodes move into modules, the modules become
//! the nodes of a smaller network, and so on until nothing merges.

use super::graph::Graph;
use super::moves::optimize;
use super::partition::Partition;
use super::rules::{Rules, Seed};

pub fn aggregate_repeatedly(graph: &Graph, rules: &Rules, start: Partition, mut seed: Seed) -> Partition {
    let mut partition = optimize(graph, rules, start, seed.next());
    if partition.is_trivial() || rules.limits.levels == 1 {
        return partition;
    }
    let mut coarse = graph.aggregate(&partition.module_of, partition.modules.clone());
    for _ in 1..rules.limits.levels {
        let merged = optimize(&coarse, rules, Partition::each_alone(&coarse, partition.cost), seed.next());
        let done = merged.is_trivial();
        if !done {
            coarse = coarse.aggregate(&merged.module_of, merged.modules.clone());
        }
        partition = merged.spread_to(partition.module_of);
        if done {
            break;
        }
    }
    partition
}
