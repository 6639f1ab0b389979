//! [`Graph`]: the one form of every problem that the search solves.
//!
//! The whole network, a network of modules and the inside of one module differ only in their
//! numbers. Direction is gone: each node knows its enter and exit flow, and each edge the flow
//! between its ends, both ways summed.

use rayon::prelude::*;

use super::kernel::{Tally, plogp, prefetch, with_scratch};
use crate::flow::FlowGraph;
use crate::map::Objective;
use crate::network::Link;
use crate::rows::{PARALLEL_ITEMS, Rows};

/// Flows of a node or a module.
#[derive(Clone, Copy, Debug, Default)]
pub struct Rates {
    pub flow: f64,
    pub enter: f64,
    pub exit: f64,
}

impl Rates {
    /// A module's part of the two-level map equation, less the terms that no partition changes.
    #[inline]
    pub fn term(self) -> f64 {
        plogp(self.exit + self.flow) - plogp(self.exit) - plogp(self.enter)
    }

    /// Joined by `other`, with the flow `between` them.
    #[inline(always)]
    pub fn with(self, other: Self, between: f64) -> Self {
        Self {
            flow: self.flow + other.flow,
            enter: self.enter + (other.enter - between),
            exit: self.exit + (other.exit - between),
        }
    }

    #[inline(always)]
    pub fn without(self, other: Self, between: f64) -> Self {
        Self {
            flow: self.flow - other.flow,
            enter: self.enter - (other.enter - between),
            exit: self.exit - (other.exit - between),
        }
    }
}

/// Single precision halves the memory that a sweep reads. The weight is never zero.
#[derive(Clone, Copy, Debug, Default)]
pub struct Edge {
    pub node: u32,
    pub weight: f32,
}

impl Edge {
    fn new(node: u32, weight: f64) -> Self {
        Self { node, weight: (weight as f32).max(f32::MIN_POSITIVE) }
    }
}

/// A node's part in something that it has in common with other nodes.
#[derive(Clone, Copy, Debug)]
pub struct Share<const N: usize> {
    pub key: u32,
    pub amount: [f32; N],
}

impl<const N: usize> Default for Share<N> {
    fn default() -> Self {
        Self { key: 0, amount: [0.0; N] }
    }
}

/// Each node's shares, the largest first. A key that only one node has cannot matter, and is left out.
#[derive(Clone, Default)]
pub struct Shares<const N: usize> {
    rows: Rows<Share<N>>,
    pub key_count: usize,
}

impl<const N: usize> Shares<N> {
    /// Takes the shares of `nodes` nodes from `rows`, with keys below `key_count`.
    fn keep_common<'a>(nodes: usize, key_count: usize, row: impl Fn(usize) -> &'a [Share<N>]) -> Self {
        if key_count == 0 {
            return Self::default();
        }
        with_scratch(|scratch| {
            let (holders, numbers) = (&mut scratch.tally, &mut scratch.second_tally);
            holders.allow(key_count);
            numbers.allow(key_count);
            (0..nodes).flat_map(&row).for_each(|share| holders.add(share.key, 1.0));
            let (mut key_count, mut kept) = (0, 0);
            for (key, holders) in holders.drain().filter(|&(_, holders)| holders > 1.0) {
                key_count += 1;
                kept += holders as usize;
                numbers.add(key, key_count as f64);
            }
            let renumbered =
                |share: &Share<N>| Some(Share { key: (numbers.get(share.key) as u32).checked_sub(1)?, ..*share });
            let mut rows = Rows::default();
            if key_count > 0 {
                rows = Rows::with_capacity(nodes, kept);
                (0..nodes).for_each(|node| rows.push_row(row(node).iter().filter_map(renumbered)));
            }
            numbers.clear();
            Self { rows, key_count }
        })
    }

    pub fn is_empty(&self) -> bool {
        self.key_count == 0
    }

    pub fn all(&self) -> &[Share<N>] {
        self.rows.items()
    }

    #[inline]
    pub fn of(&self, node: usize) -> &[Share<N>] {
        self.rows.row(node)
    }

    pub fn select(&self, members: &[u32]) -> Self {
        Self::keep_common(members.len(), self.key_count, |place| self.of(members[place] as usize))
    }

    /// Calls `total` with the summed amounts of each key among `members`.
    pub fn sum_over(&self, members: &[u32], tallies: [&mut Tally; 2], mut total: impl FnMut(u32, [f64; N])) {
        let [first, last] = tallies;
        first.allow(self.key_count);
        last.allow(self.key_count);
        for share in members.iter().flat_map(|&node| self.of(node as usize)) {
            // An amount may be zero, which a tally cannot tell from a new key.
            first.add(share.key, f64::from(share.amount[0]) + f64::MIN_POSITIVE);
            if N > 1 {
                last.add(share.key, f64::from(share.amount[N - 1]) + f64::MIN_POSITIVE);
            }
        }
        first
            .drain()
            .for_each(|(key, sum)| total(key, std::array::from_fn(|part| if part == 0 { sum } else { last.get(key) })));
        last.clear();
    }

    fn pooled(&self, groups: &Rows<u32>) -> Self {
        if self.is_empty() {
            return Self::default();
        }
        let rows = Rows::build(groups.tasks(), |range, rows| {
            with_scratch(|scratch| {
                for group in range {
                    rows.push_with(|shares| {
                        let start = shares.len();
                        let push = |key, sum: [f64; N]| shares.push(Share { key, amount: sum.map(|sum| sum as f32) });
                        self.sum_over(groups.row(group), [&mut scratch.tally, &mut scratch.second_tally], push);
                        shares[start..].sort_unstable_by_key(|share| {
                            (std::cmp::Reverse(share.amount[0].to_bits() as i32), share.key)
                        });
                    });
                }
            })
        });
        Self::keep_common(groups.len(), self.key_count, |group| rows.row(group))
    }
}

