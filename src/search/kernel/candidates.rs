//! Finds the modules that a node could move to. Its [`ExternalLinks`] are summed by module into [`Candidates`].

use super::sums::Sums;
use crate::search::model::rates::Edge;

/// The links from one node to other modules than its own, and their sums by module.
#[derive(Default)]
pub struct ExternalLinks {
    /// The `node` of each of these edges is a module.
    links: Vec<Edge>,
    len: usize,
    sums: Sums,
}

/// The total weight of a node's edges within its module, and to other modules.
#[derive(Clone, Copy)]
pub struct Sides {
    pub inward: f64,
    pub outward: f64,
}

impl ExternalLinks {
    /// Collects the edges that leave the module `home`. The loops in this file avoid branching on their data, because
    /// the processor could not predict those branches. Inlined into a whole sweep, this loop would keep its sums in
    /// memory instead of in registers, and take up to twice as long.
    #[inline(never)]
    pub fn find(&mut self, edges: &[Edge], module_of: &[u32], home: u32) -> Sides {
        if self.links.len() < edges.len() {
            self.links.resize(edges.len(), Edge::default());
        }
        let (links, mut len) = (&mut self.links[..], 0);
        let (mut inward, mut all) = (0.0, 0.0);
        // If the compiler could see these values, it would turn the multiplication below into a branch.
        let stays = std::hint::black_box(&[1.0, 0.0]);
        for edge in edges {
            let module = module_of[edge.node as usize];
            links[len] = Edge { node: module, weight: edge.weight };
            let (leaves, weight) = (usize::from(module != home), f64::from(edge.weight));
            len += leaves;
            inward += weight * stays[leaves];
            all += weight;
        }
        self.len = len;
        Sides { inward, outward: (all - inward).abs() }
    }

    pub fn clear(&mut self) {
        self.len = 0;
    }

    /// Adds the edges whose other end is in a module for which `wanted` is true.
    #[inline(never)]
    pub fn add(&mut self, edges: &[Edge], module_of: impl Fn(u32) -> u32, wanted: impl Fn(u32) -> bool) {
        if self.links.len() < self.len + edges.len() {
            self.links.resize(self.len + edges.len(), Edge::default());
        }
        let (links, mut len) = (&mut self.links[..], self.len);
        for edge in edges {
            let module = module_of(edge.node);
            links[len] = Edge { node: module, weight: edge.weight };
            len += usize::from(wanted(module));
        }
        self.len = len;
    }

    /// Empties the sums, and returns the module with the highest positive `gain`, together with its sum.
    #[inline(always)]
    pub fn drain_best(&mut self, gain: impl Fn(u32, f64) -> f64) -> Option<(u32, f64)> {
        let (links, mut take) = (&self.links[..self.len], self.sums.draining_lookup());
        // Positive floats sort like their bit patterns, and only integers are sure to be selected without a branch.
        let (mut best, mut weight, mut highest) = (0, 0, 0);
        for link in links {
            let sum = take(link.node);
            let gain = gain(link.node, sum).to_bits() as i64;
            best = std::hint::select_unpredictable(gain > highest, link.node, best);
            weight = std::hint::select_unpredictable(gain > highest, sum.to_bits(), weight);
            highest = highest.max(gain);
        }
        (highest > 0).then(|| (best, f64::from_bits(weight)))
    }

    /// Empties the sums into a list with one link for each module.
    pub fn merged(&mut self) -> &[Edge] {
        let (links, mut take, mut len) = (&mut self.links[..self.len], self.sums.draining_lookup(), 0);
        for index in 0..links.len() {
            let node = links[index].node;
            let weight = take(node);
            links[len] = Edge { node, weight: weight as f32 };
            len += usize::from(weight.to_bits() != 0);
        }
        &links[..len]
    }

    #[inline(always)]
    pub fn links(&self) -> &[Edge] {
        &self.links[..self.len]
    }

    /// The sum of the links to one module.
    #[inline(always)]
    pub fn weight_to(&self, module: u32) -> f64 {
        self.links().iter().map(|link| f64::from(u8::from(link.node == module)) * f64::from(link.weight)).sum()
    }

    /// Adds up the links by module. The caller must then empty the sums, for example with [`Self::drain`].
    #[inline(always)]
    pub fn add_up(&mut self, modules: usize) {
        self.sums.add_up(&self.links[..self.len], modules);
    }

    /// Returns the sum for one module and clears it, so that [`Self::drain`] skips that module.
    #[inline(always)]
    fn take(&mut self, module: u32) -> f64 {
        self.sums.draining_lookup()(module)
    }

    /// Empties the sums, and appends to `candidates` the modules whose sum is above `least`, which must not be
    /// negative.
    #[inline(always)]
    pub fn drain(&mut self, least: f64, candidates: &mut Candidates) {
        let (mut len, mut take) = (candidates.len, self.sums.draining_lookup());
        let room = candidates.room(self.len);
        for link in &self.links[..self.len] {
            // If a module occurs again, its sum has already been cleared.
            let weight = take(link.node);
            room[len] = Candidate { module: link.node, weight, saving: 0.0 };
            len += usize::from(weight > least);
        }
        candidates.len = len;
    }
}

/// A list of candidates. Its buffer extends past its length, so that an item can be written first and kept or dropped
/// afterwards without a branch.
#[derive(Default)]
pub struct Candidates {
    items: Vec<Candidate>,
    len: usize,
}

impl Candidates {
    /// Returns the buffer, after making room for `more` items.
    #[inline(always)]
    fn room(&mut self, more: usize) -> &mut [Candidate] {
        if self.items.len() < self.len + more {
            self.items.resize(self.len + more, Candidate::default());
        }
        &mut self.items
    }

    #[inline(always)]
    pub fn push(&mut self, module: u32, weight: f64) {
        let len = self.len;
        self.room(1)[len] = Candidate { module, weight, saving: 0.0 };
        self.len += 1;
    }

    #[inline(always)]
    pub fn truncate(&mut self, len: usize) {
        self.len = self.len.min(len);
    }

    /// Adds a module regardless of its weight, unless it is already listed.
    #[inline(always)]
    pub fn mention(&mut self, module: u32, outward: &mut ExternalLinks) {
        if !self.has(module) {
            self.push(module, outward.take(module));
        }
    }

    /// Keeps the first candidate, which is the node's own module, and the others for which `wanted` is true.
    #[inline(always)]
    pub fn retain_others(&mut self, wanted: impl Fn(&Candidate) -> bool) {
        let (items, mut kept) = (&mut self.items[..self.len], 1);
        for index in 1..items.len() {
            let candidate = items[index];
            items[kept] = candidate;
            kept += usize::from(wanted(&candidate));
        }
        self.len = kept;
    }

    #[inline(always)]
    pub fn has(&self, module: u32) -> bool {
        self.iter().any(|candidate| candidate.module == module)
    }
}

impl std::ops::Deref for Candidates {
    type Target = [Candidate];

    #[inline(always)]
    fn deref(&self) -> &[Candidate] {
        &self.items[..self.len]
    }
}

impl std::ops::DerefMut for Candidates {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [Candidate] {
        &mut self.items[..self.len]
    }
}

/// A module that a node could be in.
#[derive(Clone, Copy, Debug, Default)]
pub struct Candidate {
    pub module: u32,
    /// The flow between the node and the other members of the module, summed over both directions.
    pub weight: f64,
    /// The bits that are saved by codewords which the node shares with the other members of the module.
    pub saving: f64,
}
