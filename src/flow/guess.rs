//! A first [`Guess`] at the stationary flow, which is so close that the power iteration only needs to confirm it.
//!
//! The guess comes from Gauss–Seidel sweeps, which use each new value as soon as it is computed. After every few
//! sweeps, reduced rank extrapolation jumps ahead along their trend. Together they need about a quarter as many passes
//! over the links as the power iteration.

use std::ops::Range;

use rayon::prelude::*;

use crate::cancellation::Cancellation;
use crate::csr::{Csr, PARALLEL_ITEMS, scaled, tabulate};
use crate::links::{Link, Links};

/// With fewer links than this, the plain power iteration is fast enough.
const MIN_LINKS: usize = 10_000;
/// A round is this many sweeps and an extrapolation.
const SWEEPS: usize = 4;
const MAX_ROUNDS: usize = 100;
/// Stop after this many rounds in a row that do not reduce the change.
const PATIENCE: usize = 2;
/// A sweep divides the states into this many phases. The phases are updated in turn, and the states within a phase in
/// parallel.
const PHASES: usize = 16;
/// Sums over the states are taken in parts of this many, and rows are sorted by their length within as many.
const TASK_STATES: usize = 1024;
/// A task of a phase has about this many links and states.
const TASK_WORK: usize = 4000;

pub struct Guess {
    pub flow: Vec<f64>,
    pub sweeps: usize,
}

/// The transition probabilities of a walk, with the states reordered as a sweep visits them.
pub struct Sweeps {
    index_of: Vec<u32>,
    phases: Vec<Range<usize>>,
    /// For each state, the fraction of each source's flow that arrives at it.
    incoming: Links,
    /// The fraction of each state's flow that teleports, and the fraction of all teleported flow that each state
    /// receives.
    teleporting: Vec<f64>,
    targets: Vec<f64>,
}

impl Sweeps {
    /// For each state, `per_weight` is the fraction of its flow that one unit of link weight carries, and `follow` is
    /// the fraction that all its links carry together.
    pub fn new(incoming: &Links, follow: &[f64], per_weight: &[f64], targets: &[f64]) -> Option<Self> {
        if incoming.items().len() < MIN_LINKS {
            return None;
        }
        let mut order = Csr::members(&phase_of_each(incoming), PHASES);
        order.edit_rows(|states| {
            // Putting rows of equal length next to each other lets the processor predict where each row ends.
            for states in states.chunks_mut(TASK_STATES) {
                states.sort_by_cached_key(|&state| incoming.span(state as usize).len() as u32);
            }
            states.len()
        });
        let state_at = |index: usize| order.items()[index] as usize;
        let mut index_of = vec![0; incoming.len()];
        for (&state, index) in order.items().iter().zip(0..) {
            index_of[state as usize] = index;
        }
        // The flow that circulates through a self-link is a geometric series, which this factor sums exactly.
        let gain = tabulate(incoming.len(), |state| {
            let own = incoming.row(state).iter().find(|link| link.target as usize == state);
            1.0 / (1.0 - own.map_or(0.0, |link| link.weight * per_weight[state]))
        });
        let fractions_into = |state: usize| {
            let (index_of, gain) = (&index_of, gain[state]);
            let others = incoming.row(state).iter().filter(move |link| link.target as usize != state);
            others.map(move |&Link { target, weight }| Link {
                target: index_of[target as usize],
                weight: gain * weight * per_weight[target as usize],
            })
        };
        let teleporting = |state: usize| if per_weight[state] > 0.0 { 1.0 - follow[state] } else { 1.0 };
        Some(Self {
            phases: (0..PHASES).map(|phase| order.span(phase)).collect(),
            incoming: Csr::build(incoming.tasks(), |indices, rows| {
                for index in indices {
                    rows.push_row(fractions_into(state_at(index)));
                }
            }),
            teleporting: tabulate(incoming.len(), |index| teleporting(state_at(index))),
            targets: tabulate(incoming.len(), |index| gain[state_at(index)] * targets[state_at(index)]),
            index_of,
        })
    }

    /// Sweeps until the change in flow is below `tolerance`, or has stopped falling. Returns `None` if the result is
    /// not close enough.
    pub fn guess(&self, tolerance: f64, cancellation: &Cancellation) -> Option<Guess> {
        let mut flow = self.targets.clone();
        let mut history: [Vec<f64>; SWEEPS + 1] = std::array::from_fn(|_| vec![0.0; flow.len()]);
        let (mut lowest, mut lowest_at) = (f64::INFINITY, 0);
        for round in (1..=MAX_ROUNDS).take_while(|_| !cancellation.is_requested()) {
            copy(&flow, &mut history[0]);
            for next in &mut history[1..] {
                self.sweep(&mut flow, next);
            }
            let Trend { products, change, total } = Trend::of(&history);
            if change / total < lowest {
                (lowest, lowest_at) = (change / total, round);
            }
            if change <= tolerance * total || round >= lowest_at + PATIENCE {
                let flow = tabulate(flow.len(), |state| (flow[self.index_of[state] as usize] / total).max(0.0));
                return (change < 1e-12 * total).then_some(Guess { flow, sweeps: round * SWEEPS });
            }
            if let Some(weights) = least_change(products) {
                flow.par_iter_mut().enumerate().with_min_len(TASK_WORK).for_each(|(index, flow)| {
                    let last = *flow;
                    *flow += (1..SWEEPS).map(|step| weights[step - 1] * (history[step][index] - last)).sum::<f64>();
                });
            }
        }
        None
    }