#[derive(Clone, Default)]
pub struct Graph {
    pub nodes: Vec<Rates>,
    /// Symmetric, and without self-links.
    pub edges: Rows<Edge>,
    /// Code words that nodes share when they are in one module: physical nodes and metadata categories.
    /// A negative amount marks a word whose pooling costs bits, as a module's total metadata rate does.
    pub labels: Shares<1>,
    /// What each node sends into a relay, and its share of what comes out.
    pub relays: Shares<2>,
    /// The exit flow of the module that this graph is the inside of.
    pub exit: f64,
    /// Whether the nodes stand for finished modules, which are coded when they are entered.
    pub nodes_are_modules: bool,
}

impl Graph {
    pub fn new(flow: &FlowGraph, objective: &Objective) -> Self {
        let count = flow.links.len();
        let proper = || flow.links.entries().filter(|(source, link)| link.target != *source);
        let both_ways = if flow.is_directed() { 1.0 } else { 2.0 };
        let halves = |(source, &link): (u32, &Link)| {
            let weight = both_ways * flow.link_flow(source as usize, link);
            [(source, Edge::new(link.target, weight)), (link.target, Edge::new(source, weight))]
        };
        let mut edges = Rows::group(count, || proper().flat_map(halves));
        let mut surplus = vec![0.0; count];
        if flow.is_directed() {
            edges.merge_repeats(|edge| edge.node, |sum, edge| sum.weight += edge.weight);
            for (source, &link) in proper() {
                let flow = flow.link_flow(source as usize, link);
                surplus[source as usize] += flow;
                surplus[link.target as usize] -= flow;
            }
        }
        // Taken from the rounded weights, so that a module with no links out has no exit flow.
        let rates = |node: usize| {
            let crossing: f64 = edges.row(node).iter().map(|edge| f64::from(edge.weight)).sum();
            Rates {
                flow: flow.state_flow[node],
                enter: (crossing - surplus[node]) / 2.0,
                exit: (crossing + surplus[node]) / 2.0,
            }
        };
        let mut nodes: Vec<Rates> = (0..count).into_par_iter().with_min_len(4096).map(rates).collect();
        let relays = relays(flow, &mut nodes);
        Self { nodes, edges, labels: labels(flow, objective), relays, ..Self::default() }
    }

