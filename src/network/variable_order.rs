//! Builds variable-order models, by merging the states whose predictions of the next node are most alike.
//!
//! Merging two states raises the entropy rate by their flow times the Jensen-Shannon divergence between their
//! distributions of the next physical node. Each physical node first works out the order of its own merges, cheapest
//! first. The cheapest next merge of any node is then made repeatedly, until few enough states remain.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rayon::prelude::*;

use super::lumps::{Lumps, Sets};
use super::model::Network;
use crate::csr::{Csr, merge_repeats};
use crate::entropy::plogp;
use crate::links::{Link, Links};

/// Up to this many states in a node, every pair is compared before every merge.
const EXHAUSTIVE_STATES: usize = 64;
/// In a node with more states, each state is compared with only a few others: this many that follow it when states are
/// sorted by their likeliest targets, and this many of the heaviest states with the same likeliest target.
const NEIGHBOURS: usize = 3;
const HEAVIEST: usize = 4;

struct Cluster {
    state: u32,
    flow: f64,
    /// For each next physical node: its index, the flow to it, and the `plogp` of that flow.
    next: Vec<(u32, f64, f64)>,
    likeliest: [u32; 2],
}

struct Merge {
    cost: f64,
    kept: u32,
    absorbed: u32,
}

pub fn merge_down(network: &Network, links: &Links, out_flow: &[f64], count: usize) -> Lumps {
    let node_of: Vec<u32> = (0..links.len()).map(|state| network.node_of(state) as u32).collect();
    let states_of = Csr::members(&node_of, network.nodes.ids.len());
    let cluster = |&state: &u32| {
        let row = links.row(state as usize);
        let scale = out_flow[state as usize] / row.iter().map(|link| link.weight).sum::<f64>();
        Cluster::new(
            state,
            row.iter()
                .map(|link| Link { target: node_of[link.target as usize], weight: link.weight * scale })
                .collect(),
        )
    };
    let merges: Vec<Vec<Merge>> = (0..states_of.len())
        .into_par_iter()
        .with_max_len(1)
        .map(|node| merge_order(states_of.row(node).iter().map(cluster).collect()))
        .collect();
    // Costs are never negative, so their bits sort like their values.
    let entry =
        |node: usize, step: usize| merges[node].get(step).map(|merge| Reverse((merge.cost.to_bits(), node, step)));
    let mut cheapest: BinaryHeap<_> = (0..merges.len()).filter_map(|node| entry(node, 0)).collect();
    let mut sets = Sets::new(links.len());
    for _ in count..links.len() {
        let Some(Reverse((_, node, step))) = cheapest.pop() else { break };
        sets.absorb(merges[node][step].kept, merges[node][step].absorbed);
        cheapest.extend(entry(node, step + 1));
    }
    sets.into_lumps()
}

impl Cluster {
    fn new(state: u32, mut next: Vec<Link>) -> Self {
        let len = merge_repeats(&mut next, |link| link.target, |sum, link| sum.weight += link.weight);
        let next: Vec<_> = next[..len].iter().map(|link| (link.target, link.weight, plogp(link.weight))).collect();
        let likeliest_but =
            |skipped| next.iter().filter(|to| to.0 != skipped).max_by(|a, b| a.1.total_cmp(&b.1)).map(|to| to.0);
        let first = likeliest_but(u32::MAX).unwrap_or(u32::MAX);
        let likeliest = [first, likeliest_but(first).unwrap_or(first)];
        Self { state, flow: next.iter().map(|to| to.1).sum(), next, likeliest }
    }

    fn merged(&self, other: &Self) -> Self {
        Self::new(
            self.state,
            self.next.iter().chain(&other.next).map(|&(target, weight, _)| Link { target, weight }).collect(),
        )
    }

