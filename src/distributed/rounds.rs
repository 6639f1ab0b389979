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
use super::indicator::indicator;
use super::modules::{ModuleSums, Sum};
use crate::csr::{Csr, merge_repeats};
use crate::links::Link;
use crate::prefetch::prefetch;
use crate::search::partial::{Edge, Proposal, Rates, Surroundings};
use crate::search::{DEFAULT_CONFIG, NEGLIGIBLE, Seed};
use crate::vectorized::vectorized;

const NODES_PER_TASK: usize = 1024;
const MAX_ROUNDS: usize = DEFAULT_CONFIG.distributed.max_sweeps as usize * DEFAULT_CONFIG.distributed.rounds_per_sweep;
const _: () = assert!(MAX_ROUNDS <= u8::MAX as usize, "the number of a round must fit in a byte");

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
        last_visits: vec![0; graph.nodes.len()],
        round: 0,
        modules,
        fences: fences.map(|fences| graph.edges.ends(fences)),
    };
    let mut best = rounds.outcome();
    let first_cost = best.cost;
    for sweep in 0..max_sweeps {
        rounds.sweep(seed.child(sweep.into()));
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
    /// The number of the present round, counted from 1 through all sweeps.
    round: u8,
    /// The round in which each node of the halo last moved, and the one in which each owned node was last visited.
    last_moves: Vec<u8>,
    last_visits: Vec<u8>,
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

    fn sweep(&mut self, seed: Seed) {
        let (world, edges) = (self.graph.world, &self.graph.edges);
        let rounds = DEFAULT_CONFIG.distributed.rounds_per_sweep;
        let turn = |number: u32| (seed.child(number as usize).0 % rounds as u64) as u32;
        let is_active = |&local_index: &usize| self.is_active(local_index);
        let active: Vec<usize> = (0..edges.own).into_par_iter().filter(is_active).collect();
        let nodes = Csr::group_numbered(rounds, active.len(), |at| (turn(world.number(active[at])), active[at]));
        drop(active);
        let hubs = Csr::group(rounds, || edges.hubs.iter().enumerate().map(|(hub, &number)| (turn(number), hub)));
        let visits = world.combine_each(&nodes.iter().map(<[usize]>::len).collect::<Vec<_>>(), |a, b| a + b);
        for ((nodes, hubs), visits) in nodes.iter().zip(hubs.iter()).zip(visits) {
            self.round += 1;
            for &local_index in nodes {
                self.last_visits[local_index] = self.round;
            }
            if visits > 0 || !hubs.is_empty() {
                let moves = self.choose(nodes.to_vec(), hubs);
                self.apply(moves);
            }
        }
    }

    /// Whether a node has not been visited yet, or enough of its neighbours have since moved to other modules than its
    /// own.
    fn is_active(&self, local_index: usize) -> bool {
        let neighbours = self.graph.edges.rows.targets().row(local_index);
        let (last_visit, home) = (self.last_visits[local_index], self.modules.near[local_index]);
        if last_visit == 0 {
            // A hub's own row is empty, since its links are in the rows that all processes have for it.
            return !neighbours.is_empty();
        }
        // Without a branch, the cache misses of all neighbours overlap.
        let has_moved_apart =
            |&far: &u32| (self.last_moves[far as usize] >= last_visit) & (self.modules.far[far as usize] != home);
        let moved = neighbours.iter().map(has_moved_apart).map(usize::from).sum();
        DEFAULT_CONFIG.calls_for_visit(neighbours.len(), moved)
    }

    /// Whether the fences allow the node of this row to join the module of the `target` of one of its links.
    #[inline(always)]
    fn is_open(&self, row: usize, target: u32) -> bool {
        self.fences.as_ref().is_none_or(|Ends { near, far }| near[row] == far[target as usize])
    }

    /// The links of a hub's row that the fences allow, with each target replaced by its module.
    fn links_to_modules(&self, row: usize) -> impl Iterator<Item = Link> {
        let links = self.graph.edges.rows.row(row).filter(move |link| self.is_open(row, link.target));
        links.map(|link| Link { target: self.modules.far[link.target as usize], ..link })
    }

    /// Appends the edges from an owned node to modules. All edges to the node's own module become one, so that the
    /// later passes of the round have less to do. The loop avoids branches, which the processor could not predict.
    fn list_edges(&self, local_index: usize, edges: &mut Vec<Edge>) {
        let (rows, home, mut len) = (&self.graph.edges.rows, self.modules.near[local_index], edges.len());
        edges.resize(len + rows.targets().span(local_index).len() + 1, Edge::default());
        let (mut inward, one_if) = (0.0, indicator());
        for Link { target, weight } in rows.row(local_index) {
            let module = self.modules.far[target as usize];
            edges[len] = Edge::new(module, self.graph.scale * weight);
            len += usize::from(self.is_open(local_index, target) & (module != home));
            inward += weight * one_if(module == home);
        }
        edges[len] = Edge::new(home, self.graph.scale * inward);
        edges.truncate(len + usize::from(inward > 0.0));
    }

    /// Prefetches the links of the nodes that come soon after this `turn`, and the modules that those links lead to.
    fn prefetch_coming_turns(&self, local_indices: &[usize], turn: usize) {
        let targets = |steps: usize| {
            local_indices
                .get(turn + steps)
                .map_or(&[][..], |&local_index| self.graph.edges.rows.targets().row(local_index))
        };
        if let Some(&local_index) = local_indices.get(turn + 12) {
            prefetch(self.graph.edges.rows.targets().offset_of(local_index));
            prefetch(&self.modules.near[local_index]);
        }
        if let Some(&local_index) = local_indices.get(turn + 8) {
            self.graph.edges.rows.prefetch_row(local_index);
        }
        for &far in targets(3) {
            prefetch(&self.modules.far[far as usize]);
            if let Some(fences) = &self.fences {
                prefetch(&fences.far[far as usize]);
            }
        }
    }

    /// Returns the local index and the new module of each owned node that moves, in the order of those indices.
    fn choose(&self, mut local_indices: Vec<usize>, hubs: &[usize]) -> Vec<(usize, u32)> {
        let (graph, world) = (self.graph, self.graph.world);
        let edge = |module: u32, weight: f64| Edge::new(module, graph.scale * weight);
        let tasks = (0..=local_indices.len())
            .step_by(NODES_PER_TASK)
            .map(|first| first..local_indices.len().min(first + NODES_PER_TASK));
        let mut edges = Csr::build(tasks.collect(), |task, edges| {
            for turn in task {
                self.prefetch_coming_turns(&local_indices, turn);
                edges.push_with(|row| self.list_edges(local_indices[turn], row));
            }
        });
        for links in self.links_of_own_hubs(hubs).chunk_by(|a, b| a.hub == b.hub) {
            local_indices.push(world.local_index(graph.edges.hubs[links[0].hub as usize]));
            edges.push_row(links.iter().map(|link| edge(link.module, link.weight)));
        }

        let homes = || local_indices.iter().map(|&local_index| self.modules.near[local_index]);
        let (around, positions) = Halo::new(world, homes().chain(edges.items().iter().map(|edge| edge.node)));
        vectorized(
            #[inline(always)]
            || edges.items_mut().iter_mut().for_each(|edge| edge.node = positions.of(edge.node)),
        );
        let surroundings = Surroundings {
            nodes: local_indices.iter().map(|&local_index| graph.nodes[local_index]).collect(),
            homes: homes().map(|home| positions.of(home)).collect(),
            edges,
            modules: around.fetch(|local_index| self.sums.own[local_index].rates),
            index_rate: self.sums.index_rate(graph.exit),
        };

        let mut vacancies = self.sums.vacancies();
        let as_move = |(local_index, proposal)| match proposal {
            Proposal::Stay => None,
            Proposal::Join(module) => Some((local_index, positions.number_at(module))),
            Proposal::StandAlone => Some((local_index, vacancies.next().expect("there is no end of numbers"))),
        };
        let mut moves: Vec<_> =
            local_indices.into_iter().zip(surroundings.propose_moves()).filter_map(as_move).collect();
        moves.sort_by_key(|&(local_index, _)| local_index);
        moves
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

    fn apply(&mut self, mut moves: Vec<(usize, u32)>) {
        let edges = &self.graph.edges;
        let changes = edges.halo.fetch_changes(&moves);
        moves.extend(edges.changes_of_hubs(&moves));
        let moved: Vec<usize> = moves.iter().map(|&(row, _)| row).collect();
        for &(far, _) in &changes {
            self.last_moves[far] = self.round;
        }
        let mut gains = self.contributions(&moved, -1);
        for (modules, changes) in [(&mut self.modules.near, moves), (&mut self.modules.far, changes)] {
            changes.into_iter().for_each(|(index, module)| modules[index] = module);
        }
        gains.extend(self.contributions(&moved, 1));
        self.sums.add(gains.into_iter());
    }

    /// The contribution of each of the `moved` rows to its present module, multiplied by `sign`.
    fn contributions(&self, moved: &[usize], sign: i32) -> Vec<Sum> {
        let one_if = indicator();
        let contribution = |turn: usize| {
            self.prefetch_coming_turns(moved, turn);
            let (row, module) = (moved[turn], self.modules.near[moved[turn]]);
            // Where both ends of an edge move, each accounts for half of it.
            let inward = |Link { target, weight }| {
                let is_inward = self.modules.far[target as usize] == module;
                let halves = 1.0 + one_if(self.last_moves[target as usize] != self.round);
                weight * one_if(is_inward) * halves
            };
            let between = self.graph.scale * self.graph.edges.rows.row(row).map(inward).sum::<f64>() / 2.0;
            // A row that holds part of a hub accounts only for edges, since the hub's own rates are counted by its
            // owner.
            let node = self.graph.nodes.get(row);
            let (none, own) = (Rates::default(), node.copied().unwrap_or_default());
            let rates = if sign > 0 { none.with(own, between) } else { none.without(own, between) };
            Sum { rates, size: sign * i32::from(node.is_some()), module }
        };
        (0..moved.len()).into_par_iter().map(contribution).collect()
    }
}
