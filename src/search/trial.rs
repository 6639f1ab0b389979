//! One trial from start to finish, and the choice between its modules and none.

use super::graph::Graph;
use super::hierarchy::Hierarchy;
use super::isolated::Isolated;
use super::moves::move_across;
use super::multilevel::{add_submodules, build_up, merge_fragments, solve};
use super::partition::Partition;
use super::repair::repair;
use super::rules::{NEGLIGIBLE, Rules, Seed};
use super::tuning::fine_tune;
use super::two_level::{from_links, from_singletons, tune};
use super::{Depth, SearchOptions};
use crate::flow::FlowGraph;
use crate::map::{Objective, Tree, evaluate};

/// One fine- and one coarse-tuning. A multilevel search solves each partition again further down,
/// and its repair tunes the whole tree, so more is wasted.
const MULTILEVEL_ITERATIONS: usize = 3;
/// A saving below this may come from the search's rounded weights, so the exact evaluator must confirm it.
const CLOSE_CALL_BITS: f64 = 1e-4;

/// What all trials of a search have in common.
pub struct Problem<'a> {
    flow: &'a FlowGraph<'a>,
    options: &'a SearchOptions,
    objective: &'a Objective,
    graph: Graph,
    pub rules: Rules,
    /// The same with the wanted number of modules, which holds for the top level alone.
    top_rules: Rules,
    isolated: Isolated,
    /// Whether the isolated states join a module, so as not to be charged as modules.
    joins_isolated: bool,
    /// The map to beat, and its cost.
    one_module: Tree,
    one_module_cost: f64,
}

impl<'a> Problem<'a> {
    pub fn new(flow: &'a FlowGraph<'a>, objective: &'a Objective, options: &'a SearchOptions) -> Self {
        let graph = Graph::new(flow, objective);
        let mut rules = Rules {
            limits: options.limits,
            module_cost: objective.cost_per_word(flow),
            interrupt: options.interrupt,
            ..Rules::default()
        };
        if options.depth != Depth::TwoLevel {
            rules.limits.iterations = rules.limits.iterations.min(MULTILEVEL_ITERATIONS);
        }
        let isolated = Isolated::find(&graph);
        let joins_isolated = rules.module_cost > 0.0 && objective.preferred_modules.is_none();
        let modular = options.prefer_modular.then_some((2 + isolated.len(), usize::MAX));
        let top_rules =
            Rules { wanted_modules: objective.preferred_modules.map(|count| (count, count)).or(modular), ..rules };
        let mut one_module = Tree::two_level(&vec![0; graph.len()], 1);
        let mut one_module_cost = Hierarchy::flat(&graph, &rules).cost + top_rules.count_penalty(1);
        let cost_of_apart = top_rules.count_cost(1 + isolated.len()) - top_rules.count_penalty(1);
        if cost_of_apart <= 0.0 {
            one_module = isolated.set_apart(one_module);
            one_module_cost += cost_of_apart;
        }
        Self {
            flow,
            options,
            objective,
            graph,
            rules,
            top_rules,
            isolated,
            joins_isolated,
            one_module,
            one_module_cost,
        }
    }

    fn seed_of(&self, trial: u64) -> Seed {
        Seed(self.options.seed).child(trial as usize)
    }

    /// Modules for all states, even where one module would be shorter: the repair may yet turn that.
    pub fn run(&self, trial: u64) -> Hierarchy {
        self.settle_isolated(self.attempt(trial))
    }

    fn settle_isolated(&self, hierarchy: Hierarchy) -> Hierarchy {
        if self.joins_isolated { self.isolated.join_fullest(&self.graph, &self.rules, hierarchy) } else { hierarchy }
    }

