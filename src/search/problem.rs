//! [`Problem`] runs one trial from start to finish.
//!
//! A trial takes one or more starts to a two-level partition, tunes it, and adds supermodules and submodules. The best
//! trial is later repaired. Finally, `conclude` dissolves any wrapper, and falls back to a single module if the modules
//! do not shorten the code.

use rayon::prelude::*;

use super::algorithm::multilevel::{add_submodules, build_up, merge_fragments, solve};
use super::algorithm::node_moves::move_across;
use super::algorithm::tuning::fine_tune;
use super::algorithm::two_level::{from_singletons, tune, tune_briefly, tune_from};
use super::config::NEGLIGIBLE;
use super::context::SearchContext;
use super::heuristics::effort::{Effort, is_tiny};
use super::heuristics::folding::Folding;
use super::heuristics::isolated::Isolated;
use super::heuristics::merging::merge_at_longer_time;
use super::heuristics::repair::repair;
use super::heuristics::starts::{StartResult, Starts};
use super::heuristics::wrappers::dissolve_wrappers;
use super::model::graph::Graph;
use super::model::hierarchy::Hierarchy;
use super::model::partition::Partition;
use super::options::{Depth, SearchOptions};
use super::progress::{Progress, Step};
use super::seed::Seed;
use crate::flow::FlowGraph;
use crate::map::{Objective, Tree, evaluate};

/// The graph and the settings that all trials of a search share.
pub struct Problem<'a> {
    flow: &'a FlowGraph,
    options: &'a SearchOptions,
    objective: &'a Objective,
    graph: Graph,
    folding: Folding,
    starts: Starts<'a>,
    pub context: SearchContext<'a>,
    /// The same context with the preferred number of modules added, which applies only to the top level.
    top_context: SearchContext<'a>,
    isolated: Isolated,
    /// Whether the isolated states join another module, to avoid the cost of a module each.
    joins_isolated: bool,
    /// The cost of the map with a single module, and whether the isolated states have their own modules in that map.
    one_module_cost: f64,
    one_module_is_apart: bool,
    /// Dissolving a wrapper must not raise the cost above this: the cost of a single module, or that of the starting
    /// map.
    cost_to_beat: f64,
}

pub struct Conclusion {
    pub tree: Tree,
    /// The value by which trials are ranked. It is the cost of the modules that were found even if a single module is
    /// shorter, because the repair may still make them win.
    pub score: f64,
}

impl<'a> Problem<'a> {
    pub fn new(flow: &'a FlowGraph, objective: &'a Objective, options: &'a SearchOptions) -> Self {
        let (mut graph, config) = (Graph::new(flow, objective), &options.config);
        let use_pruning = !is_tiny(&graph, config);
        // Folding merges states, which is not allowed if a starting map, physical nodes or a count of modules refer to
        // them.
        let needs_states = options.start.is_some()
            || flow.network.states.is_some()
            || objective.preferred_modules.is_some()
            || options.prefer_modular;
        let may_fold = use_pruning && !needs_states && !flow.is_directed();
        let folding = if may_fold { Folding::fold(&mut graph, config) } else { Folding::default() };
        let mut context = SearchContext {
            config,
            limits: options.limits,
            module_cost: objective.cost_per_word(flow),
            use_pruning,
            interrupt: options.interrupt.as_deref(),
            reporter: options.reporter.as_ref(),
            ..SearchContext::default()
        };
        if options.depth != Depth::TwoLevel {
            // Brief tuning is enough, because each module is solved again further down, and the repair tunes the whole
            // tree.
            context = context.with_brief_tuning();
        }
        let starts = Starts::new(&flow.network, &graph, config);
        let isolated = Isolated::find(&graph);
        let joins_isolated = context.module_cost > 0.0 && objective.preferred_modules.is_none();
        let modular = options.prefer_modular.then_some((2 + isolated.len(), usize::MAX));
        let top_context = SearchContext {
            wanted_modules: objective.preferred_modules.map(|count| (count, count)).or(modular),
            ..context
        };
        let mut one_module_cost = Hierarchy::flat(&graph, &context).cost + top_context.count_penalty(1);
        let cost_of_apart = top_context.count_cost(1 + isolated.len()) - top_context.count_penalty(1);
        let one_module_is_apart = cost_of_apart <= 0.0;
        if one_module_is_apart {
            one_module_cost += cost_of_apart;
        }
        let mut cost_to_beat = one_module_cost - config.close_call_bits;
        if let Some(start) = &options.start {
            cost_to_beat = cost_to_beat.min(Hierarchy::measure(&graph, &context, start.clone()).cost);
        }
        Self {
            one_module_is_apart,
            flow,
            options,
            objective,
            graph,
            folding,
            starts,
            context,
            top_context,
            isolated,
            joins_isolated,
            one_module_cost,
            cost_to_beat,
        }
    }

