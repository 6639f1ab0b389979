//! The entropy rate, which is the mean number of bits needed to specify the next physical node of the walk.

use rayon::prelude::*;

use super::graph::FlowGraph;
use super::walk::undirected_strengths;
use crate::csr::merge_repeats;
use crate::entropy::plogp;
use crate::links::Link;
use crate::network::{Network, PackedLinks, Relaxation};

/// Fills `into` with the `links`, with each target replaced by its physical node and repeated targets merged.
fn by_node(network: &Network, links: impl Iterator<Item = Link>, into: &mut Vec<Link>) {
    into.clear();
    into.extend(links.map(|link| Link { target: network.node_of(link.target as usize) as u32, ..link }));
    let len = merge_repeats(into, |link| link.target, |sum, link| sum.weight += link.weight);
    into.truncate(len);
}

impl FlowGraph {
    /// The flow-weighted mean over states of the entropy of the next physical node.
    pub fn entropy_rate(&self) -> f64 {
        let network = &*self.network;
        if !self.is_directed() && network.states.is_none() {
            return self.undirected_entropy_rate();
        }
        let both_ways = (!self.is_directed()).then(|| PackedLinks::from(self.links().unpacked().both_ways()));
        let links = both_ways.as_ref().unwrap_or(self.links());
        let relaxed = network.relaxation.as_ref().map(|relaxation| relaxed_steps(network, relaxation));
        let part = |states: std::ops::Range<usize>| {
            let mut next = Vec::new();
            let mut sum = 0.0;
            for state in states {
                by_node(network, links.row(state), &mut next);
                let (shared, mut total, mut terms) = match network.relaxation.as_ref().zip(relaxed.as_ref()) {
                    Some((relaxation, relaxed)) => {
                        let (shared, total, terms) = &relaxed[relaxation.history_of[state] as usize];
                        (&shared[..], *total, *terms)
                    }
                    None => (&[][..], 0.0, 0.0),
                };
                for link in &next {
                    let base = shared
                        .binary_search_by_key(&{ link.target }, |link| link.target)
                        .map_or(0.0, |at| shared[at].weight);
                    total += link.weight;
                    terms += plogp(base + link.weight) - plogp(base);
                }
                sum += self.weighted_entropy(state, total, terms);
            }
            sum
        };
        links.targets().tasks().into_par_iter().map(part).collect::<Vec<f64>>().iter().sum()
    }

    /// A faster version for first-order networks. No two links of a node lead to the same target, so the links need not
    /// be listed in both directions.
    fn undirected_entropy_rate(&self) -> f64 {
        let mut terms = vec![0.0; self.links().len()];
        for (source, link) in self.links().entries().filter(|(_, link)| link.weight != 1.0) {
            let term = plogp(link.weight);
            terms[source as usize] += term;
            terms[link.target as usize] += if link.target == source { 0.0 } else { term };
        }
        let strength = undirected_strengths(self.links());
        (0..terms.len()).map(|node| self.weighted_entropy(node, strength[node], terms[node])).sum()
    }

    fn weighted_entropy(&self, state: usize, total: f64, terms: f64) -> f64 {
        if total > 0.0 { self.state_flow[state] * ((plogp(total) - terms) / total).max(0.0) } else { 0.0 }
    }
}

/// For each history: the weight of the relaxed steps to each node, the total of those weights, and the sum of their
/// `plogp`.
fn relaxed_steps(network: &Network, relaxation: &Relaxation) -> Vec<(Vec<Link>, f64, f64)> {
    let steps = |targets: &[Link]| {
        let mut next = Vec::new();
        by_node(network, targets.iter().copied(), &mut next);
        for link in next.iter_mut() {
            link.weight *= relaxation.rate;
        }
        let (total, terms) =
            next.iter().fold((0.0, 0.0), |(total, terms), link| (total + link.weight, terms + plogp(link.weight)));
        (next, total, terms)
    };
    relaxation.targets.iter().map(steps).collect()
}
