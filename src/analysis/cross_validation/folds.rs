//! [`Folds`] divides paths at random into folds for cross-validation.

use rand_distr::{Binomial, Distribution};

use crate::analysis::bootstrap::resample::other_than_count;
use crate::analysis::random::{Purpose, generator};
use crate::error::{Error, Result};
use crate::network::{Diagnostics, RawNetwork, settle};
use crate::options::{OptionId, Options};
use crate::run::LoadedInput;
use crate::search::Seed;

pub const FOLDS: usize = 10;

pub type PerFold = [f64; FOLDS];

pub struct Folds {
    /// The input, with its rows filtered and its node ids matched between files.
    pub loaded_input: LoadedInput,
    /// For each path of each raw network in turn, how many of its occurrences are in each fold.
    counts: Vec<PerFold>,
}

pub struct Path<'a> {
    /// The index of the raw network that the path belongs to, which is also the index of its layer.
    pub raw: usize,
    pub nodes: &'a [u64],
    pub counts: &'a PerFold,
}

impl Folds {
    /// `asked_by` is the option whose value `auto` needs the folds. Errors name it.
    pub fn new(loaded_input: &LoadedInput, options: &Options, asked_by: OptionId) -> Result<Self> {
        let refuse = |problem: String| Err(Error::Options(format!("{} {problem}", asked_by.with("auto"))));
        let mut loaded_input = loaded_input.clone();
        settle(&mut loaded_input.raw_networks, &options.for_assembly(), &mut Diagnostics::default())?;
        for raw in &loaded_input.raw_networks {
            if !raw.has_paths() {
                return refuse(format!("needs paths, but {} has none", raw.source));
            }
            if let Some(weight) = other_than_count(raw, options) {
                return refuse(format!(
                    "needs integer path counts to divide among the folds, but {} has the weight {weight}",
                    raw.source
                ));
            }
        }
        let mut rng = generator(Seed(options.seed), Purpose::PathFolds);
        let deal = |count: f64| {
            let mut left = count as u64;
            std::array::from_fn(|fold| {
                let share = Binomial::new(left, 1.0 / (FOLDS - fold) as f64).expect("the share is a probability");
                let dealt = share.sample(&mut rng);
                left -= dealt;
                dealt as f64
            })
        };
        let counts =
            loaded_input.raw_networks.iter().flat_map(|raw| raw.paths.weights.iter().copied()).map(deal).collect();
        let folds = Self { loaded_input, counts };
        if folds.steps().contains(&0.0) {
            return refuse(format!("needs paths in each of its {FOLDS} folds, but the input has too few"));
        }
        Ok(folds)
    }

    pub fn paths(&self) -> impl Iterator<Item = Path<'_>> {
        let raw_networks = self.loaded_input.raw_networks.iter().enumerate();
        let paths = raw_networks.flat_map(|(index, raw)| raw.paths.nodes.iter().map(move |nodes| (index, nodes)));
        paths.zip(&self.counts).map(|((raw, nodes), counts)| Path { raw, nodes, counts })
    }

    /// The number of steps in each fold.
    pub fn steps(&self) -> PerFold {
        std::array::from_fn(|fold| {
            self.paths().map(|path| path.counts[fold] * (path.nodes.len() as f64 - 1.0).max(0.0)).sum()
        })
    }

    /// The paths of all folds but one.
    pub fn without(&self, fold: usize) -> Vec<RawNetwork> {
        let mut raw_networks = self.loaded_input.raw_networks.clone();
        for (weight, counts) in raw_networks.iter_mut().flat_map(|raw| &mut raw.paths.weights).zip(&self.counts) {
            *weight -= counts[fold];
        }
        raw_networks
    }
}
