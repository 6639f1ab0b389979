//! `.map`, of the paper's Infomap: the top modules, their nodes, and the flow between them.

use std::io::{self, Write};

use super::paper::name_with_layer;
use crate::map::Leaf;
use crate::output::listing::{Level, Listing};
use crate::output::module_links::ModuleLinks;
use crate::output::number::SixDigits;
use crate::syntax::on_one_line;

pub fn write(listing: &Listing, out: &mut dyn Write) -> io::Result<()> {
    let (map, is_directed) = (listing.map, listing.report.flow.is_directed());
    let leaves = if listing.level == Level::State { map.states_at(1) } else { map.nodes_at(1) };
    let shown = |module: usize| leaves.row(module).iter().filter(|&&leaf| listing.is_shown(leaf));
    let count: usize = (0..leaves.len()).map(|module| shown(module).count()).sum();
    let name = |leaf: Leaf| on_one_line(&name_with_layer(listing, leaf)).into_owned();
    // In a map without modules, the root is written as the only module.
    let modules = if map.tree.is_flat() { &[0] } else { map.submodules.row(0) };
    let (links, numbers) = (ModuleLinks::new(listing), map.numbers_in_order(1));
    let link_count = if map.tree.is_flat() { 0 } else { links.count(0) };

    writeln!(out, "# modules: {}\n# modulelinks: {}\n# nodes: {count}", modules.len(), link_count)?;
    writeln!(out, "# links: {}\n# codelength: {}", listing.network.link_count(), SixDigits(map.codelength))?;
    writeln!(out, "{}\n*Modules {}", if is_directed { "*Directed" } else { "*Undirected" }, modules.len())?;
    for (index, &module) in modules.iter().enumerate() {
        let (code, first) = (map.modules[module as usize], name(leaves.row(index)[0]));
        writeln!(out, "{} \"{first},...\" {} {}", numbers[index], SixDigits(code.flow), SixDigits(code.exit))?;
    }
    writeln!(out, "*Nodes {count}")?;
    for (index, number) in numbers.iter().enumerate().take(modules.len()) {
        for (&leaf, rank) in shown(index).zip(1..) {
            writeln!(out, "{number}:{rank} \"{}\" {}", name(leaf), SixDigits(leaf.flow))?;
        }
    }
    writeln!(out, "*Links {link_count}")?;
    let one_way = if is_directed { 1.0 } else { 0.5 };
    links.all(0).take(link_count).try_for_each(|link| {
        let [from, to] = [link.from, link.to].map(|rank| map.number_of_child(0, rank));
        writeln!(out, "{from} {to} {}", SixDigits(one_way * link.flow))
    })
}
