//! [`Study`]: a run together with the analyses that its options ask for, which are cross-validation before it, and the
//! validation and the bootstrap after it.

use super::bootstrap::replicates::{Replicate, replicates};
use super::bootstrap::resample::{Noise, noise_for};
use super::bootstrap::support::assess;
use super::cross_validation::choices::ModelChoices;
use super::held_out::data::Data;
use super::held_out::observed::links_at_most;
use super::known_groups::{KnownGroups, LevelScore};
use super::unasked::UnaskedTests;
use super::validation::verdict::validate;
use crate::error::{Error, ErrorKind, Result};
use crate::limits::UNASKED_TEST_LINKS;
use crate::map::{CoreCriteria, Map, Support, Validation};
use crate::message::message;
use crate::options::{Options, default, option};
use crate::run::{Input, LoadedInput, Observer, Run, RunResult, Stage};
use crate::warning::Warning;

pub struct Study {
    pub run: Run,
    choices: ModelChoices,
    /// The input that the bootstrap resamples, and the noise that it adds.
    resampling: Option<(LoadedInput, Noise)>,
    /// The input that the map is tested on, if it is to be tested.
    data: Option<Data>,
    known_groups: Option<KnownGroups>,
}

/// What the analyses have found out about a map.
#[derive(Default)]
pub struct AnalysisResults {
    pub choices: ModelChoices,
    /// This is `None` if it was not asked for, or was cancelled.
    pub validation: Option<Validation>,
    /// This is `None` if no replicate has finished.
    pub support: Option<Support>,
    pub replicates: Vec<Replicate>,
    /// This is empty unless known groups were given.
    pub scores: Vec<LevelScore>,
}

impl Study {
    /// Reads and checks the input, and computes the flow. Any error in the input or the options is found here. A small
    /// input is kept for [`Self::unasked_tests`] if the caller `wants_advice`.
    pub fn prepare(input: Input, mut options: Options, wants_advice: bool, observer: &dyn Observer) -> Result<Self> {
        if options.consensus {
            return Err(Error::of_options(message!(
                "{} combines the maps of a scan; to combine those of several seeds, scan over the option seed",
                option::consensus
            )));
        }
        let loaded_input = LoadedInput::read(input, &options, observer)?;
        let choices = ModelChoices::make(&loaded_input, &mut options, observer)?;
        let mut resampling = None;
        if options.bootstrap > 0 {
            if options.no_infomap && loaded_input.start.is_none() {
                return Err(Error::of_options(message!(
                    "{} with {} needs a map to assess; give one with {}",
                    option::bootstrap,
                    option::no_infomap,
                    option::cluster_data
                )));
            }
            resampling =
                Some((loaded_input.clone().with_metadata_by_id(&options)?, noise_for(&loaded_input, &options)?));
        }
        let is_tested =
            options.validate || wants_advice && links_at_most(&loaded_input.raw_networks, UNASKED_TEST_LINKS);
        let kept = is_tested.then(|| loaded_input.clone());
        let run = Run::prepare(loaded_input, options, observer)?.presented()?;
        let is_small = run.unlumped().link_count() <= UNASKED_TEST_LINKS as u64;
        let data = match kept
            .filter(|_| is_small || run.options.validate)
            .map(|input| Data::new(input, &run.options))
            .transpose()?
        {
            Some(data) if is_small && data.input.size() > UNASKED_TEST_LINKS => {
                Some(data.without_repeats(run.options.order()))
            }
            data => data,
        };
        let known_groups = run.options.known_groups.as_ref().map(|name| KnownGroups::of(&run.flow.network, name));
        Ok(Self { known_groups: known_groups.transpose()?, run, choices, resampling, data })
    }

    pub fn search(&self, observer: &dyn Observer) -> Result<(RunResult, AnalysisResults)> {
        let found = self.run.search(observer)?;
        let validation = self.validation(&found.map, observer)?;
        let scores = self.known_groups.as_ref().map(|groups| groups.scores(&found.map)).unwrap_or_default();
        let findings = AnalysisResults {
            choices: self.choices.clone(),
            validation,
            scores,
            ..self.bootstrap(&found.map, observer)?
        };
        observer.begin(Stage::Results);
        Ok((found, findings))
    }

    /// How far the work had come, if it was interrupted.
    pub fn interruption(&self, found: &RunResult, findings: &AnalysisResults) -> Option<String> {
        let options = &self.run.options;
        let of_all = options.expected_trials().map_or(String::new(), |trials| format!(" of {trials}"));
        let trials = found.cut_short.then(|| format!("after {}{of_all} trials", found.trials.len()));
        let is_untested = options.validate && findings.validation.is_none();
        let validation = is_untested.then(|| "before the map was tested against chance".into());
        let (finished, asked) = (findings.replicates.len(), options.bootstrap);
        let replicates = (finished < asked as usize).then(|| format!("after {finished} of {asked} replicates"));
        let unfinished: Vec<String> = [trials, validation, replicates].into_iter().flatten().collect();
        (!unfinished.is_empty()).then(|| format!("interrupted {}", unfinished.join(", and ")))
    }

    pub fn unasked_tests(&self, map: &Map, observer: &dyn Observer) -> Result<UnaskedTests> {
        UnaskedTests::run(self.data.as_ref(), &self.run, map, observer)
    }

    fn validation(&self, map: &Map, observer: &dyn Observer) -> Result<Option<Validation>> {
        let Some(data) = self.data.as_ref().filter(|_| self.run.options.validate) else { return Ok(None) };
        match validate(data, &self.run, map, observer) {
            // The map is still worth keeping.
            Err(error) if error.kind() == ErrorKind::Cancelled => Ok(None),
            validation => validation.map(Some),
        }
    }

    fn bootstrap(&self, map: &Map, observer: &dyn Observer) -> Result<AnalysisResults> {
        let Some((loaded_input, noise)) = &self.resampling else { return Ok(AnalysisResults::default()) };
        let replicates = replicates(&self.run, loaded_input, *noise, observer)?;
        let undivided = replicates.iter().filter(|replicate| replicate.tree.module_count() == 2).count();
        if undivided > 0 && map.top_modules() > 1 {
            observer.warn(Warning::of_run(format!(
                "{undivided} replicates have only one module, which counts as keeping every core together"
            )));
        }
        let confidence = self.run.options.confidence.unwrap_or(default::confidence);
        let criteria = CoreCriteria { confidence, has_relative_noise: *noise == Noise::Relative };
        let support =
            (!replicates.is_empty()).then(|| assess(&map.tree, &self.run.flow.state_flow, &replicates, criteria));
        Ok(AnalysisResults { support, replicates, ..AnalysisResults::default() })
    }
}
