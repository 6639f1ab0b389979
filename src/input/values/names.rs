//! Names in files: ids for those of nodes, and what those of columns and attributes mean.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::numbers::is_zero_padded;
use crate::network::{Declarations, LinkChunk, RawNetwork, Row};

/// From the most telling to the least.
pub const WEIGHT_NAMES: [&str; 10] =
    ["weight", "weights", "edgeweight", "w", "value", "count", "freq", "frequency", "strength", "flow"];
const NEVER_WEIGHTS: [&str; 16] = [
    "networkxkey",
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

    pub fn declare(&self, nodes: &mut Declarations) {
        for (id, name) in self.names() {
            nodes.declare(id, name, None).expect("the ids are new");
        }
    }
}

/// Declares nodes that a file knows by these distinct `labels`, and returns their ids. Labels that are all whole
/// numbers are the ids, unless they are wanted `as_names`. Other nodes are numbered from 1.
pub fn declare_labels(labels: &[&str], as_names: bool, raw: &mut RawNetwork) -> Vec<u64> {
    let as_id = |label: &&str| label.parse::<u64>().ok().filter(|_| !as_names && !label.starts_with('+'));
    let ids: Option<Vec<u64>> = labels.iter().map(as_id).collect();
    let ids = ids.filter(|ids| FxHashSet::from_iter(ids).len() == ids.len());
    raw.numbered_by_name = ids.is_none();
    let ids = ids.unwrap_or_else(|| (1..=labels.len() as u64).collect());
    for (&id, &label) in ids.iter().zip(labels) {
        let name = if raw.numbered_by_name || is_zero_padded(label) { label } else { "" };
        raw.nodes.declare(id, name, None).expect("the ids are distinct");
    }
    ids
}

/// Links between nodes that may turn out to be ids or names.
#[derive(Default)]
pub struct LabelledLinks {
    pub labels: Interner,
    pub rows: LinkChunk<2>,
}

impl LabelledLinks {
    pub fn add(&mut self, source: &str, target: &str, weight: f64) {
        self.rows.push(Row { ids: [self.labels.id(source), self.labels.id(target)], weight });
    }

    /// The draft declares the nodes in the order of their labels.
    pub fn into_raw_network(mut self, as_names: bool) -> RawNetwork {
        let mut raw = RawNetwork::default();
        let labels: Vec<&str> = self.labels.names().map(|(_, label)| label).collect();
        let ids = declare_labels(&labels, as_names, &mut raw);
        self.rows.renumber(|numbers| numbers.map(|number| ids[number as usize - 1]));
        RawNetwork { links: vec![self.rows], ..raw }
    }
}
