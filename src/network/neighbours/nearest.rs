//! Finds the exact nearest neighbours of points, in parallel, and with memory in proportion to the points.
//!
//! The points are sorted along their widest axis. Each batch of points is compared with the others outwards from its
//! own place, until that axis alone shows that the rest are too far away. In few dimensions this skips most pairs. In
//! many it skips none, so the points are laid out for vector instructions.

use rayon::prelude::*;

use crate::cancellation::Cancellation;
use crate::vectorized::vectorized;

/// The points in a tile, which stores their coordinates axis by axis.
const TILE: usize = 16;
/// This many points are compared with a tile at once, which fills the processor's vector registers.
const GROUP: usize = 4;
/// The points of a batch use each tile while it is in the cache.
const BATCH: usize = 4 * TILE;

/// A squared distance and the index of a point. Of two points at the same distance, the earlier is nearer.
type Candidate = (f32, u32);
const NOBODY: Candidate = (f32::INFINITY, u32::MAX);

/// Returns the `count` nearest neighbours of each point in turn, the nearest first. There must be more points than
/// that.
pub fn nearest_neighbours(
    coordinates: &[f32],
    dimensions: usize,
    count: usize,
    cancellation: &Cancellation,
) -> Vec<u32> {
    let point = |index: &u32| &coordinates[*index as usize * dimensions..][..dimensions];
    let mut all = Vec::from_iter(0..(coordinates.len() / dimensions) as u32);
    all.par_sort_by(|a, b| point(a).partial_cmp(point(b)).expect("the coordinates are finite"));
    // Among identical points the earlier ones are nearer, so only the first few can be anybody's neighbours. Comparing
    // all of them with each other would take quadratic time.
    let identical = Vec::from_iter(all.chunk_by(|a, b| point(a) == point(b)));
    let searched = identical.iter().flat_map(|copies| copies.iter().take(count + 1).copied());
    let points = SortedPoints::new(coordinates, dimensions, searched.collect());
    let search = |batch: usize| {
        if cancellation.is_requested() {
            return Vec::new();
        }
        vectorized(
            #[inline(always)]
            || points.search(batch * BATCH, count),
        )
    };
    let found: Vec<Vec<Candidate>> = (0..points.order.len().div_ceil(BATCH)).into_par_iter().map(search).collect();
    let mut neighbours = vec![0; all.len() * count];
    for copies in identical {
        for &later in copies.iter().skip(count + 1) {
            neighbours[later as usize * count..][..count].copy_from_slice(&copies[..count]);
        }
    }
    for (&point, nearest) in points.order.iter().zip(found.iter().flat_map(|batch| batch.chunks(count))) {
        for (slot, candidate) in neighbours[point as usize * count..].iter_mut().zip(nearest) {
            *slot = candidate.1;
        }
    }
    neighbours
}

struct SortedPoints {
    dimensions: usize,
    /// The axis along which the points are sorted, and the index of the point at each place.
    axis: usize,
    order: Vec<u32>,
    /// Each tile has one entry for each axis. The last tile is filled up with zeros.
    tiles: Vec<[f32; TILE]>,
}

impl SortedPoints {
    /// Takes the points whose indices are in `order`.
    fn new(coordinates: &[f32], dimensions: usize, mut order: Vec<u32>) -> Self {
        let points = coordinates.len() / dimensions;
        let variance = |axis: usize| {
            let values = coordinates[axis..].iter().step_by(dimensions).map(|&value| f64::from(value));
            let mean = values.clone().sum::<f64>() / points as f64;
            values.map(|value| (value - mean) * (value - mean)).sum::<f64>()
        };
        let variances: Vec<f64> = (0..dimensions).into_par_iter().map(variance).collect();
        let axis = (0..dimensions).max_by(|&a, &b| variances[a].total_cmp(&variances[b])).unwrap_or(0);
        let coordinate = |point: u32, axis: usize| coordinates[point as usize * dimensions + axis];
        order.par_sort_by(|&a, &b| coordinate(a, axis).total_cmp(&coordinate(b, axis)));
        let mut tiles = vec![[0.0; TILE]; order.len().div_ceil(TILE) * dimensions];
        for (place, &point) in order.iter().enumerate() {
            (0..dimensions)
                .for_each(|axis| tiles[place / TILE * dimensions + axis][place % TILE] = coordinate(point, axis));
        }
        Self { dimensions, axis, order, tiles }
    }

