//! Builds on a finished map, by crossing it with another and by kicking it, on every level.

use super::heuristics::crossing::{cross_bottom_modules, improve_upper_levels};
use super::heuristics::kicks::Kicks;
use super::model::hierarchy::Hierarchy;
use super::problem::Problem;
use super::seed::Seed;
use crate::map::Tree;

impl Problem<'_> {
    /// Returns a map that costs no more than `map` or the `other`, whose wrappers must already be dissolved. It spends
    /// `sweeps` on random kicks on each level.
    pub fn improve(&self, map: Hierarchy, other: Option<Hierarchy>, sweeps: f64, mut seed: Seed) -> Hierarchy {
        let (mut best, donor) = match other {
            Some(other) if self.cost(&other) < self.cost(&map) => (other, Some(map.tree)),
            other => (map, other.map(|other| other.tree)),
        };
        let (graph, context) = (&self.graph, &self.top_context);
        if let Some(donor) = &donor {
            best = self.after(best, |map| cross_bottom_modules(graph, context, map, donor, seed.next()));
        }
        if sweeps > 0.0 {
            best =
                self.after(best, |map| Kicks { groups: None, sweeps }.on_hierarchy(graph, context, map, seed.next()));
        }
        self.improve_above(best, donor.as_ref(), sweeps, seed)
    }

    /// Does the same for the levels above the bottom modules.
    pub fn improve_above(&self, map: Hierarchy, donor: Option<&Tree>, sweeps: f64, seed: Seed) -> Hierarchy {
        // Without supermodules in either map there is nothing to cross or to kick.
        if !self.allows_supermodules() || !map.tree.has_supermodules() && !donor.is_some_and(Tree::has_supermodules) {
            return map;
        }
        self.after(map, |map| improve_upper_levels(&self.graph, &self.context, map, donor, sweeps, seed))
    }

    /// Keeps the result of a step only if it is better as it would be reported. The step may owe its gain to a new
    /// wrapper, or may have changed a number of top modules that the user cares about.
    fn after(&self, map: Hierarchy, step: impl FnOnce(Hierarchy) -> Hierarchy) -> Hierarchy {
        let changed = self.unwrapped(step(map.clone()));
        self.better(map, changed)
    }
}
