//! [`DistributedGraph`]: the graph of the search, of which each process holds its own nodes and their edges.

use bytemuck::{Pod, Zeroable};

use super::adjacency::{Adjacency, HalfEdge};
use super::world::World;
use crate::csr::Csr;
use crate::entropy::plogp;
use crate::search::Seed;
use crate::search::partial::{Edge, Graph, Hierarchy, Rates};
use crate::tree::Tree;

/// Marks a node that is left out when a smaller graph is built.
pub const LEFT_OUT: u32 = u32::MAX;

pub struct DistributedGraph<'w> {
    pub world: &'w World,
    pub nodes: Vec<Rates>,
    /// The edges are symmetric, and there are no self-links.
    pub edges: Adjacency<'w>,
    /// The flow per unit of edge weight, summed over both directions. Weights are often small counts, which take less
    /// memory than flows.
    pub scale: f64,
    /// If this graph is the inside of a module, the exit flow of that module.
    pub exit: f64,
    pub nodes_are_modules: bool,
    /// The most nodes and edges that one process may solve alone, which is half of its even part of the whole network.
    pub room: usize,
}

/// An edge on its way to the process that will solve it.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub struct SentEdge {
    ends: [u32; 2],
    flow: f32,
}

impl<'w> DistributedGraph<'w> {
    pub fn new(nodes: Vec<Rates>, edges: Adjacency<'w>, scale: f64) -> Self {
        let mut graph = Self { world: edges.world, nodes, edges, scale, exit: 0.0, nodes_are_modules: false, room: 0 };
        graph.room = graph.size() / (2 * graph.world.size);
        graph
    }

    fn size(&self) -> usize {
        self.world.sum(self.nodes.len() + self.edges.rows.count())
    }

    pub fn fits_one_process(&self) -> bool {
        self.size() <= self.room
    }

    /// Converts the `cost` of a partition or a hierarchy into a whole codelength.
    pub fn codelength(&self, cost: f64) -> f64 {
        cost - self.world.sum(self.nodes.iter().map(|node| plogp(node.flow)).sum::<f64>())
    }

    /// The number of nodes in all processes together.
    pub fn node_count(&self) -> usize {
        self.world.sum(self.nodes.len())
    }

    /// Turns a network of modules into the next level up, where a module is visited each time that it is entered.
    pub fn into_upper_level(mut self) -> Self {
        for rates in &mut self.nodes {
            *rates = rates.as_upper_level_node();
        }
        Self { nodes_are_modules: true, ..self }
    }

    /// Builds the inside of a module. `members` are the local indices of its nodes in this process.
    pub fn inside(&self, members: &[usize], exit: f64) -> Self {
        let mut new_numbers = vec![LEFT_OUT; self.nodes.len()];
        for (local_index, &member) in members.iter().enumerate() {
            new_numbers[member] = self.world.number(local_index);
        }
        Self { exit, ..self.renumbered(&new_numbers, members.iter().map(|&member| self.nodes[member]).collect()) }
    }

    pub fn renumbered(&self, new_numbers: &[u32], nodes: Vec<Rates>) -> Self {
        let ends = self.edges.ends(new_numbers);
        let stays = |from: u32, to: u32| (from != to) & (from != LEFT_OUT) & (to != LEFT_OUT);
        let edges = Adjacency::collect(self.world, nodes.len(), || self.edges.halves_where(&ends, stays));
        Self { nodes, edges, ..*self }
    }

    /// Prepares an edge for sending. Returns `None` for one of its two halves, since the other is enough.
    pub fn to_send(&self, half: HalfEdge) -> Option<SentEdge> {
        (half.from < half.to)
            .then_some(SentEdge { ends: [half.from, half.to], flow: (self.scale * half.weight) as f32 })
    }

    /// Builds an ordinary graph from the edges that were sent to this process. `index` converts their ends into indices
    /// of `nodes`.
    pub fn assemble(&self, nodes: Vec<Rates>, mut edges: Vec<SentEdge>, index: impl Fn(u32) -> u32) -> Graph {
        for edge in &mut edges {
            edge.ends = edge.ends.map(&index);
        }
        // The function may own a large table, and a process needs most memory while it sorts these edges.
        drop(index);
        let halves =
            |&SentEdge { ends: [a, b], flow }| [(a, Edge::new(b, flow.into())), (b, Edge::new(a, flow.into()))];
        let edges = Csr::group(nodes.len(), || edges.iter().flat_map(halves)).into();
        Graph { nodes, edges, exit: self.exit, nodes_are_modules: self.nodes_are_modules, ..Graph::default() }
    }

    /// Gives every process a copy of a small graph to solve with its own seed. Returns the best tree, restricted to the
    /// owned nodes.
    pub fn solve_whole(&self, seed: Seed, solve: impl Fn(&Graph, Seed) -> Hierarchy) -> Tree {
        let world = self.world;
        let ends = self.edges.ends(&self.edges.numbers());
        let own_edges: Vec<SentEdge> = self.edges.halves(&ends).filter_map(|half| self.to_send(half)).collect();
        let nodes = world.gather(&self.nodes);
        let index = |number: u32| (nodes.span(world.owner(number)).start + world.local_index(number)) as u32;
        let graph = self.assemble(nodes.items().to_vec(), world.gather(&own_edges).into_items(), index);

        let Hierarchy { tree, cost, .. } = solve(&graph, seed.child(world.rank));
        let costs = world.each(cost);
        let best = (0..world.size).min_by(|&a, &b| costs[a].total_cmp(&costs[b])).expect("there is a process");
        let home = world.exchange(|other| if best == world.rank { &tree.home[nodes.span(other)] } else { &[] });
        Tree { home: home.into_items(), parent: world.broadcast(best, &tree.parent) }
    }
}