    #[inline(always)]
    fn tile(&self, tile: usize) -> &[[f32; TILE]] {
        &self.tiles[tile * self.dimensions..][..self.dimensions]
    }

    #[inline(always)]
    fn position(&self, place: usize) -> f32 {
        self.tile(place / TILE)[self.axis][place % TILE]
    }

    /// Finds the neighbours of the batch that starts at the place `first`.
    #[inline(always)]
    fn search(&self, first: usize, count: usize) -> Vec<Candidate> {
        let (last, tile_count) = ((first + BATCH).min(self.order.len()) - 1, self.order.len().div_ceil(TILE));
        let mut nearest = vec![NOBODY; (last + 1 - first) * count];
        // The tiles from `below` up to but not including `above` have been compared.
        let (mut below, mut above) = (first / TILE, first / TILE);
        while below > 0 || above < tile_count {
            let gap_below =
                if below > 0 { self.position(first) - self.position(below * TILE - 1) } else { f32::INFINITY };
            let gap_above =
                if above < tile_count { self.position(above * TILE) - self.position(last) } else { f32::INFINITY };
            let gap = gap_below.min(gap_above).max(0.0);
            if nearest.chunks(count).all(|nearest| nearest[count - 1].0 < gap * gap) {
                break;
            }
            let tile = if gap_below < gap_above { below - 1 } else { above };
            (below, above) = (below.min(tile), above.max(tile + 1));
            for (group, nearest) in (first..).step_by(GROUP).zip(nearest.chunks_mut(GROUP * count)) {
                let distances = squared_distances(self.tile(group / TILE), group % TILE, self.tile(tile));
                for ((place, distances), nearest) in (group..).zip(&distances).zip(nearest.chunks_mut(count)) {
                    let farthest = nearest[count - 1].0;
                    if distances.iter().fold(false, |is_near, &distance| is_near | (distance <= farthest)) {
                        self.admit(place, tile, distances, nearest);
                    }
                }
            }
        }
        nearest
    }

    /// Puts the points of a tile among the `nearest` of the point at `place`, where they belong there.
    fn admit(&self, place: usize, tile: usize, distances: &[f32; TILE], nearest: &mut [Candidate]) {
        for (other, &distance) in (tile * TILE..self.order.len()).zip(distances).filter(|&(other, _)| other != place) {
            let candidate = (distance, self.order[other]);
            if candidate < nearest[nearest.len() - 1] {
                let rank = nearest.partition_point(|&known| known < candidate);
                nearest[rank..].rotate_right(1);
                nearest[rank] = candidate;
            }
        }
    }
}

/// The squared distances from the group that starts at index `first` of its `own` tile to every point of the `other`
/// tile. Each is summed in the order of the axes, so it is the same with any vector instructions.
#[inline(always)]
fn squared_distances(own: &[[f32; TILE]], first: usize, other: &[[f32; TILE]]) -> [[f32; TILE]; GROUP] {
    let mut sums = [[0.0; TILE]; GROUP];
    for (own, other) in own.iter().zip(other) {
        for (sums, own) in sums.iter_mut().zip(&own[first..first + GROUP]) {
            for (sum, other) in sums.iter_mut().zip(other) {
                *sum += (own - other) * (own - other);
            }
        }
    }
    sums
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng};

    use super::*;

    #[test]
    fn the_neighbours_are_those_of_a_plain_search_even_among_ties() {
        let mut rng = rand_chacha::ChaCha8Rng::seed_from_u64(1);
        for (points, dimensions, count) in [(2, 1, 1), (17, 3, 16), (65, 1, 3), (900, 1, 4), (500, 2, 5), (333, 20, 10)]
        {
            // Small whole numbers give many equal distances, all of them exact.
            let values: Vec<f32> = (0..points * dimensions).map(|_| f32::from(rng.random_range(-9i8..9))).collect();
            let distance = |a: usize, b: usize| {
                (0..dimensions)
                    .map(|axis| (values[a * dimensions + axis] - values[b * dimensions + axis]).powi(2) as u32)
                    .sum::<u32>()
            };
            let plainly = |point: usize| {
                let mut others: Vec<usize> = (0..points).filter(|&other| other != point).collect();
                others.sort_by_key(|&other| distance(point, other));
                others.into_iter().take(count).map(|other| other as u32)
            };
            assert_eq!(
                nearest_neighbours(&values, dimensions, count, &Cancellation::default()),
                Vec::from_iter((0..points).flat_map(plainly))
            );
        }
    }
}
