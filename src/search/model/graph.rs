//! [`Graph`]: the single form that every problem takes in the search.
//!
//! The whole network, a network of modules, and the inside of one module are all graphs of this type. A graph is
//! undirected even if the flow is directed. Each node stores its enter and exit flow, and each edge stores the flow
//! between its ends, summed over both directions. That is all that the cost of a move depends on.

use super::contributions::{Contribution, Contributions, rank_one_flows, shared_codewords};
use super::edges::Edges;
use super::loads::Loads;
use super::rates::{Edge, Rates};
use crate::codelength::Objective;
use crate::csr::{Csr, PARALLEL_ITEMS, sum_in_parallel, tabulate};
use crate::flow::FlowGraph;
use crate::links::Link;
use crate::search::config::SearchConfig;
use crate::search::kernel::plogp::plogp;
use crate::search::kernel::scratch::{Scratch, with_scratch};

#[derive(Default)]
pub struct Graph {
    pub nodes: Vec<Rates>,
    pub edges: Edges,
    /// Codewords that nodes share when they are in the same module: those of physical nodes and of metadata categories.
    /// A negative amount marks a term whose pooling costs bits instead of saving them, as a module's total metadata
    /// rate does.
    pub shared_codewords: Contributions<1>,
    /// For each rank-one flow, what each node sends into it and the fraction that each node receives from it.
    pub rank_one_flows: Contributions<2>,
    pub loads: Option<Loads>,
    /// If this graph is the inside of a module, the exit flow of that module.
    pub exit: f64,
    /// Whether the nodes stand for finished modules, whose codewords are used each time that they are entered.
    pub nodes_are_modules: bool,
}

impl Graph {
    pub fn new(flow: &FlowGraph, objective: &Objective) -> Self {
        let count = flow.links().len();
        let proper = || flow.links().entries().filter(|(source, link)| link.target != *source);
        let both_ways = if flow.is_directed() { 1.0 } else { 2.0 };
        let mut edges = flow.links().regroup(|source, link, sorter| {
            if link.target != source {
                let weight = both_ways * flow.link_flow(source as usize, link);
                sorter.add(source, Edge::new(link.target, weight));
                sorter.add(link.target, Edge::new(source, weight));
            }
        });
        let mut surplus = vec![0.0; if flow.is_directed() { count } else { 0 }];
        if flow.is_directed() {
            let add_surplus = |(source, link): (u32, Link)| {
                let flow = flow.link_flow(source as usize, link);
                surplus[source as usize] += flow;
                surplus[link.target as usize] -= flow;
            };
            rayon::join(
                || proper().for_each(add_surplus),
                || edges.merge_repeats(|edge| edge.node, |sum, edge| sum.weight += edge.weight),
            );
        }
        // The rates are computed from the rounded weights, so that a module without external links has exactly zero
        // exit flow.
        let rates = |node: usize| {
            let crossing: f64 = edges.row(node).iter().map(|edge| f64::from(edge.weight)).sum();
            Rates::from_border(flow.state_flow[node], crossing, surplus.get(node).copied().unwrap_or(0.0))
        };
        let mut nodes: Vec<Rates> = tabulate(count, rates);
        let rank_one_flows = rank_one_flows(flow, &mut nodes);
        Self {
            nodes,
            edges: edges.into(),
            shared_codewords: shared_codewords(flow, objective),
            rank_one_flows,
            ..Self::default()
        }
    }

    /// The same nodes and flows, with a codeword of its own for each node. The stored edges are not copied.
    pub fn without_shared_codewords(&self) -> Self {
        Self {
            nodes: self.nodes.clone(),
            edges: self.edges.clone(),
            shared_codewords: Contributions::default(),
            rank_one_flows: self.rank_one_flows.clone(),
            loads: self.loads.clone(),
            ..*self
        }
    }

    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    /// Whether a node has neither flow nor links.
    pub fn is_isolated(&self, node: usize) -> bool {
        self.edges.degree(node) == 0 && self.nodes[node].flow == 0.0
    }

    #[inline]
    pub fn has_load(&self, node: usize) -> bool {
        self.loads.as_ref().is_some_and(|loads| loads.of_node[node] > 0)
    }

    /// The work of visiting every node once, counted in edges.
    pub fn sweep_work(&self, config: &SearchConfig) -> usize {
        self.edges.len() + config.work_per_node * self.len()
    }

    /// How many of `count` optional passes over this graph are affordable. A small graph gets all of them. A larger one
    /// gets fewer in proportion to its size, so that they take no longer than on a small one.
    pub fn affordable(&self, count: usize, config: &SearchConfig) -> usize {
        count * config.small_work / self.sweep_work(config).max(config.small_work)
    }

    /// Converts the `cost` of a partition or a hierarchy into a whole codelength.
    pub fn codelength(&self, cost: f64) -> f64 {
        cost - sum_in_parallel(&self.nodes, |node| plogp(node.flow))
    }

    /// Builds the network in which each of the given modules is one node, with the given rates.
    pub fn aggregate(&self, module_of: &[u32], modules: Vec<Rates>) -> Self {
        let members = Csr::members(module_of, modules.len());
        Self {
            shared_codewords: self.shared_codewords.pooled(&members),
            ..self.aggregate_links(module_of, &members, modules)
        }
    }

