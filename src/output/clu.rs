//! `.clu`: each leaf's module at one depth.

use std::io::{self, Write};

use super::General;
use super::listing::{Level, Listing};

pub fn write(listing: &Listing, out: &mut dyn Write) -> io::Result<()> {
    let level = listing.report.options.clu_level;
    listing.write_header(out)?;
    writeln!(out, "# module level {}", level.map_or(-1, |level| level as i64))?;
    let level = level.unwrap_or(usize::MAX);
    if listing.level == Level::State {
        writeln!(out, "# state_id module flow node_id{}", if listing.has_layers() { " layer_id" } else { "" })?;
    } else {
        writeln!(out, "# node_id module flow")?;
    }
    let numbers = listing.map.numbers_at(level);
    listing.write_rows(':', out, |out, entry| {
        let (state, node) = (listing.state_id(entry.leaf), listing.node_id(entry.leaf));
        write!(out, "{} {} {}", state.unwrap_or(node), numbers[entry.module], General(entry.leaf.flow))?;
        [state.map(|_| node), listing.layer_id(entry.leaf)]
            .into_iter()
            .flatten()
            .try_for_each(|id| write!(out, " {id}"))?;
        writeln!(out)
    })
}
