//! The modules that one node could move to: its [`ExternalLinks`] links, summed into [`Candidates`].

use super::sums::Sums;
use crate::search::model::rates::Edge;

/// One node's links out of its module, and their sums by module.
#[derive(Default)]
pub struct ExternalLinks {
    /// Each leads to a module.
    links: Vec<Edge>,
    len: usize,
    sums: Sums,
}

/// The weights of a node's edges.
#[derive(Clone, Copy)]
pub struct Sides {
    pub inward: f64,
    pub outward: f64,
}

impl ExternalLinks {
    /// Keeps the edges that leave `home`. None of these loops branches on its data, which cannot be predicted.
    #[inline(always)]
    pub fn find(&mut self, edges: &[Edge], module_of: &[u32], home: u32) -> Sides {
        if self.links.len() < edges.len() {
            self.links.resize(edges.len(), Edge::default());
        }
        let (links, mut len) = (&mut self.links[..], 0);
        let (mut inward, mut all) = (0.0, 0.0);
        // If the compiler could see these, it would make a branch of them.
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

    /// Adds the edges whose far ends are in a `wanted` module.
    #[inline(always)]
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

    /// Drains the sums, and returns the module and sum whose `gain` is the highest above zero.
    #[inline(always)]
    pub fn drain_best(&mut self, gain: impl Fn(u32, f64) -> f64) -> Option<(u32, f64)> {
        let (links, mut take) = (&self.links[..self.len], self.sums.draining_lookup());
        // Positive numbers are ordered as their bits are, and only integers are sure to be chosen without a branch.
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

    /// Drains the sums into one link for each module.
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

    /// Adds up the links by module. [`Self::drain`] must follow.
    #[inline(always)]
    pub fn add_up(&mut self, modules: usize) {
        self.sums.add_up(&self.links[..self.len], modules);
    }

    /// The sum for one module, which [`Self::drain`] then leaves out.
    #[inline(always)]
    fn take(&mut self, module: u32) -> f64 {
        self.sums.draining_lookup()(module)
    }

    /// Appends the modules whose sum is above `least`, which must not be negative.
    #[inline(always)]
    pub fn drain(&mut self, least: f64, candidates: &mut Candidates) {
        let (mut len, mut take) = (candidates.len, self.sums.draining_lookup());
        let room = candidates.room(self.len);
        for link in &self.links[..self.len] {
            // A module that comes again has the sum zero by then.
            let weight = take(link.node);
            room[len] = Candidate { module: link.node, weight, saving: 0.0 };
            len += usize::from(weight > least);
        }
        candidates.len = len;
    }
}

/// A list that keeps what lies past its end, so that it can be filled without a branch.
#[derive(Default)]
pub struct Candidates {
    items: Vec<Candidate>,
    len: usize,
}

impl Candidates {
    /// The items, and room for `more`.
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

    /// Adds a module whatever its weight, unless it is listed.
    #[inline(always)]
    pub fn mention(&mut self, module: u32, outward: &mut ExternalLinks) {
        if !self.has(module) {
            self.push(module, outward.take(module));
        }
    }

    /// Keeps the first, and the others that are `wanted`.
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
    /// The flow between the node and the rest of the module, both ways summed.
    pub weight: f64,
    /// The bits saved by code words that the node shares with the rest of the module.
    pub saving: f64,
}
