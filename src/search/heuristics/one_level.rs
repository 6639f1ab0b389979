//! A whole search on one level, for the side problems that limits and frozen nodes pose.

use super::crossing::Fragments;
use super::kicks::Kicks;
use super::merging::merge_at_longer_time;
use super::starts::Start;
use crate::search::algorithm::two_level::{from_singletons, tune};
use crate::search::config::SearchConfig;
use crate::search::context::SearchContext;
use crate::search::model::graph::Graph;
use crate::search::model::partition::Partition;
use crate::search::seed::Seed;

/// The optional work that the size of the whole network allows.
#[derive(Clone, Copy)]
pub struct Effort {
    pub further_starts: usize,
    pub kick_sweeps: usize,
}

impl Effort {
    pub fn affordable(network: &Graph, config: &SearchConfig) -> Self {
        let [further_starts, kick_sweeps] =
            [config.further_starts, config.first_kick_sweeps].map(|count| network.affordable(count, config));
        Self { further_starts, kick_sweeps }
    }

    pub fn solve(self, graph: &Graph, context: &SearchContext, mut seed: Seed) -> Partition {
        let first = tune(graph, context, from_singletons(graph, context, seed.next()), seed.next());
        let mut best = merge_at_longer_time(graph, context, first, seed.next());
        for start in Start::further(context.config).into_iter().cycle().take(self.further_starts) {
            best = cross(graph, context, best, start.take_quickly(graph, context, seed.next()), seed.next());
        }
        self.kick(graph, context, best, seed)
    }

    pub fn kick(self, graph: &Graph, context: &SearchContext, partition: Partition, seed: Seed) -> Partition {
        Kicks { groups: None, sweeps: self.kick_sweeps }.on_partition(graph, context, partition, seed)
    }
}

pub fn cross(graph: &Graph, context: &SearchContext, first: Partition, second: Partition, seed: Seed) -> Partition {
    let (mut best, mut donor) = if second.cost < first.cost { (second, first) } else { (first, second) };
    let fragments = Fragments::new(graph, &mut best.module_of, &mut donor.module_of);
    let crossed = fragments.kicks().on_partition(&fragments.graph, context, best, seed);
    Partition { module_of: fragments.spread(&crossed.module_of), ..crossed }
}
