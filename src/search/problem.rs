//! [`Problem`]: what all trials of a search share, and how their maps are judged.
//!
//! Maps are compared by their `cost`, after their wrappers have been dissolved. That is the cost of the modules even if
//! a single module is shorter, because later steps may still make them win. Only `conclude` falls back to one module.

use super::config::NEGLIGIBLE;
use super::context::SearchContext;
use super::heuristics::absorption::Absorption;
use super::heuristics::isolated::Isolated;
use super::heuristics::starts::Starts;
use super::heuristics::wrappers::dissolve_wrappers;
use super::model::graph::Graph;
use super::model::hierarchy::Hierarchy;
use super::model::loads::Loads;
use super::options::{Depth, Kept, SearchOptions};
use super::seed::Seed;
use crate::codelength::{Objective, evaluate};
use crate::flow::FlowGraph;
use crate::tree::Tree;

/// The graph and the settings that all trials of a search share.
pub struct Problem<'a> {
    pub flow: &'a FlowGraph,
    pub options: &'a SearchOptions,
    pub objective: &'a Objective,
    pub graph: Graph,
    absorption: Absorption,
    /// The terms of the codelength that are the same for every map, and which costs therefore leave out.
    constant_bits: f64,
    pub starts: Starts<'a>,
    pub context: SearchContext<'a>,
    /// The same context with the preferred number of modules added, which applies only to the top level.
    pub top_context: SearchContext<'a>,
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

impl<'a> Problem<'a> {
    pub fn new(flow: &'a FlowGraph, objective: &'a Objective, options: &'a SearchOptions) -> Self {
        // Absorption merges states, which is not allowed if a starting map, physical nodes or a count of modules refer
        // to them.
        let needs_states = options.start.is_some()
            || options.kept.is_some()
            || flow.network.states.is_some()
            || objective.preferred_modules.is_some()
            || options.prefer_modular;
        Self::with_absorption(flow, objective, options, !needs_states && !flow.is_directed())
    }

    /// A problem whose graph has a node for each state.
    pub fn unabsorbed(flow: &'a FlowGraph, objective: &'a Objective, options: &'a SearchOptions) -> Self {
        Self::with_absorption(flow, objective, options, false)
    }

