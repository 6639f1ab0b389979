//! Flow on the observed links plus a fully connected prior network, which is never stored as links.

use super::directed::Stepper;
use super::{FlowOptions, RelayPart, Walk, in_strengths, normalized, undirected_strengths};
use crate::network::{Links, Network};

/// The prior links i to j with this factor, times i's mean out-weight and j's mean in-weight.
fn prior_factor(network: &Network, strength: f64, mean_weight: f64) -> f64 {
    let nodes = network.nodes.ids.len() as f64;
    let spread = if network.states.is_some() { nodes * nodes * nodes } else { nodes };
    strength * libm::log(nodes) / spread / mean_weight
}

/// Each state's mean link weight, or the smallest such mean where it has no link.
fn mean_weights(strength: &[f64], degree: &[f64]) -> Vec<f64> {
    let means = || strength.iter().zip(degree).map(|(strength, &degree)| (degree > 0.0).then(|| strength / degree));
    let smallest = means().flatten().fold(f64::INFINITY, f64::min);
    means().map(|mean| mean.unwrap_or(smallest)).collect()
}

fn unweighted(links: &Links) -> Links {
    let mut ones = links.clone();
    ones.edit_rows(|row| row.iter_mut().map(|link| link.weight = 1.0).count());
    ones
}

fn sum(values: &[f64]) -> f64 {
    values.iter().sum()
}

pub fn undirected(network: &Network, folded: &Links, strength: f64) -> Walk {
    let (observed, degree) = (undirected_strengths(folded), undirected_strengths(&unweighted(folded)));
    let means = mean_weights(&observed, &degree);
    let prior_per_mean = prior_factor(network, strength, sum(&observed) / sum(&degree)) * sum(&means);
    let total = sum(&observed) + prior_per_mean * sum(&means);
    let shares = normalized(means.clone());
    let part = |state: usize| RelayPart {
        state: state as u32,
        sent: prior_per_mean * means[state] / total,
        share: shares[state],
    };
    Walk {
        state_flow: observed
            .iter()
            .zip(&means)
            .map(|(observed, mean)| (observed + prior_per_mean * mean) / total)
            .collect(),
        scale: vec![1.0 / total; means.len()],
        teleportation: (0..means.len()).map(part).collect(),
        convergence: None,
    }
}

pub fn directed(network: &Network, strength: f64, options: &FlowOptions) -> Walk {
    let stepper = Stepper::new(network);
    let (count, ones) = (network.state_count(), unweighted(&network.links));
    let out_means = mean_weights(&stepper.out_strength, &ones.out_strengths());
    let in_means = mean_weights(&in_strengths(&network.links, count), &in_strengths(&ones, count));
    let prior_per_mean =
        prior_factor(network, strength, sum(&stepper.out_strength) / ones.items().len() as f64) * sum(&in_means);
    let follow = |(&observed, mean): (&f64, &f64)| {
        if observed > 0.0 { observed / (observed + prior_per_mean * mean) } else { 0.0 }
    };
    let follow: Vec<f64> = stepper.out_strength.iter().zip(&out_means).map(follow).collect();
    // A weak prior teleports too rarely to settle a periodic walk, so it is iterated as if it never did.
    stepper.recorded_walk(&follow, &normalized(in_means), &FlowOptions { teleportation: 0.0, ..options.clone() })
}
