//! [`Support`]: how sure a map is, by its bootstrap replicates.

use super::tree::ROOT;
use crate::csr::Csr;

pub struct Support {
    pub replicates: usize,
    pub confidence: f64,
    /// Each module's states that are outside its core, in rising order.
    pub outside_core: Csr<u32>,
    /// The flow in each module's core. The root has the sum of the top modules'.
    pub core_flows: Vec<f64>,
    /// The mean share of its top module's core that a state is together with.
    pub of_state: Vec<f64>,
    /// For each module. Only top modules can.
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
