//! [`PathFolds`] deals paths at random into folds, for predicting the steps of unseen paths.

use rand_distr::{Binomial, Distribution};

use super::data::Data;
use super::folds::{FOLDS, Folds};
use crate::analysis::random::{Purpose, generator};
use crate::raw::{self, Paths, RawNetwork};

pub type PerFold = [f64; FOLDS];

/// Long paths are dealt in pieces, so that even one path fills all folds. A piece has a hundredth of all steps, but
/// stays within these numbers of steps.
const SHORTEST_PIECE: usize = 10;
pub const LONGEST_PIECE: usize = 100;

pub struct PathFolds<'a> {
    data: &'a Data,
    /// Each piece of a path, with the index of its raw network, and how many of its occurrences are in each fold.
    pieces: Vec<(usize, raw::Path<'a>, PerFold)>,
    /// The number of steps in each fold. If there are few paths, some folds have none.
    pub steps: PerFold,
}

pub struct Path<'a> {
    pub layer: u64,
    pub nodes: &'a [u64],
    pub counts: &'a PerFold,
}

/// Cuts paths into pieces of at most this many `steps`. Each piece starts at the node where the one before it ends.
pub fn pieces(paths: &Paths, steps: usize) -> impl Iterator<Item = raw::Path<'_>> {
    paths.iter().flat_map(move |path| {
        let piece = move |start: usize| raw::Path {
            nodes: &path.nodes[start..path.nodes.len().min(start + steps + 1)],
            ..path
        };
        (0..path.nodes.len().saturating_sub(1)).step_by(steps).map(piece)
    })
}

impl<'a> PathFolds<'a> {
    /// Returns `None` unless the data are paths. A weight that is no whole number is rounded up to a count.
    pub fn new(data: &'a Data) -> Option<Self> {
        let mut rng = generator(data.seed, Purpose::PathFolds);
        let mut deal = |weight: f64| -> PerFold {
            let mut left = weight.ceil() as u64;
            std::array::from_fn(|fold| {
                let fraction = Binomial::new(left, 1.0 / (FOLDS - fold) as f64).expect("the fraction is a probability");
                let dealt = fraction.sample(&mut rng);
                left -= dealt;
                dealt as f64
            })
        };
        let networks = Some(data.networks()).filter(|networks| networks.iter().all(RawNetwork::has_paths))?;
        let length = (data.input.size() / 100).clamp(SHORTEST_PIECE, LONGEST_PIECE);
        let all = networks
            .iter()
            .enumerate()
            .flat_map(|(index, raw)| pieces(&raw.paths, length).map(move |piece| (index, piece)));
        let pieces = Vec::from_iter(all.map(|(index, piece)| (index, piece, deal(piece.weight))));
        let steps = std::array::from_fn(|fold| {
            pieces.iter().map(|(_, piece, counts)| counts[fold] * (piece.nodes.len() - 1) as f64).sum()
        });
        Some(Self { data, pieces, steps })
    }

    pub fn paths(&self) -> impl Iterator<Item = Path<'_>> {
        self.pieces.iter().map(|(network, piece, counts)| Path {
            layer: piece.layer.unwrap_or(self.data.layer_of(*network)),
            nodes: piece.nodes,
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
        networks.iter_mut().for_each(|raw| raw.paths = Paths::default());
        for (network, piece, counts) in &self.pieces {
            let kept = 1.0 - counts[fold] / counts.iter().sum::<f64>();
            networks[*network].paths.push_in_layer(piece.layer, piece.nodes.iter().copied(), kept * piece.weight);
        }
        networks
    }
}
