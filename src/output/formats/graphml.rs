//! `.graphml`: the network with each node's modules and flow, for Gephi and Cytoscape.

use std::collections::BTreeMap;
use std::io::{self, Write};

use super::networks::exact;
use crate::csr::{Csr, merge_repeats};
use crate::links::Link;
use crate::map::Leaf;
use crate::network::Network;
use crate::output::attributes::{Attribute, ValueType};
use crate::output::listing::{Level, Listing};
use crate::output::number::SixDigits;
use crate::output::{joined, level_heading};

/// A leaf and its module.
type Part = (u32, Leaf);

pub fn write(listing: &Listing, out: &mut dyn Write) -> io::Result<()> {
    let (map, network) = (listing.map, listing.network);
    let numbers: Vec<Vec<u32>> = map.module_levels().map(|level| map.numbers_at(level)).collect();
    let overlaps = listing.level == Level::Physical && map.can_overlap();
    let attributes = Attribute::all(network);
    write_keys(listing, numbers.len(), overlaps, &attributes, out)?;
    let direction = if listing.report.flow.is_directed() { "directed" } else { "undirected" };
    writeln!(out, "  <graph edgedefault=\"{direction}\">\n    <data key=\"codelength\">{}</data>", map.codelength)?;
    let ids = if listing.level == Level::State { &network.state_identities().ids } else { &network.nodes.ids };
    let parts: Csr<Part> =
        Csr::group(ids.len(), || listing.leaves.entries().map(|(module, &leaf)| (leaf.index, (module, leaf))));
    for (id, parts) in ids.iter().zip(parts.iter()) {
        write!(out, "    <node id=\"{id}\">")?;
        write_node(listing, parts, &numbers, overlaps, out)?;
        let node = listing.node_id(parts[0].1);
        for (index, attribute) in attributes.iter().enumerate() {
            if let Some(value) = attribute.of(node) {
                write!(out, "<data key=\"attribute_{index}\">{}</data>", escaped(value))?;
            }
        }
        writeln!(out, "</node>")?;
    }
    write_edges(listing, ids, out)?;
    writeln!(out, "  </graph>\n</graphml>")
}

fn write_keys(
    listing: &Listing,
    levels: usize,
    overlaps: bool,
    attributes: &[Attribute],
    out: &mut dyn Write,
) -> io::Result<()> {
    writeln!(
        out,
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<graphml xmlns=\"http://graphml.graphdrawing.org/xmlns\">"
    )?;
    let mut key = |id: &str, subject: &str, name: &str, kind: &str| {
        writeln!(out, "  <key id=\"{id}\" for=\"{subject}\" attr.name=\"{name}\" attr.type=\"{kind}\"/>")
    };
    key("codelength", "graph", "codelength", "double")?;
    // Gephi shows the label, and Cytoscape the name.
    for (name, kind, is_written) in [
        ("name", "string", true),
        ("label", "string", true),
        ("flow", "double", true),
        ("path", "string", true),
        ("modules", "string", overlaps),
        ("node_id", "long", listing.level == Level::State),
        ("layer_id", "long", listing.has_layers()),
    ] {
        if is_written {
            key(name, "node", name, kind)?;
        }
    }
    for name in (1..=levels).map(level_heading) {
        key(&name, "node", &name, "int")?;
    }
    for (index, attribute) in attributes.iter().enumerate() {
        let kind = match attribute.value_type {
            ValueType::Integer => "long",
            ValueType::Number => "double",
            ValueType::Text => "string",
        };
        key(&format!("attribute_{index}"), "node", &escaped(&attribute.name).replace('"', "&quot;"), kind)?;
    }
    key("weight", "edge", "weight", "double")?;
    key("link_flow", "edge", "flow", "double")
}

