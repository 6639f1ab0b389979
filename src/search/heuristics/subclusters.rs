//! [`Subclusters`]: small, well connected parts of modules, which coarse-tuning moves as units.
//!
//! The paper finds them by running the whole search inside each module. One pass does as well, as in the refinement
//! step of the Leiden algorithm: the nodes of a module are visited in random order, and each node that is still alone
//! joins the neighbouring subcluster that suits it best.

use std::sync::atomic::AtomicU32;
use std::sync::atomic::Ordering::Relaxed;

use rand::seq::SliceRandom;

use crate::csr::{Csr, tabulate};
use crate::search::batches::{apply_in_order, batch_count, choose_in_parallel};
use crate::search::context::SearchContext;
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
    pub fn split(graph: &Graph, context: &SearchContext, module_of: &[u32], modules: usize, seed: Seed) -> Self {
        let groups = Groups::new(module_of, modules);
        // A subcluster is identified by the position of one of its members in the list of all members. Each module has
        // its own range of positions, so a task can recognize and ignore what the tasks of other modules write here.
        let subcluster_of = tabulate(graph.len(), |node| AtomicU32::new(groups.position[node]));
        let splits = groups.solve_each(modules, |module| {
            Splitting::new(graph, context, &groups, module, &subcluster_of).split(seed.child(module))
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
            graph: graph.of_subclusters(&subcluster_of, subclusters, context.config),
            subcluster_of,
            module_of: module_of_subcluster,
        }
    }
}

/// One module, while its nodes join subclusters.
struct Splitting<'a> {
    graph: &'a Graph,
    context: &'a SearchContext<'a>,
    members: &'a [u32],
    /// In `subcluster_of`, the subclusters of this module are numbered from `first`.
    subcluster_of: &'a [AtomicU32],
    first: u32,
    subclusters: Vec<Subcluster>,
    volume: f64,
}

/// A node's choice of a subcluster, which had this `size` at the time.
#[derive(Clone, Copy)]
struct Choice {
    node: u32,
    subcluster: u32,
    size: u32,
    weight: f64,
}

impl<'a> Splitting<'a> {
    fn new(
        graph: &'a Graph,
        context: &'a SearchContext<'a>,
        groups: &'a Groups,
        module: usize,
        subcluster_of: &'a [AtomicU32],
    ) -> Self {
        let (members, first) = (groups.members.row(module), groups.members.span(module).start as u32);
        let alone = |&node: &u32| {
            let rates = graph.nodes[node as usize];
            Subcluster { rates, volume: rates.enter + rates.exit, size: 1 }
        };
        let subclusters: Vec<Subcluster> = members.iter().map(alone).collect();
        let volume = subclusters.iter().map(|subcluster| subcluster.volume).sum();
        Self { graph, context, members, subcluster_of, first, subclusters, volume }
    }

    /// Returns the rates of the subclusters.
    fn split(mut self, seed: Seed) -> Vec<Rates> {
        let mut order = self.members.to_vec();
        order.shuffle(&mut seed.rng());
        if let Some(batches) = batch_count(self.graph, order.len(), self.context) {
            for batch in order.chunks(order.len().div_ceil(batches)) {
                self.join_in_batch(batch);
            }
        } else {
            with_scratch(|scratch| {
                for turn in 0..order.len() {
                    if let Some(choice) = self.choose(&order, turn, scratch) {
                        self.join(choice);
                    }
                }
            });
        }
        self.renumber(order)
    }

    /// The nodes choose in parallel, and then join in order. A node whose subcluster has changed in between chooses
    /// again.
    fn join_in_batch(&mut self, batch: &[u32]) {
        let choices = choose_in_parallel(self.graph, self.context.config, batch, |nodes, scratch| -> Vec<Choice> {
            (0..nodes.len()).filter_map(|turn| self.choose(nodes, turn, scratch)).collect()
        });
        apply_in_order(|scratch| {
            for &choice in choices.iter().flatten() {
                let is_current =
                    self.is_alone(choice.node) && self.subclusters[choice.subcluster as usize].size == choice.size;
                if let Some(choice) = if is_current { Some(choice) } else { self.choose(&[choice.node], 0, scratch) } {
                    self.join(choice);
                }
            }
        });
    }

    #[inline(always)]
    fn subcluster_of(&self, node: u32) -> u32 {
        self.subcluster_of[node as usize].load(Relaxed).wrapping_sub(self.first)
    }

    #[inline(always)]
    fn is_alone(&self, node: u32) -> bool {
        self.subclusters[self.subcluster_of(node) as usize].size == 1
    }

    /// Finds the subcluster that suits the node with this `turn` best, if that node is still alone.
    #[inline(always)]
    fn choose(
        &self,
        order: &[u32],
        turn: usize,
        Scratch { outward, edges: buffer, .. }: &mut Scratch,
    ) -> Option<Choice> {
        let (node, subclusters) = (order[turn], &self.subclusters[..]);
        self.graph.edges.prefetch_ahead(order, turn, self.subcluster_of);
        let own = subclusters[self.subcluster_of(node) as usize];
        if own.size > 1 {
            return None;
        }
        let (all, first) = (self.subcluster_of, self.first);
        let subcluster_of = |node: u32| all[node as usize].load(Relaxed).wrapping_sub(first);
        outward.clear();
        outward.add(self.graph.edges.of(node as usize, buffer), subcluster_of, |other| {
            (other as usize) < subclusters.len()
        });
        outward.add_up(subclusters.len());
        // As in the map equation, a link saves more bits the smaller the subcluster that it lies in.
        let gain = |other: u32, weight: f64| {
            weight * rough_log_ratio(2.0 * self.volume, subclusters[other as usize].volume + own.volume)
        };
        let (subcluster, weight) = outward.drain_best(gain)?;
        let size = subclusters[subcluster as usize].size;
        (weight >= self.context.config.min_subcluster_weight * own.volume).then_some(Choice {
            node,
            subcluster,
            size,
            weight,
        })
    }

    #[inline(always)]
    fn join(&mut self, Choice { node, subcluster, weight, .. }: Choice) {
        let own = self.subcluster_of(node) as usize;
        let (joining, joined) = (self.subclusters[own], &mut self.subclusters[subcluster as usize]);
        *joined = Subcluster {
            rates: joined.rates.with(joining.rates, weight),
            volume: joined.volume + joining.volume,
            size: joined.size + 1,
        };
        self.subclusters[own].size = 0;
        self.subcluster_of[node as usize].store(self.first + subcluster, Relaxed);
    }

    /// Numbers the subclusters that are not empty from `first`, and returns their rates. `numbers` is a spare list with
    /// one entry for each member.
    fn renumber(self, mut numbers: Vec<u32>) -> Vec<Rates> {
        let mut kept = Vec::with_capacity(self.members.len() / 2);
        for (subcluster, number) in self.subclusters.iter().zip(&mut numbers) {
            *number = self.first + kept.len() as u32;
            if subcluster.size > 0 {
                kept.push(subcluster.rates);
            }
        }
        for &node in self.members {
            self.subcluster_of[node as usize].store(numbers[self.subcluster_of(node) as usize], Relaxed);
        }
        kept
    }
}
