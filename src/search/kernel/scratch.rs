//! Buffers that each thread reuses for every node and every subproblem, to avoid allocating in the inner loops.

use std::cell::RefCell;

use super::candidates::{Candidates, ExternalLinks};
use super::plogp::Quad;
use crate::search::model::rates::Edge;

/// Sums of positive amounts by key. Listing and clearing them takes time only for the keys that were used.
#[derive(Default)]
pub struct SparseSums {
    sums: Vec<f64>,
    keys: Vec<u32>,
    len: usize,
}

impl SparseSums {
    /// Makes room for keys below `count`.
    #[inline]
    pub fn allow(&mut self, count: usize) {
        if self.keys.len() <= count {
            self.sums.resize(count, 0.0);
            self.keys.resize(count + 1, 0);
        }
    }

    /// Adds to the sum of a key. This does not branch on whether the key is new, because that cannot be predicted.
    #[inline(always)]
    pub fn add(&mut self, key: u32, amount: f64) {
        let sum = &mut self.sums[key as usize];
        self.keys[self.len] = key;
        self.len += usize::from(sum.to_bits() == 0);
        *sum += amount;
    }

    #[inline]
    pub fn get(&self, key: u32) -> f64 {
        self.sums[key as usize]
    }

    /// Yields the keys and their sums in order of first use, and clears them. The iterator must be run to its end.
    #[inline(always)]
    pub fn drain(&mut self) -> impl Iterator<Item = (u32, f64)> + '_ {
        let sums = &mut self.sums[..];
        self.keys[..std::mem::take(&mut self.len)]
            .iter()
            .map(move |&key| (key, std::mem::take(&mut sums[key as usize])))
    }

    pub fn clear(&mut self) {
        self.drain().for_each(drop);
    }
}

#[derive(Default)]
pub struct Scratch {
    pub tally: SparseSums,
    pub second_tally: SparseSums,
    /// The buffer for edges that are looked up.
    pub edges: Vec<Edge>,
    pub outward: ExternalLinks,
    pub candidates: Candidates,
    /// Rates that are collected first, and then all replaced by their `plogp` in one vectorized pass.
    pub terms: Vec<Quad>,
    /// The same kind of buffer for the flat kernel, which writes to it by index and never shrinks it.
    pub lanes: Vec<Quad>,
    /// For each entry of `terms`, the candidate that it belongs to, and a sign or an earlier value for that entry.
    pub owners: Vec<(u32, f64)>,
}

/// Lends this thread's buffers to `work`. It must not start parallel tasks, since one of them could run on this thread
/// and ask for the buffers again.
pub fn with_scratch<R>(work: impl FnOnce(&mut Scratch) -> R) -> R {
    thread_local!(static SCRATCH: RefCell<Scratch> = RefCell::default());
    SCRATCH.with_borrow_mut(work)
}
