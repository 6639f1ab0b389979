//! [`ModuleLinks`]: the flow between the children of each module.
//!
//! The relaxed steps of many layers are stored in factored form, and would be billions of links if they were written
//! out. They stay factored here too, so that a writer pays only for the links that it asks for.

use std::collections::BTreeMap;

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::listing::{Level, Listing};
use crate::csr::{Csr, merge_repeats};
use crate::links::Link;
use crate::network::Relaxation;

/// A link between two children of a module, which are identified by their ranks. An undirected link holds the flow of
/// both directions.
#[derive(Clone, Copy, Default)]
pub struct ChildLink {
    pub from: u32,
    pub to: u32,
    pub flow: f64,
}

pub struct ModuleLinks {
    /// For each module, the flow along the links that the network stores one by one, sorted by their ends.
    stored: Csr<ChildLink>,
    relaxed: Option<RelaxedSteps>,
}

impl ModuleLinks {
    pub fn new(listing: &Listing) -> Self {
        let (leaf_rank, relaxation) = (leaf_ranks(listing), listing.network.relaxation.as_ref());
        let relaxed = relaxation.map(|relaxation| RelaxedSteps::new(listing, relaxation, &leaf_rank));
        Self { stored: stored_links(listing, &leaf_rank), relaxed }
    }

    /// The number of links in a module. A relaxed step can follow every stored link, so those add nothing to it.
    pub fn count(&self, module: usize) -> usize {
        self.relaxed.as_ref().map_or(self.stored.row(module).len(), |relaxed| relaxed.count(module))
    }

    /// The links of a module, sorted by their ends.
    pub fn all(&self, module: usize) -> impl Iterator<Item = ChildLink> {
        self.among_first(module, u32::MAX)
    }

    /// The links between the first `children` of a module, sorted by their ends.
    pub fn among_first(&self, module: usize, children: u32) -> impl Iterator<Item = ChildLink> {
        let stored = self.stored.row(module);
        let with_relaxed = self.relaxed.iter().flat_map(move |relaxed| {
            let senders = relaxed.senders(module).take_while(move |sent| sent[0].child <= children);
            senders.flat_map(move |sent| {
                let mut links = relaxed.links_from(module, sent, children);
                links.extend(with_key(stored, sent[0].child, |link| link.from));
                let count = merge_repeats(&mut links, |link| link.to, |sum, link| sum.flow += link.flow);
                links.into_iter().take(count)
            })
        });
        let without_relaxed = if self.relaxed.is_none() { stored } else { &[] };
        with_relaxed.chain(without_relaxed.iter().copied()).filter(move |link| link.from.max(link.to) <= children)
    }
}

/// The flow that a child sends into the relaxed steps of a history, or the fraction that it receives from them.
#[derive(Clone, Copy, Default)]
struct Part {
    child: u32,
    history: u32,
    amount: f64,
}

struct RelaxedSteps {
    /// For each module, what its children send, sorted by child and then by history.
    sent: Csr<Part>,
    /// For each module, what its children receive, sorted by history and then by child.
    received: Csr<Part>,
}

impl RelaxedSteps {
    fn new(listing: &Listing, relaxation: &Relaxation, leaf_rank: &[u32]) -> Self {
        let (map, flow) = (listing.map, listing.report.flow);
        // A state is in one child of each module on its path.
        let on_every_level = |state: usize, history: u32, amount: f64| {
            let home = map.tree.home[state];
            let above = map.tree.path_up(home).map(|child| (map.tree.parent[child as usize], map.rank[child as usize]));
            [(home, leaf_rank[state])]
                .into_iter()
                .chain(above)
                .map(move |(module, child)| (module, Part { child, history, amount }))
        };
        let sent_by = |(state, &history): (usize, &u32)| {
            on_every_level(
                state,
                history,
                flow.link_flow(state, Link { target: state as u32, weight: relaxation.rate }),
            )
        };
        let received_by = |(history, link): (u32, &Link)| on_every_level(link.target as usize, history, link.weight);
        let mut sent = Csr::group(map.modules.len(), || relaxation.history_of.iter().enumerate().flat_map(sent_by));
        let mut received = Csr::group(map.modules.len(), || relaxation.targets.entries().flat_map(received_by));
        sent.merge_repeats(|part| (part.child, part.history), |sum, part| sum.amount += part.amount);
        received.merge_repeats(|part| (part.history, part.child), |sum, part| sum.amount += part.amount);
        Self { sent, received }
    }

    /// What each child of a module sends, in the order of the children.
    fn senders(&self, module: usize) -> impl Iterator<Item = &[Part]> {
        self.sent.row(module).chunk_by(|a, b| a.child == b.child)
    }

    fn receivers(&self, module: usize, history: u32) -> &[Part] {
        with_key(self.received.row(module), history, |part| part.history)
    }

    /// The links from the child that has `sent` to the others among the first `children`, with one for each history.
    fn links_from(&self, module: usize, sent: &[Part], children: u32) -> Vec<ChildLink> {
        let mut links = Vec::new();
        for from in sent {
            let receivers = self.receivers(module, from.history).iter().take_while(|to| to.child <= children);
            let link = |to: &Part| ChildLink { from: from.child, to: to.child, flow: from.amount * to.amount };
            links.extend(receivers.filter(|to| to.child != from.child).map(link));
        }
        links
    }

