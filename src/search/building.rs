//! Builds a whole tree from one start.
//!
//! The modules that are best on two levels need not be those of the best hierarchy. So each start gets a tree of its
//! own, and only finished trees are compared.

use super::algorithm::multilevel::{add_submodules, build_up, solve};
use super::algorithm::node_moves::move_across;
use super::algorithm::tuning::fine_tune;
use super::algorithm::two_level::{from_singletons, tune, tune_briefly};
use super::context::SearchContext;
use super::heuristics::merging::merge_at_longer_time;
use super::heuristics::starts::Start;
use super::model::graph::Graph;
use super::model::hierarchy::Hierarchy;
use super::model::partition::Partition;
use super::options::Depth;
use super::problem::Problem;
use super::progress::{Progress, Step};
use super::seed::Seed;

/// Modules and supermodules that were found on a graph without the shared codewords.
///
/// A temporal network is often best divided by time first. Such modules pay only as a hierarchy, so moves on two levels
/// would give them up for modules that follow each node through the layers.
struct LinkTree {
    graph: Graph,
    hierarchy: Hierarchy,
}

impl Problem<'_> {
    /// Builds the tree of a main start, and tunes each of its levels.
    pub fn tuned_tree(&self, start: Start, context: &SearchContext, mut seed: Seed) -> Hierarchy {
        let (graph, top) = (&self.graph, &self.at_top(context));
        if !matches!(start, Start::Links { .. }) {
            let found = start.partition(graph, top, seed.next());
            return self.build(context, self.tuned(top, found, seed.next()), seed);
        }
        // These modules were found without the shared codewords. There are two ways to go on: to add supermodules in
        // the same way, or to move the states under the true objective first. The one with the shorter code is
        // followed.
        let found = start.partition(graph, &top.quick(), seed.next());
        let by_links = self.allows_supermodules().then(|| self.link_tree(context, found.clone(), seed.next()));
        let moved = fine_tune(graph, &top.quick(), found, seed.next());
        let pays_more = |tree: &LinkTree| self.cost(&tree.hierarchy.clone().repriced(graph, context)) < moved.cost;
        match by_links.filter(pays_more) {
            Some(by_links) => self.finish_link_tree(context, by_links, seed),
            None => self.build(context, self.tuned(top, moved, seed.next()), seed),
        }
    }

    /// Builds a tree with few sweeps and no tuning, which is enough to supply modules for crossing.
    pub fn quick_tree(&self, start: Start, mut seed: Seed) -> Hierarchy {
        let (graph, context) = (&self.graph, &self.context.quick().beside_others());
        let top = &self.at_top(context);
        match start {
            Start::Links { .. } if !graph.shared_codewords.is_empty() && self.allows_supermodules() => {
                let by_links = self.link_tree(context, start.partition(graph, top, seed.next()), seed.next());
                self.finish_link_tree(context, by_links, seed)
            }
            // The hubs are all that this start adds, and the main starts find the levels around them.
            Start::Hubs(..) => {
                let hubs = self.without_penalty(start.partition(graph, top, seed));
                self.settle_isolated(Hierarchy::two_level(graph, &hubs))
            }
            _ => self.build(context, start.take_quickly(graph, top, seed.next()), seed),
        }
    }

    fn tuned(&self, top: &SearchContext, found: Partition, mut seed: Seed) -> Partition {
        let graph = &self.graph;
        let mut found = tune_briefly(graph, top, found, seed.next());
        if top.limits.iterations > 1 {
            found = merge_at_longer_time(graph, top, found, seed.next());
        }
        if self.objective.preferred_modules.is_none() {
            return found;
        }
        // The penalty of one bit per module swamps the real savings of early moves, so the modules without the penalty
        // are tried as a start too.
        let natural = from_singletons(graph, &SearchContext { wanted_modules: None, ..*top }, seed.next());
        found.cheaper(tune(graph, top, natural.priced(graph, top), seed))
    }

    fn without_penalty(&self, mut partition: Partition) -> Partition {
        partition.cost -= self.top_context.count_penalty(partition.len());
        partition
    }

    fn build(&self, context: &SearchContext, partition: Partition, mut seed: Seed) -> Hierarchy {
        let upper = self.build_upwards(&self.graph, context, self.without_penalty(partition), seed.next());
        // Solving a wrapper would repeat the search of the whole, and would shape the lower levels around it.
        self.settle_isolated(self.build_downwards(&self.graph, context, self.unwrapped(upper), seed))
    }

    fn link_tree(&self, context: &SearchContext, modules: Partition, seed: Seed) -> LinkTree {
        let graph = self.graph.without_shared_codewords();
        let hierarchy = self.build_upwards(&graph, &context.quick(), modules.priced(&graph, context), seed);
        LinkTree { graph, hierarchy }
    }

    /// Adds submodules by the links alone, and then moves the states under the true objective.
    fn finish_link_tree(&self, context: &SearchContext, by_links: LinkTree, mut seed: Seed) -> Hierarchy {
        let whole = self.build_downwards(&by_links.graph, &context.quick(), by_links.hierarchy, seed.next());
        self.settle_isolated(move_across(&self.graph, context, whole.repriced(&self.graph, context), seed))
    }

    fn build_upwards(&self, graph: &Graph, context: &SearchContext, partition: Partition, mut seed: Seed) -> Hierarchy {
        if !self.allows_supermodules() {
            return Hierarchy::two_level(graph, &partition);
        }
        context.report(Progress::Began(Step::Supermodules));
        let found = build_up(graph, context, &partition, 0, seed.next());
        let Some(start) = self.options.start.as_ref().filter(|start| !start.is_flat()) else { return found };
        // A move takes time for each level that it crosses, so a very deep starting map is cut down first.
        let start = Hierarchy::measure(graph, context, start.at_most(context.config.max_depth))
            .dissolve_unprofitable(graph, context);
        found.cheaper(move_across(graph, context, start, seed))
    }

    fn build_downwards(&self, graph: &Graph, context: &SearchContext, found: Hierarchy, seed: Seed) -> Hierarchy {
        if self.options.depth <= Depth::Supermodules {
            return found;
        }
        context.report(Progress::Began(Step::Submodules));
        match self.options.depth {
            // The user has chosen the number of top modules, so none of them may be dissolved.
            _ if self.objective.preferred_modules.is_some() => add_submodules(graph, context, found, 0, seed),
            Depth::KeptLevels => {
                let bottom = found.tree.has_submodules().into_iter().zip(0..).filter(|(has, _)| !has);
                let bottom: Vec<u32> = bottom.map(|(_, module)| module).collect();
                found.rework(graph, context, &bottom, |module, inside, context, known| {
                    solve(inside, context, known, 1, seed.child(module))
                })
            }
            _ => add_submodules(graph, context, found, 0, seed).dissolve_unprofitable(graph, context),
        }
    }
}
