//! [`ModelChoices`]: the values that cross-validation chooses before a run.

use serde::{Deserialize, Serialize};

use super::markov_order::{require_paths, settle_order};
use super::markov_time;
use super::max_states;
use super::selection::{Candidate, chosen};
use crate::analysis::held_out::data::Data;
use crate::analysis::held_out::path_folds::PathFolds;
use crate::error::Result;
use crate::options::{Options, option};
use crate::run::{LoadedInput, Observer};

#[derive(Clone, Default, Serialize, Deserialize)]
pub struct ModelChoices {
    /// The Markov order that was used, whether given or chosen. This is `None` if the input has no paths.
    pub markov_order: Option<usize>,
    pub candidates: Vec<Candidate>,
    pub time_candidates: Vec<Candidate>,
}

impl ModelChoices {
    /// Cross-validates the order of paths and each option that is set to `auto`, and stores the chosen values in
    /// `options`. Each choice is made under those before it.
    pub fn make(input: &LoadedInput, options: &mut Options, observer: &dyn Observer) -> Result<Self> {
        let (mut candidates, mut time_candidates) = (settle_order(input, options, observer)?, Vec::new());
        if options.is_auto(option::max_states.name) {
            require_paths(&input.raw_networks, option::max_states)?;
            let data = Data::new(input.clone(), options)?;
            let tried =
                PathFolds::new(&data).map_or(Ok(Vec::new()), |it| max_states::candidates(&it, options, observer))?;
            options.max_states = chosen(&tried).map(|states| states as usize);
            candidates.extend(tried);
        }
        if options.is_auto(option::markov_time.name) {
            time_candidates = markov_time::candidates(&Data::new(input.clone(), options)?, options, observer)?;
            options.markov_time = chosen(&time_candidates);
        }
        Ok(Self { markov_order: options.markov_order, candidates, time_candidates })
    }
}
