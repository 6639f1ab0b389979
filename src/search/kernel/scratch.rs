//! Buffers that each thread reuses for every node, in all the many small problems of a search.

use std::cell::RefCell;

use super::candidates::{Candidates, ExternalLinks};
use super::plogp::Quad;
use crate::search::model::rates::Edge;

/// Sums of positive amounts by key, which are cheap to list and to clear.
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

    /// Whether the key is new cannot be predicted, so this has no branch on it.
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

    /// Empties the tally, yielding its keys in the order that they came. Must be run to its end.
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
    /// For edges that are looked up.
    pub edges: Vec<Edge>,
    pub outward: ExternalLinks,
    pub candidates: Candidates,
    /// Rates, to be replaced by their terms all at once.
    pub terms: Vec<Quad>,
    /// The same for the flat kernel, which writes in place and never shrinks it.
    pub lanes: Vec<Quad>,
    /// Which candidate each group of terms belongs to, and a number that goes with it.
    pub owners: Vec<(u32, f64)>,
}

/// Lends this thread's buffers. `work` must not start parallel tasks, which could ask for them too.
pub fn with_scratch<R>(work: impl FnOnce(&mut Scratch) -> R) -> R {
    thread_local!(static SCRATCH: RefCell<Scratch> = RefCell::default());
    SCRATCH.with_borrow_mut(work)
}
