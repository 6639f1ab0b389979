//! [`Groups`]: disjoint sets of a graph's nodes, each of which is solved as a problem of its own.

use rayon::prelude::*;

use super::graph::Graph;
use crate::csr::Csr;

/// Smaller graphs are not worth splitting among threads.
const PARALLEL_NODES: usize = 500;

pub struct Groups {
    pub members: Csr<u32>,
    /// The position of each node in the concatenated list of all members.
    pub position: Vec<u32>,
}

impl Groups {
    pub fn new(group_of: &[u32], count: usize) -> Self {
        let members = Csr::members(group_of, count);
        let mut position = vec![0; group_of.len()];
        for (&node, at) in members.items().iter().zip(0..) {
            position[node as usize] = at;
        }
        Self { members, position }
    }

    /// Builds the graph inside a group that has the given exit flow.
    pub fn inside(&self, graph: &Graph, group: usize, exit: f64) -> Graph {
        graph.inside(self.members.row(group), &self.position, self.members.span(group).start as u32, exit)
    }

    /// Runs `solve` on the first `count` groups, in parallel.
    pub fn solve_each<R: Send>(&self, count: usize, solve: impl Fn(usize) -> R + Sync + Send) -> Vec<R> {
        if self.position.len() < PARALLEL_NODES {
            return (0..count).map(solve).collect();
        }
        // Groups differ widely in size, so rayon's default of splitting the range in halves would leave threads idle.
        (0..count).into_par_iter().with_max_len(count / 256 + 1).map(solve).collect()
    }
}
