//! [`Due`]: the nodes whose surroundings have changed enough to visit them again.
//!
//! Hubs have most of the edges and rarely move, so the more neighbours a node has, the more of them must have moved.

use std::sync::atomic::{AtomicU16, Ordering::Relaxed};

use super::edges::Edges;
use super::rates::Edge;

const NEIGHBOURS_PER_MOVE: usize = 12;
const MOST_MOVES: usize = 10;

/// Each neighbour that moves sets one of a node's bits. Unlike a count, that is the same in any order.
pub struct Due(Vec<AtomicU16>);

impl Due {
    pub fn new(nodes: usize) -> Self {
        Self((0..nodes).map(|_| AtomicU16::new(0)).collect())
    }

    #[inline(always)]
    pub fn clear(&self, node: u32) {
        self.0[node as usize].store(0, Relaxed);
    }

    pub fn set(&self, node: u32) {
        self.0[node as usize].store(u16::MAX, Relaxed);
    }

    /// Tells the neighbours outside `target` that `node` goes there. `SHARED` if other threads do so too.
    #[inline(always)]
    pub fn tell<const SHARED: bool>(&self, node: u32, edges: &[Edge], module_of: &[u32], target: u32) {
        let bit = 1 << (node.wrapping_mul(0x9E37_79B1) >> 28);
        for neighbour in edges.iter().map(|edge| edge.node as usize) {
            let (bits, new) = (&self.0[neighbour], bit * u16::from(module_of[neighbour] != target));
            if !SHARED {
                bits.store(bits.load(Relaxed) | new, Relaxed);
            } else if new & !bits.load(Relaxed) != 0 {
                bits.fetch_or(new, Relaxed);
            }
        }
    }

    /// Replaces `nodes` by those that are due, which then are so no longer.
    pub fn take(&mut self, edges: &Edges, nodes: &mut Vec<u32>) {
        nodes.resize(self.0.len(), 0);
        let mut len = 0;
        for (node, bits) in self.0.iter_mut().map(AtomicU16::get_mut).enumerate() {
            let is_due = bits.count_ones() as usize > (edges.degree(node) / NEIGHBOURS_PER_MOVE).min(MOST_MOVES - 1);
            *bits *= u16::from(!is_due);
            nodes[len] = node as u32;
            len += usize::from(is_due);
        }
        nodes.truncate(len);
    }
}
