//! [`Numbering`] maps the ids of a file, which may have gaps, to consecutive indices in the same order.

use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::links::{LinkChunk, rows_of};
use crate::prefetch::prefetch;

pub struct Numbering {
    pub ids: Vec<u64>,
    lookup: Lookup,
}

enum Lookup {
    /// The ids are consecutive, starting from this one.
    Consecutive(u64),
    /// A table that is indexed by id. It is used only if it takes about as much memory as the input does.
    Table(Vec<u32>),
    Hashed(FxHashMap<u64, u32>),
}

const ABSENT: u32 = u32::MAX;

impl Numbering {
    /// Numbers the `listed` ids and those in `links`.
    pub fn new(listed: Vec<u64>, links: &[LinkChunk<2>]) -> Self {
        let mentions = listed.len() + 2 * links.iter().map(LinkChunk::len).sum::<usize>();
        let largest_linked = links.par_iter().filter_map(|chunk| chunk.rows().flat_map(|row| row.ids).max()).max();
        let largest = listed.iter().copied().chain(largest_linked).max().unwrap_or(0);
        if largest < 2 * mentions as u64 + 1024 {
            let seen: Vec<AtomicBool> = (0..=largest).map(|_| AtomicBool::new(false)).collect();
            // Reading before writing keeps the threads from contending for cache lines that need no change.
            let see = |id: u64| {
                if !seen[id as usize].load(Relaxed) {
                    seen[id as usize].store(true, Relaxed);
                }
            };
            listed.iter().copied().for_each(see);
            links.par_iter().for_each(|chunk| chunk.rows().flat_map(|row| row.ids).for_each(see));
            let ids: Vec<u64> = (0..=largest).filter(|&id| seen[id as usize].load(Relaxed)).collect();
            if let Some(&first) = ids.first().filter(|&first| largest - first < ids.len() as u64) {
                return Self { ids, lookup: Lookup::Consecutive(first) };
            }
            let mut table = vec![ABSENT; seen.len()];
            for (&id, index) in ids.iter().zip(0..) {
                table[id as usize] = index;
            }
            return Self { ids, lookup: Lookup::Table(table) };
        }
        // A hash set is used, because sorting every occurrence of an id would take twice the memory of the links.
        let mut distinct = FxHashSet::from_iter(listed);
        distinct.extend(rows_of(links).flat_map(|row| row.ids));
        let mut listed = Vec::from_iter(distinct);
        listed.par_sort_unstable();
        let lookup = Lookup::Hashed(listed.iter().copied().zip(0..).collect());
        Self { ids: listed, lookup }
    }

    #[inline]
    pub fn find(&self, id: u64) -> Option<u32> {
        match &self.lookup {
            Lookup::Consecutive(first) => {
                id.checked_sub(*first).filter(|&index| index < self.ids.len() as u64).map(|index| index as u32)
            }
            Lookup::Table(table) => table.get(usize::try_from(id).ok()?).copied().filter(|&index| index != ABSENT),
            Lookup::Hashed(map) => map.get(&id).copied(),
        }
    }

    /// Replaces the ids of each link by what `new_ids` makes of their indices.
    pub fn renumber(&self, links: &mut [LinkChunk<2>], new_ids: impl Fn([u32; 2]) -> [u32; 2] + Sync) {
        links.par_iter_mut().for_each(|chunk| {
            if let Lookup::Table(table) = &self.lookup {
                // This first pass only starts the memory reads, so that they overlap.
                let fetch = |id: u64| prefetch(table.as_ptr().wrapping_add(id as usize));
                chunk.rows().for_each(|row| row.ids.into_iter().for_each(fetch));
            }
            chunk.renumber(|ids| new_ids(ids.map(|id| self.index(id))).map(u64::from));
        });
    }

    #[inline]
    pub fn index(&self, id: u64) -> u32 {
        self.find(id).expect("every id in the draft was numbered")
    }
}
