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
    first_words: Vec<usize>,
    words: Vec<u64>,
    /// The number of set bits before each word.
    before: Vec<u32>,
}

impl Positions<'_> {
    #[inline]
    fn bit(&self, number: u32) -> (usize, u64) {
        let local_index = self.world.local_index(number);
        (self.first_words[self.world.owner(number)] + local_index / 64, 1 << (local_index % 64))
    }

    #[inline]
    pub fn of(&self, number: u32) -> u32 {
        let (word, bit) = self.bit(number);
        self.before[word] + (self.words[word] & (bit - 1)).count_ones()
    }
}

impl<'w> Halo<'w> {
    /// Builds the halo of these `numbers`, which may come in any order and may repeat.
    pub fn new(world: &'w World, numbers: impl Iterator<Item = u32> + Clone) -> (Self, Positions<'w>) {
        let mut first_words = vec![0; world.size + 1];
        numbers.clone().for_each(|number| {
            let words = &mut first_words[world.owner(number) + 1];
            *words = (*words).max(world.local_index(number) / 64 + 1);
        });
        for owner in 0..world.size {
            first_words[owner + 1] += first_words[owner];
        }
        let mut positions =
            Positions { world, words: vec![0; first_words[world.size]], first_words, before: Vec::new() };
        numbers.for_each(|number| {
            let (word, bit) = positions.bit(number);
            positions.words[word] |= bit;
        });

        let (mut local_indices, mut starts) = (Vec::new(), vec![0]);
        for span in positions.first_words.windows(2) {
            for (mut word, first) in positions.words[span[0]..span[1]].iter().copied().zip((0..).step_by(64)) {
                positions.before.push(local_indices.len() as u32);
                while word != 0 {
                    local_indices.push(first + word.trailing_zeros());
                    word &= word - 1;
                }
            }
            starts.push(local_indices.len());
        }
        let wanted = world.exchange(|owner| &local_indices[starts[owner]..starts[owner + 1]]);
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

    /// Fetches only the values that have changed, each together with its position.
    pub fn fetch_changes(&self, change: impl Fn(usize) -> Option<u32>) -> Vec<(usize, u32)> {
        let change = &change;
        let changes = self.wanted.iter().enumerate().flat_map(|(other, local_indices)| {
            local_indices
                .iter()
                .zip(0..)
                .filter_map(move |(&local_index, index)| Some((other, [index, change(local_index as usize)?])))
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

/// Fetches the value for each of the `numbers` from its owner.
pub fn look_up<T: Pod + Send>(world: &World, numbers: &[u32], value: impl Fn(usize) -> T + Sync + Send) -> Vec<T> {
    let (halo, positions) = Halo::new(world, numbers.iter().copied());
    let values = halo.fetch(value);
    numbers.iter().map(|&number| values[positions.of(number) as usize]).collect()
}
