//! Files as the paper's Infomap wrote them. Its `.tree` and `.clu` have two header lines, and two ids for a state.

use std::borrow::Cow;
use std::io::{self, Write};

use super::networks::{exact, write_links, write_vertex_rows};
use super::tree::{self, write_row_start};
use crate::map::Leaf;
use crate::network::StateKey;
use crate::options::Format;
use crate::output::listing::{Level, Listing};
use crate::output::number::SixDigits;
use crate::syntax::on_one_line;

/// Writes a file in the dialect of 2017, if that is asked for and changes this format. That program had no `_states`
/// files, so those keep today's layout.
pub fn write_in_dialect(
    format: Format,
    level: Level,
    listing: &Listing,
    out: &mut dyn Write,
) -> Option<io::Result<()>> {
    match (format, level) {
        _ if !listing.report.options.paper_dialect => None,
        (Format::Tree, Level::Physical) => Some(write_tree(listing, out)),
        (Format::Ftree, Level::Physical) => {
            Some(write_tree(listing, out).and_then(|()| tree::write_links(listing, out)))
        }
        (Format::Clu, Level::Physical) => Some(write_clu(listing, out)),
        (Format::Network, _) => Some(write_pajek(listing, out)),
        _ => None,
    }
}

fn write_pajek(listing: &Listing, out: &mut dyn Write) -> io::Result<()> {
    let network = listing.network;
    writeln!(out, "*Vertices {}", network.state_count())?;
    write_vertex_rows(listing.report, out, "weight", |state| exact(network.state_weight(state)))?;
    write_links(network, out, |state| network.out_links(state), |_, link| exact(link.weight))
}

/// In the row of a state, another id comes before that of the node. Returns the name of that column and its values.
fn key_column<'a>(listing: &Listing<'a>) -> Option<(&'static str, &'a [u64])> {
    (listing.level == Level::State).then(|| {
        match listing.network.states.as_ref().map(|states| (states.known_by, states)) {
            Some((StateKey::Layer, states)) => ("layer", &states.layer[..]),
            Some((StateKey::PreviousNode, states)) => ("previous", &states.previous[..]),
            _ => ("state", &listing.network.state_identities().ids[..]),
        }
    })
}

fn id_headings(listing: &Listing) -> String {
    key_column(listing).map_or("node".into(), |(key, _)| format!("{key} node"))
}

fn write_ids(listing: &Listing, leaf: Leaf, out: &mut Vec<u8>) -> io::Result<()> {
    let id = listing.node_id(leaf);
    match (key_column(listing), listing.network.feature_shift) {
        (Some((_, keys)), _) => write!(out, "{} {id}", keys[leaf.index as usize]),
        (None, Some(shift)) if listing.network.is_feature(listing.node(leaf)) => write!(out, "f{}", id - shift),
        (None, Some(_)) => write!(out, "n{id}"),
        (None, None) => write!(out, "{id}"),
    }
}

/// The name of a leaf as the paper's Infomap wrote it, which is `name | layer` for a state in a layer.
pub fn name_with_layer<'a>(listing: &Listing<'a>, leaf: Leaf) -> Cow<'a, str> {
    let name = listing.network.nodes.label(listing.node(leaf));
    listing.layer_id(leaf).map_or(name.clone(), |layer| format!("{name} | {layer}").into())
}

fn write_summary(listing: &Listing, out: &mut dyn Write) -> io::Result<()> {
    let (run, map) = (listing.report.run, listing.map);
    writeln!(
        out,
        "# '{}' -> {} nodes partitioned in {}s from codelength {:.9} in one level to codelength {:.9} in {} levels.{}",
        on_one_line(&run.arguments),
        listing.network.state_count(),
        run.seconds as u64,
        map.one_level_codelength,
        map.codelength,
        map.levels(),
        run.remark()
    )
}

pub fn write_tree(listing: &Listing, out: &mut dyn Write) -> io::Result<()> {
    write_summary(listing, out)?;
    writeln!(out, "# path flow name {}:", id_headings(listing))?;
    listing.write_rows(':', out, |out, entry| {
        let name = if listing.report.options.paper_dialect {
            name_with_layer(listing, entry.leaf)
        } else {
            listing.network.nodes.label(listing.node(entry.leaf))
        };
        write_row_start(out, &entry, &name)?;
        out.push(b' ');
        write_ids(listing, entry.leaf, out)?;
        writeln!(out)
    })
}

pub fn write_clu(listing: &Listing, out: &mut dyn Write) -> io::Result<()> {
    write_summary(listing, out)?;
    writeln!(out, "# {} cluster flow:", id_headings(listing))?;
    let numbers = listing.map.numbers_at(listing.report.options.clu_level.unwrap_or(usize::MAX));
    listing.write_rows(':', out, |out, entry| {
        write_ids(listing, entry.leaf, out)?;
        writeln!(out, " {} {}", numbers[entry.module], SixDigits(entry.leaf.flow))
    })
}
