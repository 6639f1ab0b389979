//! Keeps the strongest links of each node.

use std::collections::BTreeMap;

use crate::csr::tabulate;
use crate::diagnostics::Diagnostics;
use crate::links::{Link, LinkChunk, Links, Row, rows_of};
use crate::message::{Message, file, message};
use crate::network::numbering::Numbering;
use crate::options::{Options, option};
use crate::raw::RawNetwork;

/// Keeps the `count` strongest links of each node in each layer, and any links that are as strong as the last of those.
pub fn keep(
    count: usize,
    options: &Options,
    raw: &mut RawNetwork,
    diagnostics: &mut Diagnostics,
) -> Result<(), Message> {
    if raw.has_states() || raw.has_paths() || !raw.multilayer.is_empty() {
        return Err(message!("{} needs links between nodes or within layers, and not states or paths", option::knn));
    }
    let is_directed = options.for_assembly().directed.unwrap_or(raw.directed_by_default);
    if is_directed {
        raw.spell_out_two_way_links();
    }
    raw.two_way_chunks.clear();
    raw.missing_cells += rows_of(&raw.links)
        .map(|row| row.weight)
        .chain(raw.intra.iter().map(|row| row.weight))
        .filter(|weight| weight.is_nan())
        .count();
    let mut selection =
        Selection { count, is_directed, threshold: options.weight_threshold.unwrap_or(0.0), candidates: 0, kept: 0 };
    raw.links = vec![selection.apply(std::mem::take(&mut raw.links))];
    let mut layers: BTreeMap<u64, LinkChunk<2>> = BTreeMap::new();
    for Row { ids: [layer, source, target], weight } in raw.intra.drain(..) {
        layers.entry(layer).or_default().push(Row { ids: [source, target], weight });
    }
    for (layer, links) in layers {
        let in_layer = |Row { ids: [source, target], weight }| Row { ids: [layer, source, target], weight };
        raw.intra.extend(selection.apply(vec![links]).rows().map(in_layer));
    }
    let Selection { candidates, kept, .. } = selection;
    if kept == 0 {
        return Err(message!("no link is left, because {} keeps only positive links between two nodes", option::knn));
    }
    if kept == candidates {
        let reason = "the nodes have too few links, or their links have equal weights";
        diagnostics.reports.push(keeps_everything(&raw.source, count, reason));
    }
    diagnostics
        .reading
        .push(format!("the {count} strongest links of each node, so that {kept} of {candidates} links are kept"));
    Ok(())
}

struct Selection {
    count: usize,
    is_directed: bool,
    threshold: f64,
    /// The numbers of links so far, before and after the selection.
    candidates: usize,
    kept: usize,
}

impl Selection {
    /// An undirected link is kept if either of its ends chooses it. A directed one is chosen by its source.
    fn apply(&mut self, chunks: Vec<LinkChunk<2>>) -> LinkChunk<2> {
        let numbering = Numbering::new(Vec::new(), &chunks);
        let is_candidate = |row: &Row<2>| row.weight > 0.0 && row.weight >= self.threshold && row.ids[0] != row.ids[1];
        let entry = |Row { ids, weight }: Row<2>| {
            let [source, target] = ids.map(|id| numbering.index(id));
            let link = Link { target, weight };
            if self.is_directed { (source, link) } else { link.undirected(source) }
        };
        let links = Links::collect(numbering.ids.len(), || rows_of(&chunks).filter(is_candidate).map(entry));
        drop(chunks);
        let weakest = if self.is_directed { self.weakest_kept(&links) } else { self.weakest_kept(&links.both_ways()) };
        let is_chosen = |&(source, link): &(u32, &Link)| {
            link.weight >= weakest[source as usize] || !self.is_directed && link.weight >= weakest[link.target as usize]
        };
        let row = |(source, link): (u32, &Link)| Row {
            ids: [source, link.target].map(|end| numbering.ids[end as usize]),
            weight: link.weight,
        };
        let kept: LinkChunk<2> = links.entries().filter(is_chosen).map(row).collect();
        self.candidates += links.items().len();
        self.kept += kept.len();
        kept
    }

    /// The lowest weight that each node chooses.
    fn weakest_kept(&self, links: &Links) -> Vec<f64> {
        tabulate(links.len(), |node| {
            let mut weights: Vec<f64> = links.row(node).iter().map(|link| link.weight).collect();
            if weights.len() <= self.count {
                0.0
            } else {
                *weights.select_nth_unstable_by(self.count - 1, |a, b| b.total_cmp(a)).1
            }
        })
    }
}

pub fn keeps_everything(source: &str, count: usize, reason: &str) -> Message {
    message!("{}: {} keeps every link, because {}", file(source), option::knn.with(count), reason)
}
