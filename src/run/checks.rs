//! What is wrong with [`Options`] whatever the network: values out of range, and contradictions.

use std::ops::RangeInclusive;

use super::options::Options;
use crate::error::{Error, Result};
use crate::input::{Roles, Separator, Window, encoding_named};

struct Allowed {
    values: RangeInclusive<f64>,
    description: &'static str,
}

const PROBABILITY: Allowed = Allowed { values: 0.0..=1.0, description: "a number from 0 to 1" };
const NON_NEGATIVE: Allowed = Allowed { values: 0.0..=f64::MAX, description: "a number from 0 up" };
/// Factors on flows, which the search holds in single precision.
const FACTOR: Allowed = Allowed { values: 0.0..=1e12, description: "a number from 0 to 1e12" };
const POSITIVE_FACTOR: Allowed = Allowed { values: 1e-12..=1e12, description: "a number from 1e-12 to 1e12" };
const COUNT: Allowed = Allowed { values: 1.0..=f64::MAX, description: "a whole number from 1 up" };
const CONFIDENCE: Allowed = Allowed { values: 0.51..=1.0, description: "a number from 0.51 to 1" };
const ORDER: Allowed = Allowed { values: 1.0..=100.0, description: "a whole number from 1 to 100" };

impl Allowed {
    fn check(&self, flag: &str, value: Option<f64>) -> Result<()> {
        match value {
            Some(value) if !self.values.contains(&value) => {
                Err(Error::Options(format!("invalid value {value} for {flag}: expected {}", self.description)))
            }
            _ => Ok(()),
        }
    }
}

impl Options {
    pub(crate) fn check(&self) -> Result<()> {
        self.check_ranges()?;
        let refuse = |problem: &str| Err(Error::Options(problem.into()));
        if let Some(name) = self.encoding.as_ref().filter(|name| encoding_named(name).is_none()) {
            return refuse(&format!("unknown --encoding {name:?}; expected a name such as windows-1251 or shift_jis"));
        }
        if let Some(separator) = self.separator.filter(|&char| Separator::new(char).is_none()) {
            return refuse(&format!(
                "invalid value {separator:?} for --separator: expected an ASCII sign other than a quote"
            ));
        }
        if self
            .comment
            .as_ref()
            .is_some_and(|marks| marks.contains(|char: char| char.is_whitespace() || char.is_ascii_digit()))
        {
            return refuse("--comment takes the characters that start comments, and no digits or white space");
        }
        self.time_window.as_deref().map(Window::parse).transpose().map_err(Error::Options)?;
        Roles::parse(&self.columns).map_err(Error::Options)?;
        if self.multilayer_relax_by_jsd && self.multilayer_relax_rate == Some(1.0) {
            return refuse("--multilayer-relax-by-jsd needs a relax rate below 1");
        }
        Ok(())
    }

    fn check_ranges(&self) -> Result<()> {
        let number = |count: Option<usize>| count.map(|count| count as f64);
        NON_NEGATIVE.check("--weight-threshold", self.weight_threshold)?;
        ORDER.check("--markov-order", number(self.markov_order))?;
        PROBABILITY.check("--multilayer-relax-rate", self.multilayer_relax_rate)?;
        COUNT.check("--max-states", number(self.max_states))?;
        PROBABILITY.check("--teleportation-probability", self.teleportation_probability)?;
        NON_NEGATIVE.check("--flow-tolerance", self.flow_tolerance)?;
        FACTOR.check("--markov-time", self.markov_time)?;
        FACTOR.check("--variable-markov-damping", self.variable_markov_damping)?;
        POSITIVE_FACTOR.check("--variable-markov-min-scale", self.variable_markov_min_scale)?;
        FACTOR.check("--regularization-strength", self.regularization_strength)?;
        FACTOR.check("--meta-data-rate", self.meta_data_rate)?;
        FACTOR.check("--entropy-correction-strength", self.entropy_correction_strength)?;
        CONFIDENCE.check("--confidence", self.confidence)?;
        COUNT.check("--num-trials", Some(self.trials.into()))?;
        NON_NEGATIVE.check("--core-loop-codelength-threshold", self.core_loop_codelength_threshold)?;
        NON_NEGATIVE.check("--tune-iteration-relative-threshold", self.tune_iteration_relative_threshold)
    }
}
