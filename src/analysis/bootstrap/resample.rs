//! Resamples the input. Each count is redrawn from a Poisson distribution with that count as its mean, which gives
//! other data that the same process could have produced.

use rand_distr::{Distribution, Poisson};

use crate::error::{Error, Result};
use crate::network::{Paths, RawNetwork, Row, rows_of};
use crate::options::{Options, Resample, option};
use crate::search::Seed;

/// Chooses what to resample, and checks that the input allows it.
pub fn method(raw_networks: &[RawNetwork], options: &Options) -> Result<Resample> {
    let has_paths = raw_networks.iter().any(RawNetwork::has_paths);
    let method = options.resample.unwrap_or(if has_paths { Resample::Paths } else { Resample::Links });
    let problem = match (method, has_paths) {
        (Resample::Seeds, _) => None,
        (Resample::Paths, false) => Some(format!(
            "{} needs paths, but the input has only links; use {}",
            option::resample.with("paths"),
            option::resample.with("links")
        )),
        (Resample::Links, true) => {
            Some(format!("the input has paths and no links; use {}", option::resample.with("paths")))
        }
        _ => raw_networks.iter().find_map(|raw| {
            let (source, weight) = (&raw.source, other_than_count(raw, options)?);
            Some(format!(
                "{} needs integer weights, but {source} has the weight {weight}; use {} to vary only the search",
                option::bootstrap,
                option::resample.with("seeds")
            ))
        }),
    };
    problem.map_or(Ok(method), |problem| Err(Error::Options(problem)))
}

/// Finds a weight that is not an integer, among the weights that the options keep.
pub fn other_than_count(raw: &RawNetwork, options: &Options) -> Option<f64> {
    let links = rows_of(&raw.links).map(|row| row.weight);
    let layered = raw.intra.iter().map(|row| row.weight).chain(raw.multilayer.iter().map(|row| row.weight));
    let least = options.weight_threshold.unwrap_or(0.0);
    links
        .chain(layered)
        .chain(raw.paths.weights.iter().copied())
        .find(|&weight| weight >= least && weight.fract() > 0.0)
}

/// Redraws every count. `*Inter` rows are left alone, because they describe how layers are coupled and are not counts.
pub fn redraw(raw: &mut RawNetwork, seed: Seed) {
    let mut rng = seed.rng();
    // The last distribution is reused, because in many networks all links have the same weight.
    let mut latest = (f64::NAN, None);
    let mut draw = |mean: f64| {
        if mean != latest.0 {
            latest = (mean, Poisson::new(mean).ok());
        }
        Some(latest.1.map_or(mean, |poisson| poisson.sample(&mut rng))).filter(|&count| count > 0.0)
    };
    for chunk in &mut raw.links {
        *chunk = redrawn(chunk.rows(), &mut draw);
    }
    raw.intra = redrawn(raw.intra.iter().copied(), &mut draw);
    raw.multilayer = redrawn(raw.multilayer.iter().copied(), &mut draw);
    let mut paths = Paths::default();
    for (nodes, weight) in raw.paths.iter() {
        if let Some(count) = draw(weight) {
            paths.push(nodes.iter().copied(), count);
        }
    }
    raw.paths = paths;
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

    #[test]
    fn a_count_is_the_mean_and_the_variance_of_its_draws() {
        const DRAWS: u64 = 100_000;
        for count in [1.0, 7.0, 900.0] {
            let links = vec![(0..DRAWS).map(|id| Row { ids: [id, 0], weight: count }).collect()];
            let mut raw = RawNetwork { links, ..RawNetwork::default() };
            redraw(&mut raw, Seed(1));
            let moment = |power| raw.weights().map(|weight| weight.powi(power)).sum::<f64>() / DRAWS as f64;
            assert!((moment(1) / count - 1.0).abs() < 0.01);
            assert!(((moment(2) - moment(1).powi(2)) / count - 1.0).abs() < 0.03);
        }
    }
}
