//! Reads the formats that list each node's neighbours: adjacency lists, Cytoscape's SIF, and LGL.

use crate::input::decode::body::Body;
use crate::input::decode::text::ParseError;
use crate::input::options::ReadOptions;
use crate::input::reading::Reading;
use crate::input::table::decide::comments::for_each_list;
use crate::input::table::decide::header;
use crate::input::table::decide::sample::Sample;
use crate::input::values::names::LabelledLinks;
use crate::raw::RawNetwork;
use crate::syntax::first_word;

/// Reads rows that each hold a node and then its neighbours. In an adjacency list, a colon may follow the node. In SIF,
/// a kind of relation stands before the neighbours, if there are any.
pub fn read(
    body: &mut Body,
    sample: &Sample,
    is_sif: bool,
    options: &ReadOptions,
    reading: &mut Reading,
) -> Result<RawNetwork, ParseError> {
    let has_colons = !is_sif && sample.rows.iter().all(|row| row.cell(0).len() > 1 && row.cell(0).ends_with(':'));
    let (mut links, first_target) = (LabelledLinks::default(), 1 + usize::from(is_sif));
    for_each_list(body, sample, first_target, options, reading, |cells| {
        if is_sif && cells.len() == 2 {
            return Err("expected a node, a relation and one or more targets".into());
        }
        let source = cells[0].strip_suffix(':').filter(|_| has_colons).unwrap_or(&cells[0]);
        links.labels.id(source);
        for target in cells.iter().skip(first_target) {
            links.add(source, target, 1.0);
        }
        Ok(())
    })?;
    let separator = sample.punctuation.separator.name();
    reading.description.push(if is_sif { "SIF".into() } else { format!("{separator}-separated adjacency list") });
    let raw = links.into_raw_network(options.node_names);
    if let Some(first) = sample.rows.first() {
        header::question_first_row(first, sample, &raw, options, reading);
    }
    Ok(raw)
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
    Ok(links.into_raw_network(options.node_names))
}
