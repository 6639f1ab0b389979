//! Finds the exact nearest neighbours of points.
//!
//! The points are sorted along their widest axis. Each batch of points is compared with the others outwards from its
//! own place, until that axis alone shows that the rest are too far away. In few dimensions this skips most pairs, and
//! in many it skips none.

use rayon::prelude::*;

use super::tiles::{Found, NOBODY, Points, TILE, Tiles};
use crate::cancellation::Cancellation;

/// The points of a batch use each tile while it is in the cache.
const BATCH: usize = 4 * TILE;

pub fn search(all: Points, mut points: Vec<u32>, count: usize, cancellation: &Cancellation) -> Vec<Found> {
    let variance = |axis: usize| {
        let values = all.coordinates[axis..].iter().step_by(all.dimensions).map(|&value| f64::from(value));
        let mean = values.clone().sum::<f64>() / all.len() as f64;
        values.map(|value| (value - mean) * (value - mean)).sum::<f64>()
    };
    let variances: Vec<f64> = (0..all.dimensions).into_par_iter().map(variance).collect();
    let axis = (0..all.dimensions).max_by(|&a, &b| variances[a].total_cmp(&variances[b])).unwrap_or(0);
    points.par_sort_by(|&a, &b| all.of(a)[axis].total_cmp(&all.of(b)[axis]));
    let positions = Vec::from_iter(points.iter().map(|&point| all.of(point)[axis]));
    let tiles = Tiles::new(all, points);
    let firsts = (0..positions.len()).into_par_iter().step_by(BATCH).filter(|_| !cancellation.is_requested());
    firsts.map(|first| search_batch(all, &tiles, &positions, first, count)).collect()
}

/// Finds the neighbours of the batch that starts at the place `first`.
fn search_batch(all: Points, tiles: &Tiles, positions: &[f32], first: usize, count: usize) -> Found {
    let last = (first + BATCH).min(positions.len()) - 1;
    let points = tiles.points[first..=last].to_vec();
    let own = Vec::from_iter(points.iter().map(|&point| all.of(point)));
    let mut nearest = vec![NOBODY; points.len() * count];
    // The tiles from `below` up to but not including `above` have been compared.
    let (mut below, mut above) = (first / TILE, first / TILE);
    while below > 0 || above < tiles.len() {
        let gap_below = if below > 0 { positions[first] - positions[below * TILE - 1] } else { f32::INFINITY };
        let gap_above = if above < tiles.len() { positions[above * TILE] - positions[last] } else { f32::INFINITY };
        let gap = gap_below.min(gap_above).max(0.0);
        if nearest.chunks(count).all(|nearest| nearest[count - 1].0 < gap * gap) {
            break;
        }
        let tile = if gap_below < gap_above { below - 1 } else { above };
        (below, above) = (below.min(tile), above.max(tile + 1));
        tiles.measure(
            tile,
            &own,
            #[inline(always)]
            |at, distances| tiles.admit(tile, distances, points[at], &mut nearest[at * count..][..count]),
        );
    }
    Found { points, nearest }
}
