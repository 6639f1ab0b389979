//! Finds nearly all nearest neighbours of points, by searching only the [`Cells`] near each.
//!
//! A point searches its own cell, and then each other whose border is within some fraction of the distance to its
//! farthest neighbour so far. With a fraction of 1 no neighbour could be missed, but in many dimensions a far smaller
//! *reach* misses few. The exact neighbours of a sample show how far it has to be.

use rayon::prelude::*;

use super::cells::{Cells, sample};
use super::tiles::{Candidate, Found, NOBODY, Points, TILE, Tiles};
use crate::cancellation::Cancellation;

/// The number of points whose exact neighbours are found.
const SAMPLE: usize = 2000;
/// The reach covers this fraction of their neighbours. That is several standard errors above the 0.98 that is promised
/// for all points.
const WANTED_RECALL: f64 = 0.987;
/// The points that are searched together use each tile while it is in the cache.
const BATCH: usize = 256;

/// The fraction of the true neighbours that were found, for a sample of this many points.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Recall {
    pub fraction: f64,
    pub sample: usize,
}

struct Search<'a> {
    all: Points<'a>,
    cells: Cells,
    count: usize,
    cancellation: &'a Cancellation,
}

pub fn search(all: Points, points: &[u32], count: usize, cancellation: &Cancellation) -> (Vec<Found>, Recall) {
    let search = Search { all, cells: Cells::new(all, points, cancellation), count, cancellation };
    let mut cell_of = vec![0; all.len()];
    for (members, cell) in search.cells.members.iter().zip(0..) {
        members.points.iter().for_each(|&point| cell_of[point as usize] = cell);
    }
    let sample = sample(points, SAMPLE);
    let exact: Vec<Candidate> = sample.par_chunks(2 * TILE).flat_map_iter(|some| search.everywhere(some)).collect();
    if cancellation.is_requested() {
        return (Vec::new(), Recall { fraction: 0.0, sample: 0 });
    }
    let reach = search.needed_reach(&sample, &exact, &cell_of);
    let batches = search.cells.members.par_iter().zip(0..search.cells.members.len() as u32).with_max_len(1);
    let batches = batches.flat_map(|(members, cell)| members.points.par_chunks(BATCH).map(move |some| (some, cell)));
    let found: Vec<Found> = batches.map(|(some, cell)| search.around(cell, some, reach)).collect();
    let recall = recall(&found, &sample, &exact, all.len());
    (found, recall)
}

fn recall(found: &[Found], sample: &[u32], exact: &[Candidate], points: usize) -> Recall {
    let (count, mut wanted) = (exact.len() / sample.len(), vec![&exact[..0]; points]);
    sample.iter().zip(exact.chunks(count)).for_each(|(&point, nearest)| wanted[point as usize] = nearest);
    let lists = found.iter().flat_map(|batch| batch.points.iter().zip(batch.nearest.chunks(count)));
    // Both lists are sorted, so a true neighbour is one that is no farther than the last of those.
    let hits = lists.filter_map(|(&point, nearest)| {
        wanted[point as usize].last().map(|last| nearest.partition_point(|candidate| candidate <= last))
    });
    Recall { fraction: hits.sum::<usize>() as f64 / exact.len() as f64, sample: sample.len() }
}

/// The distance from a point to the border between its own cell and another, given the squared distances from the point
/// to their centres, and the distance between those.
#[inline(always)]
fn border(to_own: f32, to_other: f32, between: f32) -> f32 {
    (to_other - to_own) / (2.0 * between).max(f32::MIN_POSITIVE)
}

/// This sums in the same order as [`Tiles::measure`].
fn squared_distance(a: &[f32], b: &[f32]) -> f32 {
    a.iter().zip(b).fold(0.0, |sum, (a, b)| sum + (a - b) * (a - b))
}

