//! Sorts `(row, item)` pairs into the rows of a [`Csr`], by a stable counting sort.

#![allow(unsafe_code)]

use std::ops::Range;
use std::sync::atomic::AtomicPtr;
use std::sync::atomic::Ordering::Relaxed;

use rayon::prelude::*;

use super::{Csr, PARALLEL_ITEMS, run_all, tabulate};
use crate::prefetch::prefetch;

/// With fewer rows than this, the ends of all rows fit in a core's own cache and need no prefetching.
const CACHED_ROWS: usize = 16_000;
const PAIRS_PER_BATCH: usize = 128;
const ROWS_PER_TASK: usize = PARALLEL_ITEMS / 2;

/// The number of a row, and an item for it.
type Pair<T> = (usize, T);

/// The number of parts into which this many pairs are best divided for [`Csr::group_parts`]. Each part needs a span
/// for every row, so parts with fewer pairs than rows would cost more than they save.
pub fn grouping_parts(rows: usize, pairs: usize) -> usize {
    match pairs / rows.max(PARALLEL_ITEMS) {
        // Asking for the number of threads starts rayon's global pool, which a small task should not do.
        0 | 1 => 1,
        parts => parts.min(rayon::current_num_threads()),
    }
}

/// Receives the pairs of one part, and passes them on in batches, so that their cache misses can overlap.
pub struct Sorter<'a, T> {
    batch: [Pair<T>; PAIRS_PER_BATCH],
    len: usize,
    handle: &'a mut dyn FnMut(&mut [Pair<T>]),
}

impl<T: Copy + Default> Sorter<'_, T> {
    #[inline(always)]
    pub fn add(&mut self, row: u32, item: T) {
        self.batch[self.len] = (row as usize, item);
        self.len += 1;
        if self.len == PAIRS_PER_BATCH {
            (self.handle)(&mut self.batch);
            self.len = 0;
        }
    }

    fn run(list_pairs: impl FnOnce(&mut Sorter<T>), mut handle: impl FnMut(&mut [Pair<T>])) {
        let mut sorter = Sorter { batch: [(0, T::default()); PAIRS_PER_BATCH], len: 0, handle: &mut handle };
        list_pairs(&mut sorter);
        (sorter.handle)(&mut sorter.batch[..sorter.len]);
    }
}

impl<T: Copy + Default + Send + Sync> Csr<T> {
    /// Sorts the pairs into rows on one thread. `pairs` is called twice, and must give the same pairs both times.
    pub fn group<I: Iterator<Item = (u32, T)>>(rows: usize, pairs: impl Fn() -> I + Sync) -> Self {
        if rows >= CACHED_ROWS {
            return Self::group_parts(rows, &[()], |(), sorter| pairs().for_each(|(row, item)| sorter.add(row, item)));
        }
        // The start of each row is first stored one entry too late. Filling the row advances that entry to the row's
        // end, which is the start of the next row.
        let mut offsets = vec![0; rows + 2];
        pairs().for_each(|(row, _)| offsets[row as usize + 2] += 1);
        for row in 1..=rows {
            offsets[row + 1] += offsets[row];
        }
        let mut items = vec![T::default(); offsets[rows + 1]];
        pairs().for_each(|(row, item)| {
            let next = &mut offsets[row as usize + 1];
            items[*next] = item;
            *next += 1;
        });
        offsets.pop();
        Self { offsets, items }
    }

