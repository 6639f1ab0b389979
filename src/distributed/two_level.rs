//! Two-level clustering of a distributed graph.
//!
//! Nodes move in synchronous rounds, and modules are aggregated until their network fits in one process. The ordinary
//! search takes over from there. Fine-tuning and coarse-tuning then follow in turn, on the distributed graph.

use super::graph::DistributedGraph;
use super::halo::look_up;
use super::rounds::{DistributedPartition, move_nodes};
use crate::search::partial::solve_two_levels;
use crate::search::{DEFAULT_CONFIG, Seed};

/// Each of the `iterations` merges the modules, and then applies fine-tuning and coarse-tuning.
pub fn find_modules(graph: &DistributedGraph, iterations: usize, mut seed: Seed) -> DistributedPartition {
    let tune = |start: &[u32], seed: &mut Seed| {
        move_nodes(graph, start, None, DEFAULT_CONFIG.distributed.max_sweeps, seed.next())
    };
    let mut found = tune(&graph.edges.numbers(), &mut seed);
    for _ in 0..iterations {
        found = merge_repeatedly(graph, found, seed.next());
        let before = found.cost;
        found = tune(&found.module_of, &mut seed);
        if found.count == 1 {
            break;
        }
        found = tune(&move_subclusters(graph, &found.module_of, seed.next()), &mut seed);
        if before - found.cost <= DEFAULT_CONFIG.distributed.min_tuning_gain * graph.codelength(found.cost).max(0.0) {
            break;
        }
    }
    found
}

fn merge_repeatedly(graph: &DistributedGraph, mut found: DistributedPartition, mut seed: Seed) -> DistributedPartition {
    let world = graph.world;
    while found.count > 1 {
        // Each level is aggregated from the original graph, so that only two graphs are in memory at a time.
        let (mut coarse, coarse_node_of) = graph.aggregate(&found.module_of);
        let fits = coarse.fits_one_process();
        let merged = if fits {
            let tree = coarse.solve_whole(seed.next(), solve_two_levels);
            let number = |&module: &u32| world.number_at(module as usize % world.size, module as usize / world.size);
            DistributedPartition::measure(&coarse, tree.home.iter().map(number).collect())
        } else {
            merge_once(&mut coarse, seed.next())
        };
        if merged.cost >= found.cost {
            break;
        }
        let is_last = fits || DEFAULT_CONFIG.has_stalled(found.count, merged.count);
        found = DistributedPartition {
            module_of: look_up(world, &coarse_node_of, |local_index| merged.module_of[local_index]),
            ..merged
        };
        if is_last {
            break;
        }
    }
    found
}

/// Moves the nodes of a network of modules. If that stalls, merges them at a longer Markov time, and lets the true
/// objective undo what went too far.
fn merge_once(coarse: &mut DistributedGraph, mut seed: Seed) -> DistributedPartition {
    let alone = coarse.edges.numbers();
    let merged = move_nodes(coarse, &alone, None, DEFAULT_CONFIG.distributed.max_sweeps, seed.next());
    if !DEFAULT_CONFIG.has_stalled(coarse.node_count(), merged.count) {
        return merged;
    }
    let nodes = coarse.nodes.clone();
    for node in &mut coarse.nodes {
        node.flow /= DEFAULT_CONFIG.merging_markov_time;
    }
    let forced = move_nodes(coarse, &alone, None, DEFAULT_CONFIG.distributed.max_sweeps, seed.next());
    coarse.nodes = nodes;
    let undone = move_nodes(coarse, &forced.module_of, None, DEFAULT_CONFIG.distributed.max_sweeps, seed);
    if undone.cost < merged.cost { undone } else { merged }
}

/// Splits the modules into small subclusters, and moves those. Returns the module of each owned node.
fn move_subclusters(graph: &DistributedGraph, module_of: &[u32], mut seed: Seed) -> Vec<u32> {
    let world = graph.world;
    let split = move_nodes(
        graph,
        &graph.edges.numbers(),
        Some(module_of),
        DEFAULT_CONFIG.distributed.splitting_sweeps,
        seed.next(),
    );
    let (subclusters, subcluster_of) = graph.aggregate(&split.module_of);
    let mut start = vec![0; subclusters.nodes.len()];
    let homes = subcluster_of
        .iter()
        .zip(module_of)
        .map(|(&subcluster, &module)| (world.owner(subcluster), [subcluster, module]));
    world.stream(homes, |[subcluster, module]| start[world.local_index(subcluster)] = module);
    let moved = move_nodes(&subclusters, &start, None, DEFAULT_CONFIG.distributed.max_sweeps, seed);
    look_up(world, &subcluster_of, |local_index| moved.module_of[local_index])
}