    fn attempt(&self, trial: u64) -> Hierarchy {
        let (graph, rules) = (&self.graph, &self.rules);
        let mut seed = self.seed_of(trial).child(0);
        let mut partition = self.two_level(trial, seed.next());
        partition.cost -= self.top_rules.count_penalty(partition.len());
        if self.objective.preferred_modules.is_some() {
            // The number of top modules is settled, and only their insides are left.
            let top = Hierarchy::two_level(graph, &partition);
            return if self.options.depth <= Depth::Supermodules {
                top
            } else {
                add_submodules(graph, rules, top, 0, seed)
            };
        }
        if self.options.depth == Depth::TwoLevel {
            return Hierarchy::two_level(graph, &merge_fragments(graph, rules, partition, seed));
        }
        let mut found = build_up(graph, rules, &partition, 0, seed.next());
        if let Some(start) = self.options.start.as_ref().filter(|start| !start.is_flat()) {
            let given = move_across(graph, rules, Hierarchy::measure(graph, rules, start.clone()), seed.next());
            found = found.cheaper(given);
        }
        match self.options.depth {
            Depth::TwoLevel | Depth::Supermodules => found,
            Depth::KeptLevels => {
                let bottom = found.tree.has_submodules().into_iter().zip(0..).filter(|(has, _)| !has);
                let bottom: Vec<u32> = bottom.map(|(_, module)| module).collect();
                found.rework(graph, rules, &bottom, |module, inside, known| {
                    solve(inside, rules, known, 1, seed.child(module))
                })
            }
            Depth::Unrepaired | Depth::Full => {
                add_submodules(graph, rules, found, 0, seed).dissolve_unprofitable(graph, rules)
            }
        }
    }

    fn two_level(&self, trial: u64, mut seed: Seed) -> Partition {
        let (graph, rules) = (&self.graph, &self.top_rules);
        let given = self.options.start.as_ref().filter(|start| start.top_modules().len() > 1);
        let first = if let Some(start) = given {
            fine_tune(graph, rules, Partition::of_top_modules(graph, rules, start), seed.next())
        } else if self.objective.metadata.is_some() {
            from_singletons(graph, rules, seed.next()).cheaper(from_links(graph, rules, seed.next()))
        } else if !graph.labels.is_empty() && trial % 3 != 2 {
            // This start is usually the better, but not always, so every third trial takes the other.
            from_links(graph, rules, seed.next())
        } else {
            from_singletons(graph, rules, seed.next())
        };
        let found = tune(graph, rules, first, seed.next());
        if self.objective.preferred_modules.is_none() {
            return found;
        }
        // A whole bit for every merge makes early moves blind, so the natural modules are a start too.
        let natural = from_singletons(graph, &self.rules, seed.next()).priced(graph, rules);
        found.cheaper(tune(graph, rules, natural, seed))
    }

    /// What trials are ranked by.
    pub fn cost(&self, hierarchy: &Hierarchy) -> f64 {
        // The wanted number of modules counts the isolated states as the search leaves them, each alone.
        let joined = if self.joins_isolated { self.isolated.len() } else { 0 };
        hierarchy.cost + self.top_rules.count_penalty(hierarchy.tree.top_modules().len() + joined)
    }

    pub fn repair(&self, trial: u64, hierarchy: Hierarchy) -> Hierarchy {
        if self.options.depth != Depth::Full || self.objective.preferred_modules.is_some() {
            return hierarchy;
        }
        let modular = self.options.prefer_modular.then(|| hierarchy.clone());
        let repaired = repair(
            &self.graph,
            &self.rules,
            hierarchy,
            self.options.limits.iterations - 1,
            self.seed_of(trial).child(1),
        );
        let repaired = self.settle_isolated(repaired);
        modular.filter(|modular| self.cost(modular) < self.cost(&repaired)).unwrap_or(repaired)
    }

    /// The hierarchy's tree, or one module if that is no longer.
    pub fn conclude(&self, hierarchy: &Hierarchy) -> Tree {
        let mut tree = hierarchy.tree.clone();
        if !self.joins_isolated && self.objective.preferred_modules.is_none() {
            tree = self.isolated.set_apart(tree);
        }
        let saving = self.one_module_cost - self.cost(hierarchy);
        let exact = |tree| evaluate(self.flow, self.objective, tree).length;
        let is_shorter = || exact(&tree) < exact(&self.one_module) - NEGLIGIBLE;
        if self.options.prefer_modular || saving > CLOSE_CALL_BITS || saving > NEGLIGIBLE && is_shorter() {
            return tree;
        }
        self.one_module.clone()
    }
}
