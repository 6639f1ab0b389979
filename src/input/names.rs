//! Ids for nodes that a file knows by name.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use crate::network::Roster;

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
