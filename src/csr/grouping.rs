//! Sorts `(row, item)` pairs into the rows of a [`Csr`], by a stable counting sort.
//!
//! With many rows, that sort would miss the cache for each pair, and each thread would need a count for every row. So the
//! pairs are first sorted into a few hundred *buckets* of consecutive rows, and each bucket is then sorted by itself.

use rayon::prelude::*;

use super::{Csr, PARALLEL_ITEMS, scaled, tabulate};

/// With fewer rows than this, the ends of all rows fit in a core's own cache.
const CACHED_ROWS: usize = 16_000;
/// There are at most this many buckets, unless the place of a row in its bucket would then not fit in 16 bits.
const BUCKETS: usize = 256;
const PAIRS_PER_BATCH: usize = 128;

/// The number of a row, and an item for it.
type Pair<T> = (u32, T);

/// The number of parts into which this many pairs are best divided for [`Csr::group_parts`].
pub fn grouping_parts(pairs: usize) -> usize {
    match pairs / PARALLEL_ITEMS {
        // Asking for the number of threads starts rayon's global pool, which a small task should not do.
        0 | 1 => 1,
        parts => parts.min(2 * rayon::current_num_threads() - 1),
    }
}

/// Receives the pairs of one part, and passes them on in batches.
pub struct Sorter<'a, T> {
    batch: [Pair<T>; PAIRS_PER_BATCH],
    len: usize,
    handle: &'a mut dyn FnMut(&[Pair<T>]),
}

impl<T: Copy + Default> Sorter<'_, T> {
    #[inline(always)]
    pub fn add(&mut self, row: u32, item: T) {
        self.batch[self.len] = (row, item);
        self.len += 1;
        if self.len == PAIRS_PER_BATCH {
            (self.handle)(&self.batch);
            self.len = 0;
        }
    }

    fn run(list_pairs: impl FnOnce(&mut Sorter<T>), mut handle: impl FnMut(&[Pair<T>])) {
        let mut sorter = Sorter { batch: [(0, T::default()); PAIRS_PER_BATCH], len: 0, handle: &mut handle };
        list_pairs(&mut sorter);
        (sorter.handle)(&sorter.batch[..sorter.len]);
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
    /// one after the other. `list_pairs` is called twice for each part, and this panics if the second call gives a bucket
    /// more pairs than the first.
    pub fn group_parts<P: Sync>(rows: usize, parts: &[P], list_pairs: impl Fn(&P, &mut Sorter<T>) + Sync) -> Self {
        let shift = rows.div_ceil(BUCKETS).next_power_of_two().ilog2().min(u16::BITS);
        let buckets = rows.div_ceil(1 << shift);
        let count = |part: &P| {
            let mut counts = vec![0; buckets];
            let add = |batch: &[Pair<T>]| batch.iter().for_each(|&(row, _)| counts[row as usize >> shift] += 1);
            Sorter::run(|sorter| list_pairs(part, sorter), add);
            counts
        };
        let counts: Vec<Vec<usize>> = parts.par_iter().with_max_len(1).map(count).collect();
        let sizes =
            Vec::from_iter((0..buckets).map(|bucket| counts.iter().map(|counts| counts[bucket]).sum::<usize>()));
        let len = sizes.iter().sum();
        // The page faults of new memory are slow enough that even filling it is worth doing in parallel.
        let (mut items, mut places) = (tabulate(len, |_| T::default()), vec![0_u16; len]);
        let mut rest = Slots { items: &mut items, places: &mut places };
        let mut slots = Vec::from_iter(parts.iter().map(|_| Vec::with_capacity(buckets)));
        for bucket in 0..buckets {
            slots.iter_mut().zip(&counts).for_each(|(slots, counts)| slots.push((0, rest.take(counts[bucket]))));
        }
        parts.par_iter().zip(slots).with_max_len(1).for_each(|(part, mut slots)| {
            let scatter = |batch: &[Pair<T>]| {
                for &(row, item) in batch {
                    let (next, Slots { items, places }) = &mut slots[row as usize >> shift];
                    (items[*next], places[*next]) = (item, (row & ((1 << shift) - 1)) as u16);
                    *next += 1;
                }
            };
            Sorter::run(|sorter| list_pairs(part, sorter), scatter);
        });
        let mut offsets = vec![0; rows + 1];
        let (mut rest, mut start) = (Slots { items: &mut items, places: &mut places }, 0);
        let bucket = |(ends, size)| {
            start += size;
            (rest.take(size), start - size, ends)
        };
        let buckets = Vec::from_iter(offsets[1..].chunks_mut(1 << shift).zip(sizes).map(bucket));
        let buckets = buckets.into_par_iter().with_min_len(1 + PARALLEL_ITEMS * BUCKETS / (len + rows + 1));
        buckets.for_each_init(Vec::new, |buffer, (slots, start, ends)| slots.sort(start, ends, buffer));
        Self { offsets, items }
    }

    /// Does the same as [`Self::group`] in parallel, for one pair for each of the numbers below `count`.
    pub fn group_numbered(rows: usize, count: usize, pair: impl Fn(usize) -> (u32, T) + Sync) -> Self {
        let parts = grouping_parts(count);
        if parts == 1 {
            return Self::group(rows, || (0..count).map(&pair));
        }
        let ranges: Vec<_> =
            (0..parts).map(|part| scaled(count, part, parts)..scaled(count, part + 1, parts)).collect();
        Self::group_parts(rows, &ranges, |range, sorter| {
            range.clone().map(&pair).for_each(|(row, item)| sorter.add(row, item))
        })
    }
}

/// Room for some items, and for the place of each one's row in its bucket.
struct Slots<'a, T> {
    items: &'a mut [T],
    places: &'a mut [u16],
}

impl<T: Copy> Slots<'_, T> {
    fn take(&mut self, count: usize) -> Self {
        let both = self.items.split_off_mut(..count).zip(self.places.split_off_mut(..count));
        both.map(|(items, places)| Self { items, places }).expect("the slots were counted")
    }

    /// Sorts a bucket whose items begin at `start`, and records where its rows end. Those `ends` must be zero.
    fn sort(self, start: usize, ends: &mut [usize], buffer: &mut Vec<T>) {
        self.places.iter().for_each(|&place| ends[usize::from(place)] += 1);
        let mut next = start;
        for end in &mut *ends {
            next += std::mem::replace(end, next);
        }
        buffer.clear();
        buffer.extend_from_slice(self.items);
        for (&item, &place) in buffer.iter().zip(&*self.places) {
            let end = &mut ends[usize::from(place)];
            self.items[*end - start] = item;
            *end += 1;
        }
    }
}

impl Csr<u32> {
    /// Lists the members of each group in increasing order, given the group of each member.
    pub fn members(group_of: &[u32], groups: usize) -> Self {
        Self::group_numbered(groups, group_of.len(), |member| (group_of[member], member as u32))
    }
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::AtomicU32;
    use std::sync::atomic::Ordering::Relaxed;

    use super::*;

    #[test]
    #[should_panic(expected = "index out of bounds")]
    fn a_part_cannot_write_into_the_slots_of_another() {
        let calls = [(); 2].map(|()| AtomicU32::new(0));
        Csr::group_parts(2, &calls, |calls, sorter| sorter.add(calls.fetch_add(1, Relaxed), 0));
    }

    #[test]
    fn any_division_into_parts_gives_the_rows_of_a_stable_sort() {
        const ROWS: usize = 300 * 256;
        let pairs: Vec<(u32, u32)> = (0..5000).map(|item| (item * item % 283 * 255, item)).collect();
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