    fn cost(&self, other: &Self) -> f64 {
        // Merging a state without out-links with one that has some would change the flow, so such merges come last.
        if self.next.is_empty() != other.next.is_empty() {
            return f64::MAX;
        }
        let (few, many) = if self.next.len() < other.next.len() { (self, other) } else { (other, self) };
        let mut cost = plogp(self.flow + other.flow) - plogp(self.flow) - plogp(other.flow);
        for &(node, flow, term) in &few.next {
            if let Ok(at) = many.next.binary_search_by_key(&node, |to| to.0) {
                cost -= plogp(flow + many.next[at].1) - term - many.next[at].2;
            }
        }
        if cost > 0.0 { cost } else { 0.0 }
    }
}

fn merge_order(mut clusters: Vec<Cluster>) -> Vec<Merge> {
    let mut merges = Vec::with_capacity(clusters.len());
    while clusters.len() > EXHAUSTIVE_STATES {
        merge_cheapest_among_alike(&mut clusters, &mut merges);
    }
    let mut costs: Vec<Vec<f64>> =
        (0..clusters.len()).map(|b| (0..b).map(|a| clusters[a].cost(&clusters[b])).collect()).collect();
    let mut left: Vec<usize> = (0..clusters.len()).collect();
    loop {
        let pairs = left.iter().enumerate().flat_map(|(at, &b)| left[..at].iter().map(move |&a| (a, b)));
        let Some((a, b)) = pairs.min_by_key(|&(a, b)| costs[b][a].to_bits()) else { return merges };
        merges.push(Merge { cost: costs[b][a], kept: clusters[a].state, absorbed: clusters[b].state });
        clusters[a] = clusters[a].merged(&clusters[b]);
        left.retain(|&other| other != b);
        for &other in left.iter().filter(|&&other| other != a) {
            costs[other.max(a)][other.min(a)] = clusters[a].cost(&clusters[other]);
        }
    }
}

/// Finds the best partner of each cluster among a few similar ones, and makes the cheapest third of those merges.
fn merge_cheapest_among_alike(clusters: &mut Vec<Cluster>, merges: &mut Vec<Merge>) {
    let lead = |cluster: &Cluster| cluster.next.iter().map(|to| to.1 / cluster.flow).fold(0.0, f64::max).to_bits();
    clusters.sort_by_cached_key(|cluster| (cluster.likeliest, lead(cluster)));
    let mut best = vec![(f64::INFINITY, 0); clusters.len()];
    let mut start = 0;
    for alike in clusters.chunk_by(|a, b| a.likeliest[0] == b.likeliest[0]) {
        let group = start..start + alike.len();
        start = group.end;
        let mut heaviest: Vec<usize> = group.clone().collect();
        heaviest.sort_by(|&a, &b| clusters[b].flow.total_cmp(&clusters[a].flow));
        heaviest.truncate(HEAVIEST);
        for a in group {
            let following = (a + 1..clusters.len()).take(NEIGHBOURS);
            for b in following.chain(heaviest.iter().copied()).filter(|&b| b != a) {
                let cost = clusters[a].cost(&clusters[b]);
                for (one, other) in [(a, b), (b, a)] {
                    if cost < best[one].0 {
                        best[one] = (cost, other);
                    }
                }
            }
        }
    }
    let mut order: Vec<usize> = (0..clusters.len()).collect();
    order.sort_by_key(|&a| best[a].0.to_bits());
    let mut absorbed_by: Vec<usize> = (0..clusters.len()).collect();
    for &a in &order[..order.len().div_ceil(3)] {
        let [a, b] = [a, best[a].1].map(|mut cluster| {
            while absorbed_by[cluster] != cluster {
                absorbed_by[cluster] = absorbed_by[absorbed_by[cluster]];
                cluster = absorbed_by[cluster];
            }
            cluster
        });
        if a != b {
            merges.push(Merge {
                cost: clusters[a].cost(&clusters[b]),
                kept: clusters[b].state,
                absorbed: clusters[a].state,
            });
            clusters[b] = clusters[b].merged(&clusters[a]);
            absorbed_by[a] = b;
        }
    }
    let mut kept = absorbed_by.iter().enumerate().map(|(cluster, &holder)| cluster == holder);
    clusters.retain(|_| kept.next() == Some(true));
}
