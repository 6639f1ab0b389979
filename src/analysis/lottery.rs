//! [`Lottery`] draws one of the values that belong to a key, with odds in proportion to their weights.

use std::hash::Hash;

use indexmap::IndexSet;
use rand::{Rng, RngExt};
use rustc_hash::FxBuildHasher;

use crate::csr::Csr;

pub struct Lottery<Key, Value> {
    keys: IndexSet<Key, FxBuildHasher>,
    /// The values of each key, each with the sum of the weights up to and including its own.
    tickets: Csr<(Value, f64)>,
}

impl<Key: Hash + Eq, Value: Copy + Default + Send + Sync> Lottery<Key, Value> {
    pub fn new(entries: impl Iterator<Item = (Key, Value, f64)>) -> Self {
        let mut keys = IndexSet::default();
        let numbered: Vec<_> =
            entries.map(|(key, value, weight)| (keys.insert_full(key).0 as u32, (value, weight))).collect();
        let mut tickets = Csr::group(keys.len(), || numbered.iter().copied());
        tickets.edit_rows(|row| {
            for index in 1..row.len() {
                row[index].1 += row[index - 1].1;
            }
            row.len()
        });
        Self { keys, tickets }
    }

    /// Returns `None` if the key has no values. If all its values have the weight 0, the first is drawn.
    pub fn draw(&self, key: &Key, rng: &mut impl Rng) -> Option<Value> {
        let row = self.tickets.row(self.keys.get_index_of(key)?);
        let point = rng.random::<f64>() * row.last()?.1;
        Some(row[row.partition_point(|&(_, sum)| sum < point)].0)
    }
}
