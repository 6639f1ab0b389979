//! `.tree`: a row per leaf with its path of modules. `.ftree` adds the links inside each module.

use std::io::{self, Write};

use crate::output::joined;
use crate::output::listing::{Entry, Level, Listing};
use crate::output::module_links::ModuleLinks;
use crate::output::number::SixDigits;
use crate::syntax::{NUMBERS_ON_LEVEL, on_one_line};

/// Writes `path flow "name"`.
pub fn write_row_start(out: &mut Vec<u8>, entry: &Entry, name: &str) -> io::Result<()> {
    write!(out, "{}{} {} \"{}\"", entry.prefix, entry.rank, SixDigits(entry.leaf.flow), on_one_line(name))
}

pub fn write_columns(level: Level, has_layers: bool, out: &mut dyn Write) -> io::Result<()> {
    let state = if level == Level::State { "state_id " } else { "" };
    writeln!(out, "# path flow name {state}node_id{}", if has_layers { " layer_id" } else { "" })
}

pub fn write_tree_header(listing: &Listing, out: &mut dyn Write) -> io::Result<()> {
    listing.write_header(out)?;
    write_columns(listing.level, listing.has_layers(), out)?;
    listing.write_legend(out)?;
    let (map, Some(numbers)) = (listing.map, &listing.map.numbers) else { return Ok(()) };
    for level in map.module_levels().skip(1) {
        let listed = numbers.in_order_of_paths(&map.tree, level).into_iter().map(|it| numbers.at(level)[it as usize]);
        if !listed.clone().eq(1..=listed.len() as u32) {
            writeln!(out, "{NUMBERS_ON_LEVEL}{level}: {}", joined(listed, " "))?;
        }
    }
    Ok(())
}

pub fn write_tree(listing: &Listing, out: &mut dyn Write) -> io::Result<()> {
    write_tree_header(listing, out)?;
    listing.write_rows(':', out, |out, entry| {
        write_row_start(out, &entry, &listing.name(entry.leaf))?;
        let ids = [listing.state_id(entry.leaf), Some(listing.node_id(entry.leaf)), listing.layer_id(entry.leaf)];
        ids.into_iter().flatten().try_for_each(|id| write!(out, " {id}"))?;
        writeln!(out)
    })
}

pub fn write_links(listing: &Listing, out: &mut dyn Write) -> io::Result<()> {
    let map = listing.map;
    writeln!(out, "*Links {}", if listing.report.flow.is_directed() { "directed" } else { "undirected" })?;
    writeln!(out, "#*Links path enterFlow exitFlow numEdges numChildren")?;
    let links = ModuleLinks::new(listing);
    for module in 0..map.modules.len() {
        let path: Vec<String> = map.path(module).iter().map(u32::to_string).collect();
        let path = if path.is_empty() { "root".into() } else { path.join(":") };
        let (code, children) =
            (map.modules[module], map.submodules.row(module).len() + listing.leaves.row(module).len());
        writeln!(
            out,
            "*Links {path} {} {} {} {children}",
            SixDigits(code.enter),
            SixDigits(code.exit),
            links.count(module)
        )?;
        for link in links.all(module) {
            let [from, to] = [link.from, link.to].map(|rank| map.number_of_child(module, rank));
            writeln!(out, "{from} {to} {}", SixDigits(link.flow))?;
        }
    }
    Ok(())
}
