//! Trials that continue a given map instead of building one: `placing` for a frozen map, and `updating` for any other.

mod placing;
mod updating;

use super::model::hierarchy::Hierarchy;
use super::options::Kept;
use super::problem::Problem;
use super::seed::Seed;

impl Problem<'_> {
    pub fn continued(&self, kept: &Kept, seed: Seed) -> Hierarchy {
        if kept.is_frozen { self.placed(kept, seed) } else { self.updated(kept, seed) }
    }
}
