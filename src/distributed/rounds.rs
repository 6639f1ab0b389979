//! Synchronous node moves, after Hamann, Strasser, Wagner and Zeitz, "Distributed graph clustering using modularity and
//! map equation", 2018.
//!
//! A hash divides the nodes of a sweep among several rounds. All nodes of a round choose their moves at the same time,
//! using the module totals from the round before. They then report the moves to their neighbours and to the owners of
//! the modules.

use bytemuck::{Pod, Zeroable};
use rayon::prelude::*;

use super::adjacency::Ends;
use super::graph::DistributedGraph;
use super::halo::Halo;
use super::modules::{ModuleSums, Sum};
use crate::csr::{Csr, merge_repeats};
use crate::network::Link;
use crate::prefetch::prefetch;
use crate::search::partial::{Edge, Proposal, Rates, Surroundings};
use crate::search::{DEFAULT_CONFIG, NEGLIGIBLE, Seed};

const NODES_PER_TASK: usize = 1024;

/// A partition of a distributed graph into one level of modules.
pub struct DistributedPartition {
    /// The module of each owned node.
    pub module_of: Vec<u32>,
    /// The number of modules and the cost, both for the whole graph.
    pub count: usize,
    pub cost: f64,
}

impl DistributedPartition {
    pub fn measure(graph: &DistributedGraph, module_of: Vec<u32>) -> Self {
        Self::new(graph, &ModuleSums::measure(graph, &graph.edges.ends(&module_of)), module_of)
    }

    fn new(graph: &DistributedGraph, sums: &ModuleSums, module_of: Vec<u32>) -> Self {
        Self { module_of, count: sums.count(), cost: sums.cost(graph.exit) }
    }
}

/// Sweeps for as long as that shortens the code. With `fences`, a node can only join nodes that have the same value in
/// it.
pub fn move_nodes(
    graph: &DistributedGraph,
    start: &[u32],
    fences: Option<&[u32]>,
    max_sweeps: u8,
    seed: Seed,
) -> DistributedPartition {
    let modules = graph.edges.ends(start);
    let mut rounds = Rounds {
        graph,
        sums: ModuleSums::measure(graph, &modules),
        last_moves: vec![0; modules.far.len()],
        has_just_moved: vec![false; modules.far.len()],
        modules,
        fences: fences.map(|fences| graph.edges.ends(fences)),
    };
    let mut best = rounds.outcome();
    let first_cost = best.cost;
    for sweep in 0..max_sweeps {
        rounds.sweep(sweep, seed.child(sweep.into()));
        // Moves that each shorten the code may lengthen it when they are made together, so the best state is kept.
        let now = rounds.outcome();
        let saving = best.cost - now.cost;
        if saving > 0.0 {
            best = now;
        }
        if DEFAULT_CONFIG.sweeps_have_converged(saving, first_cost - best.cost, NEGLIGIBLE) {
            break;
        }
    }
    best
}

struct Rounds<'a, 'w> {
    graph: &'a DistributedGraph<'w>,
    modules: Ends<u32>,
    sums: ModuleSums<'w>,
    fences: Option<Ends<u32>>,
    /// For each node of the halo, the number of the sweep that follows its last move.
    last_moves: Vec<u8>,
    has_just_moved: Vec<bool>,
}

/// A hub's weight to a module.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct HubLink {
    hub: u32,
    module: u32,
    weight: f64,
}

impl Rounds<'_, '_> {
    fn outcome(&self) -> DistributedPartition {
        DistributedPartition::new(self.graph, &self.sums, self.modules.near[..self.graph.nodes.len()].to_vec())
    }

