//! [`Effort`]: how much more than the least a trial does, where a problem is so small that it costs milliseconds.
//!
//! Only the first trial does more. It is the only one that most runs have, and in a longer run the
//! other trials are the extra effort.

use crate::search::config::SearchConfig;
use crate::search::model::graph::Graph;

#[derive(Clone, Copy)]
pub struct Effort {
    /// Whether to take all the starts that this kind of network needs, and whether all that there are.
    pub is_first: bool,
    pub every_start: bool,
    /// How many whole searches to keep the best of.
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

/// Whether a search is over so soon that no corner is worth cutting.
pub fn is_tiny(graph: &Graph, config: &SearchConfig) -> bool {
    size_of_problem(graph, config) <= config.max_unpruned_size
}