    fn seed_of(&self, trial: u64) -> Seed {
        Seed(self.options.seed).child(trial as usize)
    }

    /// Runs one trial. It returns the modules even if a single module would be shorter, because the repair may still
    /// make them win.
    pub fn run(&self, trial: u64) -> Hierarchy {
        let (graph, context) = (&self.graph, &self.top_context);
        let mut seed = self.seed_of(trial).child(0);
        context.report(Progress::Began(Step::Modules));
        if let Some(start) = self.options.start.as_ref().filter(|start| start.top_modules().len() > 1) {
            let moved = fine_tune(graph, context, Partition::of_top_modules(graph, context, start), seed.next());
            let best = tune_briefly(graph, context, moved, seed.next());
            return self.complete(StartResult { best, finer: None }, seed);
        }
        let effort = Effort::of_trial(graph, context.config, trial);
        let attempt = |attempt: usize| {
            let mut seed = seed.child(attempt);
            // The best two-level partition does not always lead to the best tree, so later attempts each use a single
            // start.
            let started = match attempt {
                0 => self.starts.take_several(graph, context, effort, seed.next()),
                _ => self.starts.take_one(graph, context, attempt, seed.next()),
            };
            (self.complete(started, seed.next()), seed)
        };
        if effort.attempts == 1 {
            return attempt(0).0;
        }
        let repaired =
            (0..effort.attempts).into_par_iter().map(attempt).map(|(found, seed)| self.repair_with(found, seed));
        self.best_of(repaired.collect::<Vec<_>>())
    }

    /// Returns the first hierarchy, unless a later one is cheaper by more than rounding noise.
    fn best_of(&self, hierarchies: impl IntoIterator<Item = Hierarchy>) -> Hierarchy {
        let better = |best, other| if self.cost(&other) < self.cost(&best) - NEGLIGIBLE { other } else { best };
        hierarchies.into_iter().reduce(better).expect("there is a hierarchy to choose")
    }

    /// Builds a whole tree from the partitions that the starts gave.
    fn complete(&self, started: StartResult, mut seed: Seed) -> Hierarchy {
        let mut rivals = vec![self.build_upwards(started.best, seed.next())];
        if let Some(finer) = started.finer {
            rivals.push(self.build_upwards(finer, seed.next()));
        }
        let lowest = rivals.iter().map(|rival| self.cost(rival)).fold(f64::INFINITY, f64::min);
        rivals.retain(|rival| self.cost(rival) <= lowest + self.context.config.close_rival_bits);
        let completed = rivals.into_iter().map(|rival| self.build_downwards(rival, seed.next()));
        self.settle_isolated(self.best_of(completed))
    }

    fn settle_isolated(&self, hierarchy: Hierarchy) -> Hierarchy {
        if self.joins_isolated { self.isolated.join_fullest(&self.graph, &self.context, hierarchy) } else { hierarchy }
    }

    fn build_upwards(&self, partition: Partition, mut seed: Seed) -> Hierarchy {
        let (graph, context) = (&self.graph, &self.context);
        let mut partition = self.tune_fully(partition, seed.next());
        partition.cost -= self.top_context.count_penalty(partition.len());
        if self.objective.preferred_modules.is_some() || self.options.depth == Depth::TwoLevel {
            return Hierarchy::two_level(graph, &partition);
        }
        context.report(Progress::Began(Step::Supermodules));
        let found = build_up(graph, context, &partition, 0, seed.next());
        let Some(start) = self.options.start.as_ref().filter(|start| !start.is_flat()) else { return found };
        // A move takes time for each level that it crosses, so a very deep starting map is cut down first.
        let start = Hierarchy::measure(graph, context, start.at_most(self.context.config.max_depth))
            .dissolve_unprofitable(graph, context);
        found.cheaper(move_across(graph, context, start, seed))
    }

