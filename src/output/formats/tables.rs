//! `_modules.csv` and `_nodes.csv`: tables of the modules and of the physical nodes, with the attributes of the nodes.

use std::io::{self, Write};

use super::csv::{plain_cell, text_cell};
use crate::map::Leaf;
use crate::output::attributes::{Attribute, ValueType};
use crate::output::listing::{Listing, NAMES_IN_LABEL};
use crate::output::number::SixDigits;
use crate::output::{joined, level_heading};

pub fn write_modules(listing: &Listing, out: &mut dyn Write) -> io::Result<()> {
    let mut attributes = Attribute::all(listing.network);
    attributes.retain(|attribute| attribute.value_type == ValueType::Text);
    write!(out, "path,name,nodes,flow,enter_flow,exit_flow")?;
    for Attribute { name, .. } in &attributes {
        write!(out, ",{},{}", plain_cell(name), plain_cell(&format!("{name}_share")))?;
    }
    writeln!(out)?;
    let map = listing.map;
    if map.tree.is_flat() {
        // Every other format puts the nodes of a map without modules in module 1.
        let members = Vec::from_iter(listing.leaves.row(0).iter().copied().filter(|&leaf| listing.is_shown(leaf)));
        return writeln!(out, "1,{}", describe_module(listing, 0, &members, &attributes));
    }
    let mut rows = vec![String::new(); map.modules.len()];
    listing.for_each_module(|module, members| rows[module] = describe_module(listing, module, members, &attributes));
    for (module, row) in rows.iter().enumerate().skip(1) {
        writeln!(out, "{},{row}", joined(map.path(module), ":"))?;
    }
    Ok(())
}

/// The cells that follow the path of a module.
fn describe_module(listing: &Listing, module: usize, members: &[Leaf], attributes: &[Attribute]) -> String {
    let names = Vec::from_iter(members.iter().take(NAMES_IN_LABEL).map(|&leaf| listing.name(leaf)));
    let rates = listing.map.modules[module];
    let [flow, enter, exit] = [rates.flow, rates.enter, rates.exit].map(SixDigits);
    let mut row = format!("{},{},{flow},{enter},{exit}", text_cell(&names.join("; ")), members.len());
    for attribute in attributes {
        row += &match attribute.tally(members.iter().map(|&leaf| listing.node_id(leaf))).first() {
            Some(&(value, count)) => {
                format!(",{},{}", text_cell(value), SixDigits(count as f64 / members.len() as f64))
            }
            None => ",,".into(),
        };
    }
    row
}

pub fn write_nodes(listing: &Listing, out: &mut dyn Write) -> io::Result<()> {
    let (map, attributes) = (listing.map, Attribute::all(listing.network));
    let levels = 1..map.levels().max(2);
    let headings =
        levels.clone().map(level_heading).chain(attributes.iter().map(|attribute| plain_cell(&attribute.name)));
    writeln!(out, "node_id,name,flow,{}", Vec::from_iter(headings).join(","))?;
    let numbers: Vec<Vec<u32>> = levels.map(|level| map.numbers_at(level)).collect();
    listing.write_rows(':', out, |out, entry| {
        let (id, modules) = (listing.node_id(entry.leaf), numbers.iter().map(|numbers| numbers[entry.module]));
        write!(
            out,
            "{id},{},{},{}",
            text_cell(&listing.name(entry.leaf)),
            SixDigits(entry.leaf.flow),
            joined(modules, ",")
        )?;
        for attribute in &attributes {
            match attribute.of(id) {
                Some(value) if attribute.value_type == ValueType::Text => write!(out, ",{}", text_cell(value))?,
                value => write!(out, ",{}", value.unwrap_or_default())?,
            }
        }
        writeln!(out)
    })
}
