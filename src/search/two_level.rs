//! Two-level clustering, the paper's Algorithm 2: repeated aggregation, and then fine- and
//! coarse-tuning in turn while they pay.

use super::aggregation::aggregate_repeatedly;
use super::graph::Graph;
use super::moves::optimize;
use super::partition::Partition;
use super::rules::{Rules, Seed};
use super::tuning::{coarse_tune, fine_tune};

pub fn from_singletons(graph: &Graph, rules: &Rules, seed: Seed) -> Partition {
    aggregate_repeatedly(graph, rules, Partition::singletons(graph, rules), seed)
}

/// Groups states by their links first. Shared code words draw the states of each physical node
/// together from the first move on, which can bury the modules that the flow has.
pub fn from_links(graph: &Graph, rules: &Rules, mut seed: Seed) -> Partition {
    let linked = from_singletons(graph, &Rules { share_words: false, ..*rules }, seed.next());
    fine_tune(graph, rules, linked.priced(graph, rules), seed)
}

pub fn tune(graph: &Graph, rules: &Rules, mut partition: Partition, mut seed: Seed) -> Partition {
    let mut enough = None;
    for iteration in 1..rules.limits.iterations {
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
