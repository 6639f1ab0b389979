//! [`Link`] and [`Links`]: weighted links, stored by their source.

use serde::{Deserialize, Serialize};

use super::chunk::{LinkChunk, Row};
use crate::csr::{Csr, grouping_parts};

/// The struct is packed, because padding would add a third to the largest array of a run.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[repr(C, packed(4))]
pub struct Link {
    pub target: u32,
    pub weight: f64,
}

/// Each state's out-links, sorted by target, without repeats.
pub type Links = Csr<Link>;

impl Links {
    /// Collects `(source, link)` pairs, adding up repeated links.
    pub fn collect<I>(sources: usize, pairs: impl Fn() -> I + Sync) -> Self
    where
        I: Iterator<Item = (u32, Link)>,
    {
        Self::group(sources, pairs).with_repeats_added()
    }

    /// Does the same as [`Self::collect`] in parallel, for rows whose ids are the indices of states.
    pub fn from_chunks(sources: usize, chunks: &[LinkChunk<2>]) -> Self {
        let part_count = grouping_parts(chunks.iter().map(LinkChunk::len).sum());
        let parts: Vec<_> = chunks.chunks(chunks.len().div_ceil(part_count).max(1)).collect();
        let links = Self::group_parts(sources, &parts, |&chunks, sorter| {
            for chunk in chunks {
                for Row { ids: [source, target], weight } in chunk.rows() {
                    sorter.add(source as u32, Link { target: target as u32, weight });
                }
            }
        });
        links.with_repeats_added()
    }

    fn with_repeats_added(mut self) -> Self {
        self.merge_repeats(|link| link.target, |sum, link| sum.weight += link.weight);
        self
    }

    /// Returns each link once, stored at its lower end, with the weights of both directions added up.
    pub fn undirected(&self) -> Self {
        Self::collect(self.len(), || self.entries().map(|(source, &link)| link.undirected(source)))
    }

    /// Returns each link in both directions, and each self-link once.
    pub fn both_ways(&self) -> Self {
        let proper = || self.entries().filter(|(source, link)| link.target != *source);
        let reversed = || proper().map(|(source, link)| link.reversed(source));
        Self::collect(self.len(), || self.entries().map(|(source, &link)| (source, link)).chain(reversed()))
    }

    pub fn out_strengths(&self) -> Vec<f64> {
        self.iter().map(|row| row.iter().fold(0.0, |sum, link| sum + link.weight)).collect()
    }
}

impl Link {
    pub fn reversed(self, source: u32) -> (u32, Self) {
        (self.target, Self { target: source, ..self })
    }

    pub fn undirected(self, source: u32) -> (u32, Self) {
        (source.min(self.target), Self { target: source.max(self.target), ..self })
    }
}
