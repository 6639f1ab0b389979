//! `_modules.csv`, `_nodes.csv` and `_layers.csv`: tables of the modules, of the physical nodes, and of the nodes in
//! each layer. All have the attributes of the nodes. `_roles.csv` and `_scan_nodes.csv` have figures instead.

use std::borrow::Cow;
use std::io::{self, Write};

use indexmap::IndexMap;
use rustc_hash::FxHashSet;

use super::csv::{plain_cell, text_cell};
use crate::map::{Leaf, NodeRole};
use crate::network::Network;
use crate::output::attributes::{Attribute, ValueType};
use crate::output::listing::{Entry, Listing, NAMES_IN_LABEL};
use crate::output::number::SixDigits;
use crate::output::presentation::Namer;
use crate::output::{joined, level_heading};
use crate::raw::Sides;

pub fn write_modules(listing: &Listing, out: &mut dyn Write) -> io::Result<()> {
    let mut attributes = Attribute::all(listing.network);
    attributes.retain(|attribute| attribute.value_type == ValueType::Text);
    write!(out, "path,name,nodes,flow,enter_flow,exit_flow")?;
    let mut taken = FxHashSet::default();
    for Attribute { name, .. } in &attributes {
        let mut pair = [name.clone(), format!("{name}_share")];
        while pair.iter().any(|heading| taken.contains(heading)) {
            pair.iter_mut().for_each(|heading| heading.insert_str(0, "input_"));
        }
        write!(out, ",{},{}", plain_cell(&pair[0]), plain_cell(&pair[1]))?;
        taken.extend(pair);
    }
    writeln!(out)?;
    let (map, namer) = (listing.map, Namer::new(listing.network, listing.report.presentation));
    let describe = |module, members: &[Leaf]| describe_module(listing, module, members, namer.as_ref(), &attributes);
    if map.tree.is_flat() {
        // Every other format puts the nodes of a map without modules in module 1.
        let members = Vec::from_iter(listing.leaves.row(0).iter().copied().filter(|&leaf| listing.is_shown(leaf)));
        return writeln!(out, "1,{}", describe(0, &members));
    }
    let mut rows = vec![String::new(); map.modules.len()];
    listing.for_each_module(|module, members| rows[module] = describe(module, members));
    for (module, row) in rows.iter().enumerate().skip(1) {
        writeln!(out, "{},{row}", joined(map.path(module), ":"))?;
    }
    Ok(())
}

/// The cells that follow the path of a module.
fn describe_module(
    listing: &Listing,
    module: usize,
    members: &[Leaf],
    namer: Option<&Namer>,
    attributes: &[Attribute],
) -> String {
    let ids = || members.iter().map(|&leaf| listing.node_id(leaf));
    let mut names = Vec::from_iter(namer.into_iter().flat_map(|namer| namer.values_of(ids())).map(Cow::from));
    if names.is_empty() {
        names.extend(members.iter().take(NAMES_IN_LABEL).map(|&leaf| listing.name(leaf)));
    }
    let rates = listing.map.modules[module];
    let [flow, enter, exit] = [rates.flow, rates.enter, rates.exit].map(SixDigits);
    let mut row = format!("{},{},{flow},{enter},{exit}", text_cell(&names.join("; ")), members.len());
    for attribute in attributes {
        row += &match attribute.tally(ids()).first() {
            Some(&(value, count)) => {
                format!(",{},{}", text_cell(value), SixDigits(count as f64 / attribute.count_described(ids()) as f64))
            }
            None => ",,".into(),
        };
    }
    row
}

/// The columns that follow a node's flow: its module on each level, its side, and its attributes.
struct LastColumns<'a> {
    numbers: Vec<Vec<u32>>,
    sides: Option<&'a Sides>,
    attributes: Vec<Attribute<'a>>,
}

impl<'a> LastColumns<'a> {
    fn new(&Listing { map, network, .. }: &Listing<'a>) -> Self {
        let numbers = map.module_levels().map(|level| map.numbers_at(level)).collect();
        Self { numbers, sides: network.sides(), attributes: Attribute::all(network) }
    }

    fn headings(&self) -> String {
        let own = (1..=self.numbers.len()).map(level_heading).chain(self.sides.map(|_| "side".into()));
        Vec::from_iter(own.chain(self.attributes.iter().map(|attribute| plain_cell(&attribute.name)))).join(",")
    }

    fn write(&self, id: u64, module: usize, out: &mut dyn Write) -> io::Result<()> {
        self.numbers.iter().try_for_each(|numbers| write!(out, ",{}", numbers[module]))?;
        self.sides.map_or(Ok(()), |sides| write!(out, ",{}", text_cell(sides.heading_of(id))))?;
        for attribute in &self.attributes {
            match attribute.of(id) {
                Some(value) if attribute.value_type == ValueType::Text => write!(out, ",{}", text_cell(value))?,
                value => write!(out, ",{}", value.unwrap_or_default())?,
            }
        }
        writeln!(out)
    }
}

