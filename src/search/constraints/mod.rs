//! [`Constraints`]: the user's limits on the depth of a map and on the size of its modules.
//!
//! The search itself runs without them, because large modules and upper levels grow out of small ones. A map that
//! breaks a limit is then brought within it as cheaply as possible, and is tuned by the steps of the repair. The result
//! of each step is brought within the limits again, and is kept only if it is still better. Modules that are too
//! large are divided last.

mod dividing;
mod enlarging;
mod filling;
mod min_size;
mod pruning;
mod size_guard;
mod sums;

use rustc_hash::FxHashSet;

use super::algorithm::multilevel::solve_upwards;
use super::algorithm::node_moves::move_across;
use super::context::SearchContext;
use super::heuristics::repair::{Step, move_subclusters, regroup_modules, solve_lowest_parents};
use super::model::graph::Graph;
use super::model::hierarchy::Hierarchy;
use super::options::{Depth, Kept, SearchOptions};
use super::problem::Problem;
use super::seed::Seed;
use crate::codelength::Objective;
use crate::error::{Error, Result};
use crate::flow::FlowGraph;
use crate::message::{Message, message};
use crate::options::option;
use crate::tree::Tree;
use dividing::Dividing;
use min_size::MinSize;
use pruning::prune;

pub struct Constraints<'a> {
    problem: Problem<'a>,
    /// The most levels of modules.
    max_depth: usize,
    min_size: Option<MinSize<'a>>,
}

impl SearchOptions {
    /// The options for imposing the constraints, if there are any. That work must not depend on the clock, and must not
    /// fall back on a starting map that breaks them.
    pub(super) fn for_constraints(&self) -> Option<Self> {
        let options = || Self { start: None, reporter: None, stop: self.stop.without_deadline(), ..self.clone() };
        (self.max_levels.is_some() || self.min_module_size.or(self.max_module_size).is_some()).then(options)
    }
}

impl<'a> Constraints<'a> {
    /// Fails if no map can keep to the limits.
    pub fn new(flow: &'a FlowGraph, objective: &'a Objective, options: &'a SearchOptions) -> Result<Self> {
        let problem = Problem::unabsorbed(flow, objective, options);
        let min_size = |nodes| MinSize::new(&flow.network, &problem.graph, nodes, options.max_module_size);
        let constraints = Self {
            max_depth: options.max_levels.map_or(usize::MAX, |levels| levels - 1),
            min_size: options.min_module_size.map(min_size).transpose()?,
            problem,
        };
        options.frozen().map_or(Ok(()), |kept| constraints.check_frozen(kept)).map(|()| constraints)
    }

    fn check_frozen(&self, kept: &Kept) -> Result<()> {
        let Problem { options, flow, .. } = self.problem;
        if let Some(levels) = options.max_levels.filter(|_| !self.is_shallow(&kept.tree)) {
            return Err(against_freezing(
                option::preferred_number_of_levels.with(levels),
                "the map has more levels".into(),
            ));
        }
        let Some(most) = options.max_module_size else { return Ok(()) };
        let (mut seen, mut sizes) = (FxHashSet::default(), vec![0; kept.tree.module_count()]);
        for (state, &home) in kept.tree.home.iter().enumerate().filter(|&(state, _)| kept.is_listed[state]) {
            sizes[home as usize] += u32::from(seen.insert((home, flow.network.node_of(state))));
            if sizes[home as usize] > most {
                let reason = format!("the module of {} has more nodes", flow.network.state_label(state));
                return Err(against_freezing(option::max_module_size.with(most), reason));
            }
        }
        Ok(())
    }

    /// Fails if frozen nodes have kept [`Self::impose`] from making every module large enough.
    pub fn check(&self, tree: &Tree) -> Result<()> {
        let Some(min_size) = self.min_size.as_ref().filter(|_| self.problem.options.frozen().is_some()) else {
            return Ok(());
        };
        min_size.find_fault(tree).map_or(Ok(()), |state| {
            let node = self.problem.flow.network.state_label(state);
            let reason = format!("too few nodes near the module of {node} are free to join it");
            Err(against_freezing(option::min_module_size.with(min_size.nodes), reason))
        })
    }

