//! Builds on a finished map, by crossing it with another and by kicking it, on every level.

use super::heuristics::crossing::{cross_bottom_modules, improve_upper_levels};
use super::heuristics::kicks::Kicks;
use super::model::hierarchy::Hierarchy;
use super::problem::Problem;
use super::seed::Seed;

impl Problem<'_> {
    /// Returns a map that costs no more than `map` or the `other`, whose wrappers must already be dissolved. It spends
    /// `sweeps` on random kicks on each level.
    pub fn improve(&self, map: Hierarchy, other: Option<Hierarchy>, sweeps: f64, mut seed: Seed) -> Hierarchy {
        let (mut best, donor) = match other {
            Some(other) if self.cost(&other) < self.cost(&map) => (other, Some(map.tree)),
            other => (map, other.map(|other| other.tree)),
        };
        // A step may owe its gain to a new wrapper, or may change the number of top modules, so each is judged anew.
        let keep_better = |best, changed| self.better(best, self.unwrapped(changed));
        let (graph, context) = (&self.graph, &self.top_context);
        if let Some(donor) = &donor {
            best = keep_better(best.clone(), cross_bottom_modules(graph, context, best, donor, seed.next()));
        }
        if sweeps > 0.0 {
            let kicks = Kicks { groups: None, sweeps };
            best = keep_better(best.clone(), kicks.on_hierarchy(graph, context, best, seed.next()));
        }
        if self.allows_supermodules() {
            best = keep_better(
                best.clone(),
                improve_upper_levels(graph, &self.context, best, donor.as_ref(), sweeps, seed),
            );
        }
        best
    }
}
