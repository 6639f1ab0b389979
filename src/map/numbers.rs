//! [`Numbers`]: what the files of a map call its modules, if they do not simply count them in order of flow.

use serde::{Deserialize, Serialize};

use crate::tree::Tree;

/// A module has one number among its siblings, for paths, and one among all modules of a level, for tables.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Numbers {
    pub in_parent: Vec<u32>,
    /// For each level from the top, the number of each module that is on it, and 0 for the others.
    pub on_level: Vec<Vec<u32>>,
}

impl Numbers {
    /// The numbers on a level, counted from 1. Below the last level, the bottom modules keep the numbers of that.
    pub fn at(&self, level: usize) -> &[u32] {
        &self.on_level[level.min(self.on_level.len()) - 1]
    }

    /// The numbers that lead from the root to a module.
    pub fn path(&self, tree: &Tree, module: u32) -> Vec<u32> {
        let mut path = Vec::from_iter(tree.path_up(module).map(|module| self.in_parent[module as usize]));
        path.reverse();
        path
    }

    /// The modules that are on a level, in the order of their paths. Any map counts them in this order, unless it has
    /// been updated.
    pub fn in_order_of_paths(&self, tree: &Tree, level: usize) -> Vec<u32> {
        let mut modules = tree.modules_on(level);
        modules.sort_by_cached_key(|&module| self.path(tree, module));
        modules
    }
}
