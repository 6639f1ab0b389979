//! [`Keys`]: the nodes or the layers of one file or network, with all that could identify them.

use std::borrow::Cow;

use crate::raw::Names;

/// This bit marks the ids that a file of the paper's Infomap writes as `f1`, `f2` and so on.
pub const PREFIXED_FEATURE: u64 = 1 << 63;

/// Where the ids come from.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Ids {
    #[default]
    UsersOwn,
    MadeUp,
    /// The file does not say which of the two they are.
    Unknown,
}

/// One node or layer. An empty text means that there is none.
#[derive(Clone, Copy, Default)]
pub struct Key<'a> {
    pub id: Option<u64>,
    pub name: &'a str,
    /// A second name, such as the one that a node table has replaced.
    pub other_name: &'a str,
    pub side: &'a str,
}

#[derive(Clone, Debug, Default)]
pub struct Keys {
    pub origin: Ids,
    /// Whether numbers that fit both as names and as ids are meant as names.
    pub prefers_names: bool,
    ids: Vec<Option<u64>>,
    names: Names,
    other_names: Names,
    sides: Names,
    /// The number of keys whose name says more than their id.
    named: usize,
    /// This is empty unless the flows are known.
    pub flows: Vec<f64>,
    /// What was added to the ids that the input wrote as `f1`, `f2` and so on.
    pub feature_shift: Option<u64>,
}

impl Keys {
    pub fn new(origin: Ids) -> Self {
        Self { origin, ..Self::default() }
    }

    pub fn reserve(&mut self, count: usize) {
        self.ids.reserve(count);
        self.flows.reserve(count);
    }

    /// Adds a key, and returns its index.
    pub fn push(&mut self, Key { id, name, other_name, side }: Key) -> usize {
        let index = self.ids.len();
        self.ids.push(id);
        if !name.is_empty() && id.is_none_or(|id| name != itoa::Buffer::new().format(id)) {
            self.names.set(index, name);
            self.named += usize::from(id.is_none_or(|id| name.parse() != Ok(id)));
        }
        self.other_names.set(index, other_name);
        self.sides.set(index, side);
        index
    }

    pub fn add_flow(&mut self, index: usize, flow: f64) {
        self.flows.resize(self.flows.len().max(index + 1), 0.0);
        self.flows[index] += flow;
    }

    pub fn len(&self) -> usize {
        self.ids.len()
    }

    pub fn ids(&self) -> &[Option<u64>] {
        &self.ids
    }

    pub fn get(&self, index: usize) -> Key<'_> {
        let [name, other_name, side] =
            [&self.names, &self.other_names, &self.sides].map(|texts| texts.get(index).unwrap_or_default());
        Key { id: self.ids[index], name, other_name, side }
    }

    pub fn iter(&self) -> impl Iterator<Item = Key<'_>> {
        (0..self.len()).map(|index| self.get(index))
    }

    /// The name if there is one, and otherwise the id.
    pub fn label(&self, index: usize) -> Cow<'_, str> {
        let id = || self.ids[index].map(|id| id.to_string()).unwrap_or_default().into();
        self.names.get(index).map_or_else(id, Cow::from)
    }

    /// Whether most of the keys have names.
    pub fn are_named(&self) -> bool {
        self.origin == Ids::MadeUp || 2 * self.named > self.len()
    }

    /// The first id, if the ids count up from 0 or from 1 in some order, as those of rows do.
    pub fn first_of_count(&self) -> Option<u64> {
        let (first, last) = (*self.ids.iter().min()?, *self.ids.iter().max()?);
        first.filter(|&first| first <= 1 && self.len() > 1 && last == Some(first + self.len() as u64 - 1))
    }
}
