//! [`Edges`]: the edges of each node, which are either stored or looked up among the edges of the node's members.
//!
//! A graph of small subclusters has nearly as many edges as the graph that it comes from, and is swept only once or
//! twice. If that graph is large, storing the edges again would cost more than looking them up.

use std::sync::Arc;

use super::rates::Edge;
use crate::csr::{Csr, scaled, tabulate};
use crate::prefetch::prefetch;

/// Up to about these sizes, the data fits in a core's own cache and needs no prefetching.
const CACHED_NODES: usize = 100_000;
const CACHED_EDGES: usize = 30_000;

/// The edges are symmetric, and there are no self-links.
#[derive(Clone, Default)]
pub struct Edges {
    stored: Arc<Csr<Edge>>,
    /// This is present if each node stands for a group of the stored rows.
    groups: Option<Grouping>,
}

#[derive(Clone)]
struct Grouping {
    group_of: Vec<u32>,
    members: Csr<u32>,
}

impl From<Csr<Edge>> for Edges {
    fn from(rows: Csr<Edge>) -> Self {
        Self { stored: Arc::new(rows), groups: None }
    }
}

impl Edges {
    /// The edges between `count` groups of nodes. They are looked up on demand instead of being stored.
    pub fn between(&self, group_of: &[u32], count: usize) -> Self {
        let group_of = match &self.groups {
            Some(inner) => tabulate(inner.group_of.len(), |row| group_of[inner.group_of[row] as usize]),
            None => group_of.to_vec(),
        };
        Self {
            stored: self.stored.clone(),
            groups: Some(Grouping { members: Csr::members(&group_of, count), group_of }),
        }
    }

    /// The stored edges. This panics for a graph whose edges are looked up.
    pub fn rows(&self) -> &Csr<Edge> {
        assert!(self.groups.is_none(), "the edges are stored");
        &self.stored
    }

    /// The stored edges, for editing. No other graph may have been derived from this one yet.
    pub fn rows_mut(&mut self) -> &mut Csr<Edge> {
        Arc::get_mut(&mut self.stored).expect("the edges are not shared yet")
    }

    /// The number of stored edges, which is an upper bound if edges are looked up.
    pub fn len(&self) -> usize {
        self.stored.items().len()
    }

    /// The number of a node's edges, or an estimate of it if edges are looked up.
    #[inline(always)]
    pub fn degree(&self, node: usize) -> usize {
        match &self.groups {
            Some(groups) => scaled(groups.members.span(node).len(), self.len(), self.stored.len()),
            None => self.stored.span(node).len(),
        }
    }

    /// The edges of a node. Edges that are looked up are returned in `buffer`, and several of them may lead to the same
    /// node.
    #[inline(always)]
    pub fn of<'a>(&'a self, node: usize, buffer: &'a mut Vec<Edge>) -> &'a [Edge] {
        match &self.groups {
            Some(groups) => self.look_up(groups, node, buffer),
            None => self.stored.row(node),
        }
    }

    fn look_up<'a>(&self, groups: &Grouping, group: usize, buffer: &'a mut Vec<Edge>) -> &'a [Edge] {
        let mut len = 0;
        for &member in groups.members.row(group) {
            let edges = self.stored.row(member as usize);
            if buffer.len() < len + edges.len() {
                buffer.resize(len + edges.len(), Edge::default());
            }
            for edge in edges {
                let node = groups.group_of[edge.node as usize];
                buffer[len] = Edge { node, ..*edge };
                len += usize::from(node as usize != group);
            }
        }
        &buffer[..len]
    }

    /// Prefetches the edges of the nodes that come soon after `index` in `order`, and the entries of `by_node` for
    /// their neighbours. Each level of indirection is fetched a few nodes before the next one needs it.
    #[inline(always)]
    pub fn prefetch_ahead<T>(&self, order: &[u32], index: usize, by_node: &[T]) {
        if self.len() < CACHED_EDGES {
            return;
        }
        let ahead = |steps: usize| order.get(index + steps).map(std::slice::from_ref).unwrap_or_default();
        let Some(groups) = &self.groups else {
            return self.prefetch_rows([ahead(10), ahead(5), ahead(2)], by_node);
        };
        for &group in ahead(9) {
            prefetch(groups.members.offset_of(group as usize));
        }
        for &group in ahead(7) {
            prefetch(groups.members.row(group as usize).as_ptr());
        }
        let members = |steps: usize| ahead(steps).first().map_or(&[][..], |&group| groups.members.row(group as usize));
        self.prefetch_rows([members(5), members(3), members(1)], &groups.group_of);
    }

    #[inline(always)]
    fn prefetch_rows<T>(&self, [far, near, next]: [&[u32]; 3], by_row: &[T]) {
        for &row in far {
            prefetch(self.stored.offset_of(row as usize));
        }
        for &row in near {
            let edges = self.stored.row(row as usize).as_ptr();
            prefetch(edges);
            prefetch(edges.wrapping_add(8));
            prefetch(edges.wrapping_add(16));
        }
        if self.stored.len() > CACHED_NODES {
            for &row in next {
                for edge in self.stored.row(row as usize) {
                    prefetch(by_row.as_ptr().wrapping_add(edge.node as usize));
                }
            }
        }
    }

    /// The edges of a node if they are stored, and otherwise none.
    #[inline(always)]
    pub fn if_stored(&self, node: usize) -> &[Edge] {
        if self.groups.is_some() { &[] } else { self.stored.row(node) }
    }
}
