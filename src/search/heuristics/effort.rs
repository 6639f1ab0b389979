//! [`Effort`]: how much more than the least a trial does, where a problem is so small that it costs milliseconds.
//!
//! Only the first trial does more. It is the only one that most runs have, and in a longer run the
//! other trials are the extra effort.

use crate::search::model::graph::Graph;

/// Size is counted in edges, and in a whole search a node takes as long as this many.
const NODE_SIZE: usize = 20;
/// Up to this size every start is taken, and the search is repeated as often as the problem fits in it.
const SMALL_SIZE: usize = 150_000;
const MAX_ATTEMPTS: usize = 6;

#[derive(Clone, Copy)]
pub struct Effort {
    /// Whether to take all the starts that this kind of network needs, and whether all that there are.
    pub is_first: bool,
    pub every_start: bool,
    /// How many whole searches to keep the best of.
    pub attempts: usize,
}

impl Effort {
    pub fn of_trial(graph: &Graph, trial: u64) -> Self {
        if trial > 0 {
            return Self { is_first: false, every_start: false, attempts: 1 };
        }
        let size = size_of_problem(graph);
        Self { is_first: true, every_start: size <= SMALL_SIZE, attempts: (SMALL_SIZE / size).clamp(1, MAX_ATTEMPTS) }
    }
}

fn size_of_problem(graph: &Graph) -> usize {
    graph.edges.len() + NODE_SIZE * graph.len()
}

/// Whether a search is over so soon that no corner is worth cutting.
pub fn is_tiny(graph: &Graph) -> bool {
    size_of_problem(graph) <= SMALL_SIZE / MAX_ATTEMPTS
}
