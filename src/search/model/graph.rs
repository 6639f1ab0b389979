//! [`Graph`]: the one form of every problem that the search solves.
//!
//! The whole network, a network of modules and the inside of one module differ only in their
//! numbers. Direction is gone: each node knows its enter and exit flow, and each edge the flow
//! between its ends, both ways summed.

use super::contributions::{Stake, Stakes, labels, relays};
use super::edges::Edges;
use super::rates::{Edge, Rates};
use crate::csr::{PARALLEL_ITEMS, Rows, tabulate};
use crate::flow::FlowGraph;
use crate::map::Objective;
use crate::network::Link;
use crate::search::kernel::plogp::plogp;
use crate::search::kernel::scratch::{Scratch, with_scratch};

/// From this many edges on, those of pieces are looked up.
const MANY_EDGES: usize = 3_000_000;

#[derive(Default)]
pub struct Graph {
    pub nodes: Vec<Rates>,
    pub edges: Edges,
    /// Code words that nodes share when they are in one module: physical nodes and metadata categories.
    /// A negative amount marks a word whose pooling costs bits, as a module's total metadata rate does.
    pub labels: Stakes<1>,
    /// What each node sends into a relay, and its share of what comes out.
    pub relays: Stakes<2>,
    /// The exit flow of the module that this graph is the inside of.
    pub exit: f64,
    /// Whether the nodes stand for finished modules, which are coded when they are entered.
    pub nodes_are_modules: bool,
}

impl Graph {
    pub fn new(flow: &FlowGraph, objective: &Objective) -> Self {
        let count = flow.links().len();
        let proper = || flow.links().entries().filter(|(source, link)| link.target != *source);
        let both_ways = if flow.is_directed() { 1.0 } else { 2.0 };
        let halves = |(source, link): (u32, Link)| {
            let weight = both_ways * flow.link_flow(source as usize, link);
            [(source, Edge::new(link.target, weight)), (link.target, Edge::new(source, weight))]
        };
        let mut edges = Rows::group(count, || proper().flat_map(halves));
        let mut surplus = vec![0.0; if flow.is_directed() { count } else { 0 }];
        if flow.is_directed() {
            edges.merge_repeats(|edge| edge.node, |sum, edge| sum.weight += edge.weight);
            proper().for_each(|(source, link)| {
                let flow = flow.link_flow(source as usize, link);
                surplus[source as usize] += flow;
                surplus[link.target as usize] -= flow;
            });
        }
        // Taken from the rounded weights, so that a module with no links out has no exit flow.
        let rates = |node: usize| {
            let crossing: f64 = edges.row(node).iter().map(|edge| f64::from(edge.weight)).sum();
            Rates::from_border(flow.state_flow[node], crossing, surplus.get(node).copied().unwrap_or(0.0))
        };
        let mut nodes: Vec<Rates> = tabulate(count, rates);
        let relays = relays(flow, &mut nodes);
        Self { nodes, edges: edges.into(), labels: labels(flow, objective), relays, ..Self::default() }
    }

    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    /// With the tables in which a search books the stakes.
    pub fn bytes(&self) -> usize {
        let stakes = self.labels.all().len() + self.relays.all().len();
        size_of::<Edge>() * self.edges.len() + (size_of::<Rates>() + size_of::<usize>()) * self.len() + 64 * stakes
    }

    /// The whole codelength that a partition's or a hierarchy's `cost` stands for.
    pub fn codelength(&self, cost: f64) -> f64 {
        cost - self.nodes.iter().map(|node| plogp(node.flow)).sum::<f64>()
    }

    /// The network of the given modules, each a node with the given rates.
    pub fn aggregate(&self, module_of: &[u32], modules: Vec<Rates>) -> Self {
        let members = Rows::members(module_of, modules.len());
        Self { labels: self.labels.pooled(&members), ..self.aggregate_links(module_of, &members, modules) }
    }

    /// The same for groups that leave most edges between them, and will only be moved, split and aggregated.
    pub fn of_pieces(&self, piece_of: &[u32], nodes: Vec<Rates>) -> Self {
        if self.edges.len() < MANY_EDGES {
            return self.aggregate(piece_of, nodes);
        }
        let has_stakes = !self.labels.is_empty() || !self.relays.is_empty();
        let members = if has_stakes { Rows::members(piece_of, nodes.len()) } else { Rows::default() };
        let (labels, relays) = (self.labels.pooled(&members), self.relays.pooled(&members));
        Self { edges: self.edges.between(piece_of, nodes.len()), nodes, labels, relays, ..*self }
    }