    fn sweep(&mut self, sweep: u8, seed: Seed) {
        let (world, edges) = (self.graph.world, &self.graph.edges);
        let rounds = DEFAULT_CONFIG.distributed.rounds_per_sweep;
        let turn = |number: u32| (seed.child(number as usize).0 % rounds as u64) as u32;
        let nodes =
            Csr::group(rounds, || (0..edges.own).map(|local_index| (turn(world.number(local_index)), local_index)));
        let hubs = Csr::group(rounds, || edges.hubs.iter().enumerate().map(|(hub, &number)| (turn(number), hub)));
        for (nodes, hubs) in nodes.iter().zip(hubs.iter()) {
            // After the first sweep, only nodes whose neighbours have moved are visited.
            let is_active = |&local_index: &usize| {
                edges.rows.targets().row(local_index).iter().any(|&far| self.last_moves[far as usize] >= sweep)
            };
            let active: Vec<usize> = nodes.par_iter().copied().filter(is_active).collect();
            if world.any(!active.is_empty() || !hubs.is_empty()) {
                let chosen = self.choose(active, hubs);
                self.apply(&chosen, sweep);
            }
        }
    }

    /// The links of a row that the fences allow, with each target replaced by its module.
    fn links_to_modules(&self, row: usize) -> impl Iterator<Item = Link> {
        let is_open = move |link: &Link| {
            self.fences.as_ref().is_none_or(|Ends { near, far }| near[row] == far[link.target as usize])
        };
        let links = self.graph.edges.rows.row(row).filter(is_open);
        links.map(|link| Link { target: self.modules.far[link.target as usize], ..link })
    }

    fn prefetch_ahead(&self, local_indices: &[usize], turn: usize) {
        let targets = |steps: usize| {
            local_indices
                .get(turn + steps)
                .map_or(&[][..], |&local_index| self.graph.edges.rows.targets().row(local_index))
        };
        prefetch(targets(8).as_ptr());
        for &far in targets(3) {
            prefetch(&self.modules.far[far as usize]);
            if let Some(fences) = &self.fences {
                prefetch(&fences.far[far as usize]);
            }
        }
    }

    /// Returns the module that each owned node will be in after the round.
    fn choose(&self, mut local_indices: Vec<usize>, hubs: &[usize]) -> Vec<u32> {
        let (graph, world) = (self.graph, self.graph.world);
        let edge = |module: u32, weight: f64| Edge::new(module, graph.scale * weight);
        let tasks = (0..=local_indices.len())
            .step_by(NODES_PER_TASK)
            .map(|first| first..local_indices.len().min(first + NODES_PER_TASK));
        let mut edges = Csr::build(tasks.collect(), |task, edges| {
            for turn in task {
                self.prefetch_ahead(&local_indices, turn);
                edges.push_row(self.links_to_modules(local_indices[turn]).map(|link| edge(link.target, link.weight)));
            }
        });
        for links in self.links_of_own_hubs(hubs).chunk_by(|a, b| a.hub == b.hub) {
            local_indices.push(world.local_index(graph.edges.hubs[links[0].hub as usize]));
            edges.push_row(links.iter().map(|link| edge(link.module, link.weight)));
        }

        let homes = || local_indices.iter().map(|&local_index| self.modules.near[local_index]);
        let (around, positions) = Halo::new(world, homes().chain(edges.items().iter().map(|edge| edge.node)));
        let mut numbers = vec![0; around.len()];
        for edge in edges.items() {
            numbers[positions.of(edge.node) as usize] = edge.node;
        }
        let surroundings = Surroundings {
            nodes: local_indices.iter().map(|&local_index| graph.nodes[local_index]).collect(),
            homes: homes().map(|home| positions.of(home)).collect(),
            edges: edges.map(|edge| Edge { node: positions.of(edge.node), ..*edge }),
            modules: around.fetch(|local_index| self.sums.own[local_index].rates),
            index_rate: self.sums.index_rate(graph.exit),
        };
        drop(edges);

        let (mut chosen, mut vacancies) = (self.modules.near[..graph.nodes.len()].to_vec(), self.sums.vacancies());
        for (&local_index, proposal) in local_indices.iter().zip(surroundings.propose_moves()) {
            match proposal {
                Proposal::Stay => {}
                Proposal::Join(module) => chosen[local_index] = numbers[module as usize],
                Proposal::StandAlone => chosen[local_index] = vacancies.next().expect("there is no end of numbers"),
            }
        }
        chosen
    }

