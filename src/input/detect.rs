//! Decides which reader a text goes to. Formats with a signature come first, and the rest are tables.

use std::path::Path;

use super::graphs::{gexf, gml, graphml, xml};
use super::headed::headings::{self, Kind, Section};
use super::text::{Fault, Text, content_lines, number, words};
use super::{Blocks, Contents, Format, ReadOptions, foreign, headed, json, matrix_market, tables};
use crate::error::Result;
use crate::network::Remarks;

enum Reader<'a> {
    Json,
    Graphml,
    Gexf,
    Gml,
    MatrixMarket,
    Headed(Vec<Section<'a>>),
    Table,
}

pub fn read(blocks: &mut Blocks, options: &ReadOptions, remarks: &mut Remarks) -> Result<Contents> {
    let first = blocks.next_block()?;
    let extension = extension(&first.name);
    // Most of a matrix's text may be zeros, or below a threshold.
    if !blocks.at_end()
        && let Ok(Reader::Table) = reader(&first.body, &extension, options)
        && let Some((mut matrix, start)) = tables::start_matrix(&first.body, &extension, options, remarks)
    {
        matrix.add(start).map_err(|fault| first.error(fault))?;
        while !blocks.at_end() {
            let block = blocks.next_block()?;
            matrix.add(&block.body).map_err(|fault| block.error(fault))?;
        }
        let draft = matrix.finish(remarks).map_err(|fault| first.error(fault))?;
        return Ok(Contents { draft, ..Contents::default() });
    }
    let text = blocks.whole(first)?;
    read_whole(&text, &extension, options, remarks).map_err(|fault| text.error(fault))
}

fn read_whole(text: &Text, extension: &str, options: &ReadOptions, remarks: &mut Remarks) -> Result<Contents, Fault> {
    let body = &text.body[..];
    let reader = reader(body, extension, options)?;
    if !matches!(reader, Reader::Table) {
        let has_attributes = matches!(reader, Reader::Graphml | Reader::Gexf | Reader::Gml);
        warn_of_table_options(options, has_attributes, remarks);
    }
    let draft = match reader {
        Reader::Json => {
            remarks.reading.push("JSON".into());
            return json::read(text, options);
        }
        Reader::Graphml => graphml::read(body, options, remarks)?,
        Reader::Gexf => gexf::read(body, options, remarks)?,
        Reader::Gml => gml::read(body, options, remarks)?,
        Reader::MatrixMarket => matrix_market::read(body, options, remarks)?,
        Reader::Headed(sections) => headed::read(&sections, options, remarks)?,
        Reader::Table => tables::read(body, extension, options, remarks)?,
    };
    Ok(Contents { draft, ..Contents::default() })
}

fn reader<'a>(body: &'a str, extension: &str, options: &ReadOptions) -> Result<Reader<'a>, Fault> {
    let first = content_lines(body).next().unwrap_or_default();
    if options.format == Some(Format::Json) || is_json(first) {
        return Ok(Reader::Json);
    }
    let by_signature = match xml::root(body).as_deref() {
        Some("graphml") => Some(Format::Graphml),
        Some("gexf") => Some(Format::Gexf),
        _ => gml::starts(body).then_some(Format::Gml),
    };
    if by_signature.is_some() && options.format.is_some() && by_signature != options.format {
        return Err(Fault::at(first, "the file is of another format than --input-format says; leave that out"));
    }
    match options.format.or(by_signature) {
        Some(Format::Graphml) => return Ok(Reader::Graphml),
        Some(Format::Gexf) => return Ok(Reader::Gexf),
        Some(Format::Gml) => return Ok(Reader::Gml),
        _ => {}
    }
    let is_table = options.separator.is_some() || options.header.is_some();
    if !is_table && let Some(what) = foreign::kind(body, options.format == Some(Format::LinkList)) {
        return Err(Fault::at(first, format!("this looks like {what}")));
    }
    let is_unmarked_market = options.format.is_none() && extension == "mtx" && matrix_market::has_sizes(body);
    if options.format == Some(Format::MatrixMarket) || matrix_market::banner(body).is_some() || is_unmarked_market {
        return Ok(Reader::MatrixMarket);
    }
    match sections(body, extension, options) {
        Some(sections) => Ok(Reader::Headed(sections)),
        None if options.format == Some(Format::Sparse) => {
            Err(Fault::whole("--input-format sparse needs a *States section"))
        }
        None => Ok(Reader::Table),
    }
}

/// In lower case, and without any `.gz` after it.
fn extension(name: &str) -> String {
    let name = name.to_lowercase();
    Path::new(name.trim_end_matches(".gz")).extension().unwrap_or_default().to_string_lossy().into()
}

fn is_json(first_line: &str) -> bool {
    let Some(rest) = first_line.strip_prefix('{') else { return false };
    let after_key = rest.trim_start().strip_prefix('"').and_then(|rest| rest.split_once('"'));
    rest.is_empty() || after_key.is_some_and(|(_, rest)| rest.trim_start().starts_with(':'))
}

/// The sections of a text with headings. A line that starts with `*` may also be a row with a name that does.
fn sections<'a>(body: &'a str, extension: &str, options: &ReadOptions) -> Option<Vec<Section<'a>>> {
    let sections = headings::split(body)?;
    let starts_with_id = |section: &Section| {
        let first_word = content_lines(section.body).next().and_then(|line| words(line).next());
        first_word.is_some_and(|word| number(word.trim_end_matches(':')).is_some())
    };
    let has_ids = sections.iter().any(starts_with_id);
    let are_lists = tables::are_lists(extension, options);
    let are_rows = if sections[1..].iter().all(|section| section.kind == Kind::Unknown) {
        !has_ids
            || are_lists
            || options.node_names
            || options.format == Some(Format::LinkList)
            || tables::explain_stars(body, extension, options)
    } else {
        let has_rows = sections.iter().any(|section| content_lines(section.body).next().is_some());
        let is_table = || are_lists || tables::explain_stars(body, extension, options);
        (!has_ids || options.separator.is_some()) && has_rows && is_table()
    };
    (!are_rows).then_some(sections)
}

fn warn_of_table_options(options: &ReadOptions, has_attributes: bool, remarks: &mut Remarks) {
    for (flag, is_given) in [
        ("--separator", options.separator.is_some()),
        ("--header", options.header.is_some()),
        ("--comment", options.comment.is_some()),
        ("--quotes", options.quotes.is_some()),
        ("--columns", !options.columns.is_empty() && !has_attributes),
        ("--time-window", options.time_window.is_some()),
        ("--node-names", options.node_names && !has_attributes),
    ] {
        if is_given {
            remarks.warnings.push(format!("{flag} has no effect on a file of this format"));
        }
    }
}
