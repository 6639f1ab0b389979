//! One trial, from its starts to a whole map.
//!
//! The first trial of a run is a *full* one, because most runs have no other. It builds a tree from each of several
//! starts, crosses the trees, and tunes the result. A later trial only has to supply modules for the best map to be
//! crossed with, so it is a quick search from a single start, unless the user has asked to see its map.

use super::algorithm::two_level::tune_from;
use super::context::SearchContext;
use super::heuristics::repair::repair;
use super::model::hierarchy::Hierarchy;
use super::options::{Depth, SearchOptions};
use super::problem::Problem;
use super::progress::{Progress, Step};
use super::seed::Seed;

impl Problem<'_> {
    /// Returns `None` if the trial is interrupted before it has a whole tree.
    pub fn full_trial(&self, number: u64) -> Option<Hierarchy> {
        if let Some(kept) = &self.options.kept {
            self.context.report(Progress::Began(Step::Modules));
            return Some(self.continued(kept, self.seed_of(number))).filter(|_| !self.context.interrupted());
        }
        let found = self.full_search(number)?;
        if !self.options.shortest_code || !self.allows_supermodules() {
            return Some(found);
        }
        // A wrapper that is kept can trap the search. Crossing with the usual result ensures that asking for the
        // shortest code never gives a longer one.
        let usual_options = SearchOptions { shortest_code: false, ..self.options.clone() };
        let usual = Problem::new(self.flow, self.objective, &usual_options).full_search(number);
        Some(usual.into_iter().fold(found, |found, usual| self.cross(found, usual, self.seed_of(number).child(1))))
    }

    pub fn later_trial(&self, number: u64) -> Option<Hierarchy> {
        if self.options.all_trials_full || self.options.kept.is_some() {
            return self.full_trial(number);
        }
        Some(self.unwrapped(self.quick_tree(self.starts.in_turn(number as usize - 1), self.seed_of(number).child(0))))
    }

    fn full_search(&self, number: u64) -> Option<Hierarchy> {
        let is_first = number == self.options.trials.start;
        let (graph, context) = (&self.graph, &if is_first { self.context } else { self.context.beside_others() });
        let mut seed = self.seed_of(number).child(0);
        context.report(Progress::Began(Step::Modules));
        // A run that begins at a later number is a replicate or one share of many, and gets no extra work.
        let gets_extra_work = number == 0 || self.options.all_trials_full;
        let further = if gets_extra_work { graph.affordable(context.config.further_starts, context.config) } else { 0 };
        let crossed = self.cross_starts(further, context, seed.next())?;
        let best = self.better(self.unwrapped(self.polished(context, crossed.clone(), seed.next())), crossed);
        if !gets_extra_work || context.limits.iterations == 1 {
            return Some(best);
        }
        Some(self.kick(best, graph.affordable(context.config.first_kick_sweeps, context.config), seed))
    }

    /// Builds a tree from each usual start and from this many `further` ones, and crosses those that were finished.
    /// Where different starts find about the same code, taking one again would too.
    fn cross_starts(&self, further: usize, context: &SearchContext, mut seed: Seed) -> Option<Hierarchy> {
        let main = self.starts.main().iter().map(|&start| (start, true));
        let starts = main.chain(self.starts.quick(further).map(|start| (start, false)));
        let mut tasks = Vec::from_iter(starts.map(|(start, is_main)| (start, is_main, seed.next())));
        let repeats = tasks.split_off(self.starts.kinds().min(tasks.len()));
        let trees_of = |tasks| {
            let trees = context.search_each(tasks, |(start, is_main, seed)| {
                let tree = if is_main { self.tuned_tree(start, context, seed) } else { self.quick_tree(start, seed) };
                (!context.interrupted()).then(|| self.unwrapped(tree))
            });
            trees.into_iter().flatten()
        };
        let mut cross = |best, other| self.cross(best, other, seed.next());
        let mut trees = trees_of(tasks);
        let first = trees.next()?;
        let enough = self.cost(&first) - context.config.min_gain_of_starts * self.codelength(&first);
        let best = trees.fold(first, &mut cross);
        Some(if self.cost(&best) < enough { trees_of(repeats).fold(best, cross) } else { best })
    }

    /// Finishes the tuning of a two-level map, or repairs a hierarchy.
    fn polished(&self, context: &SearchContext, map: Hierarchy, seed: Seed) -> Hierarchy {
        let graph = &self.graph;
        self.settle_isolated(match self.options.depth {
            Depth::TwoLevel => {
                let (top, first) = (&self.at_top(context), context.config.brief_iterations);
                map.rework_modules(graph, top, |modules| tune_from(first, graph, top, modules, seed))
            }
            Depth::Full if self.allows_supermodules() => {
                context.report(Progress::Began(Step::Repair));
                repair(graph, context, map, self.options.limits.iterations - 1, seed)
            }
            _ => return map,
        })
    }
}
