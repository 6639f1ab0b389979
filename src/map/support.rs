//! [`Support`]: how well the bootstrap replicates support the modules of a map.

use serde::{Deserialize, Serialize};

use crate::csr::Csr;
use crate::tree::ROOT;

/// Under relative noise, few links are ever lost, so even the smallest pieces of a random graph stay together. The
/// total flow in cores then counts only cores of this many nodes, and whole modules of at least `MIN_WHOLE_MODULE`.
const MIN_COUNTED_CORE: usize = 5;
const MIN_WHOLE_MODULE: usize = 3;

/// What it takes to be a core, and to be counted as one.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct CoreCriteria {
    pub confidence: f64,
    /// Whether each weight was varied by the same fraction, instead of being redrawn as a count.
    #[serde(default)]
    pub has_relative_noise: bool,
}

impl CoreCriteria {
    /// Whether the core of a top module counts towards the totals, given the numbers of states in both.
    pub fn counts(self, core: usize, module: usize) -> bool {
        core > 0 && (!self.has_relative_noise || core >= MIN_COUNTED_CORE || core == module && core >= MIN_WHOLE_MODULE)
    }
}

#[derive(Serialize, Deserialize)]
pub struct Support {
    pub replicates: usize,
    pub criteria: CoreCriteria,
    /// For each module, the states that are outside its core, in increasing order.
    pub outside_core: Csr<u32>,
    /// The flow in each module's core. The entry of the root holds the sum over the top modules whose cores count.
    pub core_flows: Vec<f64>,
    /// For each state, the mean fraction of its top module's core that the replicates put in the same module as the
    /// state.
    pub of_state: Vec<f64>,
    /// For each module, whether the replicates keep its core apart from the other cores. This is false for all but top
    /// modules.
    pub stands_alone: Vec<bool>,
}

impl Support {
    pub fn is_in_core(&self, module: u32, state: u32) -> bool {
        self.outside_core.row(module as usize).binary_search(&state).is_err()
    }

    pub fn core_flow(&self) -> f64 {
        self.core_flows[ROOT as usize]
    }

    pub fn standing_alone(&self) -> usize {
        self.stands_alone.iter().filter(|&&does| does).count()
    }

    pub fn describe(&self) -> String {
        let noise = if self.criteria.has_relative_noise {
            "; the weights are not counts, so each was varied by about 32%, and tiny cores are not counted"
        } else {
            ""
        };
        format!(
            "{} replicates; at a confidence of {}, {:.1}% of the flow is in cores; top modules that stand alone: \
             {}{noise}",
            self.replicates,
            self.criteria.confidence,
            100.0 * self.core_flow(),
            self.standing_alone()
        )
    }
}
