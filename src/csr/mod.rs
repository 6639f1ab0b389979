//! [`Csr`]: compressed sparse rows, in which every stage stores its lists.

mod grouping;

use std::ops::Range;

use rayon::prelude::*;
use serde::{Deserialize, Serialize};

pub use grouping::{Sorter, grouping_parts};

/// Below this many items, starting parallel tasks costs more than it saves.
pub const PARALLEL_ITEMS: usize = 1 << 14;

/// Lists of varying length, stored in one flat array. No operation's result depends on the number of threads.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Csr<T> {
    offsets: Vec<usize>,
    items: Vec<T>,
}

impl<T> Default for Csr<T> {
    fn default() -> Self {
        Self::with_capacity(0, 0)
    }
}

impl<T> Csr<T> {
    pub fn with_capacity(rows: usize, items: usize) -> Self {
        let mut offsets = Vec::with_capacity(rows + 1);
        offsets.push(0);
        Self { offsets, items: Vec::with_capacity(items) }
    }

    /// `offsets` holds where each row starts, and then where the last one ends.
    pub fn from_parts(offsets: Vec<usize>, mut items: Vec<T>) -> Self {
        items.truncate(offsets[offsets.len() - 1]);
        Self { offsets, items }
    }

    pub fn len(&self) -> usize {
        self.offsets.len() - 1
    }

    pub fn items(&self) -> &[T] {
        &self.items
    }

    #[cfg(feature = "mpi")]
    pub fn items_mut(&mut self) -> &mut [T] {
        &mut self.items
    }

    #[cfg(feature = "mpi")]
    pub fn into_items(self) -> Vec<T> {
        self.items
    }

    #[inline]
    pub fn span(&self, row: usize) -> Range<usize> {
        self.offsets[row]..self.offsets[row + 1]
    }

    #[inline]
    pub fn row(&self, row: usize) -> &[T] {
        &self.items[self.span(row)]
    }

    /// The items of consecutive rows.
    pub fn items_of(&self, rows: Range<usize>) -> &[T] {
        &self.items[self.offsets[rows.start]..self.offsets[rows.end]]
    }

    /// The row that holds the item with this index.
    pub fn row_of(&self, index: usize) -> usize {
        self.offsets.partition_point(|&start| start <= index) - 1
    }

    /// The address at which the start of a row is stored, for prefetching.
    #[inline]
    pub fn offset_of(&self, row: usize) -> *const usize {
        self.offsets.as_ptr().wrapping_add(row)
    }

    pub fn iter(&self) -> impl Iterator<Item = &[T]> {
        (0..self.len()).map(|row| self.row(row))
    }

    /// Every item with the number of its row.
    pub fn entries(&self) -> impl Iterator<Item = (u32, &T)> {
        (0..self.len()).flat_map(|row| self.row(row).iter().map(move |item| (row as u32, item)))
    }

    pub fn push_row(&mut self, items: impl IntoIterator<Item = T>) {
        self.push_with(|row| row.extend(items));
    }

    /// Adds a row of whatever `fill` appends to the items.
    #[inline]
    pub fn push_with(&mut self, fill: impl FnOnce(&mut Vec<T>)) {
        fill(&mut self.items);
        self.offsets.push(self.items.len());
    }

    /// Adds items to the end of one row. This moves the items of all later rows.
    pub fn append_to_row(&mut self, row: usize, items: Vec<T>) {
        let end = self.offsets[row + 1];
        self.offsets[row + 1..].iter_mut().for_each(|offset| *offset += items.len());
        self.items.splice(end..end, items);
    }

    /// Converts every item, and keeps the division into rows.
    pub fn map<U: Send>(&self, convert: impl Fn(&T) -> U + Sync + Send) -> Csr<U>
    where
        T: Sync,
    {
        Csr { offsets: self.offsets.clone(), items: tabulate(self.items.len(), |index| convert(&self.items[index])) }
    }

    /// Removes the rows for which `kept` is false. Those rows must be empty.
    pub fn retain_rows(&mut self, kept: impl Fn(usize) -> bool) {
        let (rows, mut row) = (self.len(), 0..);
        self.offsets.retain(|_| row.next().is_some_and(|row| row == rows || kept(row)));
    }

