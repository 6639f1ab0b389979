//! [`Tally`]: the nodes and links of an ordinary network, for a program that counts them while it builds.
//!
//! Counting them in the library means assembling the whole network, which is too slow to do after every link.

use rustc_hash::FxHashSet;

pub struct Tally {
    nodes: FxHashSet<u64>,
    links: FxHashSet<(u64, u64)>,
    is_directed: bool,
}

impl Tally {
    /// The map must have no modules and no states.
    pub fn of(map: &infomap::Map) -> Self {
        Self {
            nodes: map.root().nodes().map(|node| node.id).collect(),
            links: map.links().map(|link| (link.source, link.target)).collect(),
            is_directed: map.is_directed(),
        }
    }

    pub fn with_node(mut self, id: u64) -> Self {
        self.nodes.insert(id);
        self
    }

    pub fn with_link(mut self, source: u64, target: u64) -> Self {
        self.links.insert(if self.is_directed { (source, target) } else { (source.min(target), source.max(target)) });
        self.with_node(source).with_node(target)
    }

    pub fn counts(&self) -> (usize, usize) {
        (self.nodes.len(), self.links.len())
    }
}
