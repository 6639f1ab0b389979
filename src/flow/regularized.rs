//! Regularized flow, which guards against overfitting when links are missing from the data.
//!
//! The walker moves on the observed links plus a weak prior network that links every pair of states. The prior is a
//! rank-one flow, like teleportation, so it is never stored as links.

use super::directed::{Stepper, Steps};
use super::options::FlowOptions;
use super::walk::{RankOnePart, Walk, in_strengths, normalized, undirected_strengths};
use crate::links::Link;
use crate::network::{Network, PackedLinks};

/// The weight of the prior link from i to j is proportional to the mean weight of i's out-links times the mean weight
/// of j's in-links.
struct Prior {
    /// The total weight of each state's prior links, including the link to itself.
    strength: Vec<f64>,
    targets: Vec<f64>,
    self_links: bool,
}

impl Prior {
    fn new(
        network: &Network,
        strength: f64,
        mean_weight: f64,
        out_means: &[f64],
        in_means: Vec<f64>,
        options: &FlowOptions,
    ) -> Self {
        let nodes = network.walked_node_count() as f64;
        let partners = if options.prior_self_links { nodes } else { (nodes - 1.0).max(1.0) };
        let spread = if network.states.is_some() { nodes * nodes * nodes } else { partners };
        let per_mean = strength * libm::log(nodes) / spread / mean_weight * sum(&in_means);
        Self {
            strength: out_means.iter().map(|mean| per_mean * mean).collect(),
            targets: normalized(in_means),
            self_links: options.prior_self_links,
        }
    }

    /// A state's strength in the observed and the prior network together.
    fn total(&self, state: usize, observed: f64) -> f64 {
        observed + self.strength[state] * if self.self_links { 1.0 } else { 1.0 - self.targets[state] }
    }
}

/// The mean link weight of each state. A state without links gets the smallest mean of the others.
fn mean_weights(strength: &[f64], degree: &[f64]) -> Vec<f64> {
    let means = || strength.iter().zip(degree).map(|(strength, &degree)| (degree > 0.0).then(|| strength / degree));
    let smallest = means().flatten().fold(f64::INFINITY, f64::min);
    means().map(|mean| mean.unwrap_or(smallest)).collect()
}

fn unweighted(links: &PackedLinks) -> PackedLinks {
    links.targets().map(|&target| Link { target, weight: 1.0 }).into()
}

fn sum(values: &[f64]) -> f64 {
    values.iter().sum()
}

pub fn undirected(network: &Network, pooled: &PackedLinks, strength: f64, options: &FlowOptions) -> Walk {
    let (observed, degree) = (undirected_strengths(pooled), undirected_strengths(&unweighted(pooled)));
    let means = mean_weights(&observed, &degree);
    let prior = Prior::new(network, strength, sum(&observed) / sum(&degree), &means, means.clone(), options);
    let totals: Vec<f64> = observed.iter().enumerate().map(|(state, &observed)| prior.total(state, observed)).collect();
    let scale = 1.0 / sum(&totals);
    let part = |state: usize| RankOnePart {
        state: state as u32,
        sent: prior.strength[state] * scale,
        fraction: prior.targets[state],
    };
    Walk {
        state_flow: normalized(totals),
        scale: vec![scale],
        teleportation: (0..means.len()).map(part).collect(),
        convergence: None,
    }
}

pub fn directed(network: &Network, strength: f64, options: &FlowOptions) -> Walk {
    let stepper = Stepper::new(network);
    let (count, ones, observed) = (network.state_count(), unweighted(&network.links), &stepper.out_strength);
    let in_means = mean_weights(&in_strengths(&network.links, count), &in_strengths(&ones, count));
    let mean_weight = sum(observed) / ones.count() as f64;
    let prior =
        Prior::new(network, strength, mean_weight, &mean_weights(observed, &ones.out_strengths()), in_means, options);
    let fraction =
        |state: usize, weight: f64| if weight > 0.0 { weight / prior.total(state, observed[state]) } else { 0.0 };
    let steps = Steps {
        follow: (0..count).map(|state| fraction(state, observed[state])).collect(),
        barred: (0..count)
            .filter(|_| !prior.self_links)
            .map(|state| fraction(state, prior.strength[state] * prior.targets[state]))
            .collect(),
    };
    // A weak prior teleports too rarely to make a periodic walk converge, so the walk is iterated as one without
    // teleportation.
    stepper.recorded_walk(&steps, &prior.targets, &FlowOptions { teleportation: 0.0, ..options.clone() })
}
