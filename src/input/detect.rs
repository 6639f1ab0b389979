//! Decides which reader a text goes to. A format is known by its signature, or named by the user or by the file's
//! extension. Any other text is a table.

use std::path::Path;

use super::formats::graphs::{gml, node_link, xml, xml_graph};
use super::formats::headed::{self, headings};
use super::formats::{foreign, json, lgl, matrix_market, metis};
use super::sources::Source;
use super::{Contents, LAYOUT, MEANING, Parsed, Reading, Text, build, content_lines, stop, unpacked_name};
use crate::message::message;
use crate::options::InputFormat::{self, *};
use crate::options::option;
use crate::raw::RawNetwork;

pub fn read(text: &mut Text, name: &str, reading: &mut Reading) -> Parsed<Contents> {
    text.load()?;
    let (start, given) = (text.rest().text, reading.options.input_format);
    let signed = by_signature(start, text.is_whole);
    let format = match (given, signed) {
        (Some(Json), _) if node_link::fits(start, text.is_whole) => NodeLink,
        (_, Some(format @ (Json | NodeLink))) if given != Some(NodeLink) => format,
        (Some(given), Some(signed)) if given != signed && given != NodeLink => return contradiction(),
        (Some(format @ (Json | NodeLink | Graphml | Gexf | Gml)), _) | (None, Some(format)) => format,
        _ => return read_lines(text, name, reading).map(Contents::from),
    };
    reading.ignore(&[&LAYOUT[..], if format == Json { &MEANING } else { &[option::split] }].concat());
    let contents = match format {
        Graphml | Gexf => xml_graph::read(text, format == Gexf, reading).map(Contents::from),
        Gml => gml::read(text, reading).map(Contents::from),
        NodeLink => node_link::read(text, reading).map(Contents::from),
        _ => json::read(text, name, reading),
    };
    text.conclude(contents)
}

pub fn contradiction<T>() -> Parsed<T> {
    stop(message!("the file is of another format than {} says; leave that option out", option::input_format))
}

/// Returns the format if the text that begins with `start` is JSON, GraphML, GEXF or GML.
fn by_signature(start: &str, is_whole: bool) -> Option<InputFormat> {
    // JSON with comments is still sent to the JSON reader, which reports the problem.
    let first_line = content_lines(start).find(|line| !line.starts_with("//") && !line.starts_with("/*"));
    match xml::root(start).as_deref() {
        Some("graphml") => Some(Graphml),
        Some("gexf") => Some(Gexf),
        _ if first_line.is_some_and(is_json) => Some(if node_link::fits(start, is_whole) { NodeLink } else { Json }),
        _ => gml::starts(start).then_some(Gml),
    }
}

fn is_json(first_line: &str) -> bool {
    let Some(rest) = first_line.strip_prefix('{') else { return false };
    let after_key = rest.trim_start().strip_prefix('"').and_then(|rest| rest.split_once('"'));
    rest.is_empty() || after_key.is_some_and(|(_, rest)| rest.trim_start().starts_with(':'))
}

fn read_lines(text: &mut Text, name: &str, reading: &mut Reading) -> Parsed<RawNetwork> {
    let (options, given, (start, is_whole)) = (reading.options, reading.options.input_format, text.start()?);
    let is_table = options.separator.is_some() || options.header.is_some();
    if let Some(what) = foreign::kind(start.text).filter(|_| !is_table && given.is_none()) {
        return Err(start.content().next().unwrap_or(start).fault(format!("this looks like {what}")));
    }
    let has_banner = matrix_market::banner(start.text).is_some();
    let extension = unpacked_name(Path::new(name)).extension().unwrap_or_default().to_string_lossy().to_lowercase();
    let format = match (given, &*extension) {
        (None | Some(Matrix | Vectors), _) if has_banner => Some(MatrixMarket),
        (Some(LinkList), _) if has_banner && matrix_market::has_sizes(start.text, is_whole) => return contradiction(),
        (None, "ngram") => Some(Paths),
        _ if given.is_some() || !options.columns.is_empty() || options.time_window.is_some() => given,
        (_, "adjlist") => Some(AdjacencyList),
        (_, "sif") => Some(Sif),
        (_, "lgl") => Some(Lgl),
        (_, "graph" | "metis") if !is_table => Some(Metis),
        (_, ending) => (ending == "mtx" && matrix_market::has_sizes(start.text, is_whole)).then_some(MatrixMarket),
    };
    let is_counted = matches!(format, Some(Metis | MatrixMarket));
    let is_headed = !is_counted && format != Some(Lgl) && headings::has_any(start, format.is_none());
    if is_headed || is_counted {
        reading.ignore(&[&LAYOUT[..], &MEANING].concat());
    }
    let raw = match format {
        _ if is_headed => return headed::read(text, RawNetwork::default(), reading),
        Some(MatrixMarket) => matrix_market::read(text, reading),
        Some(Metis) => metis::read(text, reading),
        Some(Lgl) => lgl::read(text, reading),
        _ => build::read(&mut Source::Text(text), format, reading),
    };
    let as_links = message!("if the file is a list of links, give {}", option::input_format.with("link-list"));
    let raw = raw.map_err(|fault| fault.with_notes((is_counted && given.is_none()).then_some(as_links)))?;
    match format {
        // The table has ended at a heading. A Pajek file may have more than a block of links before its first one.
        _ if !text.rest().text.is_empty() => headed::read(text, raw, reading),
        Some(Sparse) => stop(message!("{} needs a *States section", option::input_format.with("sparse"))),
        _ => Ok(raw),
    }
}
