//! [`ModelChoices`]: the values that cross-validation chooses before a run, for the options that are set to `auto`.

use serde::{Deserialize, Serialize};

use super::markov_order::{self, HIGHEST_ORDER};
use super::markov_time;
use super::max_states;
use super::selection::Candidate;
use crate::analysis::held_out::data::Data;
use crate::analysis::held_out::path_folds::PathFolds;
use crate::error::Result;
use crate::options::{Options, default, option};
use crate::raw::RawNetwork;
use crate::run::{LoadedInput, Observer};

#[derive(Clone, Default, Serialize, Deserialize)]
pub struct ModelChoices {
    /// The Markov order that was used, whether given or chosen. This is `None` if the input has no paths.
    pub markov_order: Option<usize>,
    pub candidates: Vec<Candidate>,
    pub time_candidates: Vec<Candidate>,
}

impl ModelChoices {
    /// Cross-validates each option that is set to `auto`, and stores the chosen value in `options`. Each choice is made
    /// under those before it.
    pub fn make(input: &LoadedInput, options: &mut Options, observer: &dyn Observer) -> Result<Self> {
        let mut choices = Self::default();
        if !options.auto.is_empty() {
            let data = Data::new(input.clone(), options)?;
            choices.choose_memory(&data, options, observer)?;
            if options.is_auto(option::markov_time.name) {
                choices.time_candidates = markov_time::candidates(&data, options, observer)?;
                options.markov_time = chosen(&choices.time_candidates);
            }
        }
        let has_paths = input.raw_networks.iter().any(RawNetwork::has_paths);
        choices.markov_order = has_paths.then(|| options.markov_order.unwrap_or(default::markov_order));
        Ok(choices)
    }

    fn choose_memory(&mut self, data: &Data, options: &mut Options, observer: &dyn Observer) -> Result<()> {
        if options.is_auto(option::markov_order.name) {
            self.candidates = markov_order::candidates(
                &PathFolds::new(data, option::markov_order)?,
                HIGHEST_ORDER,
                options,
                observer,
            )?;
            options.markov_order = chosen(&self.candidates).map(|order| order as usize);
        }
        if options.is_auto(option::max_states.name) {
            let tried = max_states::candidates(&PathFolds::new(data, option::max_states)?, options, observer)?;
            options.max_states = chosen(&tried).map(|states| states as usize);
            self.candidates.extend(tried);
        }
        Ok(())
    }
}

fn chosen(tried: &[Candidate]) -> Option<f64> {
    tried.iter().find(|one| one.is_chosen).map(|one| one.value)
}