    /// Does the same as [`Self::aggregate`] for small groups, between which most edges remain. The result may look its
    /// edges up, so it can only be used for moving, splitting and aggregating.
    pub fn of_subclusters(&self, subcluster_of: &[u32], nodes: Vec<Rates>, config: &SearchConfig) -> Self {
        if self.edges.len() < config.min_edges_to_look_up {
            return self.aggregate(subcluster_of, nodes);
        }
        let has_contributions = !self.shared_codewords.is_empty() || !self.rank_one_flows.is_empty();
        let members = if has_contributions { Csr::members(subcluster_of, nodes.len()) } else { Csr::default() };
        let (shared_codewords, rank_one_flows) =
            (self.shared_codewords.pooled(&members), self.rank_one_flows.pooled(&members));
        let edges = self.edges.between(subcluster_of, nodes.len());
        let loads = self.loads.as_ref().map(|loads| loads.pooled(subcluster_of, nodes.len()));
        Self { edges, nodes, shared_codewords, rank_one_flows, loads, ..*self }
    }

    /// Builds the network of modules as the next level up sees it, where a module is visited each time that it is
    /// entered.
    pub fn of_modules(&self, module_of: &[u32], mut modules: Vec<Rates>) -> Self {
        for rates in modules.iter_mut() {
            *rates = rates.as_upper_level_node();
        }
        let members = Csr::members(module_of, modules.len());
        Self { nodes_are_modules: true, ..self.aggregate_links(module_of, &members, modules) }
    }

    fn aggregate_links(&self, module_of: &[u32], members: &Csr<u32>, nodes: Vec<Rates>) -> Self {
        let tasks = members.balanced_ranges(1 + self.edges.len() / PARALLEL_ITEMS);
        // A giant module would keep one thread busy for long. Edges are symmetric, so its row follows from the others.
        let giant = (0..members.len()).find(|&module| 2 * members.span(module).len() > self.len());
        let mut edges = Csr::build(tasks, |modules, edges| {
            with_scratch(|scratch| {
                let Scratch { outward, edges: buffer, .. } = scratch;
                for module in modules {
                    outward.clear();
                    for index in if giant == Some(module) { 0..0 } else { members.span(module) } {
                        self.edges.prefetch_ahead(members.items(), index, module_of);
                        let edges = self.edges.of(members.items()[index] as usize, buffer);
                        outward.add(edges, |node| module_of[node as usize], |other| other as usize != module);
                    }
                    outward.add_up(members.len());
                    edges.push_with(|row| row.extend_from_slice(outward.merged()));
                }
            })
        });
        if let Some(giant) = giant {
            let to_giant = edges.entries().filter(|(_, edge)| edge.node as usize == giant);
            let from_giant = to_giant.map(|(node, edge)| Edge { node, ..*edge }).collect();
            edges.append_to_row(giant, from_giant);
        }
        Self {
            nodes,
            edges: edges.into(),
            shared_codewords: Contributions::default(),
            rank_one_flows: self.rank_one_flows.pooled(members),
            loads: self.loads.as_ref().map(|loads| loads.pooled(module_of, members.len())),
            ..*self
        }
    }

    /// Builds the inside of a module. In `indices`, the members are numbered consecutively from `first`.
    pub fn inside(&self, members: &[u32], indices: &[u32], first: u32, exit: f64) -> Self {
        let rows = self.edges.rows();
        let max_edges = members.iter().map(|&node| rows.span(node as usize).len()).sum();
        let (mut edges, mut offsets) = (vec![Edge::default(); max_edges], Vec::with_capacity(members.len() + 1));
        let mut len = 0;
        for (index, &node) in members.iter().enumerate() {
            self.edges.prefetch_ahead(members, index, indices);
            offsets.push(len);
            // Every edge is written, but the length only advances for edges inside the module. This avoids a branch.
            for edge in rows.row(node as usize) {
                let node = indices[edge.node as usize].wrapping_sub(first);
                edges[len] = Edge { node, ..*edge };
                len += usize::from((node as usize) < members.len());
            }
        }
        offsets.push(len);
        let edges = Csr::from_parts(offsets, edges);
        let nodes = members.iter().map(|&node| self.nodes[node as usize]).collect();
        Self {
            nodes,
            edges: edges.into(),
            shared_codewords: self.shared_codewords.select(members),
            rank_one_flows: self.rank_one_flows.select(members),
            loads: self.loads.as_ref().and_then(|loads| loads.select(members)),
            exit,
            ..*self
        }
    }

    /// The bits that shared codewords would save if `members` formed one module.
    pub fn shared_codeword_savings(&self, members: &[u32]) -> f64 {
        if self.shared_codewords.is_empty() || members.len() < 2 {
            return 0.0;
        }
        let signed = |amount: f64| amount.signum() * plogp(amount.abs());
        let mut savings = 0.0;
        with_scratch(|scratch| {
            self.shared_codewords
                .sum_over(members, [&mut scratch.tally, &mut scratch.second_tally], |_, [sum]| savings += signed(sum))
        });
        savings
            - members
                .iter()
                .flat_map(|&node| self.shared_codewords.of(node as usize))
                .map(|codeword| signed(codeword.amount[0].into()))
                .sum::<f64>()
    }

    /// The flow that rank-one flows carry between different `members`.
    pub fn rank_one_flow_within(&self, members: &[u32]) -> f64 {
        let mut within = 0.0;
        let add = |_, [sent, fraction]: [f64; 2]| within += sent * fraction;
        with_scratch(|scratch| {
            self.rank_one_flows.sum_over(members, [&mut scratch.tally, &mut scratch.second_tally], add)
        });
        let to_self = |rank_one: &Contribution<2>| f64::from(rank_one.amount[0]) * f64::from(rank_one.amount[1]);
        within - members.iter().flat_map(|&node| self.rank_one_flows.of(node as usize)).map(to_self).sum::<f64>()
    }
}
