//! [`Isolated`]: the states that have neither flow nor links, and are not frozen.
//!
//! The map equation does not care where such a state is, so the search never moves it. Each one gets a module of its
//! own where that costs nothing. Where every module costs bits, as under the entropy correction, they all join the
//! bottom module with the most flow.

use crate::search::context::SearchContext;
use crate::search::model::graph::Graph;
use crate::search::model::hierarchy::Hierarchy;
use crate::tree::{ROOT, Tree};

pub struct Isolated(Vec<usize>);

impl Isolated {
    pub fn find(graph: &Graph) -> Self {
        Self((0..graph.len()).filter(|&state| graph.is_isolated(state) && !graph.has_load(state)).collect())
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// Gives each isolated state a top module of its own.
    pub fn set_apart(&self, mut tree: Tree) -> Tree {
        if self.0.is_empty() {
            return tree;
        }
        for &state in &self.0 {
            tree.home[state] = tree.add_module(ROOT);
        }
        tree.pruned()
    }

    pub fn join_fullest(&self, graph: &Graph, context: &SearchContext, hierarchy: Hierarchy) -> Hierarchy {
        if self.0.is_empty() {
            return hierarchy;
        }
        let Hierarchy { mut tree, codebooks, .. } = hierarchy;
        let has_submodules = tree.has_submodules();
        let bottom = (0..codebooks.len()).filter(|&module| !has_submodules[module]);
        let fullest = bottom.max_by(|&a, &b| codebooks[a].children.total_cmp(&codebooks[b].children));
        for &state in &self.0 {
            tree.home[state] = fullest.expect("a tree has a bottom") as u32;
        }
        Hierarchy::measure(graph, context, tree.pruned()).dissolve_unprofitable(graph, context)
    }
}