    /// Updates `flow`, and leaves a copy in `next`.
    fn sweep(&self, flow: &mut [f64], next: &mut [f64]) {
        let sent = |task: Range<usize>| task.map(|index| flow[index] * self.teleporting[index]).sum::<f64>();
        let teleported: f64 = over_tasks(flow.len(), sent).iter().sum();
        let states_per_task = 1 + scaled(TASK_WORK, flow.len(), flow.len() + self.incoming.items().len());
        for phase in &self.phases {
            let pull = |(task, next): (usize, &mut [f64])| {
                for (index, next) in (phase.start + task * states_per_task..).zip(next) {
                    let links = self.incoming.row(index).iter();
                    *next = links.fold(teleported * self.targets[index], |sum, link| {
                        sum + link.weight * flow[link.target as usize]
                    });
                }
            };
            next[phase.clone()].par_chunks_mut(states_per_task).enumerate().for_each(pull);
            copy(&next[phase.clone()], &mut flow[phase.clone()]);
        }
    }
}

/// Assigns each state to a phase. Where possible it avoids the phases of the state's sources, so that the state sees
/// their updated values.
fn phase_of_each(incoming: &Links) -> Vec<u32> {
    let mut phases: Vec<u32> = Vec::with_capacity(incoming.len());
    for (state, links) in incoming.iter().enumerate() {
        let taken = links
            .iter()
            .map_while(|link| phases.get(link.target as usize))
            .fold(0u16, |taken, phase| taken | 1 << phase);
        let wanted = (state % PHASES) as u32;
        phases.push((wanted + taken.rotate_right(wanted).trailing_ones()) % PHASES as u32);
    }
    phases
}

fn copy(from: &[f64], to: &mut [f64]) {
    to.par_chunks_mut(PARALLEL_ITEMS)
        .zip(from.par_chunks(PARALLEL_ITEMS))
        .for_each(|(to, from)| to.copy_from_slice(from));
}

fn over_tasks<T: Send>(len: usize, work: impl Fn(Range<usize>) -> T + Sync + Send) -> Vec<T> {
    let starts = (0..len).into_par_iter().step_by(TASK_STATES).with_min_len(4);
    starts.map(|start| work(start..len.min(start + TASK_STATES))).collect()
}

/// How the sweeps of one round changed the flow.
#[derive(Default)]
struct Trend {
    /// The inner products between the changes that the sweeps made.
    products: [[f64; SWEEPS]; SWEEPS],
    /// The total change in the last sweep, and the total flow after it.
    change: f64,
    total: f64,
}

impl Trend {
    fn of(history: &[Vec<f64>; SWEEPS + 1]) -> Self {
        let of_task = |task: Range<usize>| {
            let mut trend = Self::default();
            for index in task {
                let changes: [f64; SWEEPS] =
                    std::array::from_fn(|step| history[step + 1][index] - history[step][index]);
                for (products, one) in trend.products.iter_mut().zip(changes) {
                    products.iter_mut().zip(changes).for_each(|(sum, other)| *sum += one * other);
                }
                trend.change += changes[SWEEPS - 1].abs();
                trend.total += history[SWEEPS][index];
            }
            trend
        };
        let mut trend = Self::default();
        for part in over_tasks(history[0].len(), of_task) {
            trend.add(part);
        }
        trend
    }

    fn add(&mut self, other: Self) {
        for (sum, product) in self.products.as_flattened_mut().iter_mut().zip(other.products.as_flattened()) {
            *sum += product;
        }
        self.change += other.change;
        self.total += other.total;
    }
}

/// Finds the weights, summing to 1, for which the weighted sum of the sweeps' changes is smallest.
fn least_change(mut products: [[f64; SWEEPS]; SWEEPS]) -> Option<[f64; SWEEPS]> {
    let mut weights = [1.0; SWEEPS];
    for (step, row) in products.iter_mut().enumerate() {
        // The changes are often almost parallel, so the diagonal is raised slightly to keep the system solvable.
        row[step] *= 1.0 + 1e-10;
    }
    for pivot in 0..SWEEPS {
        for row in (0..SWEEPS).filter(|&row| row != pivot) {
            let factor = products[row][pivot] / products[pivot][pivot];
            products[row] = std::array::from_fn(|column| products[row][column] - factor * products[pivot][column]);
            weights[row] -= factor * weights[pivot];
        }
    }
    let weights: [f64; SWEEPS] = std::array::from_fn(|step| weights[step] / products[step][step]);
    let total: f64 = weights.iter().sum();
    Some(weights.map(|weight| weight / total)).filter(|weights| weights.iter().all(|weight| weight.is_finite()))
}
