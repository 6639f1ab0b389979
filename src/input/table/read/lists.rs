//! Reads the formats that list each node's neighbours: adjacency lists, Cytoscape's SIF, and LGL.

use crate::input::decode::body::Body;
use crate::input::decode::text::ParseError;
use crate::input::options::ReadOptions;
use crate::input::table::decide::ambiguities::Ambiguities;
use crate::input::table::decide::comments::for_each_list;
use crate::input::table::decide::sample::Sample;
use crate::input::values::names::LabelledLinks;
use crate::network::{Diagnostics, RawNetwork};
use crate::options::option;
use crate::syntax::first_word;

/// Reads rows that each hold a node, optionally followed by a colon, and then its neighbours.
pub fn read_adjacency_list(
    body: &mut Body,
    sample: &Sample,
    options: &ReadOptions,
    ambiguities: &mut Ambiguities,
    diagnostics: &mut Diagnostics,
) -> Result<RawNetwork, ParseError> {
    let has_colons = sample.rows.iter().all(|row| row.cell(0).len() > 1 && row.cell(0).ends_with(':'));
    let mut links = LabelledLinks::default();
    for_each_list(body, sample, 1, options, ambiguities, |cells| {
        let source = cells[0].strip_suffix(':').filter(|_| has_colons).unwrap_or(&cells[0]);
        if cells.iter().any(|cell| cell.is_empty()) {
            return Err("a node name is missing".into());
        }
        links.labels.id(source);
        for target in &cells[1..] {
            links.add(source, target, 1.0);
        }
        Ok(())
    })?;
    diagnostics.reading.push(format!("{}-separated adjacency list", sample.dialect.separator.name()));
    Ok(links.into_raw_network(options.node_names))
}

/// Reads rows that each hold either a single node, or a node, a kind of relation, and its targets.
pub fn read_sif(
    body: &mut Body,
    sample: &Sample,
    options: &ReadOptions,
    ambiguities: &mut Ambiguities,
    diagnostics: &mut Diagnostics,
) -> Result<RawNetwork, ParseError> {
    let mut links = LabelledLinks::default();
    for_each_list(body, sample, 2, options, ambiguities, |cells| {
        if cells.len() == 2 || cells.iter().any(|cell| cell.is_empty()) {
            return Err(format!(
                "expected a node, a relation and targets; if rows are `source target`, give {}",
                option::input_format.with("link-list")
            ));
        }
        links.labels.id(&cells[0]);
        for target in cells.iter().skip(2) {
            links.add(&cells[0], target, 1.0);
        }
        Ok(())
    })?;
    diagnostics.reading.push("SIF".into());
    Ok(links.into_raw_network(options.node_names))
}

/// If a line has the form `# node`, returns the node, whose neighbours follow on the next lines.
pub fn lgl_source(line: &str) -> Option<&str> {
    let (mark, name) = first_word(line);
    (mark == "#" && !name.is_empty()).then_some(name)
}

/// Reads blocks that each consist of a line `# node`, and then one line `neighbour [weight]` for each of its links.
pub fn read_lgl(
    body: &mut Body,
    options: &ReadOptions,
    diagnostics: &mut Diagnostics,
) -> Result<RawNetwork, ParseError> {
    let (mut links, mut source) = (LabelledLinks::default(), None);
    let mut read_line = |line: &str| {
        if let Some(name) = lgl_source(line) {
            links.labels.id(name);
            source = Some(name.to_owned());
            return Ok(());
        }
        let source = source.as_ref().ok_or("expected `# node` before its neighbours")?;
        let (target, weight) = first_word(line);
        links.add(source, target, if weight.is_empty() { 1.0 } else { options.weights.parse(weight)? });
        Ok(())
    };
    body.read_each_line(&mut read_line)?;
    diagnostics.reading.push("LGL".into());
    Ok(links.into_raw_network(options.node_names))
}
