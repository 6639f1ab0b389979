//! Applies the Markov time, which multiplies the flow on every link.
//!
//! At a longer Markov time the walker crosses module borders more often for each encoded visit, so small modules cost
//! more and the modules grow. A variable Markov time gives each node its own factor, which is larger where the network
//! is sparse.

use std::f64::consts::LN_2;

use super::graph::FlowGraph;
use super::options::{FlowOptions, VariableTime};

impl VariableTime {
    fn local_scale(self, degree: f64) -> f64 {
        let (degree, q) = (degree.max(1.0), self.damping);
        if (q - 1.0).abs() < 1e-9 {
            return libm::log2(degree);
        }
        let damped = (1.0 - libm::pow(degree, 1.0 - q)) / ((q - 1.0) * LN_2);
        // At low damping, the degree itself is blended in. At zero damping, the result is exactly the degree.
        let linear = (1.0 - q).max(0.0).powi(2);
        damped * (linear * LN_2 + 1.0 - linear) + linear
    }
}

pub fn stretch(flow: &mut FlowGraph, options: &FlowOptions) {
    if options.markov_time == 1.0 && options.variable_time.is_none() {
        return;
    }
    flow.unit_time_scale = Some(flow.scale.clone());
    for scale in &mut flow.scale {
        *scale *= options.markov_time;
    }
    if let Some(variable) = options.variable_time {
        let degrees = flow.degree_sum();
        let local: Vec<f64> = flow.state_flow.iter().map(|flow| variable.local_scale(flow * degrees)).collect();
        let largest = local.iter().copied().fold(0.0, f64::max);
        flow.scale.resize(local.len(), flow.scale[0]);
        for (scale, local) in flow.scale.iter_mut().zip(local) {
            *scale *= largest.max(variable.min_scale) / local.max(variable.min_scale);
        }
    }
}
