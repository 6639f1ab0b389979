//! Finds the nearest neighbours of points, in parallel, and with memory in proportion to the points.

use rayon::prelude::*;

use super::approximate::{self, Recall};
use super::exact;
use super::tiles::Points;
use crate::cancellation::Cancellation;
use crate::options::KnnSearch;

/// Returns the `count` nearest neighbours of each point in turn, the nearest first, and the recall of an approximate
/// search. There must be more points than that.
pub fn nearest_neighbours(
    all: Points,
    count: usize,
    search: KnnSearch,
    cancellation: &Cancellation,
) -> (Vec<u32>, Option<Recall>) {
    let mut sorted = Vec::from_iter(0..all.len() as u32);
    sorted.par_sort_by(|&a, &b| all.of(a).partial_cmp(all.of(b)).expect("the coordinates are finite"));
    // Among identical points the earlier ones are nearer, so only the first few can be anybody's neighbours. Comparing
    // all of them with each other would take quadratic time.
    let identical = || sorted.chunk_by(|&a, &b| all.of(a) == all.of(b));
    let searched = Vec::from_iter(identical().flat_map(|copies| copies.iter().take(count + 1).copied()));
    let (found, recall) = match search {
        KnnSearch::Exact => (exact::search(all, searched, count, cancellation), None),
        KnnSearch::Approximate => {
            let (found, recall) = approximate::search(all, &searched, count, cancellation);
            (found, Some(recall))
        }
    };
    let mut neighbours = vec![0; all.len() * count];
    for copies in identical() {
        for &later in copies.iter().skip(count + 1) {
            neighbours[later as usize * count..][..count].copy_from_slice(&copies[..count]);
        }
    }
    for (&point, nearest) in found.iter().flat_map(|batch| batch.points.iter().zip(batch.nearest.chunks(count))) {
        for (slot, candidate) in neighbours[point as usize * count..].iter_mut().zip(nearest) {
            *slot = candidate.1;
        }
    }
    (neighbours, recall)
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng};

    use super::*;

    fn search(coordinates: &[f32], dimensions: usize, count: usize, how: KnnSearch) -> (Vec<u32>, Option<Recall>) {
        nearest_neighbours(Points { coordinates, dimensions }, count, how, &Cancellation::default())
    }

    #[test]
    fn the_approximate_search_finds_what_it_says_in_any_kind_of_cloud() {
        let mut rng = rand_chacha::ChaCha8Rng::seed_from_u64(1);
        // The last cases have many identical points, and more neighbours than a cell has points.
        let cases =
            [(2, 1, 1, 1, 9), (6000, 24, 10, 1, 999), (6000, 24, 10, 600, 30), (6000, 4, 5, 5, 1), (90, 8, 60, 9, 5)];
        for (points, dimensions, count, groups, spread) in cases {
            let centres = Vec::from_iter((0..groups * dimensions).map(|_| rng.random_range(-99i16..99)));
            let noisy = centres.iter().cycle().map(|centre| f32::from(centre + rng.random_range(-spread..=spread)));
            let values = Vec::from_iter(noisy.take(points * dimensions));
            let (exact, _) = search(&values, dimensions, count, KnnSearch::Exact);
            let on_threads = |threads| {
                let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
                pool.install(|| search(&values, dimensions, count, KnnSearch::Approximate))
            };
            let (found, recall) = on_threads(1);
            assert_eq!((found.clone(), recall), on_threads(5));
            let lists = found.chunks(count).zip(exact.chunks(count));
            let hits: usize = lists.map(|(found, exact)| exact.iter().filter(|it| found.contains(it)).count()).sum();
            let (stated, real) = (recall.unwrap().fraction, hits as f64 / exact.len() as f64);
            assert!(stated >= 0.987 && real >= 0.98 && (stated - real).abs() < 0.006, "{stated} and {real}");
        }
    }

    #[test]
    fn the_exact_neighbours_are_those_of_a_plain_search_even_among_ties() {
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
                search(&values, dimensions, count, KnnSearch::Exact).0,
                Vec::from_iter((0..points).flat_map(plainly))
            );
        }
    }
}
