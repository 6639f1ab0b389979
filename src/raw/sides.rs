//! [`Sides`]: the two kinds of node in two-mode data, such as sites and species.

use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Sides {
    /// What the input calls each side.
    pub headings: [String; 2],
    /// The ids at which the side changes, in rising order. The ids below all of them are on the first side.
    changes: Vec<u64>,
}

impl Sides {
    /// The nodes from the id `start` up are the second side.
    pub fn divided_at(start: u64, headings: [&str; 2]) -> Self {
        Self { headings: headings.map(String::from), changes: vec![start] }
    }

    /// Takes each node's id, and whether it is on the second side.
    pub fn of_nodes(nodes: impl IntoIterator<Item = (u64, bool)>, headings: [&str; 2]) -> Self {
        let (mut nodes, mut was_second) = (Vec::from_iter(nodes), false);
        nodes.sort_unstable();
        nodes.retain(|&(_, is_second)| std::mem::replace(&mut was_second, is_second) != is_second);
        Self { headings: headings.map(String::from), changes: nodes.into_iter().map(|(id, _)| id).collect() }
    }

    /// The side of a node, which is 0 or 1.
    pub fn of(&self, id: u64) -> usize {
        self.changes.partition_point(|&change| change <= id) % 2
    }

    /// Puts a new node on a side. Its id must be above all others.
    pub fn push(&mut self, id: u64, side: usize) {
        self.changes.extend((self.of(id) != side).then_some(id));
    }

    pub fn heading_of(&self, id: u64) -> &str {
        &self.headings[self.of(id)]
    }

    /// The id at which the second side starts, if all its ids are above those of the first.
    pub fn start(&self) -> Option<u64> {
        if let [only] = self.changes[..] { Some(only) } else { None }
    }

    /// The same sides, with the second one from this id up.
    pub fn starting_at(&self, start: u64) -> Self {
        Self { headings: self.headings.clone(), changes: vec![start] }
    }
}
