//! [`ById`]: finds an index by an id.

use rustc_hash::FxHashMap;

use crate::prefetch::prefetch;

/// Ids are mostly small, and those are looked up in a plain table, which is several times as fast as hashing.
#[derive(Clone, Debug, Default)]
pub struct ById {
    /// The index plus one, or 0 for an id that is absent.
    small: Vec<u32>,
    large: FxHashMap<u64, u32>,
}

impl ById {
    /// An empty table that suits about this many ids.
    pub fn for_count(count: usize) -> Self {
        Self { small: vec![0; 2 * count], large: FxHashMap::default() }
    }

    pub fn prefetch(&self, id: u64) {
        prefetch(self.small.as_ptr().wrapping_add(id as usize));
    }

    pub fn get(&self, id: u64) -> Option<u32> {
        let small = usize::try_from(id).ok().and_then(|id| self.small.get(id));
        small.map_or_else(|| self.large.get(&id).copied(), |entry| entry.checked_sub(1))
    }

    pub fn set(&mut self, id: u64, index: u32) {
        match usize::try_from(id).ok().and_then(|id| self.small.get_mut(id)) {
            Some(entry) => *entry = index + 1,
            None => _ = self.large.insert(id, index),
        }
    }
}
