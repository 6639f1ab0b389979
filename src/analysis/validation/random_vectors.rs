//! Draws vectors that resemble the real ones, but have no groups.

use rand::seq::SliceRandom;
use rand::{Rng, RngExt};
use rand_distr::StandardNormal;

use crate::raw::Vectors;

/// A cloud is uniform in at most this many directions, which are found one at a time.
const UNIFORM_DIRECTIONS: usize = 32;
/// In all other directions, a random vector is a mixture of this many real ones, which is nearly normal.
const MIXED_ITEMS: usize = 32;

/// Each coordinate keeps its values, however skewed or discrete they are, but loses its ties to the others.
pub fn shuffled(real: &Vectors, rng: &mut impl Rng) -> Vectors {
    let mut random = real.clone();
    for axis in 0..real.dimensions {
        let mut values = Vec::from_iter(column(&real.values, axis, real.dimensions));
        values.shuffle(rng);
        random.values[axis..].iter_mut().step_by(real.dimensions).zip(values).for_each(|(place, value)| *place = value);
    }
    random
}

/// One cloud with the mean and the covariance of the real vectors. It is uniform in its main directions, because the
/// neighbours in a normal cloud have weaker modules than those in other clouds without groups.
pub fn one_cloud(real: &Vectors, rng: &mut impl Rng) -> Vectors {
    let (items, dimensions) = (real.ids.len(), real.dimensions);
    let mean =
        Vec::from_iter((0..dimensions).map(|axis| column(&real.values, axis, dimensions).sum::<f64>() / items as f64));
    let (mut rest, mut values) = (real.values.clone(), mean.repeat(items));
    rest.chunks_mut(dimensions).for_each(|vector| add(vector, -1.0, &mean));
    for _ in 0..UNIFORM_DIRECTIONS.min(dimensions) {
        let Some(direction) = take_main_direction(&mut rest, dimensions) else { break };
        let half_width = (3.0 / items as f64).sqrt();
        values
            .chunks_mut(dimensions)
            .for_each(|vector| add(vector, rng.random_range(-half_width..half_width), &direction));
    }
    for vector in values.chunks_mut(dimensions) {
        for _ in 0..MIXED_ITEMS {
            let factor = rng.sample::<f64, _>(StandardNormal) / (MIXED_ITEMS as f64).sqrt();
            add(vector, factor, &rest[rng.random_range(0..items) * dimensions..][..dimensions]);
        }
    }
    Vectors { ids: real.ids.clone(), dimensions, values }
}

/// Takes out of centred vectors all that their most variable coordinate explains, and returns the direction of that
/// part. The squared length of the direction is the sum of the squares that were taken out.
fn take_main_direction(rest: &mut [f64], dimensions: usize) -> Option<Vec<f64>> {
    let mut squares = vec![0.0; dimensions];
    for vector in rest.chunks(dimensions) {
        squares.iter_mut().zip(vector).for_each(|(sum, value)| *sum += value * value);
    }
    let axis =
        (0..dimensions).max_by(|&a, &b| squares[a].total_cmp(&squares[b])).filter(|&axis| squares[axis].is_normal())?;
    let factors = Vec::from_iter(column(rest, axis, dimensions).map(|value| value / squares[axis].sqrt()));
    let mut direction = vec![0.0; dimensions];
    rest.chunks(dimensions).zip(&factors).for_each(|(vector, &factor)| add(&mut direction, factor, vector));
    rest.chunks_mut(dimensions).zip(&factors).for_each(|(vector, &factor)| add(vector, -factor, &direction));
    Some(direction)
}

fn column(values: &[f64], axis: usize, dimensions: usize) -> impl Iterator<Item = f64> {
    values[axis..].iter().step_by(dimensions).copied()
}

fn add(sum: &mut [f64], factor: f64, vector: &[f64]) {
    sum.iter_mut().zip(vector).for_each(|(sum, value)| *sum += factor * value);
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::analysis::random::{Purpose, generator};
    use crate::search::Seed;

    #[test]
    fn a_cloud_has_the_covariance_of_two_groups_but_not_their_gap() {
        let item = |index: u64| [10.0 * (index % 2) as f64, 4.0 * (index % 2) as f64 + (index % 3) as f64, 7.0];
        let real = Vectors { ids: (0..6000).collect(), dimensions: 3, values: (0..6000).flat_map(item).collect() };
        let cloud = one_cloud(&real, &mut generator(Seed(1), Purpose::Rewiring));
        let mean = |of: fn(&[f64]) -> f64| cloud.values.chunks(3).map(of).sum::<f64>() / 6000.0;
        assert!((mean(|it| (it[0] - 5.0) * (it[1] - 3.0)) - 10.0).abs() < 0.5);
        assert!((mean(|it| (it[1] - 3.0).powi(2)) - 14.0 / 3.0).abs() < 0.25 && mean(|it| (it[2] - 7.0).abs()) < 1e-9);
        assert!(mean(|it| f64::from((it[0] - 5.0).abs() < 2.0)) > 0.2);
    }
}
