//! [`PackedLinks`]: the compact, read-only form in which links are stored during a run.

use std::ops::Range;

use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use crate::csr::{Csr, PARALLEL_ITEMS, Sorter, grouping_parts, tabulate};
use crate::links::{Link, Links};

/// The same content as [`Links`]. A link takes 4 bytes if all weights are 1, and 5 bytes if they are integers up to
/// 255.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct PackedLinks {
    targets: Csr<u32>,
    /// At most one of `counts` and `weights` is filled.
    counts: Vec<u8>,
    weights: Vec<f64>,
}

impl From<Links> for PackedLinks {
    fn from(links: Links) -> Self {
        let weight = |index: usize| links.items()[index].weight;
        let all = |holds: fn(f64) -> bool| {
            links.items().par_iter().with_min_len(PARALLEL_ITEMS).all(|link| holds(link.weight))
        };
        let mut packed = Self { targets: links.map(|link| link.target), ..Self::default() };
        if !all(|weight| weight == f64::from(weight as u8)) {
            packed.weights = tabulate(packed.count(), weight);
        } else if !all(|weight| weight == 1.0) {
            packed.counts = tabulate(packed.count(), |index| weight(index) as u8);
        }
        packed
    }
}

impl PackedLinks {
    pub fn unpacked(&self) -> Links {
        let mut links = Links::with_capacity(self.len(), self.count());
        for state in 0..self.len() {
            links.push_row(self.row(state));
        }
        links
    }

    /// The number of states.
    pub fn len(&self) -> usize {
        self.targets.len()
    }

    /// The number of links.
    pub fn count(&self) -> usize {
        self.targets.items().len()
    }

    pub fn targets(&self) -> &Csr<u32> {
        &self.targets
    }

    #[inline(always)]
    fn weight(&self, index: usize) -> f64 {
        match self.weights.get(index) {
            Some(&weight) => weight,
            None => self.counts.get(index).map_or(1.0, |&count| count.into()),
        }
    }

    #[inline(always)]
    pub fn row(&self, state: usize) -> impl Iterator<Item = Link> + Clone {
        let indices = self.targets.span(state);
        self.targets.row(state).iter().zip(indices).map(|(&target, index)| Link { target, weight: self.weight(index) })
    }

    /// Prefetches the targets and the weights at both ends of a row.
    #[cfg(feature = "mpi")]
    #[inline(always)]
    pub fn prefetch_row(&self, state: usize) {
        use crate::prefetch::prefetch;

        let Range { start, end } = self.targets.span(state);
        for index in [start, end.saturating_sub(1)] {
            prefetch(self.targets.items().as_ptr().wrapping_add(index));
            match self.weights.get(index) {
                Some(weight) => prefetch(weight),
                None => self.counts.get(index).into_iter().for_each(|count| prefetch(count)),
            }
        }
    }

    /// Every link with its source.
    pub fn entries(&self) -> impl Iterator<Item = (u32, Link)> {
        self.entries_from(0..self.len())
    }

    pub fn entries_from(&self, sources: Range<usize>) -> impl Iterator<Item = (u32, Link)> {
        sources.flat_map(|source| self.row(source).map(move |link| (source as u32, link)))
    }

    /// Builds one row for each state, in parallel, from the pairs that `list_pairs` gives for each link and its source.
    pub fn regroup<T: Copy + Default + Send + Sync>(
        &self,
        list_pairs: impl Fn(u32, Link, &mut Sorter<T>) + Sync,
    ) -> Csr<T> {
        let parts = self.targets.balanced_ranges(grouping_parts(self.count()));
        Csr::group_parts(self.len(), &parts, |sources, sorter| {
            for source in sources.clone() {
                for link in self.row(source) {
                    list_pairs(source as u32, link, sorter);
                }
            }
        })
    }

    /// Replaces every target. `new_target` must preserve their order.
    #[cfg(feature = "mpi")]
    pub fn retarget(&mut self, new_target: impl Fn(u32) -> u32 + Sync + Send) {
        self.targets = self.targets.map(|&target| new_target(target));
    }

    pub fn out_strengths(&self) -> Vec<f64> {
        tabulate(self.len(), |state| self.row(state).fold(0.0, |sum, link| sum + link.weight))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn weights_of_every_kind_come_back_exactly() {
        for weights in [[1.0, 1.0], [1.0, 255.0], [1.0, 256.0], [1.0, 1.5], [1e-300, 2.0]] {
            let links =
                Links::collect(3, || (0..2).map(|at| (2 * at, Link { target: at, weight: weights[at as usize] })));
            assert_eq!(PackedLinks::from(links.clone()).unpacked(), links);
        }
    }
}