    fn with_absorption(
        flow: &'a FlowGraph,
        objective: &'a Objective,
        options: &'a SearchOptions,
        may_absorb: bool,
    ) -> Self {
        let (mut graph, config) = (Graph::new(flow, objective), &options.config);
        let absorption = if may_absorb { Absorption::absorb(&mut graph, config) } else { Absorption::default() };
        let of_frozen = |kept: &Kept| kept.is_listed.iter().map(|&is_listed| is_listed.into()).collect();
        graph.loads = options.frozen().map(|kept| Loads { of_node: of_frozen(kept), least: 1, most: u32::MAX });
        let mut context = SearchContext {
            config,
            limits: options.limits,
            module_cost: objective.cost_per_word(flow),
            stop: Some(&options.stop),
            reporter: options.reporter.as_ref(),
            has_room_for_starts: options.has_room_for_starts,
            ..SearchContext::default()
        };
        if options.depth != Depth::TwoLevel {
            // Brief tuning is enough, because each module is solved again further down, and the repair tunes the whole
            // tree.
            context = context.with_brief_tuning();
        }
        let starts = Starts::new(&flow.network, options.start.as_ref(), &graph, config);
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
            constant_bits: graph.codelength(0.0) + absorption.bits,
            one_module_is_apart,
            flow,
            options,
            objective,
            graph,
            absorption,
            starts,
            context,
            top_context,
            isolated,
            joins_isolated,
            one_module_cost,
            cost_to_beat,
        }
    }

    pub fn seed_of(&self, trial: u64) -> Seed {
        Seed(self.options.seed).branch(trial)
    }

    /// Adds the preferred number of modules to a context, for a search of the top level.
    pub fn at_top<'b>(&self, context: &SearchContext<'b>) -> SearchContext<'b> {
        SearchContext { wanted_modules: self.top_context.wanted_modules, ..*context }
    }

    /// Whether levels may be added above the modules. If the user has chosen the number of top modules, they may not.
    pub fn allows_supermodules(&self) -> bool {
        self.options.depth != Depth::TwoLevel && self.objective.preferred_modules.is_none()
    }

    /// Returns the first hierarchy, unless the second is cheaper by more than rounding noise.
    pub fn better(&self, first: Hierarchy, second: Hierarchy) -> Hierarchy {
        if self.cost(&second) < self.cost(&first) - NEGLIGIBLE { second } else { first }
    }

    pub fn settle_isolated(&self, hierarchy: Hierarchy) -> Hierarchy {
        if self.joins_isolated { self.isolated.join_fullest(&self.graph, &self.context, hierarchy) } else { hierarchy }
    }

    /// Dissolves the wrappers that save little, unless the options keep them.
    pub fn unwrapped(&self, hierarchy: Hierarchy) -> Hierarchy {
        self.unwrapped_on(&self.graph, hierarchy)
    }

    /// Does the same for a hierarchy over a `graph` whose nodes are groups of states.
    pub fn unwrapped_on(&self, graph: &Graph, hierarchy: Hierarchy) -> Hierarchy {
        if self.options.shortest_code || !self.allows_supermodules() || self.options.frozen().is_some() {
            return hierarchy;
        }
        let codelength = self.codelength(&hierarchy);
        dissolve_wrappers(graph, &self.context, hierarchy, codelength, self.cost_to_beat)
    }

    /// The cost of a hierarchy, plus the penalty for missing the preferred number of modules.
    pub fn cost(&self, hierarchy: &Hierarchy) -> f64 {
        // The penalty counts each isolated state as a module, as it did while the search left them alone.
        let joined = if self.joins_isolated { self.isolated.len() } else { 0 };
        hierarchy.cost + self.top_context.count_penalty(hierarchy.tree.top_modules().len() + joined)
    }

    /// The cost of a hierarchy as a whole codelength.
    pub fn codelength(&self, hierarchy: &Hierarchy) -> f64 {
        hierarchy.cost + self.constant_bits
    }

    /// A hierarchy as a tree of the states, with the codelength that the search has tracked for it.
    #[cfg(test)]
    pub fn tracked(&self, hierarchy: &Hierarchy) -> (Tree, f64) {
        (self.absorption.expand(hierarchy.tree.clone()), self.codelength(hierarchy))
    }

    fn one_module(&self) -> Tree {
        let tree = Tree::two_level(&vec![0; self.graph.len()], 1);
        self.absorption.expand(if self.one_module_is_apart { self.isolated.set_apart(tree) } else { tree })
    }

    /// Turns a hierarchy into the tree to report. That is a single module or the starting map, if either is no longer.
    pub fn conclude(&self, hierarchy: &Hierarchy) -> Tree {
        let mut tree = hierarchy.tree.clone();
        if self.options.kept.as_ref().is_some_and(|kept| kept.least_saving > 0.0 && kept.tree == tree) {
            return tree;
        }
        if !self.joins_isolated && self.objective.preferred_modules.is_none() {
            tree = self.isolated.set_apart(tree);
        }
        let tree = self.absorption.expand(tree);
        if self.options.frozen().is_some() {
            return tree;
        }
        let saving = self.one_module_cost - self.cost(hierarchy);
        let exact = |tree: &Tree| evaluate(self.flow, self.objective, tree).length;
        let is_shorter = || exact(&tree) < exact(&self.one_module()) - NEGLIGIBLE;
        let is_clearly_shorter = saving > self.context.config.close_call_bits;
        let is_confirmed_shorter = || saving > NEGLIGIBLE && is_shorter();
        let has_modules = self.options.prefer_modular || is_clearly_shorter || is_confirmed_shorter();
        let tree = if has_modules { tree } else { self.one_module() };
        // The search uses rounded weights, so the exact evaluator must confirm that the result is no worse.
        self.starting_map().filter(|start| exact(start) < exact(&tree)).unwrap_or(tree)
    }

    /// The user's starting map as it could be reported, if it has modules.
    pub fn starting_map(&self) -> Option<Tree> {
        let start = self.options.start.as_ref().filter(|start| !start.is_flat())?;
        Some(if self.options.depth == Depth::TwoLevel { start.top_level() } else { start.clone() })
    }
}
