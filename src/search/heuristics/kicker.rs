//! [`Kicker`] makes single kicks: it forces nodes together, lets their surroundings settle, and undoes what did not
//! pay.

use std::collections::VecDeque;

use rand::RngExt;
use rand::seq::IndexedRandom;

use crate::csr::Csr;
use crate::search::config::SearchConfig;
use crate::search::kernel::mover::{Mover, noise};
use crate::search::kernel::scratch::Scratch;
use crate::search::model::graph::Graph;
use crate::search::seed::Random;
use crate::tree::ROOT;
use crate::vectorized::vectorized;

#[derive(Clone, Copy, Default)]
struct Size {
    nodes: u32,
    /// The sum of the nodes' flows and enter flows. Feature nodes have only the latter.
    volume: f64,
}

pub struct Kicker<'a, M: Mover> {
    graph: &'a Graph,
    mover: &'a mut M,
    config: &'a SearchConfig,
    sizes: Vec<Size>,
    /// The nodes that have moved in the present kick, each with the move that undoes that.
    made: Vec<(u32, M::Move)>,
    /// The nodes that wait for their turn to move.
    queue: VecDeque<u32>,
    /// For each node, the weight of its links whose other ends must still move before it is queued. This is not
    /// positive for a node in the queue.
    patience: Vec<f32>,
    /// The nodes that have lost patience in the present kick.
    disturbed: Vec<u32>,
    /// The bits that the present kick has saved, and how much of that may be due to rounding.
    saving: f64,
    noise: f64,
    /// The bits that the finished kicks have saved.
    pub saved: f64,
    /// The edges and nodes that have been visited, counted as for a sweep.
    pub work: usize,
}

impl<'a, M: Mover> Kicker<'a, M> {
    pub fn new(graph: &'a Graph, mover: &'a mut M, config: &'a SearchConfig) -> Self {
        let mut kicker = Self {
            sizes: vec![Size::default(); mover.module_slots()],
            graph,
            mover,
            config,
            made: Vec::new(),
            queue: VecDeque::new(),
            patience: Vec::new(),
            disturbed: Vec::new(),
            saving: 0.0,
            noise: 0.0,
            saved: 0.0,
            work: 0,
        };
        for node in 0..graph.len() as u32 {
            kicker.patience.push(kicker.full_patience(node));
            kicker.count_move(node, None);
        }
        kicker
    }

    fn module_of(&self, node: u32) -> u32 {
        self.mover.module_of()[node as usize]
    }

    fn volume(&self, node: u32) -> f64 {
        let rates = &self.graph.nodes[node as usize];
        rates.flow + rates.enter.max(0.0) + f64::MIN_POSITIVE
    }

    fn full_patience(&self, node: u32) -> f32 {
        let rates = &self.graph.nodes[node as usize];
        ((self.config.kick_reach * (rates.enter + rates.exit)) as f32).max(f32::MIN_POSITIVE)
    }

    /// Forces a group of nodes together. It joins the module that holds most of it, if it makes up most of that module,
    /// and otherwise it gets a new one.
    pub fn transplant(&mut self, group: &[u32], scratch: &mut Scratch) {
        scratch.tally.allow(self.mover.module_slots());
        for &node in group {
            scratch.tally.add(self.module_of(node), self.volume(node));
        }
        let (host, inside) = scratch.tally.drain().max_by(|a, b| a.1.total_cmp(&b.1)).expect("a group has nodes");
        let is_root = host == ROOT && self.graph.nodes_are_modules;
        let mut target = host;
        if is_root || 2.0 * inside < self.sizes[host as usize].volume {
            // A single node has just had the chance to leave by itself.
            let Some(&first) = group.iter().find(|&&node| self.module_of(node) == host && group.len() > 1) else {
                return;
            };
            target = self.force(first, None, scratch);
        }
        for &node in group {
            self.force(node, Some(target), scratch);
        }
    }

