//! Computes the [`Flow`] from the links that the processes have read.

use super::adjacency::{Adjacency, HalfEdge};
use super::graph::DistributedGraph;
use super::reading::NumberedLinks;
use super::world::World;
use crate::entropy::plogp;
use crate::flow::{Convergence, FlowOptions, iterate_part};
use crate::links::Link;
use crate::options::FlowModel;
use crate::search::partial::Rates;

pub struct Flow<'w> {
    /// The ids of the nodes that this process owns.
    pub ids: Vec<u64>,
    pub graph: DistributedGraph<'w>,
    pub facts: FlowFacts,
}

/// Figures for the whole network.
#[derive(Clone, Copy)]
pub struct FlowFacts {
    pub links: u64,
    pub entropy_rate: f64,
    pub convergence: Option<Convergence>,
}

/// The links between different nodes, and the weight of the self-link of each owned node.
struct Weights<'w> {
    links: Adjacency<'w>,
    loops: Vec<f64>,
}

impl<'w> Flow<'w> {
    pub fn new(world: &'w World, read: NumberedLinks, options: &FlowOptions) -> Self {
        let is_directed = options.model == Some(FlowModel::Directed);
        let mut loops = vec![0.0; read.ids.len()];
        let to_owner = |half: HalfEdge| (world.owner(half.from), half);
        world.stream(read.halves().filter(|half| half.from == half.to).map(to_owner), |half| {
            loops[world.local_index(half.from)] += half.weight;
        });
        // A directed link is stored at its target, because each node collects the flow that arrives at it.
        let listed = |half: HalfEdge| half.both_ways().into_iter().skip(usize::from(is_directed));
        let proper = || read.halves().filter(|half| half.from != half.to).flat_map(listed);
        let weights = Weights { links: Adjacency::collect(world, loops.len(), proper), loops };
        let ids = read.into_ids();
        let (graph, facts) = if is_directed { weights.directed(options) } else { weights.undirected(options) };
        Self { ids, graph, facts }
    }
}

impl<'w> Weights<'w> {
    fn undirected(self, options: &FlowOptions) -> (DistributedGraph<'w>, FlowFacts) {
        let out_sums = |term: fn(f64) -> f64| self.with_loops(self.links.sums(|_, link| term(link.weight)), term);
        let strengths = out_sums(|weight| weight);
        let total = self.links.world.sum(strengths.iter().sum::<f64>());
        let flows: Vec<f64> = strengths.iter().map(|strength| strength / total).collect();
        let entropy_rate = self.entropy_rate(&flows, &strengths, &out_sums(plogp));
        let facts = FlowFacts { links: self.count(2), entropy_rate, convergence: None };
        (graph(self.links, 2.0 * options.markov_time / total, &flows, |_| 0.0), facts)
    }

    /// Runs a power iteration with teleportation, and then takes one step along links only, so that teleportation is
    /// not recorded.
    fn directed(self, options: &FlowOptions) -> (DistributedGraph<'w>, FlowFacts) {
        let world = self.links.world;
        let strengths = self.out_sums(|weight| weight);
        let total = world.sum(strengths.iter().sum::<f64>());
        let targets: Vec<f64> = strengths.iter().map(|strength| strength / total).collect();
        let per_weight = |flows: &[f64], sent: f64| -> Vec<f64> {
            let scale = |(flow, &strength): (&f64, &f64)| if strength > 0.0 { sent * flow / strength } else { 0.0 };
            flows.iter().zip(&strengths).map(scale).collect()
        };
        let step = |flows: &[f64], arrived: &mut [f64]| {
            arrived.copy_from_slice(&self.arrivals(&per_weight(flows, 1.0 - options.teleportation)));
        };
        let (visits, convergence) = iterate_part(None, &targets, options, |sum| world.sum(sum), step);
        let moving = visits.iter().zip(&strengths).filter(|&(_, &strength)| strength > 0.0).map(|(visit, _)| visit);
        let scales = per_weight(&visits, 1.0 / world.sum(moving.sum::<f64>()));
        let flows = self.arrivals(&scales);
        let entropy_rate = self.entropy_rate(&flows, &strengths, &self.out_sums(plogp));
        let facts = FlowFacts { links: self.count(1), entropy_rate, convergence: Some(convergence) };

        let (ends, source_scales) =
            (self.links.ends(&self.links.numbers()), self.links.halo.fetch(|local_index| scales[local_index]));
        let link_flows = || {
            let scales = self.links.rows.targets().items().iter().map(|&source| source_scales[source as usize]);
            self.links
                .halves(&ends)
                .zip(scales)
                .flat_map(|(half, scale)| HalfEdge { weight: half.weight * scale, ..half }.both_ways())
        };
        let edges = Adjacency::collect(world, flows.len(), link_flows);
        let surplus = |local_index: usize| {
            options.markov_time * (scales[local_index] * strengths[local_index] - flows[local_index])
        };
        (graph(edges, options.markov_time, &flows, surplus), facts)
    }

    /// For each owned node, the sum of `term` over the weights of its out-links.
    fn out_sums(&self, term: fn(f64) -> f64) -> Vec<f64> {
        let mut of_sources = vec![0.0; self.links.halo.len()];
        for (_, link) in self.links.rows.entries() {
            of_sources[link.target as usize] += term(link.weight);
        }
        let mut sums = vec![0.0; self.loops.len()];
        self.links.halo.add_up(&of_sources, &mut sums);
        self.with_loops(sums, term)
    }

    fn with_loops(&self, sums: Vec<f64>, term: fn(f64) -> f64) -> Vec<f64> {
        sums.into_iter().zip(&self.loops).map(|(sum, &weight)| sum + term(weight)).collect()
    }

    /// The flow into each owned node, given the flow per unit of weight that leaves each node.
    fn arrivals(&self, scales: &[f64]) -> Vec<f64> {
        let of_sources = self.links.halo.fetch(|local_index| scales[local_index]);
        let mut arrived = self.links.sums(|_, link: Link| link.weight * of_sources[link.target as usize]);
        for ((arrived, weight), scale) in arrived.iter_mut().zip(&self.loops).zip(scales) {
            *arrived += weight * scale;
        }
        arrived
    }

    /// The number of distinct links. Each link between two different nodes is stored this many `times`.
    fn count(&self, times: usize) -> u64 {
        let (world, loops) = (self.links.world, self.loops.iter().filter(|&&weight| weight > 0.0).count());
        (world.sum(self.links.rows.count()) / times + world.sum(loops)) as u64
    }

    fn entropy_rate(&self, flows: &[f64], strengths: &[f64], terms: &[f64]) -> f64 {
        let entropy = |local_index: usize| {
            ((plogp(strengths[local_index]) - terms[local_index]) / strengths[local_index]).max(0.0)
        };
        let moving = (0..flows.len()).filter(|&local_index| strengths[local_index] > 0.0);
        self.links.world.sum(moving.fold(0.0, |sum, local_index| sum + flows[local_index] * entropy(local_index)))
    }
}

/// `surplus` is how much more flow leaves a node along links than enters it.
fn graph<'w>(edges: Adjacency<'w>, scale: f64, flows: &[f64], surplus: impl Fn(usize) -> f64) -> DistributedGraph<'w> {
    let rates = |(local_index, weight): (usize, f64)| {
        Rates::from_border(flows[local_index], scale * weight, surplus(local_index))
    };
    let nodes = edges.sums(|_, link| link.weight).into_iter().enumerate().map(rates).collect();
    DistributedGraph::new(nodes, edges, scale)
}
