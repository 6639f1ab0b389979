//! The state-level files of the paper's Infomap: two header lines, and two ids in each row.

use std::borrow::Cow;
use std::io::{self, Write};

use super::General;
use super::listing::Listing;
use super::tree::write_row_start;
use crate::map::Leaf;
use crate::network::StateKey;
use crate::syntax::on_one_line;

/// The name and the values of the id that comes before the node's.
fn key_column<'a>(listing: &Listing<'a>) -> (&'static str, &'a [u64]) {
    match listing.network.states.as_ref().map(|states| (states.known_by, states)) {
        Some((StateKey::Layer, states)) => ("layer", &states.layer),
        Some((StateKey::PreviousNode, states)) => ("previous", &states.previous),
        _ => ("state", &listing.network.state_identities().ids),
    }
}

/// As the paper's Infomap names a leaf.
pub fn name_with_layer<'a>(listing: &Listing<'a>, leaf: Leaf) -> Cow<'a, str> {
    let name = listing.network.nodes.label(listing.node(leaf));
    listing.layer_id(leaf).map_or(name.clone(), |layer| format!("{name} | {layer}").into())
}

fn write_summary(listing: &Listing, out: &mut dyn Write) -> io::Result<()> {
    let (run, map) = (listing.report.run, listing.map);
    writeln!(
        out,
        "# '{}' -> {} nodes partitioned in {}s from codelength {:.9} in one level to codelength {:.9} in {} levels.",
        on_one_line(&run.arguments),
        listing.network.state_count(),
        run.seconds as u64,
        map.one_level_codelength,
        map.codelength,
        map.levels()
    )
}

pub fn write_tree(listing: &Listing, out: &mut dyn Write) -> io::Result<()> {
    let (name, keys) = key_column(listing);
    write_summary(listing, out)?;
    writeln!(out, "# path flow name {name} node:")?;
    listing.write_rows(':', out, |out, entry| {
        write_row_start(out, &entry, &listing.network.nodes.label(listing.node(entry.leaf)))?;
        writeln!(out, " {} {}", keys[entry.leaf.index as usize], listing.node_id(entry.leaf))
    })
}

pub fn write_clu(listing: &Listing, out: &mut dyn Write) -> io::Result<()> {
    let (name, keys) = key_column(listing);
    write_summary(listing, out)?;
    writeln!(out, "# {name} node cluster flow:")?;
    let numbers = listing.map.numbers_at(listing.report.options.clu_level.unwrap_or(usize::MAX));
    listing.write_rows(':', out, |out, entry| {
        let leaf = entry.leaf;
        writeln!(
            out,
            "{} {} {} {}",
            keys[leaf.index as usize],
            listing.node_id(leaf),
            numbers[entry.module],
            General(leaf.flow)
        )
    })
}
