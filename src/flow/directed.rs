//! The stationary flow of a random walk on directed links, as in PageRank.
//!
//! At each step the walker follows a link, or with a small probability teleports to a random state. A power iteration
//! repeats this step until the flow stops changing. On large networks it starts from a close estimate, which `guess`
//! provides. Unless teleportation is to be recorded, one last step along links only gives the flow that is encoded.

use rayon::prelude::*;

use super::guess::{Guess, Sweeps};
use super::options::FlowOptions;
use super::walk::{Convergence, RankOnePart, Walk, normalized, state_weights};
use crate::csr::Csr;
use crate::error::Result;
use crate::links::Links;
use crate::network::Network;

/// If the user sets no limit, the iteration ends after this many steps, or when the change has not fallen for
/// `PATIENCE` steps.
const MAX_ITERATIONS: usize = 100_000;
const PATIENCE: usize = 200;
/// If the change is below this and has stopped falling, it is only rounding noise.
const NOISE: f64 = 1e-13;
/// A walk that follows links with a higher probability than this is treated as one without teleportation.
const MAX_FOLLOWED: f64 = 0.999;

/// For each state, the fraction of its flow that follows links. The rest teleports.
pub struct Steps {
    pub follow: Vec<f64>,
    /// The fraction that would teleport back to the same state, and must go to other states instead. This is empty if
    /// such steps are allowed.
    pub barred: Vec<f64>,
}

/// The links of a network, stored by target, so that each state can sum its incoming flow independently.
pub struct Stepper<'a> {
    network: &'a Network,
    incoming: Links,
    relaxed_incoming: Option<Links>,
    pub out_strength: Vec<f64>,
    blocks: Vec<std::ops::Range<usize>>,
}

impl<'a> Stepper<'a> {
    pub fn new(network: &'a Network) -> Self {
        let count = network.state_count();
        let mut out_strength = network.links.out_strengths();
        if let Some(relaxation) = &network.relaxation {
            for state in (0..count).filter(|&state| !relaxation.targets_of(state).is_empty()) {
                out_strength[state] += relaxation.rate;
            }
        }
        let incoming = network.links.regroup(|source, link, sorter| {
            let (target, reversed) = link.reversed(source);
            sorter.add(target, reversed);
        });
        let relaxed_incoming = network.relaxation.as_ref().map(|relaxation| {
            Csr::group(count, || relaxation.targets.entries().map(|(history, link)| link.reversed(history)))
        });
        Self { network, blocks: incoming.tasks(), incoming, relaxed_incoming, out_strength }
    }

    /// The flow per unit of link weight, when each state sends `sent` along its links.
    pub fn scale(&self, sent: impl Iterator<Item = f64>) -> Vec<f64> {
        sent.zip(&self.out_strength)
            .map(|(sent, &strength)| if strength > 0.0 { sent / strength } else { 0.0 })
            .collect()
    }

    /// Sets `arrived` to the flow into each state, given the flow per unit of weight out of each.
    pub fn pull(&self, scale: &[f64], arrived: &mut [f64]) {
        let mut relaxed = Vec::new();
        if let Some(relaxation) = &self.network.relaxation {
            relaxed.resize(relaxation.targets.len(), 0.0);
            for (&history, scale) in relaxation.history_of.iter().zip(scale) {
                relaxed[history as usize] += relaxation.rate * scale;
            }
        }
        let sum = |links: &Links, state, scale: &[f64]| {
            links.row(state).iter().fold(0.0, |sum, link| sum + link.weight * scale[link.target as usize])
        };
        let mut rest = arrived;
        let parts: Vec<_> = self
            .blocks
            .iter()
            .map(|block| (block.start, rest.split_off_mut(..block.len()).expect("blocks cover the states")))
            .collect();
        parts.into_par_iter().for_each(|(start, part)| {
            for (state, flow) in (start..).zip(part) {
                *flow = sum(&self.incoming, state, scale)
                    + self.relaxed_incoming.as_ref().map_or(0.0, |links| sum(links, state, &relaxed));
            }
        });
    }

    pub fn arrivals(&self, scale: &[f64]) -> Vec<f64> {
        let mut arrived = vec![0.0; scale.len()];
        self.pull(scale, &mut arrived);
        arrived
    }

