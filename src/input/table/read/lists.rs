//! Reads the formats that list each node's neighbours: adjacency lists, Cytoscape's SIF, and LGL.

use crate::input::decode::body::Body;
use crate::input::decode::text::ParseError;
use crate::input::options::ReadOptions;
use crate::input::plausibility::question_names;
use crate::input::reading::Reading;
use crate::input::table::decide::comments::for_each_list;
use crate::input::table::decide::header;
use crate::input::table::decide::sample::Sample;
use crate::input::values::names::LabelledLinks;
use crate::network::RawNetwork;
use crate::syntax::first_word;

/// Reads rows that each hold a node, optionally followed by a colon, and then its neighbours.
pub fn read_adjacency_list(
    body: &mut Body,
    sample: &Sample,
    options: &ReadOptions,
    reading: &mut Reading,
) -> Result<RawNetwork, ParseError> {
    let has_colons = sample.rows.iter().all(|row| row.cell(0).len() > 1 && row.cell(0).ends_with(':'));
    let mut links = LabelledLinks::default();
    for_each_list(body, sample, 1, options, reading, |cells| {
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
    reading.description.push(format!("{}-separated adjacency list", sample.dialect.separator.name()));
    Ok(finish(links, Some(sample), options, reading))
}

/// Reads rows that each hold either a single node, or a node, a kind of relation, and its targets.
pub fn read_sif(
    body: &mut Body,
    sample: &Sample,
    options: &ReadOptions,
    reading: &mut Reading,
) -> Result<RawNetwork, ParseError> {
    let mut links = LabelledLinks::default();
    for_each_list(body, sample, 2, options, reading, |cells| {
        if cells.len() == 2 || cells.iter().any(|cell| cell.is_empty()) {
            return Err("expected a node, a relation and one or more targets".into());
        }
        links.labels.id(&cells[0]);
        for target in cells.iter().skip(2) {
            links.add(&cells[0], target, 1.0);
        }
        Ok(())
    })?;
    reading.description.push("SIF".into());
    Ok(finish(links, Some(sample), options, reading))
}

/// If a line has the form `# node`, returns the node, whose neighbours follow on the next lines.
pub fn lgl_source(line: &str) -> Option<&str> {
    let (mark, name) = first_word(line);
    (mark == "#" && !name.is_empty()).then_some(name)
}

/// Reads blocks that each consist of a line `# node`, and then one line `neighbour [weight]` for each of its links.
pub fn read_lgl(body: &mut Body, options: &ReadOptions, reading: &mut Reading) -> Result<RawNetwork, ParseError> {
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
    reading.description.push("LGL".into());
    Ok(finish(links, None, options, reading))
}

fn finish(links: LabelledLinks, sample: Option<&Sample>, options: &ReadOptions, reading: &mut Reading) -> RawNetwork {
    let raw = links.into_raw_network(options.node_names);
    if let Some(sample) = sample
        && let Some(first) = sample.rows.first()
    {
        header::question_first_row(first, sample, &raw, options, reading);
    }
    question_names(&raw, options, reading);
    raw
}