impl Search<'_> {
    fn centre(&self, cell: u32) -> &[f32] {
        Points { coordinates: &self.cells.centres, ..self.all }.of(cell)
    }

    /// Compares the `chosen` ones among some points with all the members of a cell.
    fn compare(&self, members: &Tiles, points: &[u32], chosen: &[usize], nearest: &mut [Candidate]) {
        let own = Vec::from_iter(chosen.iter().map(|&at| self.all.of(points[at])));
        for tile in (0..members.len()).take_while(|_| !self.cancellation.is_requested()) {
            members.measure(
                tile,
                &own,
                #[inline(always)]
                |at, distances| {
                    let nearest = &mut nearest[chosen[at] * self.count..][..self.count];
                    members.admit(tile, distances, points[chosen[at]], nearest)
                },
            );
        }
    }

    /// The exact neighbours of some points.
    fn everywhere(&self, points: &[u32]) -> Vec<Candidate> {
        let (mut nearest, all) = (vec![NOBODY; points.len() * self.count], Vec::from_iter(0..points.len()));
        self.cells.members.iter().for_each(|members| self.compare(members, points, &all, &mut nearest));
        nearest
    }

    /// The shortest reach with which the sample finds enough of its `exact` neighbours.
    fn needed_reach(&self, sample: &[u32], exact: &[Candidate], cell_of: &[u32]) -> f32 {
        let reaches = sample.par_iter().zip(exact.par_chunks(self.count)).flat_map_iter(|(&point, nearest)| {
            let (own, point) = (self.centre(cell_of[point as usize]), self.all.of(point));
            let (to_own, farthest) = (squared_distance(point, own), nearest[self.count - 1].0.sqrt());
            nearest.iter().map(move |&(_, neighbour)| {
                let other = self.centre(cell_of[neighbour as usize]);
                let border = border(to_own, squared_distance(point, other), squared_distance(own, other).sqrt());
                if border > 0.0 { border / farthest } else { 0.0 }
            })
        });
        let mut reaches: Vec<f32> = reaches.collect();
        let rank = (WANTED_RECALL * reaches.len() as f64) as usize;
        // A little more makes up for the rounding of this quotient.
        *reaches.select_nth_unstable_by(rank, f32::total_cmp).1 * (1.0 + 4.0 * f32::EPSILON)
    }

    /// Finds the neighbours of some members of a cell.
    fn around(&self, cell: u32, points: &[u32], reach: f32) -> Found {
        let (Cells { centre_tiles, members, .. }, count) = (&self.cells, self.count);
        let mut nearest = vec![NOBODY; points.len() * count];
        self.compare(&members[cell as usize], points, &Vec::from_iter(0..points.len()), &mut nearest);
        let limit = |nearest: &[Candidate], at: usize| match nearest[(at + 1) * count - 1] {
            NOBODY => f32::INFINITY,
            (farthest, _) => reach * farthest.sqrt(),
        };
        let own = Vec::from_iter(points.iter().map(|&point| self.all.of(point)));
        let to_own = Vec::from_iter(own.iter().map(|point| squared_distance(point, self.centre(cell))));
        let limits = Vec::from_iter((0..points.len()).map(|at| limit(&nearest, at)));
        // Each cell that any point may reach, with the distance of its centre, and those points with their borders.
        let mut near = Vec::new();
        for tile in 0..centre_tiles.len() {
            let (mut between, mut reaching) = ([0.0; TILE], [const { Vec::new() }; TILE]);
            centre_tiles.measure(tile, &[self.centre(cell)], |_, distances| between = distances.map(f32::sqrt));
            centre_tiles.measure(
                tile,
                &own,
                #[inline(always)]
                |at, distances| {
                    let borders: [f32; TILE] = std::array::from_fn(|it| border(to_own[at], distances[it], between[it]));
                    if borders.iter().fold(false, |is_near, &border| is_near | (border <= limits[at])) {
                        let within = reaching.iter_mut().zip(borders).filter(|it| it.1 <= limits[at]);
                        within.for_each(|(reaching, border)| reaching.push((at, border)));
                    }
                },
            );
            let others =
                (tile * TILE..members.len()).zip(reaching).filter(|it| it.0 != cell as usize && !it.1.is_empty());
            near.extend(others.map(|(other, reaching)| (between[other % TILE], other, reaching)));
        }
        // The nearest cells come first, since their points shorten the limits most.
        near.sort_by(|a, b| a.0.total_cmp(&b.0));
        for (_, other, reaching) in near {
            let chosen = reaching.into_iter().filter(|&(at, border)| border <= limit(&nearest, at)).map(|it| it.0);
            self.compare(&members[other], points, &Vec::from_iter(chosen), &mut nearest);
        }
        Found { points: points.to_vec(), nearest }
    }
}