    /// Returns a tree that keeps to the limits. It does so even if the search has been cancelled.
    pub fn impose(&self, tree: Tree, seed: Seed) -> Tree {
        let holds = self.is_shallow(&tree) && self.min_size.as_ref().is_none_or(|min_size| min_size.holds_in(&tree));
        let mut tree = if holds { tree } else { self.reshaped(tree, seed) };
        if let Some(min_size) = &self.min_size {
            tree = min_size.with_isolated_states_placed(tree);
        }
        let (problem, options) = (&self.problem, self.problem.options);
        let Some(most) = options.max_module_size else { return tree };
        if let Some(min_size) = &self.min_size {
            tree = min_size.with_exempt_components_apart(tree);
        }
        let max_depth = if options.depth == Depth::TwoLevel { 1 } else { self.max_depth };
        Dividing { problem, least: options.min_module_size.unwrap_or(1), most, max_depth }.divide(tree, seed)
    }

    fn is_shallow(&self, tree: &Tree) -> bool {
        tree.depths().into_iter().all(|depth| depth as usize <= self.max_depth)
    }

    fn reshaped(&self, tree: Tree, mut seed: Seed) -> Tree {
        let (problem, graph, context) = (&self.problem, &self.problem.graph, &self.problem.context);
        let mut best = self.within_limits(Hierarchy::measure(graph, context, tree), seed.next());
        let threshold = context.config.repair_step_gain * context.min_saving(graph.codelength(best.cost));
        let mut steps: Vec<Step> = vec![move_across];
        if problem.allows_supermodules() && problem.options.kept.is_none() {
            steps.extend([regroup_in_one_level, regroup_modules, solve_lowest_parents]);
        }
        steps.push(move_subclusters);
        for _ in 0..context.config.max_repair_rounds {
            steps.retain(|step| {
                if context.interrupted() {
                    return false;
                }
                let changed = self.within_limits(step(graph, context, best.clone(), seed.next()), seed.next());
                let saved = problem.cost(&best) - problem.cost(&changed);
                best = problem.better(best.clone(), changed);
                saved > threshold
            });
        }
        problem.conclude(&best)
    }

    fn within_limits(&self, hierarchy: Hierarchy, seed: Seed) -> Hierarchy {
        let (problem, graph, context) = (&self.problem, &self.problem.graph, &self.problem.context);
        let pruned = |hierarchy| match problem.options.frozen() {
            Some(_) => hierarchy,
            None => prune(graph, context, hierarchy, self.max_depth, problem.allows_supermodules()),
        };
        let mut hierarchy = pruned(hierarchy);
        if let Some(min_size) = &self.min_size {
            // Once the small modules are gone, a parent may be cheaper without its remaining submodules.
            // If those overlap, it may then have a size that cannot be divided.
            let enlarged = min_size.enlarge_modules(graph, context, hierarchy);
            hierarchy =
                Some(pruned(enlarged.clone())).filter(|it| min_size.find_fault(&it.tree).is_none()).unwrap_or(enlarged);
            hierarchy = size_guard::tune(graph, context, min_size, hierarchy, seed);
        }
        // Grouping the modules beside a wrapper puts them one level further down.
        let unwrapped = problem.unwrapped(hierarchy.clone());
        if self.is_shallow(&unwrapped.tree) { unwrapped } else { hierarchy }
    }
}

/// Brings a tree that no search has made within any limits of the options.
pub fn within_limits(flow: &FlowGraph, objective: &Objective, options: &SearchOptions, tree: Tree) -> Result<Tree> {
    let Some(options) = options.for_constraints() else { return Ok(tree) };
    let constraints = Constraints::new(flow, objective, &options)?;
    let tree = constraints.impose(tree, Seed(options.seed));
    constraints.check(&tree).map(|()| tree)
}

fn against_freezing(limit: Message, reason: String) -> Error {
    Error::of_options(message!("{} cannot hold with {}, because {}", limit, option::freeze, reason))
}

/// Clusters the bottom modules into a single level of supermodules. The shortest deep tree may have no such level.
fn regroup_in_one_level(graph: &Graph, context: &SearchContext, hierarchy: Hierarchy, mut seed: Seed) -> Hierarchy {
    hierarchy.rework_above(graph, context, |coarse, _, known| {
        let flat = Hierarchy::flat(coarse, context);
        let grouped = solve_upwards(coarse, context, flat, context.config.max_depth, seed.next());
        known.cheaper(move_across(coarse, context, grouped, seed))
    })
}
