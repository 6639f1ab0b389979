//! Sorts the leaves of a map across the processes, so that each process lists a consecutive range of whole modules.

use bytemuck::{Pod, Zeroable};

use super::tree::DistributedTree;
use super::world::World;
use crate::codelength::Code;
use crate::map::{Map, listing_order};

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct Node {
    id: u64,
    flow: f64,
    home: u64,
}

/// Returns the map with this process's part of the leaves, and the ids of those leaves. `ids` and `flows` belong to the
/// owned nodes.
pub fn list(
    world: &World,
    spread: &DistributedTree,
    code: &Code,
    one_level: f64,
    ids: &[u64],
    flows: &[f64],
) -> (Map, Vec<u64>) {
    let (mut tree, contents) = (spread.tree(), spread.contents());
    let mut lowest_ids = vec![u64::MAX; tree.module_count()];
    for (&home, &id) in tree.home.iter().zip(ids) {
        lowest_ids[home as usize] = id.min(lowest_ids[home as usize]);
    }
    let mut lowest_ids = world.combine_each(&lowest_ids, u64::min);
    tree.sum_upwards(&mut lowest_ids, u64::min);
    let order = listing_order(&tree, &code.modules, |&module| lowest_ids[module as usize]);

    let (has_submodules, mut listers, mut listed) = (tree.has_submodules(), vec![0; order.len()], 0);
    for module in order.iter().map(|&module| module as usize).filter(|&module| !has_submodules[module]) {
        listers[module] = listed * world.size / contents[0].nodes;
        listed += contents[module].nodes;
    }
    let node = |(local_index, &home): (usize, &u32)| {
        (listers[home as usize], Node { id: ids[local_index], flow: flows[local_index], home: home.into() })
    };
    let nodes = world.route(tree.home.iter().enumerate().map(node)).into_items();
    tree.home = nodes.iter().map(|node| node.home as u32).collect();
    let mut map = Map::in_order(&tree, &order, code, one_level);
    map.fill(&nodes.iter().map(|node| node.flow).collect::<Vec<_>>(), |leaf| nodes[leaf as usize].id);
    (map, nodes.iter().map(|node| node.id).collect())
}
