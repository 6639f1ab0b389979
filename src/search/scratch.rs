//! Buffers that each thread reuses for every node, in all the many small problems of a search.

use std::cell::RefCell;

use super::plogp::Width;
use super::rates::Edge;

/// Sums of positive amounts by key, which are cheap to list and to clear.
#[derive(Default)]
pub struct Tally {
    sums: Vec<f64>,
    keys: Vec<u32>,
    len: usize,
    /// For each edge being added, its key if that is new.
    firsts: Vec<u32>,
}

impl Tally {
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

    /// Lists a key without adding anything measurable.
    #[inline]
    pub fn mention(&mut self, key: u32) {
        self.add(key, f64::MIN_POSITIVE);
    }

    /// Adds each edge's weight to the module of its far end.
    #[inline(always)]
    pub fn add_edges(&mut self, edges: &[Edge], module_of: &[u32]) {
        if self.firsts.len() < edges.len() {
            self.firsts.resize(edges.len(), 0);
        }
        // Two passes, because a store whose address depends on a sum would hold up the next sum's load.
        let (sums, firsts) = (&mut self.sums[..], &mut self.firsts[..edges.len()]);
        for (edge, first) in edges.iter().zip(firsts.iter_mut()) {
            let module = module_of[edge.node as usize];
            let sum = &mut sums[module as usize];
            *first = std::hint::select_unpredictable(sum.to_bits() == 0, module, u32::MAX);
            *sum += f64::from(edge.weight);
        }
        let (keys, mut len) = (&mut self.keys[..], self.len);
        for &first in firsts.iter() {
            keys[len] = first;
            len += usize::from(first != u32::MAX);
        }
        self.len = len;
    }

    #[inline(always)]
    pub fn prefetch(&self, key: u32) {
        prefetch(self.sums.as_ptr().wrapping_add(key as usize));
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

/// A module that a node could be in.
#[derive(Clone, Copy, Debug, Default)]
pub struct Candidate {
    pub module: u32,
    /// The flow between the node and the rest of the module, both ways summed.
    pub weight: f64,
    /// The bits saved by code words that the node shares with the rest of the module.
    pub saving: f64,
}

#[derive(Default)]
pub struct Scratch {
    pub tally: Tally,
    pub second_tally: Tally,
    pub candidates: Vec<Candidate>,
    /// Rates, to be replaced by their terms all at once.
    pub terms: Vec<f64>,
    /// The same for the flat kernel, which writes in place and never shrinks it.
    pub lanes: Vec<[f64; 4]>,
    /// Which candidate each group of terms belongs to, and a number that goes with it.
    pub owners: Vec<(u32, f64)>,
    pub width: Width,
}

/// Lends this thread's buffers. `work` must not start parallel tasks, which could ask for them too.
pub fn with_scratch<R>(work: impl FnOnce(&mut Scratch) -> R) -> R {
    thread_local!(static SCRATCH: RefCell<Scratch> = RefCell::default());
    SCRATCH.with_borrow_mut(work)
}

/// Asks for a value to be in the cache soon.
#[inline(always)]
pub fn prefetch<T>(value: *const T) {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: a prefetch never faults, whatever the address, and every x86-64 CPU has it.
    unsafe {
        std::arch::x86_64::_mm_prefetch(value.cast(), std::arch::x86_64::_MM_HINT_T0);
    }
    #[cfg(not(target_arch = "x86_64"))]
    let _ = value;
}