    /// Computes the stationary flow of the walk that teleports to `targets`, with the teleportation steps recorded.
    pub fn recorded_walk(&self, Steps { follow, barred }: &Steps, targets: &[f64], options: &FlowOptions) -> Walk {
        let per_weight = self.scale(follow.iter().copied());
        let mut scale = vec![0.0; follow.len()];
        // A walk that hardly teleports may have several stationary flows, so it must start from the usual point. If the
        // user limits the iterations, those must be steps of the plain power iteration.
        let teleports = follow.iter().all(|&follow| follow < MAX_FOLLOWED);
        let may_guess =
            teleports && barred.is_empty() && self.relaxed_incoming.is_none() && options.max_iterations.is_none();
        let sweeps = if may_guess { Sweeps::new(&self.incoming, follow, &per_weight, targets) } else { None };
        let start = sweeps.and_then(|sweeps| sweeps.guess(options.tolerance, &options.cancellation));
        let (state_flow, convergence) = iterate(start, targets, options, |flow, arrived| {
            for (scale, (flow, per_weight)) in scale.iter_mut().zip(flow.iter().zip(&per_weight)) {
                *scale = flow * per_weight;
            }
            self.pull(&scale, arrived);
            for ((arrived, flow), barred) in arrived.iter_mut().zip(flow).zip(barred) {
                *arrived -= flow * barred;
            }
        });
        let part = |state: usize| {
            let teleporting = if self.out_strength[state] > 0.0 { 1.0 - follow[state] } else { 1.0 };
            RankOnePart {
                state: state as u32,
                sent: (teleporting + barred.get(state).unwrap_or(&0.0)) * state_flow[state],
                fraction: targets[state],
            }
        };
        Walk {
            scale: state_flow.iter().zip(&per_weight).map(|(flow, per_weight)| flow * per_weight).collect(),
            teleportation: (0..follow.len()).map(part).collect(),
            state_flow,
            convergence: Some(convergence),
        }
    }
}

/// Repeats `step` until the flow stops changing. Any flow that `step` does not deliver teleports to `targets`.
pub fn iterate(
    start: Option<Guess>,
    targets: &[f64],
    options: &FlowOptions,
    step: impl FnMut(&[f64], &mut [f64]),
) -> (Vec<f64>, Convergence) {
    let (flow, convergence) = iterate_part(start, targets, options, |sum| sum, step);
    (normalized(flow), convergence)
}

/// Does the same as [`iterate`] for the states of one process, without normalizing. `total` turns a sum over those
/// states into the sum over all states.
pub fn iterate_part(
    start: Option<Guess>,
    targets: &[f64],
    options: &FlowOptions,
    total: impl Fn(f64) -> f64,
    mut step: impl FnMut(&[f64], &mut [f64]),
) -> (Vec<f64>, Convergence) {
    // Without teleportation, a periodic walk never converges. A lazy walk, which sometimes stays in place, converges to
    // the same stationary flow.
    let laziness = if options.teleportation < 0.01 { 0.25 } else { 0.0 };
    let (mut flow, mut iterations) = start.map_or_else(|| (targets.to_vec(), 0), |guess| (guess.flow, guess.sweeps));
    let mut next = vec![0.0; flow.len()];
    let (mut lowest, mut lowest_at) = (f64::INFINITY, iterations);
    loop {
        step(&flow, &mut next);
        iterations += 1;
        let teleported = (1.0 - total(lane_sum(&next))).max(0.0);
        for ((next, flow), target) in next.iter_mut().zip(&mut flow).zip(targets) {
            *next = (1.0 - laziness) * (*next + teleported * target) + laziness * *flow;
            *flow = (*next - *flow).abs();
        }
        let error = total(lane_sum(&flow));
        std::mem::swap(&mut flow, &mut next);
        if error < lowest {
            (lowest, lowest_at) = (error, iterations);
        }
        let converged = error <= options.tolerance || error < NOISE && lowest_at < iterations;
        let hopeless = iterations > lowest_at + PATIENCE;
        if (converged || hopeless) && iterations >= options.min_iterations
            || iterations >= options.max_iterations.unwrap_or(MAX_ITERATIONS)
            || options.cancellation.is_requested()
        {
            return (flow, Convergence { iterations, error, converged });
        }
    }
}

/// Sums pairwise and in several vector lanes, which is both faster and more accurate than a running sum.
fn lane_sum(values: &[f64]) -> f64 {
    if values.len() > 512 {
        let (left, right) = values.split_at(values.len() / 2);
        return lane_sum(left) + lane_sum(right);
    }
    let (chunks, rest) = values.as_chunks::<8>();
    let lanes = chunks.iter().fold([0.0; 8], |lanes, chunk| std::array::from_fn(|lane| lanes[lane] + chunk[lane]));
    lanes.iter().chain(rest).sum()
}

pub fn with_teleportation(network: &Network, options: &FlowOptions) -> Result<Walk> {
    let stepper = Stepper::new(network);
    let count = network.state_count();
    let targets = if options.teleport_to_nodes {
        state_weights(network)?
    } else if options.record_teleportation {
        normalized(stepper.arrivals(&vec![1.0; count]))
    } else {
        let mut strengths = stepper.out_strength.clone();
        network.completed_states.iter().for_each(|&state| strengths[state as usize] = 0.0);
        normalized(strengths)
    };
    let steps = Steps { follow: vec![1.0 - options.teleportation; count], barred: Vec::new() };
    let walk = stepper.recorded_walk(&steps, &targets, options);
    if options.record_teleportation {
        return Ok(walk);
    }
    // Taking one more step along links only removes teleportation from the flow.
    let moving: f64 = walk
        .state_flow
        .iter()
        .zip(&stepper.out_strength)
        .filter(|&(_, &strength)| strength > 0.0)
        .map(|(flow, _)| flow)
        .sum();
    let scale = stepper.scale(walk.state_flow.iter().map(|flow| flow / moving));
    Ok(Walk { state_flow: stepper.arrivals(&scale), scale, teleportation: Vec::new(), ..walk })
}