pub fn write_nodes(listing: &Listing, out: &mut dyn Write) -> io::Result<()> {
    let last = LastColumns::new(listing);
    writeln!(out, "node_id,name,flow,{}", last.headings())?;
    listing.write_rows(':', out, |out, entry| {
        let id = listing.node_id(entry.leaf);
        write!(out, "{id},{},{}", text_cell(&listing.name(entry.leaf)), SixDigits(entry.leaf.flow))?;
        last.write(id, entry.module, out)
    })
}

/// The rows come layer by layer. With memory, a node has a row for each bottom module that holds it in a layer.
pub fn write_layers(listing: &Listing, out: &mut dyn Write) -> io::Result<()> {
    let (network, last) = (listing.network, LastColumns::new(listing));
    writeln!(out, "node_id,name,layer,flow,{}", last.headings())?;
    let mut rows: IndexMap<_, f64> = IndexMap::new();
    for (module, &leaf) in listing.leaves.entries().filter(|(_, leaf)| listing.is_shown(**leaf)) {
        *rows.entry((listing.layer_id(leaf).unwrap_or(0), module, listing.node(leaf))).or_default() += leaf.flow;
    }
    rows.sort_by(|a, _, b, _| a.0.cmp(&b.0));
    for ((layer, module, node), flow) in rows {
        let (id, name) = (network.nodes.ids[node], text_cell(&network.nodes.label(node)));
        write!(out, "{id},{name},{},{}", layer_cell(network, layer), SixDigits(flow))?;
        last.write(id, module as usize, out)?;
    }
    Ok(())
}

/// The modules are those of the level that a `.clu` file would list.
pub fn write_roles(listing: &Listing, out: &mut dyn Write) -> io::Result<()> {
    let (report, sides) = (listing.report, listing.network.sides());
    let roles = listing.map.roles(report.flow, report.options.clu_level.unwrap_or(usize::MAX));
    writeln!(
        out,
        "node_id,name,flow,module,centrality,participation,within_module_z{}",
        sides.map_or("", |_| ",side")
    )?;
    listing.write_rows(':', out, |out, entry| {
        let NodeRole { node, module, centrality, participation, within_module_z } =
            roles[listing.leaves.span(entry.module).start + entry.rank - 1];
        write!(out, "{node},{},{},{module}", text_cell(&listing.name(entry.leaf)), SixDigits(entry.leaf.flow))?;
        [centrality, participation, within_module_z].iter().try_for_each(|&it| write!(out, ",{}", SixDigits(it)))?;
        sides.map_or(Ok(()), |sides| write!(out, ",{}", text_cell(sides.heading_of(node))))?;
        writeln!(out)
    })
}

/// A network with states has a row for each of those.
pub fn write_scan_nodes(listing: &Listing, out: &mut dyn Write) -> io::Result<()> {
    let agreement = listing.report.map.agreement.as_ref().ok_or_else(|| io::Error::other("the map is no consensus"))?;
    let network = listing.network;
    let keys = [
        (network.has_layers(), ",layer"),
        (network.sides().is_some(), ",side"),
        (network.has_given_states(), ",state_id"),
    ];
    let keys = String::from_iter(keys.iter().filter(|key| key.0).map(|key| key.1));
    let values = String::from_iter(agreement.values.iter().map(|value| format!(",{value}")));
    writeln!(out, "node_id,name{keys}{values},consensus,stability")?;
    listing.write_rows(':', out, |out, Entry { leaf, .. }| {
        let (state, id) = (leaf.index as usize, listing.node_id(leaf));
        write!(out, "{id},{}", text_cell(&listing.name(leaf)))?;
        listing.layer_id(leaf).map_or(Ok(()), |layer| write!(out, ",{}", layer_cell(network, layer)))?;
        network.sides().map_or(Ok(()), |sides| write!(out, ",{}", text_cell(sides.heading_of(id))))?;
        listing.state_id(leaf).filter(|_| network.has_given_states()).map_or(Ok(()), |id| write!(out, ",{id}"))?;
        for modules in &agreement.modules {
            if modules[state] > 0 { write!(out, ",{}", modules[state]) } else { write!(out, ",") }?;
        }
        writeln!(out, ",{},{}", agreement.consensus[state], SixDigits(agreement.stability(state)))
    })
}

fn layer_cell(network: &Network, layer: u64) -> String {
    network.naming.layers.get(layer).map_or(layer.to_string(), text_cell)
}