    /// Forces a random node and its surroundings into a new module. The states of one physical node would pull each
    /// other back, so its `siblings` in the same module go with it. So does one sibling from anywhere: moves follow
    /// links, and would never find that two unlinked states gain by sharing a codeword.
    pub fn carve(&mut self, siblings: &Csr<u32>, rng: &mut Random, scratch: &mut Scratch) {
        let (graph, first) = (self.graph, rng.random_range(0..self.graph.len() as u32));
        let home = self.module_of(first);
        // Small groups are tried far more often than large ones, because they cost less.
        let size = libm::pow(f64::from(self.sizes[home as usize].nodes + 1), rng.random()).round() as usize;
        let target = self.force(first, None, scratch);
        let mut group = vec![first];
        let mut take = |kicker: &mut Self, group: &mut Vec<u32>, node: u32| {
            if kicker.module_of(node) != target {
                kicker.force(node, Some(target), scratch);
                group.push(node);
            }
        };
        let siblings = graph.shared_codewords.largest_key(first as usize).map_or(&[][..], |key| siblings.row(key));
        self.work += siblings.len();
        for &node in siblings {
            if self.module_of(node) == home {
                take(self, &mut group, node);
            }
        }
        let mut grown = 0;
        while grown < group.len() && group.len() < size {
            for edge in graph.edges.rows().row(group[grown] as usize) {
                if group.len() < size {
                    take(self, &mut group, edge.node);
                }
            }
            grown += 1;
        }
        if let Some(&node) = siblings.choose(rng) {
            take(self, &mut group, node);
        }
        self.work += self.config.work_per_node;
    }

    /// Puts a node in the module `to`, or else in a new one, and returns that module.
    fn force(&mut self, node: u32, to: Option<u32>, scratch: &mut Scratch) -> u32 {
        if to != Some(self.module_of(node)) {
            vectorized(
                #[inline(always)]
                || {
                    self.count_visit(node);
                    if let Some(chosen) = self.mover.force(node, to, scratch) {
                        self.make(node, chosen, scratch);
                    }
                },
            );
        }
        self.module_of(node)
    }

    #[inline(always)]
    fn make(&mut self, node: u32, chosen: M::Move, scratch: &mut Scratch) {
        let from = self.module_of(node);
        self.made.push((node, self.mover.reverse(&chosen)));
        self.saving += self.mover.apply(chosen, scratch);
        self.noise += noise(&self.graph.nodes[node as usize], self.config);
        self.count_move(node, Some(from));
        self.count_visit(node);
        let (target, module_of) = (self.module_of(node), self.mover.module_of());
        for edge in self.graph.edges.rows().row(node as usize) {
            let patience = &mut self.patience[edge.node as usize];
            if module_of[edge.node as usize] != target && *patience > 0.0 {
                self.disturbed.push(edge.node);
                *patience -= edge.weight;
                if *patience <= 0.0 {
                    self.queue.push_back(edge.node);
                }
            }
        }
    }

    /// Lets the disturbed nodes move, and then the forced ones, which would otherwise just return. The kick is then
    /// kept or undone.
    pub fn settle(&mut self, salt: u32, scratch: &mut Scratch) {
        let forced = self.made.len();
        self.move_queued(salt, scratch);
        (0..forced).for_each(|index| self.enqueue(self.made[index].0));
        self.move_queued(salt, scratch);
        while let Some(node) = self.disturbed.pop() {
            self.patience[node as usize] = self.full_patience(node);
        }
        if self.saving > self.noise && self.mover.is_acceptable() {
            self.saved += self.saving;
            self.made.clear();
        }
        while let Some((node, undo)) = self.made.pop() {
            let target = self.module_of(node);
            self.mover.apply(undo, scratch);
            self.count_move(node, Some(target));
        }
        (self.saving, self.noise) = (0.0, 0.0);
    }

    pub fn enqueue(&mut self, node: u32) {
        if std::mem::take(&mut self.patience[node as usize]) > 0.0 {
            self.queue.push_back(node);
        }
    }

    fn move_queued(&mut self, salt: u32, scratch: &mut Scratch) {
        let max_work = self.work + self.config.max_crossing_sweeps * self.graph.sweep_work(self.config);
        vectorized(
            #[inline(always)]
            || {
                while let Some(node) = self.queue.pop_front() {
                    self.patience[node as usize] = self.full_patience(node);
                    self.count_visit(node);
                    if self.work <= max_work
                        && let Some(chosen) = self.mover.propose(node, salt, scratch)
                    {
                        self.make(node, chosen, scratch);
                    }
                }
            },
        );
    }

    #[inline(always)]
    fn count_visit(&mut self, node: u32) {
        self.work += self.config.work_per_node + self.graph.edges.degree(node as usize);
    }

    /// Updates the sizes after a node has come to its present module.
    #[inline(always)]
    fn count_move(&mut self, node: u32, from: Option<u32>) {
        let (to, volume) = (self.module_of(node) as usize, self.volume(node));
        if self.sizes.len() <= to {
            self.sizes.resize(to + 1, Size::default());
        }
        self.sizes[to] = Size { nodes: self.sizes[to].nodes + 1, volume: self.sizes[to].volume + volume };
        if let Some(size) = from.map(|from| &mut self.sizes[from as usize]) {
            *size = Size { nodes: size.nodes - 1, volume: size.volume - volume };
        }
    }
}