    /// The owner of each module adds up the weight of each hub to it, and sends the strongest of these sums to the
    /// hub's owner.
    fn links_of_own_hubs(&self, hubs: &[usize]) -> Vec<HubLink> {
        if hubs.is_empty() {
            return Vec::new();
        }
        let (world, edges) = (self.graph.world, &self.graph.edges);
        let merged = |mut links: Vec<HubLink>| {
            let len = merge_repeats(&mut links, |link| (link.hub, link.module), |sum, link| sum.weight += link.weight);
            links.truncate(len);
            links
        };
        let piece = |&hub: &usize| {
            self.links_to_modules(edges.own + hub).map(move |link| HubLink {
                hub: hub as u32,
                module: link.target,
                weight: link.weight,
            })
        };
        let pieces = merged(hubs.iter().flat_map(piece).collect());
        let mut totals =
            merged(world.route(pieces.into_iter().map(|link| (world.owner(link.module), link))).into_items());

        let mut strongest = Vec::new();
        for links in totals.chunk_by_mut(|a, b| a.hub == b.hub) {
            let hub = links[0].hub as usize;
            let is_away = |link: &HubLink| link.module != self.modules.near[edges.own + hub];
            links.sort_by(|a, b| is_away(a).cmp(&is_away(b)).then(b.weight.total_cmp(&a.weight)));
            strongest.extend(
                links
                    .iter()
                    .take(1 + DEFAULT_CONFIG.distributed.hub_candidates)
                    .map(|&link| (world.owner(edges.hubs[hub]), link)),
            );
        }
        merged(world.route(strongest).into_items())
    }

    fn apply(&mut self, chosen: &[u32], sweep: u8) {
        let graph = self.graph;
        let now = graph.edges.for_rows(chosen);
        let moved: Vec<usize> = (0..now.len()).filter(|&row| now[row] != self.modules.near[row]).collect();
        let changes = graph.edges.halo.fetch_changes(|local_index| {
            (now[local_index] != self.modules.near[local_index]).then_some(now[local_index])
        });
        for &(far, _) in &changes {
            self.has_just_moved[far] = true;
        }
        let mut gains = self.shares(&moved, -1);
        self.modules.near = now;
        for &(far, module) in &changes {
            self.modules.far[far] = module;
            self.last_moves[far] = sweep + 1;
        }
        gains.extend(self.shares(&moved, 1));
        for &(far, _) in &changes {
            self.has_just_moved[far] = false;
        }
        self.sums.add(gains.into_iter());
    }

    /// The contribution of each of the `moved` rows to its present module, multiplied by `sign`.
    fn shares(&self, moved: &[usize], sign: i32) -> Vec<Sum> {
        let share = |&row: &usize| {
            let module = self.modules.near[row];
            let inward = self.graph.edges.rows.row(row).filter(|link| self.modules.far[link.target as usize] == module);
            // Where both ends of an edge move, each accounts for half of it.
            let part = |link: Link| link.weight * if self.has_just_moved[link.target as usize] { 0.5 } else { 1.0 };
            let between = self.graph.scale * inward.map(part).sum::<f64>();
            // A row that holds part of a hub accounts only for edges, since the hub's own rates are counted by its
            // owner.
            let node = self.graph.nodes.get(row);
            let (none, own) = (Rates::default(), node.copied().unwrap_or_default());
            let rates = if sign > 0 { none.with(own, between) } else { none.without(own, between) };
            Sum { rates, size: sign * i32::from(node.is_some()), module }
        };
        moved.par_iter().map(share).collect()
    }
}