    /// Divides the rows into at most `parts` consecutive ranges with about the same number of items.
    pub fn balanced_ranges(&self, parts: usize) -> Vec<Range<usize>> {
        balanced_ranges(&self.offsets, parts)
    }

    /// Divides the rows into ranges that are each large enough for a parallel task.
    pub fn tasks(&self) -> Vec<Range<usize>> {
        self.balanced_ranges(1 + self.items.len() / (PARALLEL_ITEMS / 2))
    }
}

impl<T: Copy + Default + Send + Sync> Csr<T> {
    /// Builds the rows in parallel. `fill` must push one row for each index in the range that it is given.
    pub fn build(tasks: Vec<Range<usize>>, fill: impl Fn(Range<usize>, &mut Self) + Sync) -> Self {
        let build_part = |range: Range<usize>| {
            let mut part = Self::with_capacity(range.len(), 0);
            fill(range, &mut part);
            part
        };
        let mut whole = Self::with_capacity(tasks.last().map_or(0, |range| range.end), 0);
        if tasks.len() == 1 || rayon::current_num_threads() == 1 {
            for range in tasks {
                fill(range, &mut whole);
            }
            return whole;
        }
        // Only some tasks run between two appends, so that the unfinished parts never double the memory in use.
        for wave in tasks.chunks((tasks.len() / 16).max(8 * rayon::current_num_threads())) {
            let parts: Vec<Self> = wave.par_iter().with_max_len(1).cloned().map(build_part).collect();
            whole.append(&parts);
        }
        whole
    }

    fn append(&mut self, parts: &[Self]) {
        let start = self.items.len();
        let added = parts.iter().map(|part| part.items.len()).sum();
        self.items.par_extend(rayon::iter::repeat_n(T::default(), added));
        let (mut rest, mut copies) = (&mut self.items[start..], Vec::new());
        for part in parts {
            let base = self.offsets[self.offsets.len() - 1];
            self.offsets.extend(part.offsets[1..].iter().map(|at| base + at));
            copies.push((rest.split_off_mut(..part.items.len()).expect("there is room for all parts"), &part.items));
        }
        run_all(copies, |(copy, items)| copy.copy_from_slice(items));
    }

    /// Lets `edit` rearrange each row. It returns how many of the row's first items to keep.
    pub fn edit_rows(&mut self, edit: impl Fn(&mut [T]) -> usize + Sync) {
        self.edit_numbered_rows(|_, row| edit(row));
    }

    pub fn edit_numbered_rows(&mut self, edit: impl Fn(usize, &mut [T]) -> usize + Sync) {
        let tasks = self.tasks();
        let offsets = &self.offsets;
        let kept: Vec<Vec<usize>> = split_items(&mut self.items, offsets, tasks)
            .into_par_iter()
            .map(|(range, items)| {
                let base = offsets[range.start];
                let span = |row: usize| offsets[row] - base..offsets[row + 1] - base;
                range.map(|row| edit(row, &mut items[span(row)])).collect()
            })
            .collect();
        let mut end = 0;
        for (row, kept) in kept.into_iter().flatten().enumerate() {
            let start = std::mem::replace(&mut self.offsets[row], end);
            if start != end {
                self.items.copy_within(start..start + kept, end);
            }
            end += kept;
        }
        let rows = self.len();
        self.offsets[rows] = end;
        self.items.truncate(end);
        self.items.shrink_to_fit();
    }

    /// Sorts each row by `key`, and merges items with equal keys into the first of them.
    pub fn merge_repeats<K: Ord>(&mut self, key: impl Fn(&T) -> K + Sync, add: impl Fn(&mut T, T) + Sync) {
        self.edit_rows(|row| merge_repeats(row, &key, &add));
    }
}

