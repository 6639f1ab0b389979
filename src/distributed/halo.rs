//! [`Halo`]: the nodes or modules whose values a process needs, whichever process owns them.

use bytemuck::Pod;

use super::world::World;
use crate::csr::Csr;

pub struct Halo<'w> {
    world: &'w World,
    /// The entries of a halo are sorted by number, so those of one owner are consecutive. This holds where each owner's
    /// entries start.
    starts: Vec<usize>,
    /// For each process, the local indices of this process's entries that are in its halo.
    wanted: Csr<u32>,
}

/// Maps a number to its position in a halo. It is a bit set with running counts, and takes a bit and a half for each
/// possible number.
pub struct Positions<'w> {
    world: &'w World,
    words_per_owner: usize,
    words: Vec<u64>,
    /// The number of set bits before each word.
    before: Vec<u32>,
    /// The number at each position.
    numbers: Vec<u32>,
}

impl Positions<'_> {
    #[inline]
    fn bit(&self, number: u32) -> (usize, u64) {
        let local_index = self.world.local_index(number);
        (self.words_per_owner * self.world.owner(number) + local_index / 64, 1 << (local_index % 64))
    }

    #[inline(always)]
    pub fn of(&self, number: u32) -> u32 {
        let (word, bit) = self.bit(number);
        self.before[word] + (self.words[word] & (bit - 1)).count_ones()
    }

    pub fn number_at(&self, position: u32) -> u32 {
        self.numbers[position as usize]
    }
}

impl<'w> Halo<'w> {
    /// Builds the halo of these `numbers`, which may come in any order and may repeat.
    pub fn new(world: &'w World, numbers: impl Iterator<Item = u32> + Clone) -> (Self, Positions<'w>) {
        let largest_index = numbers.clone().fold(0, |largest, number| largest.max(world.local_index(number) as u32));
        let words_per_owner = largest_index as usize / 64 + 1;
        let words = vec![0; words_per_owner * world.size];
        let mut positions = Positions { world, words_per_owner, words, before: Vec::new(), numbers: Vec::new() };
        numbers.for_each(|number| {
            let (word, bit) = positions.bit(number);
            positions.words[word] |= bit;
        });

        let (mut local_indices, mut starts) = (Vec::new(), vec![0]);
        for words in positions.words.chunks(words_per_owner) {
            for (mut word, first) in words.iter().copied().zip((0..).step_by(64)) {
                positions.before.push(local_indices.len() as u32);
                while word != 0 {
                    local_indices.push(first + word.trailing_zeros());
                    word &= word - 1;
                }
            }
            starts.push(local_indices.len());
        }
        let wanted = world.exchange(|owner| &local_indices[starts[owner]..starts[owner + 1]]);
        for (owner, span) in starts.windows(2).enumerate() {
            for index in &mut local_indices[span[0]..span[1]] {
                *index = world.number_at(owner, *index as usize);
            }
        }
        positions.numbers = local_indices;
        (Self { world, starts, wanted }, positions)
    }

    pub fn len(&self) -> usize {
        self.starts[self.world.size]
    }

    /// Fetches the value for each position of the halo. Each owner computes it by calling `value` with the local index.
    pub fn fetch<T: Pod + Send>(&self, value: impl Fn(usize) -> T + Sync + Send) -> Vec<T> {
        let answers = self.wanted.map(|&local_index| value(local_index as usize));
        self.world.exchange(|other| answers.row(other)).into_items()
    }

    /// Fetches only the values that have changed, each together with its position. Each owner gives the local index and
    /// the new value of its own `changes`, in the order of those indices.
    pub fn fetch_changes(&self, changes: &[(usize, u32)]) -> Vec<(usize, u32)> {
        let changes = self.wanted.iter().enumerate().flat_map(|(other, wanted)| {
            let mut index = 0;
            changes.iter().filter_map(move |&(local_index, value)| {
                index += count_below(&wanted[index..], local_index as u32);
                (wanted.get(index) == Some(&(local_index as u32))).then_some((other, [index as u32, value]))
            })
        });
        let received = self.world.route(changes);
        received
            .entries()
            .map(|(owner, &[index, value])| (self.starts[owner as usize] + index as usize, value))
            .collect()
    }

    /// The reverse of fetching: adds the value at each position to the `sums` of its owner.
    pub fn add_up(&self, values: &[f64], sums: &mut [f64]) {
        let received = self.world.exchange(|owner| &values[self.starts[owner]..self.starts[owner + 1]]);
        for (&local_index, value) in self.wanted.items().iter().zip(received.items()) {
            sums[local_index as usize] += value;
        }
    }
}

/// The number of `sorted` values below `limit`. This searches outwards from the start, and so is fast if there are few.
fn count_below(sorted: &[u32], limit: u32) -> usize {
    let mut end = 1;
    while sorted.get(end - 1).is_some_and(|&value| value < limit) {
        end *= 2;
    }
    sorted[..end.min(sorted.len())].partition_point(|&value| value < limit)
}

/// Fetches the value for each of the `numbers` from its owner.
pub fn look_up<T: Pod + Send>(world: &World, numbers: &[u32], value: impl Fn(usize) -> T + Sync + Send) -> Vec<T> {
    let (halo, positions) = Halo::new(world, numbers.iter().copied());
    let values = halo.fetch(value);
    numbers.iter().map(|&number| values[positions.of(number) as usize]).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_search_from_the_start_counts_the_values_below_any_limit() {
        for len in 0..40 {
            let sorted: Vec<u32> = (0..len).map(|at| 3 * at + 1).collect();
            for limit in 0..125 {
                assert_eq!(count_below(&sorted, limit), sorted.iter().filter(|&&value| value < limit).count());
            }
        }
    }
}
