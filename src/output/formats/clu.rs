//! `.clu`: each leaf's module at one depth.

use std::io::{self, Write};

use crate::output::listing::{Entry, Level, Listing};
use crate::output::number::SixDigits;
use crate::syntax::on_one_line;

/// `depth` is `None` for the bottom modules. `further` has the headings that follow the id of the node.
pub fn write_columns(depth: Option<usize>, level: Level, further: &str, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "# module level {}", depth.map_or(-1, |depth| depth as i64))?;
    match level {
        Level::State => writeln!(out, "# state_id module flow node_id{further}"),
        Level::Physical | Level::Partition => writeln!(out, "# node_id module flow{further}"),
    }
}

/// Writes `id module flow`. `numbers` gives the number of each module at the depth that the file lists.
pub fn write_row_start(out: &mut Vec<u8>, entry: &Entry, id: u64, numbers: &[u32]) -> io::Result<()> {
    write!(out, "{id} {} {}", numbers[entry.module], SixDigits(entry.leaf.flow))
}

pub fn write(listing: &Listing, out: &mut dyn Write) -> io::Result<()> {
    let depth = listing.report.options.clu_level;
    listing.write_header(out)?;
    let has_names = listing.network.naming.numbered_by_name;
    let further = [if listing.has_layers() { " layer_id" } else { "" }, if has_names { " name" } else { "" }];
    write_columns(depth, listing.level, &further.concat(), out)?;
    listing.write_legend(out)?;
    let numbers = listing.map.numbers_at(depth.unwrap_or(usize::MAX));
    listing.write_rows(':', out, |out, entry| {
        let (state, node) = (listing.state_id(entry.leaf), listing.node_id(entry.leaf));
        write_row_start(out, &entry, state.unwrap_or(node), &numbers)?;
        [state.map(|_| node), listing.layer_id(entry.leaf)]
            .into_iter()
            .flatten()
            .try_for_each(|id| write!(out, " {id}"))?;
        if has_names { writeln!(out, " \"{}\"", on_one_line(&listing.key(entry.leaf))) } else { writeln!(out) }
    })
}