    /// Sorts the pairs of all `parts` into rows, with one thread for each part. The result is that of listing the parts
    /// one after the other. `list_pairs` is called twice for each part, and this panics if the second call gives a row
    /// more pairs than the first.
    pub fn group_parts<P: Sync>(rows: usize, parts: &[P], list_pairs: impl Fn(&P, &mut Sorter<T>) + Sync) -> Self {
        let count = |part: &P| {
            let mut spans = vec![0..0; rows];
            let add = |batch: &mut [Pair<T>]| batch.iter().for_each(|&(row, _)| spans[row].end += 1);
            Sorter::run(|sorter| list_pairs(part, sorter), add);
            spans
        };
        let mut spans: Vec<Vec<Range<usize>>> = parts.par_iter().map(count).collect();
        let offsets = lay_out(&mut spans, rows);
        let len = offsets[rows];
        // The page faults of new memory are slow enough that even filling it is worth doing in parallel.
        let mut items = tabulate(len, |_| T::default());
        let shared_items = AtomicPtr::new(items.as_mut_ptr());
        parts.par_iter().zip(spans).for_each(|(part, mut spans)| {
            let items = shared_items.load(Relaxed);
            let scatter = |batch: &mut [Pair<T>]| {
                // A store waits for the cache miss of the store before it, whereas prefetches overlap.
                for (index, _) in &mut *batch {
                    *index = spans[*index].next().expect("the pairs are the same as when they were counted");
                    prefetch(items.wrapping_add(*index));
                }
                for &(index, item) in &*batch {
                    // SAFETY: the index came from one of this part's spans, which lie within the items and overlap no
                    // span of another part.
                    unsafe { items.add(index).write(item) };
                }
            };
            Sorter::run(|sorter| list_pairs(part, sorter), scatter);
        });
        Self { offsets, items }
    }

    /// Does the same as [`Self::group`] in parallel, for one pair for each of the numbers below `count`.
    pub fn group_numbered(rows: usize, count: usize, pair: impl Fn(usize) -> (u32, T) + Sync) -> Self {
        let parts = grouping_parts(rows, count);
        if parts == 1 {
            return Self::group(rows, || (0..count).map(&pair));
        }
        let ranges: Vec<_> = (0..parts).map(|part| count * part / parts..count * (part + 1) / parts).collect();
        Self::group_parts(rows, &ranges, |range, sorter| {
            range.clone().map(&pair).for_each(|(row, item)| sorter.add(row, item))
        })
    }
}

/// Takes a span from 0 for each part and row, and moves it to where the part's items in that row belong. Returns where
/// each row starts, and then where the last one ends.
fn lay_out(parts: &mut [Vec<Range<usize>>], rows: usize) -> Vec<usize> {
    let mut offsets =
        tabulate(rows + 1, |row| parts.iter().filter_map(|spans| spans.get(row)).map(|span| span.end).sum());
    let mut len = 0;
    for offset in &mut offsets {
        len += std::mem::replace(offset, len);
    }
    let mut blocks: Vec<_> = offsets[..rows].chunks(ROWS_PER_TASK).map(|starts| (starts, Vec::new())).collect();
    for spans in parts {
        blocks.iter_mut().zip(spans.chunks_mut(ROWS_PER_TASK)).for_each(|((_, parts), spans)| parts.push(spans));
    }
    run_all(blocks, |(starts, mut parts)| {
        for (row, &(mut position)) in starts.iter().enumerate() {
            for spans in &mut parts {
                spans[row] = position..position + spans[row].end;
                position = spans[row].end;
            }
        }
    });
    offsets
}

impl Csr<u32> {
    /// Lists the members of each group in increasing order, given the group of each member.
    pub fn members(group_of: &[u32], groups: usize) -> Self {
        Self::group_numbered(groups, group_of.len(), |member| (group_of[member], member as u32))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    #[should_panic(expected = "the same as when they were counted")]
    fn a_part_cannot_write_into_the_span_of_another() {
        let calls = [(); 2].map(|()| std::sync::atomic::AtomicU32::new(0));
        Csr::group_parts(2, &calls, |calls, sorter| sorter.add(calls.fetch_add(1, Relaxed), 0));
    }

    #[test]
    fn any_division_into_parts_gives_the_rows_of_a_stable_sort() {
        const ROWS: usize = 300 * 256;
        const { assert!(ROWS > 2 * ROWS_PER_TASK) };
        let pairs: Vec<(u32, u32)> = (0..5000).map(|item| (item * item % 283 * 256, item)).collect();
        let mut sorted = pairs.clone();
        sorted.sort_by_key(|&(row, _)| row);
        for part_size in [127, 128, 2000, 5000] {
            let parts: Vec<&[(u32, u32)]> = pairs.chunks(part_size).collect();
            let rows = Csr::group_parts(ROWS, &parts, |part, sorter| {
                part.iter().for_each(|&(row, item)| sorter.add(row, item))
            });
            assert_eq!(rows.len(), ROWS);
            assert!(rows.entries().map(|(row, &item)| (row, item)).eq(sorted.iter().copied()));
        }
    }
}
