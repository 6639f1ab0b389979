//! [`Starts`]: the different ways to begin a two-level search.
//!
//! Node moves and merges are greedy, so their result depends on how they begin, and each way of beginning gets stuck on
//! some networks. The first trial therefore crosses the *usual* starts, which are those that its kind of network needs.
//! The later trials take all starts in turn.

use super::crossing::cross_partitions;
use crate::entropy::codebook_length;
use crate::network::{Network, States};
use crate::search::algorithm::aggregation::aggregate_repeatedly;
use crate::search::algorithm::node_moves::optimize;
use crate::search::algorithm::tuning::fine_tune;
use crate::search::algorithm::two_level::{from_links, from_singletons, tune_briefly};
use crate::search::config::SearchConfig;
use crate::search::context::SearchContext;
use crate::search::model::graph::Graph;
use crate::search::model::partition::Partition;
use crate::search::seed::Seed;

/// No network has more starts than this.
pub const MAX_STARTS: usize = 6;

#[derive(Clone, Copy)]
pub enum Start<'a> {
    /// Every state starts in its own module, as in the paper.
    Singletons,
    /// The flow of each module is capped, so that several modules grow side by side and none swallows the rest.
    Capped,
    /// Shared codewords are ignored. They pull the states of a physical node together from the first move on, which can
    /// hide the modules of the flow.
    Links { markov_time: f64 },
    /// All states of a physical node start together, which finds the modules that persist through all layers.
    PhysicalNodes(&'a Network, &'a States),
}

impl Start<'_> {
    fn partition(self, graph: &Graph, context: &SearchContext, mut seed: Seed) -> Partition {
        match self {
            Self::Singletons => from_singletons(graph, context, seed.next()),
            Self::Capped => {
                let mut partition = Partition::singletons(graph, context);
                for cap in context.config.flow_caps {
                    let capped = SearchContext { max_module_flow: Some(cap), ..*context };
                    partition = aggregate_repeatedly(graph, &capped, partition, seed.next());
                }
                partition
            }
            Self::Links { markov_time } => from_links(graph, context, markov_time, seed.next()),
            Self::PhysicalNodes(network, states) => {
                let nodes = Partition::measure(graph, context, states.node.clone(), network.nodes.ids.len());
                let coarse = graph.aggregate(&nodes.module_of, nodes.modules);
                let alone = Partition::each_alone(&coarse, nodes.cost);
                aggregate_repeatedly(&coarse, context, alone, seed.next()).spread_to(nodes.module_of)
            }
        }
    }

    /// Takes the start quickly, for a result that will be crossed with another. The nodes then move once more, because
    /// most starts do not follow the true objective.
    pub fn take_quickly(self, graph: &Graph, context: &SearchContext, mut seed: Seed) -> Partition {
        let context = &context.quick();
        optimize(graph, context, self.partition(graph, context, seed.next()), seed)
    }
}

pub struct Starts<'a> {
    /// The possible starts, with the most useful first.
    all: Vec<Start<'a>>,
    /// How many of those starts are the usual ones.
    usual: usize,
    is_bipartite: bool,
}

/// The partitions that the starts have led to.
pub struct StartResult {
    pub best: Partition,
    /// A much finer partition than the best, if a start gave one. It may still lead to a better hierarchy.
    pub finer: Option<Partition>,
}

impl<'a> Starts<'a> {
    pub fn new(network: &'a Network, graph: &Graph, config: &SearchConfig) -> Self {
        let mut all = vec![Start::Singletons];
        if !graph.shared_codewords.is_empty() {
            all.push(Start::Links { markov_time: 1.0 });
        }
        let mut physical_nodes = network.states.as_ref().map(|states| Start::PhysicalNodes(network, states));
        if network.has_layers() {
            all.extend(physical_nodes.take());
        }
        let usual = all.len();
        all.push(Start::Capped);
        all.extend(physical_nodes);
        all.push(Start::Links { markov_time: config.short_markov_time });
        all.push(Start::Links { markov_time: config.long_markov_time });
        debug_assert!(all.len() <= MAX_STARTS);
        Self { all, usual, is_bipartite: network.first_feature.is_some() }
    }

    pub fn all(&self) -> &[Start<'a>] {
        &self.all
    }

    /// The starts that are worth taking after the usual ones.
    pub fn further(&self, graph: &Graph, is_thorough: bool, config: &SearchConfig) -> &[Start<'a>] {
        // Feature nodes have no flow, so merging them looks free, and the usual start gets stuck in many ways.
        if self.is_bipartite || is_thorough && graph.is_small(config) { &self.all[self.usual..] } else { &[] }
    }

    /// Takes the usual starts, and tunes their crossing. If there are several, each gets only a few sweeps.
    pub fn take_usual(&self, graph: &Graph, context: &SearchContext, mut seed: Seed) -> StartResult {
        if self.usual == 1 {
            let found = self.all[0].partition(graph, context, seed.next());
            return StartResult { best: tune_briefly(graph, context, found, seed), finer: None };
        }
        let few_sweeps = context.quick();
        // A start that ignores shared codewords is tuned once under the true objective.
        let seeded = |&start| (start, seed.next(), matches!(start, Start::Links { .. }).then(|| seed.next()));
        let tasks = self.all[..self.usual].iter().map(seeded).collect();
        let found = context.search_each(tasks, |(start, seed, tuning_seed)| {
            let partition = start.partition(graph, &few_sweeps, seed);
            match tuning_seed {
                Some(seed) => fine_tune(graph, &few_sweeps, partition, seed),
                None => partition,
            }
        });
        let cross = |best: Partition, other| cross_partitions(graph, context, [&best, other], seed.next());
        let crossed = found[1..].iter().fold(found[0].clone(), cross);
        let best = tune_briefly(graph, context, crossed, seed);
        let entropy = |partition: &Partition| codebook_length(partition.modules.iter().map(|module| module.flow));
        let min_entropy = entropy(&best) + context.config.finer_start_bits;
        let finer = found.into_iter().filter(|other| entropy(other) > min_entropy).reduce(Partition::cheaper);
        StartResult { best, finer }
    }
}
