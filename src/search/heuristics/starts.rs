//! [`Starts`]: the different ways to begin a search.
//!
//! Node moves and merges are greedy, so their result depends on how they begin, and each way of beginning gets stuck on
//! some networks. The first trial therefore takes the *usual* starts, which are those that its kind of network needs,
//! and as many further ones as the size of the network allows. The later trials take all starts in turn.

use crate::network::{Network, States};
use crate::search::algorithm::aggregation::aggregate_repeatedly;
use crate::search::algorithm::node_moves::optimize;
use crate::search::algorithm::two_level::{from_links, from_singletons};
use crate::search::config::SearchConfig;
use crate::search::context::SearchContext;
use crate::search::model::graph::Graph;
use crate::search::model::partition::Partition;
use crate::search::seed::Seed;
use crate::tree::Tree;

/// No network has more kinds of start than this.
pub const MAX_STARTS: usize = 7;

#[derive(Clone, Copy)]
pub enum Start<'a> {
    /// The top modules of the user's starting map.
    Given(&'a Tree),
    /// Every state starts in its own module, as in the paper.
    Singletons,
    /// Shared codewords are ignored. They pull the states of a physical node together from the first move on, which can
    /// hide the modules of the flow.
    Links { markov_time: f64 },
    /// Each physical node starts as a module, and its states then move one by one. A hub thus draws in the states that
    /// follow it before it can merge with another hub.
    Hubs(&'a Network, &'a States),
    /// All states of a physical node move together, which finds the modules that persist through all layers.
    PhysicalNodes(&'a Network, &'a States),
    /// The flow of each module is capped, so that several modules grow side by side and none swallows the rest.
    Capped,
}

impl Start<'_> {
    /// The further starts that suit any graph.
    pub fn further(config: &SearchConfig) -> [Self; 3] {
        let by_links = |markov_time| Self::Links { markov_time };
        [Self::Capped, by_links(config.short_markov_time), by_links(config.long_markov_time)]
    }

    pub fn partition(self, graph: &Graph, context: &SearchContext, mut seed: Seed) -> Partition {
        let physical_nodes = |network: &Network, states: &States| {
            Partition::measure(graph, context, states.node.clone(), network.nodes.ids.len())
        };
        match self {
            Self::Given(tree) => {
                aggregate_repeatedly(graph, context, Partition::of_top_modules(graph, context, tree), seed)
            }
            Self::Singletons => from_singletons(graph, context, seed),
            Self::Links { markov_time } => from_links(graph, context, markov_time, seed),
            Self::Hubs(network, states) => aggregate_repeatedly(graph, context, physical_nodes(network, states), seed),
            Self::PhysicalNodes(network, states) => {
                let nodes = physical_nodes(network, states);
                let coarse = graph.aggregate(&nodes.module_of, nodes.modules);
                let alone = Partition::each_alone(&coarse, nodes.cost);
                aggregate_repeatedly(&coarse, context, alone, seed).spread_to(nodes.module_of)
            }
            Self::Capped => {
                let mut partition = Partition::singletons(graph, context);
                for cap in context.config.flow_caps {
                    let capped = SearchContext { max_module_flow: Some(cap), ..*context };
                    partition = aggregate_repeatedly(graph, &capped, partition, seed.next());
                }
                partition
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
    /// How many of those starts are the main ones, and how many are the usual ones, which include the main ones.
    main: usize,
    usual: usize,
}

impl<'a> Starts<'a> {
    /// A `given` map with more than one top module replaces every other start.
    pub fn new(network: &'a Network, given: Option<&'a Tree>, graph: &Graph, config: &SearchConfig) -> Self {
        if let Some(given) = given.filter(|given| given.top_modules().len() > 1) {
            return Self { all: vec![Start::Given(given)], main: 1, usual: 1 };
        }
        let mut all = vec![Start::Singletons];
        if !graph.shared_codewords.is_empty() {
            all.push(Start::Links { markov_time: 1.0 });
        }
        let main = all.len();
        all.extend(network.states.as_ref().map(|states| Start::Hubs(network, states)));
        let mut usual = all.len();
        all.extend(network.states.as_ref().map(|states| Start::PhysicalNodes(network, states)));
        all.extend(Start::further(config));
        debug_assert!(all.len() <= MAX_STARTS);
        // Two-mode data have no triangles, and one side may have no flow, so the main start gets stuck in many ways.
        if network.is_plain_bipartite() {
            usual = all.len();
        }
        Self { all, main, usual }
    }

    /// The start with this number, if they are taken in turn.
    pub fn in_turn(&self, number: usize) -> Start<'a> {
        self.all[number % self.all.len()]
    }

    /// The number of different starts.
    pub fn kinds(&self) -> usize {
        self.all.len()
    }

    /// The starts that a full trial tunes at every step.
    pub fn main(&self) -> &[Start<'a>] {
        &self.all[..self.main]
    }

    /// The starts that a full trial takes quickly: the other usual ones, and this many `further` ones.
    pub fn quick(&self, further: usize) -> impl Iterator<Item = Start<'a>> {
        let further = if self.all.len() > 1 { further } else { 0 };
        (self.main..self.usual + further).map(|number| self.in_turn(number))
    }
}
