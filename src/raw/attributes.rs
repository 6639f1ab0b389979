//! [`Attributes`]: what the input says about its nodes, such as their country or age. They are carried to the outputs,
//! and never change the map.

use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxBuildHasher;
use serde::{Deserialize, Serialize};

use super::names::Names;

/// The values are kept as the input wrote them, under the ids of their nodes. An empty value counts as none.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Attributes {
    by_name: IndexMap<String, Values>,
}

/// One attribute. It takes memory only for the nodes that have it.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
struct Values {
    ids: IndexSet<u64, FxBuildHasher>,
    /// The values, in the order of `ids`.
    texts: Names,
}

impl Attributes {
    /// Gives a node a value, in place of any earlier one.
    pub fn set(&mut self, id: u64, name: &str, value: &str) {
        if !value.is_empty() {
            let attribute = self.by_name.get_index_of(name);
            let attribute = attribute.unwrap_or_else(|| self.by_name.insert_full(name.into(), Values::default()).0);
            let Values { ids, texts } = &mut self.by_name[attribute];
            texts.set(ids.insert_full(id).0, value);
        }
    }

    /// The names of the attributes. The other methods refer to an attribute by its index among these.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.by_name.keys().map(String::as_str)
    }

    pub fn get(&self, attribute: usize, id: u64) -> Option<&str> {
        let Values { ids, texts } = &self.by_name[attribute];
        texts.get(ids.get_index_of(&id)?)
    }

    /// The id and the value of each node that has the attribute.
    pub fn values(&self, attribute: usize) -> impl Iterator<Item = (u64, &str)> + Clone {
        let Values { ids, texts } = &self.by_name[attribute];
        ids.iter().enumerate().filter_map(|(index, &id)| Some((id, texts.get(index)?)))
    }

    /// Takes over the values of `other`, whose nodes have the ids here that `new_id` gives.
    pub fn absorb(&mut self, other: &Self, new_id: impl Fn(u64) -> u64) {
        for (attribute, name) in other.names().enumerate() {
            other.values(attribute).for_each(|(id, value)| self.set(new_id(id), name, value));
        }
    }
}
