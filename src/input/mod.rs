//! From bytes to a [`Draft`]: decodes a file once, detects its format, and hands it to that format's reader.

mod assignments;
mod bytes;
mod headed;
mod json;
mod names;
mod numbers;
mod numeric;
mod tables;
mod text;

use std::path::Path;

use encoding_rs::Encoding;

pub use assignments::{Assignments, StartOptions, Subject};
pub use bytes::{Blocks, encoding_named, read_text};
pub use numbers::WeightRules;
use text::Text;

use crate::error::Result;
use crate::network::{Draft, Remarks};
use text::Fault;

/// A format of network files. `docs/formats.md` shows each.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Format {
    /// `*Vertices`, and sections of links.
    Pajek,
    /// A table of links, between ids or names.
    LinkList,
    /// `*Intra`, `*Inter` or `*Multilayer`.
    Multilayer,
    /// `*3grams`.
    Memory,
    /// `*States`, with links that are directed by default.
    Sparse,
    /// `*Bipartite`.
    Bipartite,
    /// `*Paths`, or a path of names on each line.
    Paths,
    /// Infomap's JSON network.
    Json,
}

#[derive(Clone, Debug, Default)]
pub struct ReadOptions {
    /// Absent where the content decides.
    pub format: Option<Format>,
    pub encoding: Option<&'static Encoding>,
    /// A table's source, target, weight and layer columns, by header name or by number from 1.
    pub columns: Vec<String>,
    /// Takes a table's nodes as names, even where they look like ids.
    pub node_names: bool,
    pub weighted_paths: bool,
    pub weights: WeightRules,
}

/// A network file's content.
#[derive(Clone, Debug, Default)]
pub struct Contents {
    pub draft: Draft,
    /// A JSON network can carry its own starting map and metadata.
    pub start: Option<Assignments>,
    pub metadata: Option<Assignments>,
}

pub fn read_network(blocks: &mut Blocks, options: &ReadOptions, remarks: &mut Remarks) -> Result<Contents> {
    let mut own = Remarks::default();
    let first = blocks.next_block()?;
    let text = blocks.whole(first)?;
    let mut contents = detect_and_read(&text, options, &mut own).map_err(|fault| text.error(fault))?;
    contents.draft.source = text.name.clone();
    contents.draft.directed_by_default |= options.format == Some(Format::Sparse) || contents.draft.has_paths();
    blocks.remark(&mut own);
    remarks.reading.push(own.reading.join(", "));
    remarks.warnings.extend(own.warnings.iter().map(|warning| format!("{}: {warning}", text.name)));
    Ok(contents)
}

fn detect_and_read(text: &Text, options: &ReadOptions, remarks: &mut Remarks) -> Result<Contents, Fault> {
    let body = &text.body[..];
    let Some(first) = text::content_lines(body).next() else {
        return Err(Fault::whole("no nodes or links found"));
    };
    let is_json = first == "{" || first.strip_prefix('{').is_some_and(|rest| rest.trim_start().starts_with('"'));
    if options.format == Some(Format::Json) || is_json {
        remarks.reading.push("JSON".into());
        return json::read(text, options);
    }
    if let Some(format) = foreign_format(first) {
        return Err(Fault::at(first, format!("this looks like {format}; export it as Pajek or as an edge list")));
    }
    let is_ngram = Path::new(text.name.trim_end_matches(".gz"))
        .extension()
        .is_some_and(|extension| extension.eq_ignore_ascii_case("ngram"));
    let draft = if let Some(sections) = headed::headings::split(body) {
        headed::read(&sections, options, remarks)?
    } else if options.format == Some(Format::Paths) || options.format.is_none() && is_ngram {
        tables::paths::read_named(body, options, remarks)?
    } else if options.format == Some(Format::Sparse) {
        return Err(Fault::whole("--input-format sparse needs a *States section"));
    } else {
        tables::read(body, options, remarks)?
    };
    Ok(Contents { draft, ..Contents::default() })
}

/// Formats that would otherwise pass for a table of names.
fn foreign_format(first_line: &str) -> Option<&'static str> {
    let starts = |prefixes: &[&str]| prefixes.iter().any(|prefix| first_line.starts_with(prefix));
    if starts(&["<?xml", "<graphml", "<gexf", "<!DOCTYPE", "<html"]) {
        Some("XML or HTML")
    } else if first_line == "graph" || starts(&["graph [", "Creator \""]) {
        Some("GML")
    } else if starts(&["graph ", "digraph ", "strict "]) && first_line.contains('{') {
        Some("Graphviz DOT")
    } else {
        None
    }
}
