//! Builds a network from rows that are lists of nodes: paths, adjacency lists, and Cytoscape's SIF.

use super::{check_names, is_missing_key, or_as_name};
use crate::input::plan::ListPlan;
use crate::input::sources::Source;
use crate::input::values::{LabelledLinks, NameList, Notation, Value, filled};
use crate::input::{Parsed, Reading, stop};
use crate::links::Row;
use crate::message::message;
use crate::options::{InputFormat, option};
use crate::raw::RawNetwork;
use InputFormat::{Paths, Sif};

/// The names of some lists, and the length and the weight of each.
type Lists = (NameList, Vec<(usize, f64)>);

pub fn read(source: &mut Source, format: InputFormat, reading: &mut Reading) -> Parsed<RawNetwork> {
    reading.ignore(&[option::time_window, option::columns, option::split]);
    let mut options = reading.options.clone();
    if let (Sif, Source::Text(text)) = (format, &mut *source) {
        // SIF has no quotes, and its cells are separated by tabs if the file has any.
        options.separator.get_or_insert(if text.peek(1)?.text.contains('\t') { '\t' } else { ' ' });
        options.quotes.get_or_insert(false);
    }
    let ListPlan { rows, has_colons } = ListPlan::new(source, format, &options)?;
    let parse = |(names, lists): &mut Lists, row: &[Value]| {
        let (mut nodes, mut weight) = (Vec::from_iter(row[..filled(row)].iter().zip(1..)), 1.0);
        if format == Paths && options.weighted_paths {
            weight = nodes.remove(nodes.len() - 1).0.number(Notation::Point, options.weight_rules())?;
        } else if format == Sif && nodes.len() > 1 {
            nodes.get(2).ok_or("expected a node, a relation and one or more targets")?;
            nodes.remove(1);
        }
        nodes.first().ok_or("a node name is missing")?;
        for &(cell, place) in &nodes {
            if is_missing_key(cell, true, &options) {
                return Err(message!("a node name is missing in cell {}{}", place, or_as_name(cell)));
            }
            let name = cell.name()?;
            names.push(name.strip_suffix(':').filter(|_| has_colons && place == 1).unwrap_or(&name));
        }
        lists.push((nodes.len(), weight));
        Ok(())
    };
    let (mut links, mut raw) = (LabelledLinks::default(), RawNetwork::default());
    source.read(&rows, &parse, &mut |(names, lists): Lists| {
        let mut ids = names.iter().map(|name| links.labels.id(name));
        for (len, weight) in lists {
            let mut ids = ids.by_ref().take(len);
            if format == Paths {
                raw.paths.push(ids, weight);
            } else if let Some(source) = ids.next() {
                ids.for_each(|target| links.rows.push(Row { ids: [source, target], weight }));
            }
        }
    })?;
    check_names(&links.labels, &options)?;
    if format == Paths {
        reading.description.push(rows.called("paths of names"));
        links.labels.declare(0, &mut raw.nodes);
        return Ok(RawNetwork { numbered_by_name: true, ..raw });
    } else if links.rows.is_empty() {
        let remedy = message!("give {} if the cells are separated otherwise", option::separator);
        return stop(message!("every row is one node without links; {}", remedy));
    }
    reading.description.push(rows.called(if format == Sif { "SIF" } else { "adjacency list" }));
    Ok(links.into_raw_network(options.node_names))
}
