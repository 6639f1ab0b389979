//! [`ActiveSet`]: the nodes whose neighbourhood has changed enough for the next sweep to visit them.
//!
//! After the first sweep, a node can only gain by moving if some of its neighbours have moved. Hubs have most of the
//! edges and rarely move, so the more neighbours a node has, the more of them must have moved before it is visited
//! again.

use std::sync::atomic::AtomicU16;
use std::sync::atomic::Ordering::Relaxed;

use rayon::prelude::*;

use crate::csr::PARALLEL_ITEMS;
use crate::search::config::SearchConfig;
use crate::search::model::edges::Edges;
use crate::search::model::rates::Edge;
use crate::vectorized::vectorized;

/// Each neighbour that moves sets one of the node's 16 bits, chosen by a hash. Unlike a counter, the result does not
/// depend on how threads interleave.
pub struct ActiveSet(Vec<AtomicU16>);

impl ActiveSet {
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

    /// Records, for each neighbour outside `target`, that `node` is moving there. `SHARED` must be true if other
    /// threads are doing the same.
    #[inline(always)]
    pub fn notify_neighbours<const SHARED: bool>(&self, node: u32, edges: &[Edge], module_of: &[u32], target: u32) {
        let bit = 1 << (node.wrapping_mul(0x9E37_79B1) >> 28);
        let all_bits = &self.0[..module_of.len()];
        for neighbour in edges.iter().map(|edge| edge.node as usize) {
            let (bits, new) = (&all_bits[neighbour], bit * u16::from(module_of[neighbour] != target));
            if !SHARED {
                bits.store(bits.load(Relaxed) | new, Relaxed);
            } else if new & !bits.load(Relaxed) != 0 {
                bits.fetch_or(new, Relaxed);
            }
        }
    }

    /// Returns the active nodes, and makes them inactive.
    pub fn take(&mut self, edges: &Edges, config: &SearchConfig) -> Vec<u32> {
        if self.0.len() <= PARALLEL_ITEMS {
            return take_from(0, &mut self.0, edges, config);
        }
        let parts = self.0.par_chunks_mut(PARALLEL_ITEMS / 8).enumerate();
        parts
            .map(|(part, bits)| take_from(part * (PARALLEL_ITEMS / 8), bits, edges, config))
            .collect::<Vec<_>>()
            .concat()
    }
}

fn take_from(first: usize, bits: &mut [AtomicU16], edges: &Edges, config: &SearchConfig) -> Vec<u32> {
    let (mut nodes, mut len) = (vec![0; bits.len()], 0);
    // This lets the processor count bits with a single instruction.
    vectorized(
        #[inline(always)]
        || {
            for (node, bits) in (first..).zip(bits.iter_mut().map(AtomicU16::get_mut)) {
                let is_active = config.calls_for_visit(edges.degree(node), bits.count_ones() as usize);
                *bits *= u16::from(!is_active);
                nodes[len] = node as u32;
                len += usize::from(is_active);
            }
        },
    );
    nodes.truncate(len);
    nodes
}
