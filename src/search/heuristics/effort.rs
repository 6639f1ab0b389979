//! [`Effort`]: how much extra work a trial does on a network so small that the work takes milliseconds.
//!
//! On a small network the first trial takes every start, and keeps the best of several whole searches. Only the first
//! trial does so. Most runs have no other trial, and in a longer run the later trials already are the extra effort.

use crate::search::config::SearchConfig;
use crate::search::model::graph::Graph;

#[derive(Clone, Copy)]
pub struct Effort {
    /// The first trial takes all the starts that its kind of network needs. With `every_start`, it takes all that
    /// exist.
    pub is_first: bool,
    pub every_start: bool,
    /// The number of whole searches, of which the best is kept.
    pub attempts: usize,
}

impl Effort {
    pub fn of_trial(graph: &Graph, config: &SearchConfig, trial: u64) -> Self {
        if trial > 0 {
            return Self { is_first: false, every_start: false, attempts: 1 };
        }
        let size = size_of_problem(graph, config);
        Self {
            is_first: true,
            every_start: size <= config.small_size,
            attempts: (config.small_size / size).clamp(1, config.max_attempts),
        }
    }
}

fn size_of_problem(graph: &Graph, config: &SearchConfig) -> usize {
    graph.edges.len() + config.size_per_node * graph.len()
}

/// Whether the search is so quick that pruning and folding are not worth any loss of quality.
pub fn is_tiny(graph: &Graph, config: &SearchConfig) -> bool {
    size_of_problem(graph, config) <= config.max_unpruned_size
}
