//! Gives ids to the names of nodes.

use std::collections::VecDeque;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use unicode_normalization::UnicodeNormalization;

use crate::links::{LinkChunk, Row};
use crate::raw::{Declarations, RawNetwork};
use crate::syntax::is_zero_padded;

/// Converts a name to lower case and removes its punctuation, so that it can be compared with the lists of known names.
pub fn key(name: &str) -> String {
    name.chars().filter(|char| char.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

/// Finds, for each column label of a matrix, the row that has the same label. Where no row has exactly that label, case
/// and punctuation are ignored, which allows for R's changes to column names, such as `New York` to `New.York` and `7`
/// to `X7`.
pub fn matching_labels(rows: &[impl AsRef<str>], columns: &[impl AsRef<str>]) -> Vec<Option<usize>> {
    let (rows, columns) = (rows.iter().map(AsRef::as_ref), columns.iter().map(AsRef::as_ref));
    let mut unmatched: FxHashMap<&str, usize> = rows.clone().zip(0..).collect();
    let exact: Vec<Option<usize>> = columns.clone().map(|label| unmatched.remove(label)).collect();
    let mut by_key: FxHashMap<String, VecDeque<usize>> = FxHashMap::default();
    for (row, label) in rows.enumerate().filter(|(_, label)| unmatched.contains_key(label)) {
        by_key.entry(key(label)).or_default().push_back(row);
    }
    let mut loosely = |label: &str| by_key.get_mut(&key(label))?.pop_front();
    let mut by_spelling = |label: &str| loosely(label).or_else(|| loosely(label.strip_prefix('X')?));
    columns.zip(exact).map(|(label, row)| row.or_else(|| by_spelling(label))).collect()
}

/// Numbers names from 1, in order of first appearance.
#[derive(Clone, Debug, Default)]
pub struct Interner {
    names: IndexSet<Box<str>, FxBuildHasher>,
    /// Unicode can write an accent as a character of its own, or as a part of its letter. Both are the same name, so
    /// names outside ASCII are also looked up in their composed form.
    composed: FxHashMap<String, usize>,
}

impl Interner {
    pub fn id(&mut self, name: &str) -> u64 {
        let index = self.names.get_index_of(name).unwrap_or_else(|| {
            let next = self.names.len();
            let index = if name.is_ascii() { next } else { *self.composed.entry(name.nfc().collect()).or_insert(next) };
            if index == next { self.names.insert_full(name.into()).0 } else { index }
        });
        index as u64 + 1
    }

    pub fn contains(&self, name: &str) -> bool {
        self.names.contains(name)
    }

    pub fn names(&self) -> impl Iterator<Item = (u64, &str)> + Clone {
        (1..).zip(self.names.iter().map(|name| &**name))
    }

    /// Declares a node for each name, with its id raised by `shift`.
    pub fn declare(&self, shift: u64, nodes: &mut Declarations) {
        self.names().for_each(|(id, name)| _ = nodes.declare(id + shift, name, None).expect("the ids are new"));
    }
}

/// Names in the order of their cells. Rows are parsed in parallel, so their names get their numbers only afterwards.
#[derive(Default)]
pub struct NameList {
    text: String,
    ends: Vec<usize>,
}

impl NameList {
    pub fn push(&mut self, name: &str) {
        self.text += name;
        self.ends.push(self.text.len());
    }

    pub fn iter(&self) -> impl Iterator<Item = &str> {
        self.ends.iter().scan(0, |start, &end| Some(&self.text[std::mem::replace(start, end)..end]))
    }
}

/// Declares one node for each of these distinct `labels`, and returns their ids. If all labels are whole numbers, they
/// are used as the ids, unless they are wanted `as_names`. Otherwise the nodes are numbered from 1.
pub fn declare_labels(labels: &[&str], as_names: bool, raw: &mut RawNetwork) -> Vec<u64> {
    let as_id = |label: &&str| label.parse::<u64>().ok().filter(|_| !as_names && !label.starts_with('+'));
    let ids: Option<Vec<u64>> = labels.iter().map(as_id).collect();
    let ids = ids.filter(|ids| FxHashSet::from_iter(ids).len() == ids.len());
    (raw.numbered_by_name, raw.numbered_by_row) = (ids.is_none(), ids.is_none() || labels.is_empty());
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
        RawNetwork { links: vec![self.rows], numbered_by_row: false, ..raw }
    }
}
