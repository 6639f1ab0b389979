//! Writes the network itself, as it was clustered. Weights keep all their digits, so that the file reads back as the
//! same network.

use std::borrow::Cow;
use std::io::{self, Write};

use super::csv::text_cell;
use crate::links::Link;
use crate::network::{Identities, Network};
use crate::output::listing::write_origin;
use crate::output::number::SixDigits;
use crate::output::{Lumping, Report};
use crate::syntax::{DIRECTED_LAYERS, quoted};

/// The shortest text that reads back as the same number.
pub fn exact(weight: f64) -> String {
    if weight == 0.0 || (1e-5..1e16).contains(&weight) { weight.to_string() } else { format!("{weight:e}") }
}

pub fn write_links(
    network: &Network,
    out: &mut dyn Write,
    links: impl Fn(usize) -> Vec<Link>,
    value: impl Fn(usize, Link) -> String,
) -> io::Result<()> {
    let ids = &network.state_identities().ids;
    for source in 0..ids.len() {
        links(source).iter().try_for_each(|&link| {
            writeln!(out, "{} {} {}", ids[source], ids[link.target as usize], value(source, link))
        })?;
    }
    Ok(())
}

/// Writes the `*Vertices` section, with states as if they were nodes, and then the heading of the links.
fn write_vertices(
    report: &Report,
    out: &mut dyn Write,
    column: &str,
    value: impl Fn(usize) -> String,
) -> io::Result<()> {
    let network = &*report.flow.network;
    write_origin(report.run, out)?;
    if network.states.is_some() {
        writeln!(out, "# State network as physical network")?;
    }
    writeln!(out, "*Vertices\n#id name {column}")?;
    write_vertex_rows(report, out, column, value)?;
    writeln!(out, "#source target {column}")
}

/// Does the same as [`write_vertices`], without the first heading and the comments.
pub fn write_vertex_rows(
    report: &Report,
    out: &mut dyn Write,
    column: &str,
    value: impl Fn(usize) -> String,
) -> io::Result<()> {
    let network = &*report.flow.network;
    let states = network.state_identities();
    for (state, id) in states.ids.iter().enumerate() {
        writeln!(out, "{id} {} {}", quoted(&states.label(state)), value(state))?;
    }
    match network.first_feature.filter(|_| column == "weight") {
        Some(first) => writeln!(out, "*Bipartite {first}"),
        None => writeln!(out, "{}", if report.flow.is_directed() { "*Arcs" } else { "*Edges" }),
    }
}

pub fn write_pajek(report: &Report, out: &mut dyn Write) -> io::Result<()> {
    let network = &*report.flow.network;
    write_vertices(report, out, "weight", |state| exact(network.state_weight(state)))?;
    write_links(network, out, |state| network.out_links(state), |_, link| exact(link.weight))
}

pub fn write_flow(report: &Report, out: &mut dyn Write) -> io::Result<()> {
    let flow = report.flow;
    write_vertices(report, out, "flow", |state| SixDigits(flow.state_flow[state]).to_string())?;
    let link_flow =
        |source, link| SixDigits(flow.unit_time_flow(source, link) * flow.directions(source, link)).to_string();
    write_links(&flow.network, out, |state| flow.out_links(state), link_flow)
}

/// Writes the flow of each physical node, in the order of their ids.
pub fn write_ranks(report: &Report, out: &mut dyn Write) -> io::Result<()> {
    let network = &*report.flow.network;
    let mut flows = vec![0.0; network.nodes.ids.len()];
    for (state, flow) in report.flow.state_flow.iter().enumerate() {
        flows[network.node_of(state)] += flow;
    }
    writeln!(out, "# node-flow")?;
    flows.into_iter().try_for_each(|flow| writeln!(out, "{}", SixDigits(flow)))
}

fn write_named_nodes(nodes: &Identities, out: &mut dyn Write) -> io::Result<()> {
    let mut named = (0..nodes.ids.len()).filter_map(|node| Some((nodes.ids[node], nodes.names.get(node)?))).peekable();
    if named.peek().is_some() {
        writeln!(out, "*Vertices")?;
    }
    named.try_for_each(|(id, name)| writeln!(out, "{id} {}", quoted(name)))
}

pub fn write_states(report: &Report, out: &mut dyn Write) -> io::Result<()> {
    let network = &*report.flow.network;
    write_origin(report.run, out)?;
    write_named_nodes(&network.nodes, out)?;
    let states = network.state_identities();
    let weighted = network.has_layers() || (0..states.ids.len()).any(|state| network.state_weight(state) != 1.0);
    writeln!(
        out,
        "*States\n# stateId physicalId{}{}",
        if weighted { " name weight" } else { "" },
        if network.has_layers() { " layerId" } else { "" }
    )?;
    for (state, id) in states.ids.iter().enumerate() {
        write!(out, "{id} {}", network.nodes.ids[network.node_of(state)])?;
        let name = states.names.get(state).filter(|_| network.states.is_some());
        if weighted {
            write!(out, " {} {}", quoted(name.unwrap_or_default()), exact(network.state_weight(state)))?;
        } else if let Some(name) = name {
            write!(out, " {}", quoted(name))?;
        }
        network.layer_of(state).map_or(Ok(()), |layer| write!(out, " {layer}"))?;
        writeln!(out)?;
    }
    writeln!(out, "*Links")?;
    write_links(network, out, |state| network.out_links(state), |_, link| exact(link.weight))
}

pub fn write_multilayer(report: &Report, out: &mut dyn Write) -> io::Result<()> {
    let network = &*report.flow.network;
    write_origin(report.run, out)?;
    write_named_nodes(&network.nodes, out)?;
    let columns = if report.flow.is_directed() { DIRECTED_LAYERS } else { "# layer node layer node weight" };
    writeln!(out, "*Multilayer\n{columns}")?;
    let index = |state: usize| {
        format!("{} {}", network.layer_of(state).unwrap_or(0), network.nodes.ids[network.node_of(state)])
    };
    for source in 0..network.state_count() {
        network.out_links(source).iter().try_for_each(|link| {
            writeln!(out, "{} {} {}", index(source), index(link.target as usize), exact(link.weight))
        })?;
    }
    Ok(())
}

/// Writes each original state together with the state id of its lump.
pub fn write_lumps(Lumping { original, lumps }: &Lumping, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "state_id\tlump_id\tnode_id\t{}name", if original.has_layers() { "layer_id\t" } else { "" })?;
    let states = original.state_identities();
    for (state, id) in states.ids.iter().enumerate() {
        let node = original.node_of(state);
        write!(out, "{id}\t{}\t{}\t", lumps.lump_of[state] + 1, original.nodes.ids[node])?;
        original.layer_of(state).map_or(Ok(()), |layer| write!(out, "{layer}\t"))?;
        let name = states.names.get(state).map_or_else(|| original.nodes.label(node), Cow::from);
        writeln!(out, "{}", text_cell(&name))?;
    }
    Ok(())
}
