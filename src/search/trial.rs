//! One trial, from its starts to a whole tree.
//!
//! The first trial of a run is thorough, because most runs have no other. It tunes the usual starts, adds supermodules
//! and submodules, and repairs the tree. A later trial only has to supply modules for the best map to be crossed with,
//! so it is a quick search from a single start.

use super::algorithm::multilevel::{add_submodules, build_up, solve};
use super::algorithm::node_moves::move_across;
use super::algorithm::tuning::fine_tune;
use super::algorithm::two_level::{from_singletons, tune, tune_briefly, tune_from};
use super::context::SearchContext;
use super::heuristics::merging::merge_at_longer_time;
use super::heuristics::repair::repair;
use super::heuristics::starts::{Start, StartResult};
use super::model::hierarchy::Hierarchy;
use super::model::partition::Partition;
use super::options::{Depth, SearchOptions};
use super::problem::Problem;
use super::progress::{Progress, Step};
use super::seed::Seed;

impl Problem<'_> {
    /// Runs the first trial of a run. Returns `None` if it is interrupted before it has a whole tree.
    pub fn first_trial(&self, number: u64) -> Option<Hierarchy> {
        let found = self.thorough_search(number)?;
        if !self.options.shortest_code || !self.allows_supermodules() {
            return Some(found);
        }
        // A wrapper that is kept can trap the search. Crossing with the usual result ensures that asking for the
        // shortest code never gives a longer one.
        let usual_options = SearchOptions { shortest_code: false, ..self.options.clone() };
        let usual = Problem::new(self.flow, self.objective, &usual_options).thorough_search(number);
        Some(usual.into_iter().fold(found, |found, usual| self.cross(found, usual, self.seed_of(number).child(1))))
    }

    fn thorough_search(&self, number: u64) -> Option<Hierarchy> {
        let (graph, context) = (&self.graph, &self.top_context);
        let mut seed = self.seed_of(number).child(0);
        context.report(Progress::Began(Step::Modules));
        let given = self.tuned_starting_map(context, seed.next());
        // A run that begins at a later number is a replicate or one share of many, and gets less extra work.
        let is_thorough = number == 0;
        let further_starts =
            if given.is_some() { &[] } else { self.starts.further(graph, is_thorough, context.config) };
        let start_seed = if given.is_some() { seed } else { seed.next() };
        let tree_seed = seed.next();
        let (tasks, crossing_seeds): (Vec<_>, Vec<_>) =
            further_starts.iter().map(|start| ((start, seed.next()), seed.next())).unzip();
        let started = || match given {
            Some(best) => StartResult { best, finer: None },
            None => self.starts.take_usual(graph, context, start_seed),
        };
        let (best, donors) = context.search_both(
            || Some(self.complete(started(), tree_seed)).filter(|_| !context.interrupted()),
            || context.search_each(tasks, |(start, seed)| self.quick_search(start, seed)),
        );
        let mut best = best?;
        for (donor, seed) in donors.into_iter().zip(crossing_seeds) {
            best = self.cross(self.unwrapped(best), donor, seed);
        }
        best = self.better(self.unwrapped(self.repaired(best.clone(), seed.next())), self.unwrapped(best));
        if !is_thorough || context.limits.iterations == 1 {
            return Some(best);
        }
        // In a large network only the upper levels are small enough to be kicked in passing.
        Some(match graph.is_small(context.config) {
            true => self.kick(best, context.config.first_kick_sweeps, seed),
            false => self.kick_above(best, 1, seed),
        })
    }

    pub fn later_trial(&self, number: u64) -> Hierarchy {
        let starts = self.starts.all();
        self.quick_search(&starts[(number - 1) as usize % starts.len()], self.seed_of(number).child(0))
    }

    /// The user's starting map, which replaces every other start.
    fn tuned_starting_map(&self, context: &SearchContext, mut seed: Seed) -> Option<Partition> {
        let (graph, start) = (&self.graph, self.options.start.as_ref().filter(|start| start.top_modules().len() > 1)?);
        let moved = fine_tune(graph, context, Partition::of_top_modules(graph, context, start), seed.next());
        Some(tune_briefly(graph, context, moved, seed))
    }

    fn quick_search(&self, start: &Start, mut seed: Seed) -> Hierarchy {
        let [top_context, context] =
            [self.top_context, self.context].map(|context| SearchContext { reporter: None, ..context.quick() });
        let given = self.tuned_starting_map(&top_context, seed.next());
        let partition = given.unwrap_or_else(|| start.take_quickly(&self.graph, &top_context, seed.next()));
        self.unwrapped(self.build(&context, partition, seed))
    }

    /// Builds a whole tree from each partition that the starts gave, and crosses the trees.
    fn complete(&self, started: StartResult, mut seed: Seed) -> Hierarchy {
        let mut seeded = |partition| (partition, seed.next(), seed.next());
        let (best, finer) = (seeded(started.best), started.finer.map(seeded));
        let build =
            |(partition, tuning_seed, seed)| self.build(&self.context, self.tune_fully(partition, tuning_seed), seed);
        let (best, finer) = self.context.search_both(|| build(best), || finer.map(build));
        match finer {
            Some(finer) => self.cross(self.unwrapped(best), self.unwrapped(finer), seed),
            None => best,
        }
    }

    fn build(&self, context: &SearchContext, partition: Partition, mut seed: Seed) -> Hierarchy {
        self.settle_isolated(self.build_downwards(context, self.build_upwards(context, partition, seed.next()), seed))
    }

    fn tune_fully(&self, mut found: Partition, mut seed: Seed) -> Partition {
        let (graph, context) = (&self.graph, &self.top_context);
        if context.limits.iterations > 1 {
            found = merge_at_longer_time(graph, context, found, seed.next());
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

    fn build_upwards(&self, context: &SearchContext, mut partition: Partition, mut seed: Seed) -> Hierarchy {
        let graph = &self.graph;
        partition.cost -= self.top_context.count_penalty(partition.len());
        if !self.allows_supermodules() {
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

    fn build_downwards(&self, context: &SearchContext, found: Hierarchy, seed: Seed) -> Hierarchy {
        let graph = &self.graph;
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

    fn repaired(&self, hierarchy: Hierarchy, seed: Seed) -> Hierarchy {
        if self.options.depth != Depth::Full || !self.allows_supermodules() {
            return hierarchy;
        }
        self.context.report(Progress::Began(Step::Repair));
        let max_rounds = self.options.limits.iterations - 1;
        self.settle_isolated(repair(&self.graph, &self.context, hierarchy, max_rounds, seed))
    }
}
