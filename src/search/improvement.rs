//! Builds on a finished map, by crossing it with another and by kicking it, on every level.

use super::heuristics::crossing::{Fragments, improve_upper_levels};
use super::heuristics::kicks::Kicks;
use super::model::graph::Graph;
use super::model::hierarchy::Hierarchy;
use super::problem::Problem;
use super::seed::Seed;
use crate::tree::Tree;

impl Problem<'_> {
    /// Returns a map that costs no more than either of the two, whose wrappers must already be dissolved. Maps that
    /// continue a given one are neither crossed nor kicked, which would lead away from it.
    pub fn cross(&self, first: Hierarchy, second: Hierarchy, mut seed: Seed) -> Hierarchy {
        if self.options.kept.is_some() {
            return self.better(first, second);
        }
        let (mut best, mut donor) =
            if self.cost(&second) < self.cost(&first) { (second, first.tree) } else { (first, second.tree) };
        // No step separates nodes that both maps keep together, so all levels are crossed on the graph of fragments.
        let fragments = Fragments::new(&self.graph, &mut best.tree.home, &mut donor.home);
        let graph = &fragments.graph;
        best =
            self.after(graph, best, |map| fragments.kicks().on_hierarchy(graph, &self.top_context, map, seed.next()));
        best = self.improve_above(graph, best, Some(&donor), 0, seed);
        best.tree.home = fragments.spread(&best.tree.home);
        best
    }

    /// Spends `sweeps` on random kicks on each level. The levels above the bottom modules are much smaller, so they get
    /// at least one.
    pub fn kick(&self, mut map: Hierarchy, sweeps: usize, mut seed: Seed) -> Hierarchy {
        if self.options.kept.is_some() {
            return map;
        }
        let (graph, kicks) = (&self.graph, Kicks { groups: None, sweeps });
        if sweeps > 0 {
            map = self.after(graph, map, |map| kicks.on_hierarchy(graph, &self.top_context, map, seed.next()));
        }
        self.improve_above(graph, map, None, sweeps.max(1), seed)
    }

    fn improve_above(
        &self,
        graph: &Graph,
        map: Hierarchy,
        donor: Option<&Tree>,
        sweeps: usize,
        seed: Seed,
    ) -> Hierarchy {
        // Without supermodules in either map there is nothing to cross or to kick.
        if !self.allows_supermodules() || !map.tree.has_supermodules() && !donor.is_some_and(Tree::has_supermodules) {
            return map;
        }
        self.after(graph, map, |map| improve_upper_levels(graph, &self.context, map, donor, sweeps, seed))
    }

    /// Keeps the result of a step only if it is better as it would be reported. The step may owe its gain to a new
    /// wrapper, or may have changed a number of top modules that the user cares about.
    fn after(&self, graph: &Graph, map: Hierarchy, step: impl FnOnce(Hierarchy) -> Hierarchy) -> Hierarchy {
        let changed = self.unwrapped_on(graph, step(map.clone()));
        self.better(map, changed)
    }
}
