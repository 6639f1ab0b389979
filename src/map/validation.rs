//! [`Validation`]: whether a map is better than chance.

use serde::{Deserialize, Serialize};

use super::Map;

/// The result of testing a map against chance, which the option `validate` asks for.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Validation {
    /// The number of levels of modules, from the top, that beat chance. It is 0 for noise, and `None` if the map cannot
    /// be tested.
    pub supported_levels: Option<usize>,
    /// The number of levels of modules in the map. The nodes do not count as a level here.
    pub levels: usize,
    /// The fraction of the one-level codelength that the map saves.
    pub savings: f64,
    /// The fraction that the maps of random networks with the same degrees save, if any were made. Layers and paths are
    /// pooled for those, so their own savings cannot be compared with this.
    pub chance_savings: Option<f64>,
    /// The result in words, or the reason why the map cannot be tested.
    pub verdict: String,
}

impl Validation {
    pub(crate) fn of(map: &Map, supported_levels: Option<usize>, verdict: String) -> Self {
        Self { supported_levels, levels: map.levels() - 1, savings: map.savings(), chance_savings: None, verdict }
    }
}
