//! Fine- and coarse-tuning, the paper's Algorithms 5 and 6. Aggregation never undoes a merge, so
//! these free single nodes, or pieces of modules, to move between the modules again.

use super::aggregation::{aggregate_from, aggregate_repeatedly};
use super::node_moves::optimize;
use crate::search::context::{Rules, Seed};
use crate::search::heuristics::subclusters::Pieces;
use crate::search::model::graph::Graph;
use crate::search::model::partition::Partition;

const SCALES: usize = 2;
/// With more pieces than this to a module, larger ones are worth moving too.
const MANY_PIECES: usize = 4;

pub fn fine_tune(graph: &Graph, rules: &Rules, partition: Partition, seed: Seed) -> Partition {
    aggregate_repeatedly(graph, rules, partition, seed)
}

pub fn coarse_tune(graph: &Graph, rules: &Rules, partition: Partition, seed: Seed) -> Partition {
    move_pieces(graph, rules, partition, SCALES, seed)
}

/// Moves pieces, then pieces of those up to `scales` times, and at last whole modules.
fn move_pieces(graph: &Graph, rules: &Rules, partition: Partition, scales: usize, mut seed: Seed) -> Partition {
    let pieces = Pieces::split(graph, &partition.module_of, partition.len(), seed.next());
    let mut start = partition;
    start.module_of = pieces.module_of;
    if scales == 1 || pieces.graph.len() <= MANY_PIECES * start.len() {
        return aggregate_repeatedly(&pieces.graph, rules, start, seed).spread_to(pieces.piece_of);
    }
    let before = start.cost;
    let moved = optimize(&pieces.graph, rules, start, seed.next());
    let moved = if before - moved.cost > rules.worth_another_scale() {
        move_pieces(&pieces.graph, rules, moved, scales - 1, seed)
    } else {
        aggregate_from(&pieces.graph, rules, moved, seed)
    };
    moved.spread_to(pieces.piece_of)
}
