//! Keeps the strongest links of each node, or of the whole network.

use std::collections::BTreeMap;

use crate::csr::tabulate;
use crate::diagnostics::Diagnostics;
use crate::links::{Link, LinkChunk, Links, Row, rows_of};
use crate::message::{Message, file, message};
use crate::network::numbering::Numbering;
use crate::options::{Options, option};
use crate::raw::{RawNetwork, Sides};

/// How many links are kept.
#[derive(Clone, Copy)]
pub enum Quota {
    OfEachNode(usize),
    /// A fraction of all the pairs of nodes that could be linked.
    OfAllPairs(f64),
}

impl Quota {
    fn setting(self) -> Message {
        match self {
            Self::OfEachNode(count) => option::knn.with(count),
            Self::OfAllPairs(fraction) => option::density.with(fraction),
        }
    }
}

/// Keeps the strongest links in each layer, and any links that are as strong as the last of those.
pub fn keep(
    quota: Quota,
    options: &Options,
    raw: &mut RawNetwork,
    diagnostics: &mut Diagnostics,
) -> Result<(), Message> {
    if raw.has_states() || raw.has_paths() || !raw.multilayer.is_empty() {
        return Err(message!(
            "{} needs links between nodes or within layers, and not states or paths",
            quota.setting()
        ));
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
    let threshold = options.weight_threshold.unwrap_or(0.0);
    let sides = raw.sides.clone().or(raw.first_feature.map(|first| Sides::divided_at(first, [""; 2])));
    let mut selection =
        Selection { quota, is_directed, threshold, sides, pairs: 0, candidates: 0, kept: 0, ids: Vec::new() };
    let declared = if raw.intra.is_empty() { Vec::from_iter(raw.nodes.ids.iter().copied()) } else { Vec::new() };
    raw.links = vec![selection.apply(std::mem::take(&mut raw.links), declared)];
    let mut layers: BTreeMap<u64, LinkChunk<2>> = BTreeMap::new();
    for Row { ids: [layer, source, target], weight } in raw.intra.drain(..) {
        layers.entry(layer).or_default().push(Row { ids: [source, target], weight });
    }
    for (layer, links) in layers {
        let in_layer = |Row { ids: [source, target], weight }| Row { ids: [layer, source, target], weight };
        raw.intra.extend(selection.apply(vec![links], Vec::new()).rows().map(in_layer));
    }
    let Selection { pairs, candidates, kept, ids, .. } = selection;
    if candidates == 0 {
        return Err(message!(
            "no link is left, because {} keeps only positive links between two nodes",
            quota.setting()
        ));
    } else if kept == 0 {
        return Err(message!("{} keeps none of the {} pairs of nodes", quota.setting(), pairs));
    }
    if kept == candidates {
        let reason = "the nodes have too few links, or their links have equal weights";
        diagnostics.reports.push(keeps_everything(&raw.source, quota, reason));
    }
    let choice = match quota {
        Quota::OfEachNode(count) => format!("the {count} strongest links of each node"),
        Quota::OfAllPairs(_) => {
            // The maps at all densities must have the same nodes.
            raw.nodes.ids.extend(ids);
            format!("the strongest {:.2}% of the {pairs} pairs of nodes", 100.0 * kept as f64 / pairs as f64)
        }
    };
    diagnostics.reading.push(format!("{choice}, so that {kept} of {candidates} links are kept"));
    Ok(())
}

struct Selection {
    quota: Quota,
    is_directed: bool,
    threshold: f64,
    sides: Option<Sides>,
    /// The nodes of the layers so far.
    ids: Vec<u64>,
    /// The numbers so far of the pairs that could be linked, and of the links before and after the selection.
    pairs: u64,
    candidates: usize,
    kept: usize,
}

impl Selection {
    /// An undirected link is kept if either of its ends chooses it. A directed one is chosen by its source.
    fn apply(&mut self, chunks: Vec<LinkChunk<2>>, declared: Vec<u64>) -> LinkChunk<2> {
        let numbering = Numbering::new(declared, &chunks);
        let is_candidate = |row: &Row<2>| row.weight > 0.0 && row.weight >= self.threshold && row.ids[0] != row.ids[1];
        let entry = |Row { ids, weight }: Row<2>| {
            let [source, target] = ids.map(|id| numbering.index(id));
            let link = Link { target, weight };
            if self.is_directed { (source, link) } else { link.undirected(source) }
        };
        let links = Links::collect(numbering.ids.len(), || rows_of(&chunks).filter(is_candidate).map(entry));
        drop(chunks);
        let pairs = self.pairs_among(&numbering.ids);
        let of_each_node = |links: &Links, count| tabulate(links.len(), |node| weakest_kept(links.row(node), count));
        let weakest = match self.quota {
            Quota::OfEachNode(count) if self.is_directed => of_each_node(&links, count),
            Quota::OfEachNode(count) => of_each_node(&links.both_ways(), count),
            Quota::OfAllPairs(fraction) => {
                vec![weakest_kept(links.items(), (fraction * pairs as f64).round() as usize); links.len()]
            }
        };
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
        self.pairs += pairs;
        self.ids.extend(numbering.ids);
        kept
    }

    /// In two-mode data, only nodes on different sides make a pair. With directed links, each pair counts twice.
    fn pairs_among(&self, ids: &[u64]) -> u64 {
        let all = ids.len() as u64;
        let on_first = self.sides.as_ref().map(|sides| ids.iter().filter(|&&id| sides.of(id) == 0).count() as u64);
        let pairs = on_first.map_or(all * all.saturating_sub(1) / 2, |first| first * (all - first));
        if self.is_directed { 2 * pairs } else { pairs }
    }
}

/// The lowest weight among the `count` strongest links.
fn weakest_kept(links: &[Link], count: usize) -> f64 {
    let mut weights: Vec<f64> = links.iter().map(|link| link.weight).collect();
    match count {
        0 => f64::INFINITY,
        _ if weights.len() <= count => 0.0,
        _ => *weights.select_nth_unstable_by(count - 1, |a, b| b.total_cmp(a)).1,
    }
}

pub fn keeps_everything(source: &str, quota: Quota, reason: &str) -> Message {
    message!("{}: {} keeps every link, because {}", file(source), quota.setting(), reason)
}