/// Does [`Csr::merge_repeats`] for a single row, and returns the new length of the row.
pub fn merge_repeats<T: Copy, K: Ord>(row: &mut [T], key: impl Fn(&T) -> K, add: impl Fn(&mut T, T)) -> usize {
    if row.is_sorted_by(|a, b| key(a) < key(b)) {
        return row.len();
    }
    row.sort_by_key(&key);
    let mut last = 0;
    for next in 1..row.len() {
        let item = row[next];
        if key(&item) == key(&row[last]) {
            add(&mut row[last], item);
        } else {
            last += 1;
            row[last] = item;
        }
    }
    last + 1
}

/// Collects `make(0)`, `make(1)` and so on, in parallel if there are many.
pub fn tabulate<T: Send>(len: usize, make: impl Fn(usize) -> T + Sync + Send) -> Vec<T> {
    if len < PARALLEL_ITEMS { (0..len).map(make).collect() } else { (0..len).into_par_iter().map(make).collect() }
}

/// Lets `update` change each item, in parallel if there are many.
pub fn update_each<T: Send>(items: &mut [T], update: impl Fn(&mut T) + Sync + Send) {
    if items.len() < PARALLEL_ITEMS {
        items.iter_mut().for_each(update)
    } else {
        items.par_iter_mut().with_min_len(PARALLEL_ITEMS / 2).for_each(update)
    }
}

/// Adds up a `term` for each item, in parallel if there are many. The rounding does not depend on the number of
/// threads.
pub fn sum_in_parallel<T: Sync>(items: &[T], term: impl Fn(&T) -> f64 + Sync) -> f64 {
    let sum = |items: &[T]| items.iter().map(&term).sum::<f64>();
    if items.len() <= PARALLEL_ITEMS {
        return sum(items);
    }
    items.par_chunks(PARALLEL_ITEMS).map(sum).collect::<Vec<_>>().into_iter().sum()
}

fn run_all<P: Send>(parts: Vec<P>, run: impl Fn(P) + Sync + Send) {
    if parts.len() == 1 { parts.into_iter().for_each(run) } else { parts.into_par_iter().for_each(run) }
}

/// `count * numerator / denominator`, where the product may be too large for a 32-bit machine.
pub fn scaled(count: usize, numerator: usize, denominator: usize) -> usize {
    (count as u64 * numerator as u64 / denominator as u64) as usize
}

fn balanced_ranges(offsets: &[usize], parts: usize) -> Vec<Range<usize>> {
    let rows = offsets.len() - 1;
    let total = offsets[rows];
    let mut ranges = Vec::with_capacity(parts);
    let mut start = 0;
    for part in 1..parts {
        let end = offsets.partition_point(|&at| at < scaled(total, part, parts));
        if start < end && end < rows {
            ranges.push(start..end);
            start = end;
        }
    }
    ranges.push(start..rows);
    ranges
}

fn split_items<'a, T>(
    mut items: &'a mut [T],
    offsets: &[usize],
    ranges: Vec<Range<usize>>,
) -> Vec<(Range<usize>, &'a mut [T])> {
    let split = |range: Range<usize>| {
        let len = offsets[range.end] - offsets[range.start];
        let (part, rest) = std::mem::take(&mut items).split_at_mut(len);
        items = rest;
        (range, part)
    };
    ranges.into_iter().map(split).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_parallel_sum_counts_every_item_once() {
        let items: Vec<u32> = (1..=200_000).collect();
        assert_eq!(sum_in_parallel(&items, |&item| item.into()), 20_000_100_000.0);
    }

    #[test]
    #[cfg(target_pointer_width = "64")]
    fn rows_hold_more_items_than_32_bits_can_count() {
        const LONG: usize = 3 << 30;
        // These items take no memory.
        let mut rows = Csr::default();
        for _ in 0..3 {
            rows.push_with(|items| items.extend_from_slice(&[(); LONG]));
        }
        assert_eq!(rows.span(2), 2 * LONG..3 * LONG);
        assert_eq!(rows.balanced_ranges(3), [0..1, 1..2, 2..3]);
        rows.edit_rows(|row| row.len() - 1);
        assert_eq!(rows.span(2), 2 * (LONG - 1)..3 * (LONG - 1));
    }
}