    /// Children with the same histories reach the same children, so those are counted only once.
    fn count(&self, module: usize) -> usize {
        let mut reached_by: FxHashMap<Vec<u32>, usize> = FxHashMap::default();
        let mut last_sender = vec![0; self.senders(module).count() + 1];
        let count_from = |sent: &[Part]| {
            let (sender, histories) = (sent[0].child, sent.iter().map(|part| part.history));
            let mut receivers = histories.clone().map(|history| self.receivers(module, history));
            let reached = *reached_by.entry(histories.collect()).or_insert_with(|| {
                let is_new = |to: &&Part| std::mem::replace(&mut last_sender[to.child as usize], sender) != sender;
                receivers.clone().flatten().filter(is_new).count()
            });
            let reaches_itself = receivers.any(|parts| !with_key(parts, sender, |part| part.child).is_empty());
            reached - usize::from(reaches_itself)
        };
        self.senders(module).map(count_from).sum()
    }
}

/// The items that have this key, in a list that is sorted by it.
fn with_key<T>(items: &[T], wanted: u32, key: impl Fn(&T) -> u32) -> &[T] {
    &items[items.partition_point(|item| key(item) < wanted)..items.partition_point(|item| key(item) <= wanted)]
}

fn stored_links(listing: &Listing, leaf_rank: &[u32]) -> Csr<ChildLink> {
    let (map, flow) = (listing.map, listing.report.flow);
    let links_from = |sources: std::ops::Range<usize>| {
        let mut found = BTreeMap::new();
        for source in sources {
            for link in flow.links().row(source) {
                let [mut from, mut to] =
                    [source, link.target as usize].map(|state| (map.tree.home[state], leaf_rank[state]));
                while from.0 != to.0 {
                    let end = if from.0 > to.0 { &mut from } else { &mut to };
                    *end = (map.tree.parent[end.0 as usize], map.rank[end.0 as usize]);
                }
                let ends = if flow.is_directed() { (from.1, to.1) } else { (from.1.min(to.1), from.1.max(to.1)) };
                if from != to {
                    *found.entry((from.0, ends)).or_insert(0.0) +=
                        flow.link_flow(source, link) * flow.directions(source, link);
                }
            }
        }
        found.into_iter().map(|((module, (from, to)), flow)| (module, ChildLink { from, to, flow })).collect::<Vec<_>>()
    };
    let parts: Vec<_> = flow.links().targets().tasks().into_par_iter().map(links_from).collect();
    let of_guests = links_of_guests(listing, leaf_rank);
    let mut links = Csr::group(map.modules.len(), || parts.iter().flatten().chain(&of_guests).copied());
    links.merge_repeats(|link| (link.from, link.to), |sum, link| sum.flow += link.flow);
    links
}

/// If overlap was added to the map, the links between each bottom module's own nodes and those that have joined it.
fn links_of_guests(listing: &Listing, leaf_rank: &[u32]) -> Vec<(u32, ChildLink)> {
    let (map, flow, home) = (listing.map, listing.report.flow, &listing.map.tree.home);
    if !map.has_added_overlap() {
        return Vec::new();
    }
    let ranked = listing
        .leaves
        .iter()
        .zip(0..)
        .flat_map(|(leaves, module)| leaves.iter().zip(1..).map(move |(leaf, rank)| ((leaf.index, module), rank)));
    let guest_rank: FxHashMap<(u32, u32), u32> =
        ranked.filter(|&((node, module), _)| home[node as usize] != module).collect();
    let mut links = Vec::new();
    for (source, link) in flow.links().entries() {
        let (ends, source) = ([source, link.target], source as usize);
        for module in ends.map(|node| home[node as usize]) {
            let own_rank = |node: u32| (home[node as usize] == module).then(|| leaf_rank[node as usize]);
            if let [Some(from), Some(to)] =
                ends.map(|node| own_rank(node).or_else(|| guest_rank.get(&(node, module)).copied()))
                && home[source] != home[link.target as usize]
            {
                let (from, to) = if flow.is_directed() { (from, to) } else { (from.min(to), from.max(to)) };
                links.push((
                    module,
                    ChildLink { from, to, flow: flow.link_flow(source, link) * flow.directions(source, link) },
                ));
            }
        }
    }
    links
}

/// The rank of each state's row in its module.
fn leaf_ranks(listing: &Listing) -> Vec<u32> {
    let mut ranks = vec![0; listing.network.state_count()];
    let mut rank_of_row = FxHashMap::default();
    for (states, rows) in listing.map.states.iter().zip(listing.leaves.iter()) {
        rank_of_row.extend(rows.iter().map(|leaf| leaf.index as usize).zip(1..));
        for state in states.iter().map(|leaf| leaf.index as usize) {
            ranks[state] =
                rank_of_row[&if listing.level == Level::State { state } else { listing.network.node_of(state) }];
        }
    }
    ranks
}
