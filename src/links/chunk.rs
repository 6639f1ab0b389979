//! [`LinkChunk`]: some consecutive [`Row`]s of a file, stored in as few bytes as their values allow.

use std::fmt;

use serde::{Serialize, Serializer};

/// A row of `IDS` ids and a weight.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Row<const IDS: usize> {
    pub ids: [u64; IDS],
    pub weight: f64,
}

#[derive(Clone, Default)]
pub struct LinkChunk<const IDS: usize> {
    /// The lower and upper 32 bits of the ids. The upper halves are not stored as long as all of them are zero.
    lower: Vec<[u32; IDS]>,
    upper: Vec<[u32; IDS]>,
    /// The weights are not stored as long as all of them are 1.
    weights: Vec<f64>,
}

impl<const IDS: usize> LinkChunk<IDS> {
    pub fn with_capacity(rows: usize) -> Self {
        Self { lower: Vec::with_capacity(rows), ..Self::default() }
    }

    pub fn len(&self) -> usize {
        self.lower.len()
    }

    pub fn is_empty(&self) -> bool {
        self.lower.is_empty()
    }

    #[inline(always)]
    pub fn push(&mut self, Row { ids, weight }: Row<IDS>) {
        if !self.upper.is_empty() || ids.iter().any(|id| id >> 32 != 0) {
            self.upper.resize(self.len(), [0; IDS]);
            self.upper.push(ids.map(|id| (id >> 32) as u32));
        }
        if !self.weights.is_empty() {
            self.weights.push(weight);
        } else if weight != 1.0 {
            self.weights.reserve_exact(self.lower.capacity());
            self.weights.resize(self.len(), 1.0);
            self.weights.push(weight);
        }
        self.lower.push(ids.map(|id| id as u32));
    }

    #[inline(always)]
    pub fn rows(&self) -> impl Iterator<Item = Row<IDS>> + Clone {
        self.lower.iter().enumerate().map(|(index, lower)| {
            let upper = self.upper.get(index).unwrap_or(&[0; IDS]);
            let ids = std::array::from_fn(|column| u64::from(upper[column]) << 32 | u64::from(lower[column]));
            Row { ids, weight: self.weights.get(index).copied().unwrap_or(1.0) }
        })
    }

    pub fn retain(&mut self, keeps: impl Fn(&Row<IDS>) -> bool) {
        if !self.rows().all(|row| keeps(&row)) {
            *self = self.rows().filter(keeps).collect();
        }
    }

    pub fn renumber(&mut self, mut new_ids: impl FnMut([u64; IDS]) -> [u64; IDS]) {
        let mut renumbered = Self::with_capacity(self.len());
        self.rows().for_each(|row| renumbered.push(Row { ids: new_ids(row.ids), weight: 1.0 }));
        (self.lower, self.upper) = (renumbered.lower, renumbered.upper);
    }
}

impl<const IDS: usize> FromIterator<Row<IDS>> for LinkChunk<IDS> {
    fn from_iter<I: IntoIterator<Item = Row<IDS>>>(rows: I) -> Self {
        let rows = rows.into_iter();
        let mut chunk = Self::with_capacity(rows.size_hint().0);
        rows.for_each(|row| chunk.push(row));
        chunk
    }
}

impl<const IDS: usize> fmt::Debug for LinkChunk<IDS> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.debug_list().entries(self.rows()).finish()
    }
}

/// The rows of all `chunks`.
pub fn rows_of<const IDS: usize>(chunks: &[LinkChunk<IDS>]) -> impl Iterator<Item = Row<IDS>> + Clone {
    chunks.iter().flat_map(LinkChunk::rows)
}

impl<const IDS: usize> Serialize for Row<IDS> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        (&self.ids[..], self.weight).serialize(serializer)
    }
}

impl<const IDS: usize> Serialize for LinkChunk<IDS> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.rows())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rows_come_back_whole_however_late_a_wide_id_or_a_weight_comes() {
        let rows = [([1, 2], 1.0), ([3, 4], 0.1), ([5, u64::MAX], 1.0), ([1 << 32, 6], 1.0), ([7, 8], 1.0)];
        let mut rows = rows.map(|(ids, weight)| Row { ids, weight });
        for _ in 0..rows.len() {
            rows.rotate_left(1);
            assert!(LinkChunk::from_iter(rows).rows().eq(rows));
        }
    }
}
