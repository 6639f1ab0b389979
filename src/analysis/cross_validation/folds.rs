//! [`Folds`]: paths, dealt out at random for cross-validation.

use rand_distr::{Binomial, Distribution};

use crate::analysis::bootstrap::resample::other_than_count;
use crate::error::{Error, Result};
use crate::network::{Draft, Remarks, settle};
use crate::run::{Material, Options};
use crate::search::Seed;

pub const FOLDS: usize = 10;
/// Folds take their seed from a branch that no trial's number reaches.
const SEED_BRANCH: usize = usize::MAX - 2;

pub type PerFold = [f64; FOLDS];

pub struct Folds {
    /// Its drafts are filtered, and have the same ids.
    pub material: Material,
    /// For each path of each draft in turn, how many of its count are in each fold.
    counts: Vec<PerFold>,
}

pub struct Path<'a> {
    /// The place of its draft, which is its layer's.
    pub draft: usize,
    pub nodes: &'a [u64],
    pub counts: &'a PerFold,
}

impl Folds {
    /// `flag` is the one that asks for them.
    pub fn new(material: &Material, options: &Options, flag: &str) -> Result<Self> {
        let refuse = |problem: String| Err(Error::Options(format!("{flag} auto {problem}")));
        let mut material = material.clone();
        settle(&mut material.drafts, &options.for_assembly(), &mut Remarks::default())?;
        for draft in &material.drafts {
            if !draft.has_paths() {
                return refuse(format!("needs paths, and {} has none", draft.source));
            }
            if let Some(weight) = other_than_count(draft, options) {
                return refuse(format!("deals out the counts of paths, and {} has the weight {weight}", draft.source));
            }
        }
        let mut rng = Seed(options.seed).child(SEED_BRANCH).rng();
        let deal = |count: f64| {
            let mut left = count as u64;
            std::array::from_fn(|fold| {
                let share = Binomial::new(left, 1.0 / (FOLDS - fold) as f64).expect("the share is a probability");
                let dealt = share.sample(&mut rng);
                left -= dealt;
                dealt as f64
            })
        };
        let counts = material.drafts.iter().flat_map(|draft| draft.paths.weights.iter().copied()).map(deal).collect();
        let folds = Self { material, counts };
        if folds.steps().contains(&0.0) {
            return refuse(format!("needs paths in each of {FOLDS} folds, and there are too few"));
        }
        Ok(folds)
    }

    pub fn paths(&self) -> impl Iterator<Item = Path<'_>> {
        let drafts = self.material.drafts.iter().enumerate();
        let paths = drafts.flat_map(|(place, draft)| draft.paths.nodes.iter().map(move |nodes| (place, nodes)));
        paths.zip(&self.counts).map(|((draft, nodes), counts)| Path { draft, nodes, counts })
    }

    /// The number of steps in each fold.
    pub fn steps(&self) -> PerFold {
        std::array::from_fn(|fold| {
            self.paths().map(|path| path.counts[fold] * (path.nodes.len() as f64 - 1.0).max(0.0)).sum()
        })
    }

    /// The paths of all folds but one.
    pub fn without(&self, fold: usize) -> Vec<Draft> {
        let mut drafts = self.material.drafts.clone();
        for (weight, counts) in drafts.iter_mut().flat_map(|draft| &mut draft.paths.weights).zip(&self.counts) {
            *weight -= counts[fold];
        }
        drafts
    }
}
