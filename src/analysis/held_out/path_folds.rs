//! [`PathFolds`] deals paths at random into folds, for predicting the steps of unseen paths.

use rand_distr::{Binomial, Distribution};

use super::data::Data;
use super::folds::{FOLDS, Folds};
use crate::analysis::random::{Purpose, generator};
use crate::error::{Error, Result};
use crate::message::{Message, OptionId, file, message};
use crate::raw::RawNetwork;

pub type PerFold = [f64; FOLDS];

pub struct PathFolds<'a> {
    data: &'a Data,
    /// For each path of each raw network in turn, how many of its occurrences are in each fold.
    counts: Vec<PerFold>,
    /// The number of steps in each fold.
    pub steps: PerFold,
}

pub struct Path<'a> {
    pub layer: u64,
    pub nodes: &'a [u64],
    pub counts: &'a PerFold,
}

impl<'a> PathFolds<'a> {
    /// `asked_by` is the option whose value `auto` needs the folds. Errors name it.
    pub fn new(data: &'a Data, asked_by: OptionId) -> Result<Self> {
        let refuse = |problem: Message| Err(Error::of_options(message!("{} {}", asked_by.with("auto"), problem)));
        for raw in data.networks() {
            if !raw.has_paths() {
                return refuse(message!("needs paths, but {} has none", file(&raw.source)));
            }
            if let Some(weight) = raw.paths.weights.iter().find(|weight| weight.fract() > 0.0) {
                return refuse(message!(
                    "needs integer path counts to divide among the folds, but {} has the weight {}",
                    file(&raw.source),
                    weight
                ));
            }
        }
        let mut rng = generator(data.seed, Purpose::PathFolds);
        let deal = |count: f64| {
            let mut left = count as u64;
            std::array::from_fn(|fold| {
                let fraction = Binomial::new(left, 1.0 / (FOLDS - fold) as f64).expect("the fraction is a probability");
                let dealt = fraction.sample(&mut rng);
                left -= dealt;
                dealt as f64
            })
        };
        let counts = data.networks().iter().flat_map(|raw| raw.paths.weights.iter().copied()).map(deal).collect();
        let mut folds = Self { data, counts, steps: [0.0; FOLDS] };
        folds.steps = std::array::from_fn(|fold| {
            folds.paths().map(|path| path.counts[fold] * (path.nodes.len() as f64 - 1.0).max(0.0)).sum()
        });
        if folds.steps.contains(&0.0) {
            return refuse(format!("needs paths in each of its {FOLDS} folds, but the input has too few").into());
        }
        Ok(folds)
    }

    pub fn paths(&self) -> impl Iterator<Item = Path<'_>> {
        let raw_networks = self.data.networks().iter().enumerate();
        let paths = raw_networks.flat_map(|(index, raw)| raw.paths.iter().map(move |path| (index, path)));
        paths.zip(&self.counts).map(|((network, path), counts)| Path {
            layer: path.layer.unwrap_or(self.data.layer_of(network)),
            nodes: path.nodes,
            counts,
        })
    }
}

impl Folds for PathFolds<'_> {
    fn data(&self) -> &Data {
        self.data
    }

    fn without(&self, fold: usize) -> Vec<RawNetwork> {
        let mut networks = self.data.networks().to_vec();
        for (weight, counts) in networks.iter_mut().flat_map(|raw| &mut raw.paths.weights).zip(&self.counts) {
            *weight -= counts[fold];
        }
        networks
    }
}