    pub fn len(&self) -> usize {
        self.nodes.len()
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

    /// The same, as the next level up sees it: a module is visited when it is entered.
    pub fn of_modules(&self, module_of: &[u32], mut modules: Vec<Rates>) -> Self {
        modules.iter_mut().for_each(|rates| rates.flow = rates.enter.max(0.0));
        let members = Rows::members(module_of, modules.len());
        Self { nodes_are_modules: true, ..self.aggregate_links(module_of, &members, modules) }
    }

    fn aggregate_links(&self, module_of: &[u32], members: &Rows<u32>, nodes: Vec<Rates>) -> Self {
        let tasks = members.balanced_ranges(1 + self.edges.items().len() / PARALLEL_ITEMS);
        let edges = Rows::build(tasks, |modules, edges| {
            with_scratch(|scratch| {
                let tally = &mut scratch.tally;
                tally.allow(members.len());
                for module in modules {
                    for place in members.span(module) {
                        self.prefetch_ahead(members.items(), place);
                        tally.add_edges(self.edges.row(members.items()[place] as usize), module_of);
                    }
                    let others = tally.drain().filter(|&(other, _)| other as usize != module);
                    edges.push_row(others.map(|(other, weight)| Edge::new(other, weight)));
                }
            })
        });
        Self { nodes, edges, labels: Shares::default(), relays: self.relays.pooled(members), ..*self }
    }

    /// The inside of a module, without labels. `place_of` gives a node's place among `members`, or any number past them.
    pub fn links_inside(&self, members: &[u32], place_of: impl Fn(u32) -> u32, exit: f64) -> Self {
        let most_edges = members.iter().map(|&node| self.edges.span(node as usize).len()).sum();
        let (mut edges, mut offsets) = (vec![Edge::default(); most_edges], Vec::with_capacity(members.len() + 1));
        let mut len = 0;
        for (place, &node) in members.iter().enumerate() {
            self.prefetch_ahead(members, place);
            offsets.push(len as u32);
            // Every edge is written, and only those inside are kept, which needs no branch.
            for edge in self.edges.row(node as usize) {
                let node = place_of(edge.node);
                edges[len] = Edge { node, ..*edge };
                len += usize::from((node as usize) < members.len());
            }
        }
        offsets.push(len as u32);
        let edges = Rows::from_parts(offsets, edges);
        let nodes = members.iter().map(|&node| self.nodes[node as usize]).collect();
        Self { nodes, edges, labels: Shares::default(), relays: self.relays.select(members), exit, ..*self }
    }

    /// Fetches the edges of the nodes that come soon after `place` in `order`.
    #[inline(always)]
    pub fn prefetch_ahead(&self, order: &[u32], place: usize) {
        if let Some(&node) = order.get(place + 10) {
            prefetch(self.edges.offset_of(node as usize));
            prefetch(self.nodes.as_ptr().wrapping_add(node as usize));
        }
        if let Some(&node) = order.get(place + 5) {
            let row = self.edges.row(node as usize).as_ptr();
            prefetch(row);
            prefetch(row.wrapping_add(8));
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
        let to_self = |relay: &Share<2>| f64::from(relay.amount[0]) * f64::from(relay.amount[1]);
        within - members.iter().flat_map(|&node| self.relays.of(node as usize)).map(to_self).sum::<f64>()
    }
}

fn labels(flow: &FlowGraph, objective: &Objective) -> Shares<1> {
    let network = flow.network;
    if network.states.is_none() && objective.metadata.is_none() {
        return Shares::default();
    }
    let total_key = network.nodes.ids.len() as u32;
    let mut rows = Rows::default();
    for state in 0..network.state_count() {
        let physical = (network.node_of(state) as u32, flow.state_flow[state]);
        let categories = objective.metadata.iter().flat_map(|metadata| {
            let rate = metadata.use_rate(flow, state);
            [(total_key + 1 + metadata.category[state], rate), (total_key, -rate)]
        });
        let shares = categories.chain([physical]).map(|(key, amount)| Share { key, amount: [amount as f32] });
        rows.push_row(shares.filter(|share| share.amount[0] != 0.0));
    }
    let key_count = rows.items().iter().map(|share| share.key as usize + 1).max().unwrap_or(0);
    Shares::keep_common(rows.len(), key_count, |state| rows.row(state))
}

/// Also adds the relayed flow to each node's enter and exit.
fn relays(flow: &FlowGraph, nodes: &mut [Rates]) -> Shares<2> {
    if flow.relays.len() == 0 {
        return Shares::default();
    }
    let rounded = |part: &crate::flow::RelayPart| [part.sent as f32, part.share as f32];
    for relay in flow.relays.iter() {
        let parts = || relay.iter().map(|part| (part.state as usize, rounded(part).map(f64::from)));
        let [all_sent, all_shares] = parts().fold([0.0; 2], |sum, (_, part)| [sum[0] + part[0], sum[1] + part[1]]);
        for (state, [sent, share]) in parts() {
            nodes[state].exit += sent * (all_shares - share);
            nodes[state].enter += (all_sent - sent) * share;
        }
    }
    let shares = || flow.relays.entries().map(|(key, part)| (part.state, Share { key, amount: rounded(part) }));
    let mut rows = Rows::group(nodes.len(), || shares().filter(|(_, share)| share.amount != [0.0; 2]));
    rows.edit_rows(|shares| {
        shares.sort_by(|a, b| b.amount[0].total_cmp(&a.amount[0]));
        shares.len()
    });
    Shares::keep_common(nodes.len(), flow.relays.len(), |state| rows.row(state))
}
