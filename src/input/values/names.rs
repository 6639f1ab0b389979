//! Gives ids to the names of nodes, and recognizes the names of columns and attributes that hold weights.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashSet};

use crate::links::{LinkChunk, Row};
use crate::raw::{Declarations, RawNetwork};
use crate::syntax::is_zero_padded;

/// Common names of a weight column, with the strongest evidence first.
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

/// Converts a name to lower case and removes its punctuation, so that it can be compared with the lists of known names.
pub fn key(name: &str) -> String {
    name.chars().filter(|char| char.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

pub fn is_weight_name(name: &str) -> bool {
    WEIGHT_NAMES.contains(&key(name).as_str())
}

pub fn may_name_weights(name: &str) -> bool {
    !NEVER_WEIGHTS.contains(&key(name).as_str())
}

/// Numbers names from 1, in order of first appearance.
#[derive(Clone, Debug, Default)]
pub struct Interner(IndexSet<Box<str>, FxBuildHasher>);

impl Interner {
    pub fn id(&mut self, name: &str) -> u64 {
        self.0.get_index_of(name).unwrap_or_else(|| self.0.insert_full(name.into()).0) as u64 + 1
    }

    pub fn contains(&self, name: &str) -> bool {
        self.0.contains(name)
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

/// Declares one node for each of these distinct `labels`, and returns their ids. If all labels are whole numbers, they
/// are used as the ids, unless they are wanted `as_names`. Otherwise the nodes are numbered from 1.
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

/// Links between labelled nodes. Whether the labels are ids or names is decided once all have been seen.
#[derive(Default)]
pub struct LabelledLinks {
    pub labels: Interner,
    pub rows: LinkChunk<2>,
}

impl LabelledLinks {
    pub fn add(&mut self, source: &str, target: &str, weight: f64) {
        self.rows.push(Row { ids: [self.labels.id(source), self.labels.id(target)], weight });
    }

    /// The nodes of the result are declared in the order in which their labels first appeared.
    pub fn into_raw_network(mut self, as_names: bool) -> RawNetwork {
        let mut raw = RawNetwork::default();
        let labels: Vec<&str> = self.labels.names().map(|(_, label)| label).collect();
        let ids = declare_labels(&labels, as_names, &mut raw);
        self.rows.renumber(|numbers| numbers.map(|number| ids[number as usize - 1]));
        RawNetwork { links: vec![self.rows], ..raw }
    }
}
