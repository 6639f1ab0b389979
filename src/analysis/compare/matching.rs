//! Finds out which leaves of several maps stand for the same node or state.

use std::borrow::Cow;
use std::hash::Hash;

use rustc_hash::FxHashMap;

use super::partition::Partition;
use crate::error::{Error, Result};
use crate::message::{file, message};
use crate::warning::Warning;

/// A numbering that all maps share, in which matching leaves have the same number.
pub struct Matching {
    /// For each map, the number of each of its leaves.
    pub numbers: Vec<Vec<u32>>,
    pub count: usize,
}

/// Converts all maps to states, if any map has states or overlapping modules.
pub fn with_leaves_of_one_kind<'a>(
    maps: &'a [Partition],
    warnings: &mut Vec<Warning>,
) -> Result<Vec<Cow<'a, Partition>>> {
    let mut alike = Vec::new();
    for map in maps {
        alike.push(if map.overlaps { Cow::Owned(map.of_states()?) } else { Cow::Borrowed(map) });
    }
    let Some(first) = alike.iter().position(|map| map.has_states) else { return Ok(alike) };
    let (nodes, node_of_state) = alike[first].physical_nodes();
    for index in 0..alike.len() {
        if !alike[index].has_states {
            let Matching { numbers, .. } = Matching::new(&[&alike[index], &nodes], warnings)?;
            let leaf_of: FxHashMap<u32, usize> = numbers[0].iter().copied().zip(0..).collect();
            let leaves = node_of_state.iter().map(|&node| leaf_of.get(&numbers[1][node]).copied()).collect();
            alike[index] = Cow::Owned(alike[index].spread_over(&alike[first], leaves));
        }
    }
    Ok(alike)
}

impl Matching {
    /// Matches by names if they are unique in each map, and otherwise by node ids, or last by state ids, because
    /// programs number states differently.
    ///
    /// If only some maps have names, those may be the ids of the others: a run with `--node-names` keeps numbers as
    /// names, and gives the nodes new ids. So names are then used if they match most nodes. A `.clu` file has only its
    /// ids to go by, and they come first if they match too.
    pub fn new(maps: &[&Partition], warnings: &mut Vec<Warning>) -> Result<Self> {
        let by_id = || {
            let by_node = Self::by(maps, |map, index| (map.leaves[index].layer, map.leaves[index].node));
            by_node.or_else(|_| Self::by(maps, |map, index| (map.leaves[index].state, map.leaves[index].node)))
        };
        let named: Vec<&&Partition> = maps.iter().filter(|map| map.has_names()).collect();
        let has_histories = maps[0].has_histories();
        if named.is_empty() || maps.iter().any(|map| map.has_histories() != has_histories) {
            return by_id();
        }
        let by_name = match Self::by(maps, |map, index| (map.layer_beside_label(index), map.label(index))) {
            Ok(by_name) if named.len() == maps.len() => return Ok(by_name),
            Ok(by_name) if by_name.matches_most() => by_name,
            _ => return by_id(),
        };
        let Some(without_names) = maps.iter().find(|map| !map.lists_names) else { return Ok(by_name) };
        let Some(by_id) = by_id().ok().filter(Self::matches_most) else { return Ok(by_name) };
        warnings.push(Warning::of_input(message!(
            "nodes are matched by id, although the ids in {} could also be the names in {}; compare .tree files to \
             match them by name",
            file(&without_names.title),
            file(&named[0].title)
        )));
        Ok(by_id)
    }

    /// Fails if two leaves of one map have the same key.
    fn by<'a, Key: Eq + Hash>(maps: &[&'a Partition], key: impl Fn(&'a Partition, usize) -> Key) -> Result<Self> {
        // Each node's number, and the last map that had it.
        let mut known: FxHashMap<Key, (u32, usize)> = FxHashMap::default();
        let mut numbers = vec![Vec::new(); maps.len()];
        for (turn, map) in maps.iter().enumerate() {
            for index in 0..map.leaves.len() {
                let next = known.len() as u32;
                let (number, last) = known.entry(key(map, index)).or_insert((next, usize::MAX));
                if std::mem::replace(last, turn) == turn {
                    let (title, node) = (&map.title, map.leaves[index].node);
                    return Err(Error::in_file(title, format!("a state of node {node} is listed twice")));
                }
                numbers[turn].push(*number);
            }
        }
        Ok(Self { numbers, count: known.len() })
    }

    /// Whether over half of the leaves of the smallest map are in all maps.
    fn matches_most(&self) -> bool {
        let mut maps_with = vec![0; self.count];
        for &number in self.numbers.iter().flatten() {
            maps_with[number as usize] += 1;
        }
        let in_all = maps_with.into_iter().filter(|&maps| maps == self.numbers.len()).count();
        self.numbers.iter().any(|numbers| 2 * in_all > numbers.len())
    }
}
