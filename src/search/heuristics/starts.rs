//! [`Starts`]: the different ways to begin a two-level search.
//!
//! Node moves and merges are greedy, so their result depends on how they begin, and each way of beginning gets stuck on
//! some networks. A trial therefore takes several starts, and crosses their results. It always takes the starts that
//! its kind of network needs. It takes further ones on small networks, and when one module holds most of the flow and
//! may have swallowed its neighbours.

use super::crossing::cross;
use super::effort::Effort;
use crate::entropy::codebook_length;
use crate::network::{Network, States};
use crate::search::algorithm::aggregation::aggregate_repeatedly;
use crate::search::algorithm::tuning::fine_tune;
use crate::search::algorithm::two_level::{from_links, from_singletons, tune_briefly};
use crate::search::config::SearchConfig;
use crate::search::context::SearchContext;
use crate::search::model::graph::Graph;
use crate::search::model::partition::Partition;
use crate::search::seed::Seed;

#[derive(Clone, Copy)]
enum Start<'a> {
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

    fn tuned(self, graph: &Graph, context: &SearchContext, mut seed: Seed) -> Partition {
        tune_briefly(graph, context, self.partition(graph, context, seed.next()), seed)
    }
}

pub struct Starts<'a> {
    /// The possible starts, with the most useful first.
    all: Vec<Start<'a>>,
    /// How many of those starts the first trial always takes.
    usual: usize,
    /// Whether this kind of network needs every start.
    needs_all: bool,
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
        // The feature nodes of a bipartite network have no flow, so merging them looks free, and the usual start gets
        // stuck in many ways.
        Self { all, usual, needs_all: network.first_feature.is_some() }
    }

    /// Takes the starts that this kind of network needs. If a giant module remains, takes further starts for as long as
    /// they shorten the code.
    pub fn take_several(&self, graph: &Graph, context: &SearchContext, effort: Effort, mut seed: Seed) -> StartResult {
        let (mut best, mut found) = self.take_usual(graph, context, effort, seed.next());
        let needs_all = self.needs_all && (effort.is_first || !context.use_pruning);
        let takes_all = effort.every_start || needs_all;
        let mut last_start_paid = true;
        for start in &self.all[self.usual..] {
            let has_giant = best.modules.iter().any(|module| module.flow > context.config.giant_module_flow);
            let may_split_giant = has_giant && last_start_paid;
            if !(takes_all || may_split_giant) || context.interrupted() {
                break;
            }
            let mut own_seed = seed.next();
            let other = start.partition(graph, context, own_seed.next());
            let may_give_up = context.use_pruning && !takes_all && matches!(start, Start::Capped);
            if may_give_up
                && other.cost - best.cost > context.config.hopeless_capped_start * graph.codelength(best.cost)
            {
                break;
            }
            let other = tune_briefly(graph, context, other, own_seed);
            let crossed = cross(graph, context, &[&best, &other], seed.next());
            last_start_paid = best.cost - crossed.cost > context.config.min_start_gain * graph.codelength(best.cost);
            best = crossed;
            found.push(other);
        }
        let entropy = |partition: &Partition| codebook_length(partition.modules.iter().map(|module| module.flow));
        let min_entropy = entropy(&best) + context.config.finer_start_bits;
        let finer = found.into_iter().filter(|other| entropy(other) > min_entropy).reduce(Partition::cheaper);
        StartResult { best, finer }
    }

    /// Takes the usual starts, and returns their tuned crossing together with the single results. If there are several
    /// starts, each gets only a few sweeps.
    fn take_usual(
        &self,
        graph: &Graph,
        context: &SearchContext,
        effort: Effort,
        mut seed: Seed,
    ) -> (Partition, Vec<Partition>) {
        if self.usual == 1 {
            let only = self.all[0].tuned(graph, context, seed);
            return (only.clone(), vec![only]);
        }
        let few_sweeps = context.with_max_sweeps(context.config.sweeps_before_crossing);
        let mut found = Vec::new();
        let mut starts = self.all[..self.usual].to_vec();
        if context.use_pruning && !effort.is_first && starts.len() > 2 {
            // Later trials gain as much from differing from each other as from taking a third start, so they drop one
            // at random.
            starts.remove((seed.0 % starts.len() as u64) as usize);
        }
        for start in starts {
            let mut partition = start.partition(graph, &few_sweeps, seed.next());
            if let Start::Links { .. } = start {
                // This start ignored shared codewords, so it is tuned once under the true objective.
                partition = fine_tune(graph, &few_sweeps, partition, seed.next());
            }
            found.push(partition);
        }
        let crossed = cross(graph, context, &found.iter().collect::<Vec<_>>(), seed.next());
        (tune_briefly(graph, context, crossed, seed), found)
    }

    /// Takes a single start without crossing. Successive values of `turn` select different starts.
    pub fn take_one(&self, graph: &Graph, context: &SearchContext, turn: usize, seed: Seed) -> StartResult {
        StartResult { best: self.all[turn % self.all.len()].tuned(graph, context, seed), finer: None }
    }
}