/// Writes the attributes of a node. A node in several modules is shown in the top module that has most of its flow.
fn write_node(
    listing: &Listing,
    parts: &[Part],
    numbers: &[Vec<u32>],
    overlaps: bool,
    out: &mut dyn Write,
) -> io::Result<()> {
    let top_of = |part: &Part| numbers[0][part.0 as usize];
    let mut tops: Vec<(u32, f64)> = parts.iter().map(|part| (top_of(part), part.1.flow)).collect();
    let count = merge_repeats(&mut tops, |top| top.0, |sum, top| sum.1 += top.1);
    tops.truncate(count);
    tops.sort_by(|a, b| b.1.total_cmp(&a.1));
    let main = parts.iter().filter(|part| top_of(part) == tops[0].0).min_by(|a, b| b.1.flow.total_cmp(&a.1.flow));
    let &(module, leaf) = main.expect("every node is in a module");
    let mut data = |key: &str, value: &dyn std::fmt::Display| write!(out, "<data key=\"{key}\">{value}</data>");
    let name = escaped(&listing.name(leaf));
    data("name", &name)?;
    data("label", &name)?;
    data("flow", &SixDigits(tops.iter().map(|top| top.1).sum()))?;
    data("path", &joined(listing.map.path(module as usize), ":"))?;
    if overlaps {
        data("modules", &joined(tops.iter().map(|top| top.0), " "))?;
    }
    if listing.level == Level::State {
        data("node_id", &listing.node_id(leaf))?;
    }
    if let Some(layer) = listing.layer_id(leaf) {
        data("layer_id", &layer)?;
    }
    for (numbers, level) in numbers.iter().zip(1..) {
        data(&level_heading(level), &numbers[module as usize])?;
    }
    Ok(())
}

#[derive(Clone, Copy)]
struct Edge {
    target: u32,
    weight: f64,
    flow: f64,
}

/// Writes the edges. An edge between physical nodes is the sum of the links between their states.
fn write_edges(listing: &Listing, ids: &[u64], out: &mut dyn Write) -> io::Result<()> {
    let (flow, network) = (listing.report.flow, listing.network);
    let index_of = |state: usize| if listing.level == Level::State { state } else { network.node_of(state) } as u32;
    let indices: Vec<u32> = (0..network.state_count()).map(index_of).collect();
    let mut edges = Vec::new();
    for (source, states) in ids.iter().zip(Csr::members(&indices, ids.len()).iter()) {
        edges.clear();
        // The relaxed steps of one history are the same for all its states, so they are added only once.
        let mut relaxing: BTreeMap<u32, (f64, f64)> = BTreeMap::new();
        for state in states.iter().map(|&state| state as usize) {
            edges.extend(flow.links().row(state).map(|link| Edge {
                target: indices[link.target as usize],
                weight: link.weight,
                flow: flow.unit_time_flow(state, link) * flow.directions(state, link),
            }));
            if let Some(relaxation) = &network.relaxation {
                let (weight, sent) = relaxing.entry(relaxation.history_of[state]).or_default();
                *weight += relaxation.rate;
                *sent += flow.unit_time_flow(state, Link { target: state as u32, weight: relaxation.rate });
            }
        }
        for (history, (weight, sent)) in relaxing {
            let steps = network.relaxation.iter().flat_map(|relaxation| relaxation.targets.row(history as usize));
            edges.extend(steps.map(|step| Edge {
                target: indices[step.target as usize],
                weight: weight * step.weight,
                flow: sent * step.weight,
            }));
        }
        let count = merge_repeats(
            &mut edges,
            |edge| edge.target,
            |sum, edge| {
                sum.weight += edge.weight;
                sum.flow += edge.flow;
            },
        );
        for edge in &edges[..count] {
            write!(out, "    <edge source=\"{source}\" target=\"{}\">", ids[edge.target as usize])?;
            writeln!(
                out,
                "<data key=\"weight\">{}</data><data key=\"link_flow\">{}</data></edge>",
                exact(edge.weight),
                SixDigits(edge.flow)
            )?;
        }
    }
    Ok(())
}

/// Refuses names and attributes with control characters, most of which XML cannot represent.
pub fn check_names(network: &Network) -> Result<(), String> {
    let is_unwritable = |char| matches!(char, ..' ' | '\u{FFFE}' | '\u{FFFF}') && !"\t\n\r".contains(char);
    let names = (0..network.nodes.ids.len()).filter_map(|node| network.nodes.names.get(node));
    let attributes = &network.attributes;
    let values = (0..attributes.names().count()).flat_map(|index| attributes.values(index).map(|(_, value)| value));
    let mut texts =
        names.chain(attributes.names()).map(|name| ("name", name)).chain(values.map(|value| ("value", value)));
    match texts.find(|(_, text)| text.contains(is_unwritable)) {
        Some((kind, text)) => {
            Err(format!("GraphML cannot hold a character in the {kind} {text:?}; choose another format"))
        }
        None => Ok(()),
    }
}

fn escaped(name: &str) -> String {
    let mut text = String::with_capacity(name.len());
    for char in name.chars() {
        match char {
            '&' => text += "&amp;",
            '<' => text += "&lt;",
            '>' => text += "&gt;",
            '\t' | '\n' | '\r' | '\u{FEFF}' => text += &format!("&#{};", u32::from(char)),
            _ => text.push(char),
        }
    }
    text
}
