//! [`ObservedLink`]: one view of all the kinds of row that an input can have, as links between nodes in layers.

use rustc_hash::FxHashSet;

use super::data::Data;
use crate::links::{Row, rows_of};
use crate::raw::RawNetwork;

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct End {
    /// This is 0 in a network without layers.
    pub layer: u64,
    pub node: u64,
}

#[derive(Clone, Copy)]
pub struct ObservedLink {
    pub ends: [End; 2],
    pub weight: f64,
}

impl ObservedLink {
    fn within(layer: u64, nodes: [u64; 2], weight: f64) -> Self {
        Self { ends: nodes.map(|node| End { layer, node }), weight }
    }

    pub fn nodes(&self) -> [u64; 2] {
        self.ends.map(|end| end.node)
    }

    pub fn layers(&self) -> [u64; 2] {
        self.ends.map(|end| end.layer)
    }
}

/// The two ends of a link in an order that does not depend on its direction.
pub fn unordered<T: Ord + Copy>([source, target]: [T; 2]) -> [T; 2] {
    [source.min(target), source.max(target)]
}

fn plain_links(raw: &RawNetwork, layer: u64) -> impl Iterator<Item = ObservedLink> {
    rows_of(&raw.links).map(move |row| ObservedLink::within(layer, row.ids, row.weight))
}

fn intra_links(raw: &RawNetwork) -> impl Iterator<Item = ObservedLink> {
    raw.intra
        .iter()
        .map(|&Row { ids: [layer, source, target], weight }| ObservedLink::within(layer, [source, target], weight))
}

fn multilayer_links(raw: &RawNetwork) -> impl Iterator<Item = ObservedLink> {
    raw.multilayer.iter().map(|&Row { ids: [from, source, to, target], weight }| ObservedLink {
        ends: [End { layer: from, node: source }, End { layer: to, node: target }],
        weight,
    })
}

fn path_steps(raw: &RawNetwork, layer: u64) -> impl Iterator<Item = ObservedLink> {
    raw.paths.iter().flat_map(move |path| {
        let layer = path.layer.unwrap_or(layer);
        path.nodes.windows(2).map(move |step| ObservedLink::within(layer, [step[0], step[1]], path.weight))
    })
}

/// `*Inter` rows are not among the links, because they couple layers and are not observations.
fn links_of(raw: &RawNetwork, layer: u64) -> impl Iterator<Item = ObservedLink> {
    plain_links(raw, layer).chain(intra_links(raw)).chain(multilayer_links(raw)).chain(path_steps(raw, layer))
}

/// All links of the data.
pub fn observed_links(data: &Data) -> impl Iterator<Item = ObservedLink> {
    data.networks().iter().enumerate().flat_map(|(index, raw)| links_of(raw, data.layer_of(index)))
}

/// Whether at most this many pairs of nodes are linked, however many rows repeat them.
pub fn links_at_most(networks: &[RawNetwork], pairs: usize) -> bool {
    let (mut links, mut seen) = (networks.iter().flat_map(|raw| links_of(raw, 0)), FxHashSet::default());
    links.all(|link| !seen.insert(unordered(link.nodes())) || seen.len() <= pairs)
}
