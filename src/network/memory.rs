//! Builds memory networks from paths.
//!
//! At Markov order m, each sequence of m consecutive nodes in a path is a *history*, and becomes a state of its last
//! node. Each sequence of m + 1 nodes becomes a link from the history of its first m nodes to that of its last m.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;
use xxhash_rust::xxh3::xxh3_64_with_seed;

use super::identities::{Identities, StateKey, States};
use crate::message::{Message, message};
use crate::options::option;
use crate::syntax::HISTORY_ARROW;

/// The order of 3grams, and of any paths for which none has been chosen.
pub const TRIGRAM_ORDER: usize = 2;

/// Hashes the node ids of a history, which must be given with the earliest first.
pub fn history_hash(ids: impl Iterator<Item = u64>) -> u64 {
    ids.fold(0, |hash, id| xxh3_64_with_seed(&id.to_le_bytes(), hash))
}

/// Numbers the histories that occur in paths. At order 1, a history is a single node.
pub struct Histories {
    order: usize,
    nodes: usize,
    /// `longer[k]` holds the sequences of `k + 2` nodes, as a shorter sequence and one more node.
    longer: Vec<IndexSet<(u32, u32), FxBuildHasher>>,
    stored: u64,
    max_stored: u64,
    paths: usize,
    too_short: usize,
    path: Vec<u32>,
}

impl Histories {
    pub fn new(order: usize, nodes: usize, max_stored: u64) -> Self {
        let longer = vec![IndexSet::default(); order - 1];
        Self { order, nodes, longer, stored: 0, max_stored, paths: 0, too_short: 0, path: Vec::new() }
    }

    /// The histories of order 2 that consist of these distinct pairs of nodes, numbered in their order.
    pub fn of_pairs(nodes: usize, pairs: &[(u32, u32)]) -> Self {
        Self { longer: vec![pairs.iter().copied().collect()], ..Self::new(2, nodes, 0) }
    }

    pub fn order(&self) -> usize {
        self.order
    }

    pub fn count(&self) -> usize {
        self.longer.last().map_or(self.nodes, IndexSet::len)
    }

    /// For every `order + 1` consecutive nodes of a path, calls `step` with the history before and after that step.
    pub fn steps(&mut self, path: impl Iterator<Item = u32>, mut step: impl FnMut(u32, u32)) -> Result<(), Message> {
        self.path.clear();
        self.path.extend(path);
        self.paths += 1;
        if self.path.len() <= self.order {
            self.too_short += 1;
            return Ok(());
        }
        let mut before = None;
        for window in self.path.windows(self.order) {
            let mut history = window[0];
            for (known, &node) in self.longer.iter_mut().zip(&window[1..]) {
                let (index, new) = known.insert_full((history, node));
                self.stored += u64::from(new);
                history = index as u32;
            }
            if let Some(before) = before.replace(history) {
                step(before, history);
            }
            if self.stored > self.max_stored {
                let limit = self.max_stored;
                return Err(message!(
                    "the states of these paths would store over {} steps; lower {} or raise {}",
                    limit,
                    option::markov_order,
                    option::max_expansion
                ));
            }
        }
        Ok(())
    }

    pub fn report(&self) -> String {
        format!("{} paths, {} too short for order {}", self.paths, self.too_short, self.order)
    }

    /// A history's nodes, the latest first.
    fn nodes_of(&self, mut history: u32) -> Vec<usize> {
        let mut nodes = Vec::with_capacity(self.order);
        for known in self.longer.iter().rev() {
            let (shorter, node) = known[history as usize];
            nodes.push(node as usize);
            history = shorter;
        }
        nodes.push(history as usize);
        nodes
    }

    /// Creates one state for each of the `histories`. The states are numbered from 1, and named after their nodes.
    pub fn states(&self, histories: impl Iterator<Item = u32>, nodes: &Identities) -> States {
        let known_by = if self.order == 2 { StateKey::PreviousNode } else { StateKey::BuiltId };
        let mut states = States { known_by, named_by_history: self.order > 1, ..States::default() };
        for (state, history) in histories.enumerate() {
            let visited = self.nodes_of(history);
            states.identities.ids.push(state as u64 + 1);
            states.node.push(visited[0] as u32);
            if let Some(&previous) = visited.get(1) {
                if self.order == 2 {
                    states.previous.push(nodes.ids[previous]);
                }
                states.history.push(history_hash(visited.iter().rev().map(|&node| nodes.ids[node])));
                let labels: Vec<_> = visited.iter().rev().map(|&node| nodes.label(node)).collect();
                states.identities.names.set(state, &labels.join(HISTORY_ARROW));
            }
        }
        states
    }
}
