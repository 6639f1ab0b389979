//! [`Support`]: how well the bootstrap replicates support the modules of a map.

use super::tree::ROOT;
use crate::csr::Csr;

pub struct Support {
    pub replicates: usize,
    pub confidence: f64,
    /// For each module, the states that are outside its core, in increasing order.
    pub outside_core: Csr<u32>,
    /// The flow in each module's core. The entry of the root holds the sum over the top modules.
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
        format!(
            "{} replicates; at a confidence of {}, {:.1}% of the flow is in cores; top modules that stand alone: {}",
            self.replicates,
            self.confidence,
            100.0 * self.core_flow(),
            self.standing_alone()
        )
    }
}
