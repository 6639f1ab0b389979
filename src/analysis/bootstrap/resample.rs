//! Resamples the input, to give other data that the same process could have produced.
//!
//! A count is redrawn from a Poisson distribution with that count as its mean. Other weights say nothing about their
//! own noise, so each is varied by the same fraction. That also goes for the links of an unweighted network, since
//! redrawing them as counts would delete 37% of them.

use rand_distr::{Distribution, Poisson};
use rustc_hash::FxHashSet;

use crate::analysis::held_out::data::Data;
use crate::analysis::held_out::observed::{End, observed_links};
use crate::analysis::random::{Purpose, generator};
use crate::error::{Error, Result};
use crate::links::Row;
use crate::message::message;
use crate::options::{Options, Resample, option};
use crate::raw::RawNetwork;
use crate::run::LoadedInput;
use crate::search::Seed;

/// A weight that is not a count varies by the same fraction as a count of this size does, which is 32%.
const EQUIVALENT_COUNT: f64 = 10.0;
/// Rows without weights are counted events if at least this fraction of them repeat an earlier row.
const MIN_REPEATS: f64 = 0.1;

/// How the weights of a replicate differ from those of the input.
#[derive(Clone, Copy, PartialEq)]
pub enum Noise {
    None,
    OfCounts,
    Relative,
}

/// Chooses the noise, and checks that the input has what the options say to resample.
pub fn noise_for(input: &LoadedInput, options: &Options) -> Result<Noise> {
    let has_paths = input.raw_networks.iter().any(RawNetwork::has_paths);
    match options.resample {
        Some(Resample::Seeds) => Ok(Noise::None),
        Some(Resample::Weights) => Ok(Noise::Relative),
        Some(Resample::Paths) if !has_paths => Err(Error::of_options(message!(
            "{} needs paths, but the input has only links; use {}",
            option::resample.with("paths"),
            option::resample.with("links")
        ))),
        Some(Resample::Links) if has_paths => {
            Err(Error::of_options(message!("the input has paths and no links; use {}", option::resample.with("paths"))))
        }
        _ => Ok(if has_counts(&Data::new(input.clone(), options)?, has_paths) {
            Noise::OfCounts
        } else {
            Noise::Relative
        }),
    }
}

fn has_counts(data: &Data, has_paths: bool) -> bool {
    let is_unweighted = || {
        let distinct: FxHashSet<[End; 2]> = observed_links(data).map(|link| link.ends).collect();
        distinct.len() as f64 > (1.0 - MIN_REPEATS) * data.input.size() as f64
    };
    let all = |holds: fn(f64) -> bool| observed_links(data).all(|link| holds(link.weight));
    all(|weight| weight.fract() == 0.0) && (has_paths || !all(|weight| weight == 1.0) || !is_unweighted())
}

/// Redraws every weight. `*Inter` rows are left alone, because they couple the layers and are not observations.
pub fn redraw(raw: &mut RawNetwork, noise: Noise, seed: Seed) {
    match noise {
        Noise::None => {}
        Noise::OfCounts => {
            let mut rng = generator(seed, Purpose::CountNoise);
            // The last distribution is reused, because in many networks all links have the same weight.
            let mut latest = (f64::NAN, None);
            replace_weights(raw, |mean| {
                if mean != latest.0 {
                    latest = (mean, Poisson::new(mean).ok());
                }
                latest.1.map_or(mean, |poisson| poisson.sample(&mut rng))
            });
        }
        Noise::Relative => {
            let mut rng = generator(seed, Purpose::RelativeNoise);
            let poisson = Poisson::new(EQUIVALENT_COUNT).expect("the mean is positive");
            replace_weights(raw, |weight| weight * poisson.sample(&mut rng) / EQUIVALENT_COUNT);
        }
    }
}

/// Rows whose new weight is not positive are dropped.
fn replace_weights(raw: &mut RawNetwork, mut new_weight: impl FnMut(f64) -> f64) {
    let mut draw = |weight: f64| Some(new_weight(weight)).filter(|&weight| weight > 0.0);
    for chunk in &mut raw.links {
        *chunk = redrawn(chunk.rows(), &mut draw);
    }
    raw.intra = redrawn(raw.intra.iter().copied(), &mut draw);
    raw.multilayer = redrawn(raw.multilayer.iter().copied(), &mut draw);
    for path in std::mem::take(&mut raw.paths).iter() {
        if let Some(count) = draw(path.weight) {
            raw.paths.push_in_layer(path.layer, path.nodes.iter().copied(), count);
        }
    }
}

fn redrawn<const IDS: usize, Collection: FromIterator<Row<IDS>>>(
    rows: impl Iterator<Item = Row<IDS>>,
    mut draw: impl FnMut(f64) -> Option<f64>,
) -> Collection {
    rows.filter_map(|row| Some(Row { weight: draw(row.weight)?, ..row })).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The mean and the variance of a weight under some noise.
    fn moments(weight: f64, noise: Noise) -> (f64, f64) {
        const DRAWS: u64 = 100_000;
        let links = vec![(0..DRAWS).map(|id| Row { ids: [id, 0], weight }).collect()];
        let mut raw = RawNetwork { links, ..RawNetwork::default() };
        redraw(&mut raw, noise, Seed(1));
        let moment = |power| raw.weights().map(|weight| weight.powi(power)).sum::<f64>() / DRAWS as f64;
        (moment(1), moment(2) - moment(1).powi(2))
    }

    #[test]
    fn a_count_is_the_mean_and_the_variance_of_its_draws() {
        for count in [1.0, 7.0, 900.0] {
            let (mean, variance) = moments(count, Noise::OfCounts);
            assert!((mean / count - 1.0).abs() < 0.01 && (variance / count - 1.0).abs() < 0.03);
        }
    }

    #[test]
    fn other_weights_vary_by_the_same_fraction_whatever_their_unit() {
        for weight in [0.001, 1.0, 900.5] {
            let (mean, variance) = moments(weight, Noise::Relative);
            assert!((mean / weight - 1.0).abs() < 0.01 && (variance.sqrt() / weight - 0.316).abs() < 0.01);
        }
    }
}
