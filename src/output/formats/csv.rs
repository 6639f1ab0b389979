//! `.csv`: the rows of a tree, for spreadsheets and data frames.

use std::io::{self, Write};

use crate::output::listing::{Level, Listing};
use crate::output::number::SixDigits;
use crate::syntax::needs_guard;

pub fn write(listing: &Listing, out: &mut dyn Write) -> io::Result<()> {
    let state = if listing.level == Level::State { "state_id," } else { "" };
    writeln!(out, "path,flow,name,{state}{}node_id", if listing.has_layers() { "layer_id," } else { "" })?;
    listing.write_rows(':', out, |out, entry| {
        write!(
            out,
            "{}{},{},{}",
            entry.prefix,
            entry.rank,
            SixDigits(entry.leaf.flow),
            text_cell(&listing.name(entry.leaf))
        )?;
        let ids = [listing.state_id(entry.leaf), listing.layer_id(entry.leaf), Some(listing.node_id(entry.leaf))];
        ids.into_iter().flatten().try_for_each(|id| write!(out, ",{id}"))?;
        writeln!(out)
    })
}

/// The cell for a name, in any table that a spreadsheet may open.
pub fn text_cell(text: &str) -> String {
    let guard = if needs_guard(text) { "'" } else { "" };
    format!("\"{guard}{}\"", text.replace('"', "\"\""))
}

/// Does the same as [`text_cell`], but leaves out quotes that are not needed.
pub fn plain_cell(text: &str) -> String {
    if needs_guard(text) || text.contains([',', '"', '\n', '\r']) { text_cell(text) } else { text.into() }
}
