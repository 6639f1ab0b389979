//! Builds a network from a table of links, which may have layers or times.

use super::{Records, separate, totals};
use crate::input::plan::{Domain, Konect, RecordLayout, Table};
use crate::input::sources::Source;
use crate::input::values::windows;
use crate::input::{Parsed, Reading, stop};
use crate::links::{Row, rows_of};
use crate::message::message;
use crate::options::{FlowModel, option};
use crate::raw::{RawNetwork, Sides};

pub fn read(source: &mut Source, table: &Table, layout: &RecordLayout, reading: &mut Reading) -> Parsed<RawNetwork> {
    let (mut records, mut raw) = Records::read(source, table, layout)?;
    if layout.count(Domain::Node) == 2 && !table.options.node_names {
        totals::check_links(&records.chunks, &records.names[Domain::Node as usize])?;
    }
    if layout.times.is_some() {
        let (times, spelling) = records.take_times(layout)?;
        records.further = windows(&times, spelling, &mut raw, reading)?;
    }
    raw.links = records.chunks;
    // If the headings of Pajek follow, they decide which nodes are features.
    let goes_on = matches!(source, Source::Text(text) if !text.rest().text.is_empty());
    if (layout.count(Domain::Feature) > 0 || table.konect == Some(Konect::Bipartite)) && raw.has_links() && !goes_on {
        separate(&mut raw, &records.names[Domain::Feature as usize], table, layout, reading)?;
        // Lists such as `n1 f1` are a format of the C++ Infomap, and keep its flow.
        let are_features = layout.is_prefixed && records.further.is_empty();
        raw.first_feature = raw.sides.as_ref().filter(|_| are_features).and_then(Sides::start);
    }
    let layers = layout.count(Domain::Layer) + usize::from(layout.times.is_some());
    let are_mixed = records.are_directed.contains(&true) && records.are_directed.contains(&false);
    if layers > 0 && are_mixed && table.options.requested_flow_model() != Some(FlowModel::Undirected) {
        let undirected = option::flow_model.with("undirected");
        let remedy = message!("write each undirected link as two directed ones, or give {}", undirected);
        return stop(message!("links in layers must be all directed or all undirected; {}", remedy));
    }
    let layered = if records.further.is_empty() { Vec::new() } else { std::mem::take(&mut raw.links) };
    for (Row { ids: [a, b], weight }, further) in rows_of(&layered).zip(records.further.chunks(layers.max(1))) {
        match *further {
            [from, to] => raw.multilayer.push(Row { ids: [from, a, to, b], weight }),
            [layer] if layers == 1 => raw.intra.push(Row { ids: [layer, a, b], weight }),
            _ => raw.paths.push([a, b, further[0]], weight),
        }
    }
    raw.trigrams = layout.count(Domain::Node) == 3;
    raw.declare_directions(&records.are_directed);
    raw.directed_by_default |= table.konect == Some(Konect::Directed);
    Ok(raw)
}