    fn build_downwards(&self, found: Hierarchy, seed: Seed) -> Hierarchy {
        let (graph, context) = (&self.graph, &self.context);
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

    fn tune_fully(&self, mut found: Partition, mut seed: Seed) -> Partition {
        let (graph, context) = (&self.graph, &self.top_context);
        if context.limits.iterations > 1 {
            found = merge_at_longer_time(graph, context, found, seed.next());
        }
        if self.options.depth == Depth::TwoLevel && context.wanted_modules.is_none() {
            found = merge_fragments(graph, &context.with_brief_tuning(), found, seed.next());
        }
        found = tune_from(self.context.config.brief_iterations, graph, context, found, seed.next());
        if self.objective.preferred_modules.is_none() {
            return found;
        }
        // The penalty of one bit per module swamps the real savings of early moves, so the modules without the penalty
        // are tried as a start too.
        let natural = from_singletons(graph, &self.context, seed.next()).priced(graph, context);
        found.cheaper(tune(graph, context, natural, seed))
    }

    /// The cost of a hierarchy, plus the penalty for missing the preferred number of modules.
    fn cost(&self, hierarchy: &Hierarchy) -> f64 {
        // The penalty counts each isolated state as a module, as it did while the search left them alone.
        let joined = if self.joins_isolated { self.isolated.len() } else { 0 };
        hierarchy.cost + self.top_context.count_penalty(hierarchy.tree.top_modules().len() + joined)
    }

    pub fn repair(&self, trial: u64, hierarchy: Hierarchy) -> Hierarchy {
        self.repair_with(hierarchy, self.seed_of(trial).child(1))
    }

    fn repair_with(&self, hierarchy: Hierarchy, seed: Seed) -> Hierarchy {
        if self.options.depth != Depth::Full || self.objective.preferred_modules.is_some() {
            return hierarchy;
        }
        self.context.report(Progress::Began(Step::Repair));
        // The repair does not know that the user prefers modules, and may merge them all, so the original is kept as a
        // fallback.
        let modular = self.options.prefer_modular.then(|| hierarchy.clone());
        let max_rounds = self.options.limits.iterations - 1;
        let repaired = self.settle_isolated(repair(&self.graph, &self.context, hierarchy, max_rounds, seed));
        self.best_of([repaired].into_iter().chain(modular))
    }

    /// The cost of a hierarchy as a whole codelength.
    fn codelength(&self, hierarchy: &Hierarchy) -> f64 {
        self.graph.codelength(hierarchy.cost) + self.folding.bits
    }

    /// A hierarchy as a tree of the states, with the codelength that the search has tracked for it.
    #[cfg(test)]
    pub fn tracked(&self, hierarchy: &Hierarchy) -> (Tree, f64) {
        (self.folding.unfold(hierarchy.tree.clone()), self.codelength(hierarchy))
    }

    fn one_module(&self) -> Tree {
        let tree = Tree::two_level(&vec![0; self.graph.len()], 1);
        self.folding.unfold(if self.one_module_is_apart { self.isolated.set_apart(tree) } else { tree })
    }

    /// Turns a hierarchy into the tree to report. Cheap wrappers are dissolved, and a single module is returned if that
    /// is no longer.
    pub fn conclude(&self, hierarchy: &Hierarchy) -> Conclusion {
        let mut hierarchy = hierarchy.clone();
        let counts_top_modules = self.objective.preferred_modules.is_some();
        if !self.options.shortest_code && !counts_top_modules {
            let codelength = self.codelength(&hierarchy);
            hierarchy = dissolve_wrappers(&self.graph, &self.context, hierarchy, codelength, self.cost_to_beat);
        }
        let score = self.cost(&hierarchy);
        let mut tree = hierarchy.tree;
        if !self.joins_isolated && !counts_top_modules {
            tree = self.isolated.set_apart(tree);
        }
        let tree = self.folding.unfold(tree);
        let saving = self.one_module_cost - score;
        let exact = |tree: &Tree| evaluate(self.flow, self.objective, tree).length;
        let is_shorter = || exact(&tree) < exact(&self.one_module()) - NEGLIGIBLE;
        let is_clearly_shorter = saving > self.context.config.close_call_bits;
        let is_confirmed_shorter = || saving > NEGLIGIBLE && is_shorter();
        if self.options.prefer_modular || is_clearly_shorter || is_confirmed_shorter() {
            return Conclusion { tree, score };
        }
        Conclusion { tree: self.one_module(), score }
    }
}
