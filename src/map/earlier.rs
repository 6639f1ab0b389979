//! [`EarlierMap`]: the map that an update starts from, which passes its numbers on to the modules that continue its own.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::changes::{Change, ChangeKind, Changes, ModuleChanges};
use super::numbers::Numbers;
use super::succession::predecessors;
use super::{Leaf, Map};
use crate::network::Network;
use crate::tree::{ROOT, Tree};

pub struct EarlierMap {
    /// The leaves are the states of today's network, and those that the map does not list are in the root.
    pub tree: Tree,
    pub numbers: Numbers,
    /// The rows that today's network lacks, each with its module.
    pub removed: Vec<(u32, Change)>,
    /// The numbers of the top modules that hold only a place without states, by the name of that place.
    pub stateless: FxHashMap<String, u32>,
}

impl EarlierMap {
    /// Gives a finished map its numbers, and the list of its changes.
    pub fn continued_by(&self, mut map: Map, network: &Network) -> Map {
        let searched = map.partition();
        let (mut numbers, mut modules) = (Numbers::default(), Vec::new());
        let mut continued = vec![None; searched.modules.len()];
        continued[ROOT as usize] = Some(ROOT);
        for level in searched.module_levels() {
            let (old_of, changes) = self.match_level(&searched.tree, level);
            let (old, on_level) = (self.numbers.at(level), searched.tree.modules_on(level));
            let reserved = self.stateless.values().filter(|_| level == 1);
            let mut unused = old.iter().chain(reserved).max().map_or(1, |last| last + 1)..;
            let mut own = vec![0; continued.len()];
            for module in on_level.into_iter().map(|module| module as usize) {
                own[module] = old_of[module].map(|it| old[it as usize]).or_else(|| unused.next()).unwrap_or_default();
                if searched.depth[module] as usize == level {
                    continued[module] = old_of[module];
                }
            }
            numbers.on_level.push(own);
            modules.extend((level <= self.numbers.on_level.len()).then_some(changes));
        }
        numbers.in_parent = self.numbers_in_parents(&searched.tree, &continued, numbers.at(1));
        let nodes = self.changes_of_nodes(searched, &numbers, network);
        self.number_stateless(&map, &mut numbers, network);
        map.changes = Some(Arc::new(Changes { nodes, modules }));
        map.numbered(numbers)
    }

    /// The old module that each module on a level continues.
    fn match_level(&self, tree: &Tree, level: usize) -> (Vec<Option<u32>>, ModuleChanges) {
        let [old, new] = [&self.tree, tree].map(|tree| tree.holders_on(level));
        let pairs = || self.tree.home.iter().zip(&tree.home).map(|(&from, &to)| [old[from as usize], new[to as usize]]);
        let old_of = predecessors(pairs().filter(|pair| pair[0] != ROOT).map(|pair| (pair, 1.0)), new.len());
        // For each module, how many more of its nodes are in both maps than in only one.
        let (mut remaining, mut known) = (vec![0i64; old.len()], vec![0i64; new.len()]);
        for [from, to] in pairs() {
            remaining[from as usize] += 1;
            known[to as usize] += if from == ROOT { -1 } else { 1 };
        }
        self.removed.iter().for_each(|&(home, _)| remaining[old[home as usize] as usize] -= 1);
        let mut has_ended = vec![true; old.len()];
        old_of.iter().flatten().for_each(|&module| has_ended[module as usize] = false);
        let mut changes = ModuleChanges::default();
        for module in tree.modules_on(level).into_iter().map(|it| it as usize).filter(|&it| old_of[it].is_none()) {
            *(if known[module] < 0 { &mut changes.appeared } else { &mut changes.split }) += 1;
        }
        for module in self.tree.modules_on(level).into_iter().map(|it| it as usize).filter(|&it| has_ended[it]) {
            *(if remaining[module] < 0 { &mut changes.vanished } else { &mut changes.merged }) += 1;
        }
        (old_of, changes)
    }

    /// A submodule keeps its number if its parent continues the old one. Otherwise it gets one that was unused there.
    fn numbers_in_parents(&self, tree: &Tree, continued: &[Option<u32>], on_top: &[u32]) -> Vec<u32> {
        let (old, mut highest) = (&self.numbers.in_parent, vec![0; self.tree.module_count()]);
        self.tree.descending().for_each(|(module, parent)| highest[parent] = highest[parent].max(old[module]));
        let mut last = Vec::from_iter(continued.iter().map(|old| old.map_or(0, |old| highest[old as usize])));
        let mut numbers = on_top.to_vec();
        for (module, parent) in tree.descending().filter(|&(_, parent)| parent != ROOT as usize) {
            let kept = continued[module].filter(|&it| Some(self.tree.parent[it as usize]) == continued[parent]);
            last[parent] += u32::from(kept.is_none());
            numbers[module] = kept.map_or(last[parent], |it| old[it as usize]);
        }
        numbers
    }

    /// Numbers the top modules that were added after the search, each for a place without states.
    fn number_stateless(&self, map: &Map, numbers: &mut Numbers, network: &Network) {
        let added = numbers.in_parent.len()..map.modules.len();
        for (own, level) in numbers.on_level.iter_mut().zip(1..) {
            let reserved = self.stateless.values().filter(|_| level == 1);
            let mut unused =
                own.iter().chain(self.numbers.at(level)).chain(reserved).max().map_or(1, |last| last + 1)..;
            for module in added.clone() {
                let name = network.nodes.label(map.nodes().row(module)[0].index as usize);
                own.extend(self.stateless.get(&*name).copied().filter(|_| level == 1).or_else(|| unused.next()));
            }
        }
        numbers.in_parent.extend_from_slice(&numbers.on_level[0][added]);
    }

    fn changes_of_nodes(&self, map: &Map, numbers: &Numbers, network: &Network) -> Vec<Change> {
        let [old_paths, new_paths] = [(&self.tree, &self.numbers), (&map.tree, numbers)]
            .map(|(tree, numbers)| Vec::from_iter((0..tree.module_count() as u32).map(|it| numbers.path(tree, it))));
        let change = |(module, leaf): (u32, &Leaf)| {
            let state = leaf.index as usize;
            let (from, to) = (&old_paths[self.tree.home[state] as usize], &new_paths[module as usize]);
            let kind = if from.is_empty() { ChangeKind::Added } else { ChangeKind::Moved };
            (from.is_empty() || from.iter().zip(to).any(|(old, new)| old != new)).then(|| Change {
                name: network.state_label(state).into(),
                kind,
                from: from.clone(),
                to: to.clone(),
                layer: network.layer_of(state).map(|layer| network.naming.layers.label(layer).into()),
                side: network.sides().map(|sides| sides.heading_of(network.nodes.ids[network.node_of(state)]).into()),
                state: network.has_given_states().then(|| network.state_identities().ids[state]),
            })
        };
        map.states.entries().filter_map(change).chain(self.removed.iter().map(|row| row.1.clone())).collect()
    }
}
