//! Two-level clustering, the paper's Algorithm 2: repeated aggregation, and then fine- and
//! coarse-tuning in turn while they pay.

use super::aggregation::aggregate_repeatedly;
use super::node_moves::optimize;
use super::tuning::{coarse_tune, fine_tune};
use crate::search::context::{NEGLIGIBLE, Rules, Seed};
use crate::search::model::graph::Graph;
use crate::search::model::partition::Partition;

/// One fine- and one coarse-tuning, which do most of what tuning can.
pub const BRIEF_ITERATIONS: usize = 3;
pub const MERGING_TIME: f64 = 1.3;

pub fn from_singletons(graph: &Graph, rules: &Rules, seed: Seed) -> Partition {
    aggregate_repeatedly(graph, rules, Partition::singletons(graph, rules), seed)
}

/// Groups nodes by their links alone, at a multiple of the Markov time. The cost is that under `rules`.
pub fn from_links(graph: &Graph, rules: &Rules, markov_time: f64, seed: Seed) -> Partition {
    let by_links = Rules { share_words: false, flow_factor: 1.0 / markov_time, ..*rules };
    from_singletons(graph, &by_links, seed).priced(graph, rules)
}

/// Tries to merge many modules at once. A large group can stall in fragments, no two of which gain by
/// joining. At a longer Markov time they do, and the true objective then undoes what went too far.
pub fn merge_many(graph: &Graph, rules: &Rules, partition: Partition, mut seed: Seed) -> Partition {
    // Where states share words, `multilevel` tries supermodules as modules instead.
    if partition.len() <= 2 || rules.limits.levels == 1 || !graph.labels.is_empty() {
        return partition;
    }
    let coarse = graph.aggregate(&partition.module_of, partition.modules.clone());
    let merged = from_links(&coarse, rules, MERGING_TIME, seed.next());
    let merged = aggregate_repeatedly(&coarse, rules, merged, seed);
    if merged.cost < partition.cost - NEGLIGIBLE { merged.spread_to(partition.module_of) } else { partition }
}

pub fn tune_briefly(graph: &Graph, rules: &Rules, partition: Partition, seed: Seed) -> Partition {
    tune(graph, &rules.with_most_iterations(BRIEF_ITERATIONS), partition, seed)
}

pub fn tune(graph: &Graph, rules: &Rules, partition: Partition, seed: Seed) -> Partition {
    tune_from(1, graph, rules, partition, seed)
}

/// Goes on with iteration `first`. Number 0 is the start.
pub fn tune_from(first: usize, graph: &Graph, rules: &Rules, mut partition: Partition, mut seed: Seed) -> Partition {
    let mut enough = None;
    for iteration in first..rules.limits.iterations {
        if partition.len() == 1 || rules.interrupted() {
            break;
        }
        let before = partition.cost;
        let is_last = iteration + 1 == rules.limits.iterations;
        // Coarse-tuning merges modules too, so fine-tuning need only move nodes if that comes next.
        let step = if iteration % 2 == 0 {
            coarse_tune
        } else if is_last {
            fine_tune
        } else {
            optimize
        };
        partition = step(graph, rules, partition, seed.next());
        // Each kind of tuning gets a turn, and the last needs no verdict.
        if iteration > 1 && !is_last {
            let enough = enough.get_or_insert_with(|| rules.least_saving(graph.codelength(before)));
            if before - partition.cost < *enough {
                break;
            }
        }
    }
    partition
}