    /// The network of modules as the next level up sees it: a module is visited when it is entered.
    pub fn of_modules(&self, module_of: &[u32], mut modules: Vec<Rates>) -> Self {
        for rates in modules.iter_mut() {
            rates.flow = rates.enter.max(0.0);
        }
        let members = Rows::members(module_of, modules.len());
        Self { nodes_are_modules: true, ..self.aggregate_links(module_of, &members, modules) }
    }

    fn aggregate_links(&self, module_of: &[u32], members: &Rows<u32>, nodes: Vec<Rates>) -> Self {
        let tasks = members.balanced_ranges(1 + self.edges.len() / PARALLEL_ITEMS);
        let edges = Rows::build(tasks, |modules, edges| {
            with_scratch(|scratch| {
                let Scratch { outward, edges: buffer, .. } = scratch;
                for module in modules {
                    outward.clear();
                    for place in members.span(module) {
                        self.edges.prefetch_ahead(members.items(), place, module_of);
                        let edges = self.edges.of(members.items()[place] as usize, buffer);
                        outward.add(edges, |node| module_of[node as usize], |other| other as usize != module);
                    }
                    outward.add_up(members.len());
                    edges.push_with(|row| row.extend_from_slice(outward.merged()));
                }
            })
        });
        Self { nodes, edges: edges.into(), labels: Stakes::default(), relays: self.relays.pooled(members), ..*self }
    }

    /// The inside of a module. The members have the `places` from `first` on.
    pub fn inside(&self, members: &[u32], places: &[u32], first: u32, exit: f64) -> Self {
        let rows = self.edges.rows();
        let most_edges = members.iter().map(|&node| rows.span(node as usize).len()).sum();
        let (mut edges, mut offsets) = (vec![Edge::default(); most_edges], Vec::with_capacity(members.len() + 1));
        let mut len = 0;
        for (place, &node) in members.iter().enumerate() {
            self.edges.prefetch_ahead(members, place, places);
            offsets.push(len);
            // Every edge is written, and only those inside are kept, which needs no branch.
            for edge in rows.row(node as usize) {
                let node = places[edge.node as usize].wrapping_sub(first);
                edges[len] = Edge { node, ..*edge };
                len += usize::from((node as usize) < members.len());
            }
        }
        offsets.push(len);
        let edges = Rows::from_parts(offsets, edges);
        let nodes = members.iter().map(|&node| self.nodes[node as usize]).collect();
        Self {
            nodes,
            edges: edges.into(),
            labels: self.labels.select(members),
            relays: self.relays.select(members),
            exit,
            ..*self
        }
    }

    /// The bits saved by the code words that `members` share, were they one module.
    pub fn shared_word_savings(&self, members: &[u32]) -> f64 {
        if self.labels.is_empty() || members.len() < 2 {
            return 0.0;
        }
        let signed = |amount: f64| amount.signum() * plogp(amount.abs());
        let mut savings = 0.0;
        with_scratch(|scratch| {
            self.labels
                .sum_over(members, [&mut scratch.tally, &mut scratch.second_tally], |_, [sum]| savings += signed(sum))
        });
        savings
            - members
                .iter()
                .flat_map(|&node| self.labels.of(node as usize))
                .map(|label| signed(label.amount[0].into()))
                .sum::<f64>()
    }

    /// The flow that relays carry among `members`.
    pub fn relayed_within(&self, members: &[u32]) -> f64 {
        let mut within = 0.0;
        let add = |_, [sent, share]: [f64; 2]| within += sent * share;
        with_scratch(|scratch| self.relays.sum_over(members, [&mut scratch.tally, &mut scratch.second_tally], add));
        let to_self = |relay: &Stake<2>| f64::from(relay.amount[0]) * f64::from(relay.amount[1]);
        within - members.iter().flat_map(|&node| self.relays.of(node as usize)).map(to_self).sum::<f64>()
    }
}
