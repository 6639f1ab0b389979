//! One trial from start to finish, and the choice between its modules and none.

use super::graph::Graph;
use super::hierarchy::Hierarchy;
use super::moves::move_across;
use super::multilevel::{add_submodules, build_up, merge_fragments, solve};
use super::partition::Partition;
use super::repair::repair;
use super::rules::{NEGLIGIBLE, Rules, Seed};
use super::tuning::fine_tune;
use super::two_level::{from_links, from_singletons, tune};
use super::{Depth, SearchOptions};
use crate::flow::FlowGraph;
use crate::map::{Objective, ROOT, Tree};

/// One fine- and one coarse-tuning. A multilevel search solves each partition again further down,
/// and its repair tunes the whole tree, so more is wasted.
const MULTILEVEL_ITERATIONS: usize = 3;

/// What all trials of a search have in common.
pub struct Problem<'a> {
    options: &'a SearchOptions,
    objective: &'a Objective,
    graph: Graph,
    pub rules: Rules,
    /// The same with the wanted number of modules, which holds for the top level alone.
    top_rules: Rules,
    /// The states that have neither flow nor links.
    isolated: Vec<usize>,
    one_module_cost: f64,
}

impl<'a> Problem<'a> {
    pub fn new(flow: &FlowGraph, objective: &'a Objective, options: &'a SearchOptions) -> Self {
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
        let no_links = flow.network.link_count() == 0;
        let is_isolated =
            |&node: &usize| graph.edges.row(node).is_empty() && (graph.nodes[node].flow == 0.0 || no_links);
        let isolated: Vec<usize> = (0..graph.len()).filter(is_isolated).collect();
        let modular = options.prefer_modular.then_some((2 + isolated.len(), usize::MAX));
        let top_rules =
            Rules { wanted_modules: objective.preferred_modules.map(|count| (count, count)).or(modular), ..rules };
        let one_module_cost = Hierarchy::flat(&graph, &rules).cost + top_rules.count_cost(1 + isolated.len());
        Self { options, objective, graph, rules, top_rules, isolated, one_module_cost }
    }

    fn seed_of(&self, trial: u64) -> Seed {
        Seed(self.options.seed).child(trial as usize)
    }

    /// Modules for all states, even where one module would be shorter: the repair may yet turn that.
    pub fn run(&self, trial: u64) -> Hierarchy {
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
        hierarchy.cost + self.top_rules.count_penalty(hierarchy.tree.top_modules().len())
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
        modular.filter(|modular| self.cost(modular) < self.cost(&repaired)).unwrap_or(repaired)
    }

    /// The hierarchy's tree, or one module if that is no longer. Isolated states stand alone.
    pub fn conclude(&self, hierarchy: &Hierarchy) -> Tree {
        let modular = self.options.prefer_modular || self.cost(hierarchy) < self.one_module_cost - NEGLIGIBLE;
        let mut tree = if modular { hierarchy.tree.clone() } else { Tree::two_level(&vec![0; self.graph.len()], 1) };
        if self.isolated.is_empty() || modular && self.objective.preferred_modules.is_some() {
            return tree;
        }
        for &state in &self.isolated {
            tree.home[state] = tree.add_module(ROOT);
        }
        tree.pruned()
    }
}
