//! [`Walk`], the result of a flow model, and the helpers that several models share.

use std::ops::Range;

use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use crate::csr::{PARALLEL_ITEMS, tabulate};
use crate::error::{Error, Result};
use crate::message::message;
use crate::network::{Network, PackedLinks};
use crate::options::option;
use crate::prefetch::prefetch;
use crate::warning::Warning;

/// The result of a flow model.
#[derive(Default)]
pub struct Walk {
    pub state_flow: Vec<f64>,
    /// For each state, the flow per unit of weight on its out-links. A single value applies to all states.
    pub scale: Vec<f64>,
    pub teleportation: Vec<RankOnePart>,
    pub convergence: Option<Convergence>,
}

/// A state's part in a rank-one flow. Between any two of its states, such a flow carries the `sent` of the first times
/// the `fraction` of the second. Teleportation is one rank-one flow, and the factored steps between the layers of one
/// history are another.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub struct RankOnePart {
    pub state: u32,
    pub sent: f64,
    pub fraction: f64,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Convergence {
    pub iterations: usize,
    /// The total change in flow in the last iteration.
    pub error: f64,
    pub converged: bool,
}

impl Convergence {
    /// Returns a warning if the flow has not converged. A strict run fails instead.
    pub fn check(self, is_strict: bool) -> Result<Option<Warning>> {
        let Self { iterations, error, converged } = self;
        let problem =
            format!("the flow did not converge: after {iterations} iterations it still changed by {error:.1e}");
        if is_strict && !converged {
            return Err(Error::of_input(message!("{}\nnote: {} makes this an error", problem, option::strict)));
        }
        Ok((!converged).then(|| Warning::of_run(problem)))
    }
}

pub fn normalized(mut values: Vec<f64>) -> Vec<f64> {
    let total: f64 = values.iter().sum();
    for value in values.iter_mut() {
        *value /= total;
    }
    values
}

pub fn state_weights(network: &Network) -> Result<Vec<f64>> {
    let weights: Vec<f64> = (0..network.state_count()).map(|state| network.state_weight(state)).collect();
    if weights.iter().all(|&weight| weight == 0.0) {
        return Err(Error::of_input("all node weights are zero"));
    }
    Ok(normalized(weights))
}

pub fn undirected_strengths(links: &PackedLinks) -> Vec<f64> {
    // Each part has a sum for every state, so more parts would cost more than they save.
    const MAX_PARTS: usize = 4;
    let incoming = |sources: Range<usize>| {
        let mut strength = vec![0.0; links.len()];
        let mut ahead = links.targets().items_of(sources.clone()).iter().skip(32);
        links.entries_from(sources).for_each(|(source, link)| {
            if let Some(&target) = ahead.next() {
                prefetch(&strength[target as usize]);
            }
            if link.target != source {
                strength[link.target as usize] += link.weight;
            }
        });
        strength
    };
    let parts = (links.count() / links.len().max(PARALLEL_ITEMS)).clamp(1, MAX_PARTS);
    let parts: Vec<Vec<f64>> = links.targets().balanced_ranges(parts).into_par_iter().map(incoming).collect();
    let outgoing = |state: usize| links.row(state).fold(0.0, |sum, link| sum + link.weight);
    tabulate(links.len(), |state| parts.iter().fold(outgoing(state), |sum, part| sum + part[state]))
}

pub fn in_strengths(links: &PackedLinks, states: usize) -> Vec<f64> {
    let mut strength = vec![0.0; states];
    links.entries().for_each(|(_, link)| strength[link.target as usize] += link.weight);
    strength
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::links::{Link, Links};

    #[test]
    fn strengths_that_are_summed_in_parts_count_both_ends_of_a_link_and_a_self_link_once() {
        const STATES: u32 = PARALLEL_ITEMS as u32;
        let links_of = |source: u32| {
            let link = |(step, weight)| (source, Link { target: (source + step) % STATES, weight });
            [(0, 1.0), (1, 10.0), (STATES / 3, 100.0)].map(link)
        };
        let links = Links::collect(STATES as usize, || (0..STATES).flat_map(links_of));
        assert_eq!(undirected_strengths(&links.into()), vec![221.0; STATES as usize]);
    }
}
