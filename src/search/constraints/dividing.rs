//! Divides the bottom modules that have too many physical nodes.
//!
//! Each is searched as a network of its own, in which no module may grow too large. The parts become its submodules,
//! which leaves the levels above as they are. Where the map may not get another level, they take its place.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::filling::filled;
use crate::search::algorithm::aggregation::aggregate_repeatedly;
use crate::search::algorithm::node_moves::optimize;
use crate::search::algorithm::two_level::tune;
use crate::search::context::SearchContext;
use crate::search::heuristics::one_level::{Effort, cross};
use crate::search::model::codebook::measure_modules;
use crate::search::model::graph::Graph;
use crate::search::model::groups::Groups;
use crate::search::model::hierarchy::Hierarchy;
use crate::search::model::loads::Loads;
use crate::search::model::partition::Partition;
use crate::search::problem::Problem;
use crate::search::seed::Seed;
use crate::tree::Tree;

pub struct Dividing<'a> {
    pub problem: &'a Problem<'a>,
    /// The fewest and the most physical nodes of a part.
    pub least: u32,
    pub most: u32,
    /// The most levels of modules.
    pub max_depth: usize,
}

/// The states of one physical node in one module make a unit. They stay together, so that the sizes of parts add up.
/// All the frozen states of a module make one unit.
struct Units {
    graph: Graph,
    unit_of: Vec<u32>,
    hierarchy: Hierarchy,
}

impl Dividing<'_> {
    pub fn divide(&self, tree: Tree, seed: Seed) -> Tree {
        let Units { graph, unit_of, hierarchy } = self.units(&tree);
        let (count, depths) = (tree.module_count(), tree.depths());
        let sizes = graph.loads.as_ref().expect("units have loads").summed(&hierarchy.tree.home, count);
        if sizes.iter().all(|&size| size <= self.most) {
            return tree;
        }
        let groups = Groups::new(&hierarchy.tree.home, count);
        let (options, mut is_frozen) = (self.problem.options, vec![false; count]);
        tree.home
            .iter()
            .enumerate()
            .for_each(|(state, &home)| is_frozen[home as usize] |= self.problem.graph.has_load(state));
        let stays = |module: usize| (depths[module] as usize) < self.max_depth && !is_frozen[module];
        let mut earlier = vec![0; if options.kept.is_some() && options.frozen().is_none() { graph.len() } else { 0 }];
        if let Some(kept) = options.kept.as_ref().filter(|_| !earlier.is_empty()) {
            unit_of.iter().zip(&kept.tree.home).for_each(|(&unit, &home)| earlier[unit as usize] = home);
        }
        let context = SearchContext { runs_beside_others: true, ..self.problem.context };
        let divisions = groups.solve_each(count, |module| {
            let exit =
                if stays(module) { hierarchy.codebooks[module].exit } else { hierarchy.exit_as_siblings(module) };
            let earlier = groups.members.row(module).iter().filter_map(|&unit| earlier.get(unit as usize).copied());
            let divided = || self.parts(groups.inside(&graph, module, exit), earlier, &context, seed.child(module));
            (sizes[module] > self.most).then(divided)
        });
        let mut divided = hierarchy.tree.clone();
        for (module, parts) in divisions.into_iter().enumerate().filter_map(|(module, it)| Some((module, it?))) {
            let holder = if stays(module) { module as u32 } else { tree.parent[module] };
            let members = groups.members.row(module).iter().map(|&unit| unit as usize);
            divided.graft(holder, members, &Tree::two_level(&parts.module_of, parts.len()));
        }
        let mut divided = divided.pruned();
        // Units of one node would count twice if they met in a module, which could leave that too small.
        let are_sizes_exact = self.least == 1 || self.problem.flow.network.states.is_none();
        if self.max_depth == 1 && are_sizes_exact && options.kept.is_none() {
            let top = &self.problem.top_context;
            let all = Partition::of_top_modules(&graph, top, &divided);
            let all = self.tuned(graph, top, all, seed.child(count));
            divided = Tree::two_level(&all.module_of, all.len());
        }
        Tree { home: unit_of.iter().map(|&unit| divided.home[unit as usize]).collect(), ..divided }
    }

    fn units(&self, tree: &Tree) -> Units {
        let (states, network) = (&self.problem.graph, &self.problem.flow.network);
        let mut keys = IndexSet::with_hasher(FxBuildHasher);
        let (mut counted, mut of_node) = (FxHashSet::default(), Vec::new());
        let unit = |(state, &home): (usize, &u32)| {
            let node = network.node_of(state);
            let (unit, _) = keys.insert_full((home, (!states.has_load(state)).then_some(node)));
            of_node.resize(keys.len(), 0);
            of_node[unit] += u32::from(counted.insert((unit, node)));
            unit as u32
        };
        let unit_of = Vec::from_iter(tree.home.iter().enumerate().map(unit));
        let mut graph = states.aggregate(&unit_of, measure_modules(states, &unit_of, keys.len()));
        graph.loads = Some(Loads { of_node, least: 1, most: self.most });
        let tree = Tree { home: keys.iter().map(|key| key.0).collect(), parent: tree.parent.clone() };
        Units { hierarchy: Hierarchy::measure(&graph, &self.problem.context, tree), graph, unit_of }
    }

    fn effort(&self) -> Effort {
        Effort::affordable(&self.problem.graph, self.problem.context.config)
    }

    /// In an update, the parts continue the `earlier` modules of the units, if none of those is too large.
    fn parts(
        &self,
        inside: Graph,
        earlier: impl Iterator<Item = u32>,
        context: &SearchContext,
        mut seed: Seed,
    ) -> Partition {
        let mut modules = IndexSet::with_hasher(FxBuildHasher);
        let part_of = Vec::from_iter(earlier.map(|module| modules.insert_full(module).0 as u32));
        let sizes = inside.loads.as_ref().expect("units have loads").summed(&part_of, modules.len());
        let found = if sizes.iter().max().is_some_and(|&largest| largest <= self.most) {
            aggregate_repeatedly(
                &inside,
                context,
                Partition::measure(&inside, context, part_of, modules.len()),
                seed.next(),
            )
        } else {
            let greedy = self.effort().solve(&inside, context, seed.next());
            cross(&inside, context, greedy, grow(&inside, context, seed.next()), seed.next())
        };
        if self.least == 1 {
            return found;
        }
        let (part_of, count) = filled(&inside, found, self.least);
        let large_enough = Partition::measure(&inside, context, part_of, count);
        self.tuned(inside, context, large_enough, seed)
    }

    /// Improves parts that keep to both limits.
    fn tuned(&self, mut graph: Graph, context: &SearchContext, parts: Partition, mut seed: Seed) -> Partition {
        graph.loads.iter_mut().for_each(|loads| loads.least = self.least);
        if self.least > 1 {
            return optimize(&graph, context, parts, seed);
        }
        self.effort().kick(&graph, context, tune(&graph, context, parts, seed.next()), seed)
    }
}

/// A module that is not worth dividing fills its parts with whatever nodes come first, and full parts cannot exchange
/// nodes. So this start raises the Markov time step by step, and lets the closest nodes meet first.
fn grow(graph: &Graph, context: &SearchContext, mut seed: Seed) -> Partition {
    let mut parts = Partition::singletons(graph, context);
    for time in context.config.rising_markov_times {
        parts = aggregate_repeatedly(graph, &SearchContext { flow_factor: 1.0 / time, ..*context }, parts, seed.next());
    }
    tune(graph, context, parts.priced(graph, context), seed)
}
