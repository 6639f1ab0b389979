//! [`Subclusters`]: small, well connected parts of modules, which coarse-tuning moves as units.
//!
//! The paper finds them by running the whole search inside each module. One pass does as well, as in the refinement
//! step of the Leiden algorithm: the nodes of a module are visited in random order, and each node that is still alone
//! joins the neighbouring subcluster that suits it best.

use std::sync::atomic::AtomicU32;
use std::sync::atomic::Ordering::Relaxed;

use rand::seq::SliceRandom;

use crate::csr::{Csr, tabulate};
use crate::search::config::SearchConfig;
use crate::search::kernel::plogp::rough_log_ratio;
use crate::search::kernel::scratch::{Scratch, with_scratch};
use crate::search::model::graph::Graph;
use crate::search::model::groups::Groups;
use crate::search::model::rates::Rates;
use crate::search::seed::Seed;

/// The subclusters of all modules, as the nodes of a graph.
pub struct Subclusters {
    pub graph: Graph,
    /// The subcluster of each node, and the module of each subcluster.
    pub subcluster_of: Vec<u32>,
    pub module_of: Vec<u32>,
}

#[derive(Clone, Copy)]
struct Subcluster {
    rates: Rates,
    /// The sum of the enter and exit flows of the subcluster's nodes.
    volume: f64,
    size: u32,
}

impl Subclusters {
    pub fn split(graph: &Graph, config: &SearchConfig, module_of: &[u32], modules: usize, seed: Seed) -> Self {
        let groups = Groups::new(module_of, modules);
        // A subcluster is identified by the position of one of its members in the list of all members. Each module has
        // its own range of positions, so a task can recognize and ignore what the tasks of other modules write here.
        let subcluster_of = tabulate(graph.len(), |node| AtomicU32::new(groups.position[node]));
        let splits = groups.solve_each(modules, |module| {
            with_scratch(|scratch| {
                split_module(graph, config, &groups, module, &subcluster_of, seed.child(module), scratch)
            })
        });
        let (mut subclusters, mut module_of_subcluster, mut firsts) =
            (Vec::new(), Vec::new(), Vec::with_capacity(modules));
        for (split, module) in splits.into_iter().zip(0..) {
            firsts.push((subclusters.len() as u32).wrapping_sub(groups.members.span(module as usize).start as u32));
            subclusters.extend(split);
            module_of_subcluster.resize(subclusters.len(), module);
        }
        let subcluster_of = tabulate(graph.len(), |node| {
            subcluster_of[node].load(Relaxed).wrapping_add(firsts[module_of[node] as usize])
        });
        if !graph.rank_one_flows.is_empty() {
            for (rates, members) in
                subclusters.iter_mut().zip(Csr::members(&subcluster_of, module_of_subcluster.len()).iter())
            {
                *rates = rates.with(Rates::default(), graph.rank_one_flow_within(members));
            }
        }
        Self {
            graph: graph.of_subclusters(&subcluster_of, subclusters, config),
            subcluster_of,
            module_of: module_of_subcluster,
        }
    }
}

/// Splits one module, and returns the rates of its subclusters. In `subcluster_of` they are numbered from the position
/// of the module's first member.
fn split_module(
    graph: &Graph,
    config: &SearchConfig,
    groups: &Groups,
    module: usize,
    subcluster_of: &[AtomicU32],
    seed: Seed,
    scratch: &mut Scratch,
) -> Vec<Rates> {
    let (members, first) = (groups.members.row(module), groups.members.span(module).start as u32);
    let alone = |&node: &u32| {
        let rates = graph.nodes[node as usize];
        Subcluster { rates, volume: rates.enter + rates.exit, size: 1 }
    };
    let mut subclusters: Vec<Subcluster> = members.iter().map(alone).collect();
    let volume: f64 = subclusters.iter().map(|subcluster| subcluster.volume).sum();
    let mut order = members.to_vec();
    order.shuffle(&mut seed.rng());
    let Scratch { outward, edges: buffer, .. } = scratch;
    for (turn, &node) in order.iter().enumerate() {
        graph.edges.prefetch_ahead(&order, turn, subcluster_of);
        let own = subcluster_of[node as usize].load(Relaxed) - first;
        let subcluster = subclusters[own as usize];
        if subcluster.size > 1 {
            continue;
        }
        let local = |node: u32| subcluster_of[node as usize].load(Relaxed).wrapping_sub(first);
        outward.clear();
        outward.add(graph.edges.of(node as usize, buffer), local, |other| (other as usize) < members.len());
        outward.add_up(members.len());
        // As in the map equation, a link saves more bits the smaller the subcluster that it lies in.
        let gain = |other: u32, weight: f64| {
            weight * rough_log_ratio(2.0 * volume, subclusters[other as usize].volume + subcluster.volume)
        };
        let best =
            outward.drain_best(gain).filter(|&(_, weight)| weight >= config.min_subcluster_weight * subcluster.volume);
        let Some((best, weight)) = best else { continue };
        let Subcluster { rates, volume, size } = subclusters[best as usize];
        subclusters[best as usize] = Subcluster {
            rates: rates.with(subcluster.rates, weight),
            volume: volume + subcluster.volume,
            size: size + 1,
        };
        subclusters[own as usize].size = 0;
        subcluster_of[node as usize].store(first + best, Relaxed);
    }
    let (mut kept, mut number) = (Vec::with_capacity(members.len() / 2), order);
    for (subcluster, number) in subclusters.iter().zip(&mut number) {
        *number = first + kept.len() as u32;
        if subcluster.size > 0 {
            kept.push(subcluster.rates);
        }
    }
    for subcluster in members.iter().map(|&node| &subcluster_of[node as usize]) {
        subcluster.store(number[(subcluster.load(Relaxed) - first) as usize], Relaxed);
    }
    kept
}
