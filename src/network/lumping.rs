//! Merges, or *lumps*, the states of a physical node that have the same distribution of out-links.
//!
//! Such states cannot be told apart by where the walker goes next, so merging them leaves the flow unchanged. A merge
//! can make further states equal, namely those that link to the merged ones, so those are checked again until nothing
//! changes.

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use super::identities::States;
use super::lumps::{Lumps, Sets};
use super::model::Network;
use super::variable_order;
use crate::csr::{Csr, merge_repeats};
use crate::links::{Link, Links};

impl Lumps {
    /// Merges states with equal out-link distributions, until no such pair is left.
    pub fn redundant(network: &Network, directed: bool) -> Self {
        let links = walked_links(network, directed);
        let count = links.len();
        let sources = Csr::group(count, || links.entries().map(|(source, link)| (link.target, source)));
        let mut sets = Sets::new(count);
        let mut members: Vec<Vec<u32>> = (0..count as u32).map(|state| vec![state]).collect();
        let mut holder: FxHashMap<Vec<u64>, u32> = FxHashMap::default();
        let mut pending: Vec<u32> = (0..count as u32).collect();
        while !pending.is_empty() {
            let mut next = Vec::new();
            for state in pending {
                if sets.find(state) != state {
                    continue;
                }
                let other = match holder.entry(signature(
                    network.node_of(state as usize),
                    links.row(state as usize),
                    &mut sets,
                )) {
                    Entry::Occupied(entry) => sets.find(*entry.get()),
                    Entry::Vacant(entry) => *entry.insert(state),
                };
                if other == state {
                    continue;
                }
                // Only states that link into the absorbed lump must be checked again, so absorbing the smaller lump
                // keeps that work small.
                let state_is_smaller = members[state as usize].len() <= members[other as usize].len();
                let (kept, absorbed) = if state_is_smaller { (other, state) } else { (state, other) };
                sets.absorb(kept, absorbed);
                let moved = std::mem::take(&mut members[absorbed as usize]);
                next.extend(moved.iter().flat_map(|&member| sources.row(member as usize)));
                members[kept as usize].extend(moved);
            }
            pending = next.into_iter().map(|state| sets.find(state)).collect();
            pending.sort_unstable();
            pending.dedup();
        }
        sets.into_lumps()
    }

    /// Merges the pairs that raise the entropy rate least, down to `count` states.
    /// `out_flow` is the flow along each state's out-links.
    pub fn least_lossy(network: &Network, directed: bool, out_flow: &[f64], count: usize) -> Self {
        variable_order::merge_down(network, &walked_links(network, directed), out_flow, count)
    }

    /// Composes two lumpings: `further` groups the lumps of this one.
    pub fn then(&self, further: &Self) -> Self {
        Self {
            lump_of: self.lump_of.iter().map(|&lump| further.lump_of[lump as usize]).collect(),
            count: further.count,
        }
    }

    /// Builds the network of the lumps. With `out_flow`, a lump mixes the links of its states in proportion to their
    /// flow rather than their weight. That preserves the flow of every physical node even if the states have different
    /// out-links.
    pub fn apply(&self, network: &Network, directed: bool, out_flow: Option<&[f64]>) -> Network {
        let members = Csr::members(&self.lump_of, self.count);
        let mut factor = vec![1.0; self.lump_of.len()];
        if let Some(out_flow) = out_flow.filter(|_| directed) {
            let strength = network.links.out_strengths();
            for states in members.iter() {
                let total = |values: &[f64]| states.iter().map(|&state| values[state as usize]).sum::<f64>();
                let (flow, weight) = (total(out_flow), total(&strength));
                for state in states.iter().map(|&state| state as usize).filter(|_| flow > 0.0) {
                    factor[state] = out_flow[state] / flow * weight / strength[state];
                }
            }
        }
        let lumped = |(source, link): (u32, Link)| {
            let (from, target) = (self.lump_of[source as usize], self.lump_of[link.target as usize]);
            // An undirected link counts in both directions but a self-link only once, so a link that becomes a
            // self-link is doubled.
            let doubled = !directed && from == target && source != link.target;
            (from, Link { target, weight: link.weight * if doubled { 2.0 } else { factor[source as usize] } })
        };
        let links =
            Links::collect(self.count, || network.links.entries().map(lumped).filter(|(_, link)| link.weight > 0.0));
        let states = Some(lumped_states(network, &members));
        Network {
            nodes: network.nodes.clone(),
            naming: network.naming.clone(),
            attributes: network.attributes.clone(),
            states,
            links: links.into(),
            direction: network.direction,
            ..Network::default()
        }
    }
}

fn walked_links(network: &Network, directed: bool) -> Links {
    let links = network.links.unpacked();
    if directed { links } else { links.both_ways() }
}

/// A key that is equal for states that can be merged: the physical node, and the distribution of out-links over lumps.
/// The distribution is rounded, so that floating-point noise does not separate equal states.
fn signature(node: usize, links: &[Link], sets: &mut Sets) -> Vec<u64> {
    const NOISY_BITS: u32 = 16;
    let mut links: Vec<Link> = links.iter().map(|link| Link { target: sets.find(link.target), ..*link }).collect();
    let len = merge_repeats(&mut links, |link| link.target, |sum, link| sum.weight += link.weight);
    let total: f64 = links[..len].iter().map(|link| link.weight).sum();
    let rounded = |fraction: f64| (fraction.to_bits() + (1 << (NOISY_BITS - 1))) >> NOISY_BITS;
    links[..len]
        .iter()
        .flat_map(|link| [link.target.into(), rounded(link.weight / total)])
        .chain([node as u64])
        .collect()
}

/// The states of the lumped network. They get new ids from 1, and each is named after its first original state.
fn lumped_states(network: &Network, members: &Csr<u32>) -> States {
    let before = network.state_identities();
    let counts = network.states.as_ref().map_or(&[][..], |states| &states.lumped);
    let mut states = States { named_by_history: network.has_histories(), ..States::default() };
    for (lump, members) in members.iter().enumerate() {
        let members = members.iter().map(|&state| state as usize);
        let first = members.clone().next().expect("no lump is empty");
        states.identities.ids.push(lump as u64 + 1);
        states.identities.names.set(lump, before.names.get(first).unwrap_or_default());
        states.node.push(network.node_of(first) as u32);
        states.lumped.push(members.clone().map(|state| counts.get(state).unwrap_or(&1)).sum());
        if !before.weights.is_empty() {
            states.identities.weights.push(Some(members.map(|state| network.state_weight(state)).sum()));
        }
    }
    states
}
