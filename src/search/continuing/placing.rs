//! Places the free nodes in a frozen map.
//!
//! The frozen nodes of each module are merged into one *anchor*, which has a load that fills a module. The usual search
//! on one level can then neither separate them nor join two anchors. Its modules take the places of their anchors in
//! the frozen tree, and the free nodes and modules are tuned there.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use crate::search::algorithm::multilevel::solve;
use crate::search::algorithm::node_moves::move_across;
use crate::search::heuristics::kicks::Kicks;
use crate::search::heuristics::one_level::Effort;
use crate::search::model::codebook::measure_modules;
use crate::search::model::graph::Graph;
use crate::search::model::hierarchy::Hierarchy;
use crate::search::model::loads::Loads;
use crate::search::model::partition::Partition;
use crate::search::options::Kept;
use crate::search::problem::Problem;
use crate::search::seed::Seed;
use crate::tree::{ROOT, Tree};

/// A node of the graph that is searched: the anchor of a frozen module, or a free state.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Unit {
    Anchor(u32),
    Free(usize),
}

impl Problem<'_> {
    pub(super) fn placed(&self, kept: &Kept, mut seed: Seed) -> Hierarchy {
        let (context, mut units) = (&self.context, IndexSet::with_hasher(FxBuildHasher));
        let unit =
            |state: usize| if kept.is_listed[state] { Unit::Anchor(kept.tree.home[state]) } else { Unit::Free(state) };
        let unit_of = Vec::from_iter((0..self.graph.len()).map(|state| units.insert_full(unit(state)).0 as u32));
        let mut graph = self.graph.aggregate(&unit_of, measure_modules(&self.graph, &unit_of, units.len()));
        let of_node = Vec::from_iter(units.iter().map(|unit| u32::from(matches!(unit, Unit::Anchor(_)))));
        let anchors: u32 = of_node.iter().sum();
        graph.loads = Some(Loads { of_node, least: 1, most: 1 });

        let effort = Effort::affordable(&graph, context.config);
        let mut modules = effort.solve(&graph, &self.top_context, seed.next());
        if anchors == 1 {
            modules = modules.cheaper(Partition::measure(&graph, &self.top_context, vec![0; graph.len()], 1));
        }
        let mut map = Hierarchy::measure(&graph, context, in_frozen_tree(&modules, &units, &kept.tree));
        if map.tree.has_supermodules() {
            map =
                map.rework_above(&graph, context, |coarse, _, known| move_across(coarse, context, known, seed.next()));
        }
        if self.allows_supermodules() && self.options.max_levels.is_none() {
            map = self.with_free_levels(&graph, map, seed.next());
        }
        if map.tree.has_supermodules() {
            map = move_across(&graph, context, map, seed.next());
            map = Kicks { groups: None, sweeps: effort.kick_sweeps }.on_hierarchy(&graph, context, map, seed);
        }
        let home = unit_of.iter().map(|&unit| map.tree.home[unit as usize]).collect();
        self.settle_isolated(Hierarchy::measure(&self.graph, context, Tree { home, ..map.tree }))
    }

    /// Gives the top modules without an anchor a hierarchy of their own, if that shortens the code.
    fn with_free_levels(&self, graph: &Graph, map: Hierarchy, seed: Seed) -> Hierarchy {
        let (context, mut tree) = (&self.context, map.tree.clone());
        let mut anchors = graph.loads.as_ref().expect("anchors have loads").summed(&tree.home, tree.module_count());
        tree.sum_upwards(&mut anchors, |a, b| a + b);
        let is_free = |home: u32| anchors[home as usize] == 0 && map.tree.parent[home as usize] == ROOT;
        if !tree.home.iter().any(|&home| is_free(home)) {
            return map;
        }
        let all_free = tree.add_module(ROOT);
        tree.home.iter_mut().filter(|home| is_free(**home)).for_each(|home| *home = all_free);
        let tree = tree.pruned();
        let all_free = tree.module_count() - 1;
        let solved = Hierarchy::measure(graph, context, tree).rework(
            graph,
            context,
            &[all_free as u32],
            |_, inside, context, known| solve(inside, context, known, 1, seed),
        );
        let is_divided = solved.tree.has_submodules()[all_free];
        let (tree, _) = solved.tree.without(|module| is_divided && module == all_free);
        map.cheaper(Hierarchy::measure(graph, context, tree))
    }
}

/// Puts each module in the place of its anchor, or at the top if it has none.
fn in_frozen_tree(modules: &Partition, units: &IndexSet<Unit, FxBuildHasher>, frozen: &Tree) -> Tree {
    let (mut tree, mut places) = (Tree { home: Vec::new(), parent: frozen.parent.clone() }, vec![None; modules.len()]);
    for (&module, unit) in modules.module_of.iter().zip(units) {
        if let Unit::Anchor(home) = *unit {
            places[module as usize] = Some(home);
        }
    }
    let places = Vec::from_iter(places.into_iter().map(|place| place.unwrap_or_else(|| tree.add_module(ROOT))));
    tree.home = modules.module_of.iter().map(|&module| places[module as usize]).collect();
    tree.pruned()
}
