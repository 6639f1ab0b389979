//! `.nwk`: the tree in Newick form, with ids as labels and flows as branch lengths.

use std::io::{self, Write};

use crate::output::listing::Listing;
use crate::output::number::SixDigits;

pub fn write(listing: &Listing, out: &mut dyn Write) -> io::Result<()> {
    let map = listing.map;
    let mut open: Vec<usize> = Vec::new();
    let close_to = |depth: usize, open: &mut Vec<usize>, out: &mut dyn Write| {
        open.drain(depth..).rev().try_for_each(|module| write!(out, "):{}", SixDigits(map.modules[module].flow)))
    };
    write!(out, "(")?;
    for module in 0..map.modules.len() {
        close_to(map.depth[module] as usize, &mut open, out)?;
        write!(out, "{}(", if map.rank[module] > 1 { "," } else { "" })?;
        open.push(module);
        for (index, &leaf) in listing.leaves.row(module).iter().enumerate() {
            let id = listing.state_id(leaf).unwrap_or(listing.node_id(leaf));
            write!(out, "{}{id}:{}", if index > 0 { "," } else { "" }, SixDigits(leaf.flow))?;
        }
    }
    close_to(0, &mut open, out)?;
    writeln!(out, ");")
}
