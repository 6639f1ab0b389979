//! Names in files: ids for those of nodes, and what those of columns and attributes mean.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use crate::network::Roster;

/// From the most telling to the least.
pub const WEIGHT_NAMES: [&str; 10] =
    ["weight", "weights", "edgeweight", "w", "value", "count", "freq", "frequency", "strength", "flow"];
const NEVER_WEIGHTS: [&str; 15] = [
    "",
    "id",
    "edgeid",
    "key",
    "index",
    "unnamed0",
    "label",
    "type",
    "time",
    "timestamp",
    "datetime",
    "date",
    "year",
    "timeset",
    "suid",
];

/// A name in lower case and without punctuation, as the lists of names have it.
pub fn key(name: &str) -> String {
    name.chars().filter(|char| char.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

pub fn is_weight_name(name: &str) -> bool {
    WEIGHT_NAMES.contains(&key(name).as_str())
}

pub fn may_name_weights(name: &str) -> bool {
    !NEVER_WEIGHTS.contains(&key(name).as_str())
}

/// Numbers names from 1, by first appearance.
#[derive(Clone, Debug, Default)]
pub struct Interner(IndexSet<Box<str>, FxBuildHasher>);

impl Interner {
    pub fn id(&mut self, name: &str) -> u64 {
        self.0.get_index_of(name).unwrap_or_else(|| self.0.insert_full(name.into()).0) as u64 + 1
    }

    pub fn names(&self) -> impl Iterator<Item = (u64, &str)> {
        (1..).zip(self.0.iter().map(|name| &**name))
    }

    pub fn declare(&self, nodes: &mut Roster) {
        for (id, name) in self.names() {
            nodes.declare(id, name, None).expect("the ids are new");
        }
    }
}
