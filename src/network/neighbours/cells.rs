//! [`Cells`]: a division of points among the centres that are nearest to them, by a few rounds of k-means.

use rayon::prelude::*;

use super::tiles::{NOBODY, Points, Tiles};
use crate::cancellation::Cancellation;
use crate::csr::{Csr, scaled};

/// There are this many cells, times the square root of the number of points. Measuring the distances to the centres
/// then takes about as long as searching the cells.
const CELLS_FACTOR: usize = 2;
/// The centres are fitted to this many points each, in this many rounds.
const POINTS_PER_CENTRE: usize = 24;
const ROUNDS: usize = 4;
const POINTS_PER_TASK: usize = 64;

pub struct Cells {
    /// The coordinates of the centres, centre by centre, and the same centres in tiles.
    pub centres: Vec<f32>,
    pub centre_tiles: Tiles,
    pub members: Vec<Tiles>,
}

/// About `count` of the points, at even steps.
pub fn sample(points: &[u32], count: usize) -> Vec<u32> {
    let count = count.min(points.len());
    (0..count).map(|at| points[scaled(points.len(), 2 * at + 1, 2 * count)]).collect()
}

impl Cells {
    pub fn new(all: Points, points: &[u32], cancellation: &Cancellation) -> Self {
        let fitted = sample(points, POINTS_PER_CENTRE * CELLS_FACTOR * points.len().isqrt());
        let seeds = sample(&fitted, CELLS_FACTOR * points.len().isqrt());
        let mut centres = Vec::from_iter(seeds.into_iter().flat_map(|point| all.of(point)).copied());
        for _ in 0..ROUNDS {
            let members = divide(all, &fitted, &tiled(&centres, all.dimensions), cancellation);
            let cells = (0..members.len()).into_par_iter().filter(|&cell| !members.row(cell).is_empty());
            centres = cells.flat_map_iter(|cell| mean(all, members.row(cell))).collect();
        }
        let centre_tiles = tiled(&centres, all.dimensions);
        let members = divide(all, points, &centre_tiles, cancellation);
        let members = (0..members.len()).into_par_iter().map(|cell| Tiles::new(all, members.row(cell).to_vec()));
        Self { members: members.collect(), centres, centre_tiles }
    }
}

fn tiled(centres: &[f32], dimensions: usize) -> Tiles {
    let centres = Points { coordinates: centres, dimensions };
    Tiles::new(centres, (0..centres.len() as u32).collect())
}

fn mean(all: Points, points: &[u32]) -> Vec<f32> {
    let mut sums = vec![0.0; all.dimensions];
    for &point in points {
        sums.iter_mut().zip(all.of(point)).for_each(|(sum, &value)| *sum += f64::from(value));
    }
    sums.into_iter().map(|sum| (sum / points.len() as f64) as f32).collect()
}

/// Lists the points that are nearest to each centre.
fn divide(all: Points, points: &[u32], centres: &Tiles, cancellation: &Cancellation) -> Csr<u32> {
    let nearest_centres = |points: &[u32]| {
        let own = Vec::from_iter(points.iter().map(|&point| all.of(point)));
        let mut nearest = vec![[(NOBODY.0, 0)]; points.len()];
        for tile in (0..centres.len()).take_while(|_| !cancellation.is_requested()) {
            centres.measure(
                tile,
                &own,
                #[inline(always)]
                |at, distances| centres.admit(tile, distances, NOBODY.1, &mut nearest[at]),
            );
        }
        nearest.into_iter().map(|[(_, centre)]| centre)
    };
    let cell_of: Vec<u32> = points.par_chunks(POINTS_PER_TASK).flat_map_iter(nearest_centres).collect();
    Csr::group_numbered(centres.points.len(), points.len(), |at| (cell_of[at], points[at]))
}
