//! [`Folds`]: a division of the data into tenths, and the clustering of the data without each of them.

use super::data::Data;
use crate::analysis::repeat::repeat_all;
use crate::error::Result;
use crate::options::Options;
use crate::raw::RawNetwork;
use crate::run::{Footprint, Observer, Repeated, Run};
use crate::tree::Tree;

pub const FOLDS: usize = 10;
/// Maps are scored on this many folds, or on only one if the input has more than `LARGE_INPUT` links. One fold of a
/// large input is evidence enough.
const SCORED_FOLDS: usize = 3;
const LARGE_INPUT: usize = 100_000;

pub trait Folds: Sync {
    fn data(&self) -> &Data;

    /// The networks that are left when one fold is held out.
    fn without(&self, fold: usize) -> Vec<RawNetwork>;
}

/// The map of the data without one fold.
pub struct TrainedMap {
    pub fold: usize,
    pub run: Run,
    pub tree: Tree,
}

impl TrainedMap {
    /// The bottom module of a state, which is numbered as it was before any lumping.
    pub fn module_of(&self, state: usize) -> u32 {
        self.tree.home[self.run.lump_of(state)]
    }
}

/// For each of the `variants` of the options, clusters the data without each of the first few folds, and returns the
/// scores of those maps. A fold has no score if too little is left without it.
pub fn score_maps<Score: Send>(
    folds: &impl Folds,
    variants: &[Options],
    what: Repeated,
    observer: &dyn Observer,
    score: impl Fn(&TrainedMap) -> Score + Sync,
) -> Result<Vec<Vec<Score>>> {
    let data = folds.data();
    let scored_folds = if data.input.size() > LARGE_INPUT { 1 } else { SCORED_FOLDS };
    let footprint = || Footprint::of_variants(&data.input, variants);
    let scores = repeat_all(what, variants.len() * scored_folds, footprint, observer, |index, quiet| {
        let (options, fold) = (&variants[index / scored_folds], index % scored_folds);
        let clustered = data.cluster(folds.without(fold), options, quiet)?;
        Ok(clustered.map(|(run, tree)| score(&TrainedMap { fold, run, tree })))
    })?;
    let mut scores = scores.into_iter();
    Ok(variants.iter().map(|_| scores.by_ref().take(scored_folds).flatten().collect()).collect())
}
