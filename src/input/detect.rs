//! Decides which reader a text goes to. Formats with a signature are tried first, and anything else is read as a table.

use std::path::Path;

use super::contents::Contents;
use super::decode::blocks::Blocks;
use super::decode::body::Body;
use super::decode::stream::Stream;
use super::decode::text::{ParseError, content_lines};
use super::decode::unpacking::PACKED_ENDINGS;
use super::formats::graphs::{gexf, gml, graphml, node_link, xml};
use super::formats::headed::headings::{self, Kind, Section};
use super::formats::headed::{self};
use super::formats::{foreign, json, matrix_market, metis};
use super::options::{ReadOptions, ignored_flags};
use super::reading::{Excerpt, Reading};
use super::table;
use super::table::decide::sample;
use crate::message::message;
use crate::options::{InputFormat, option};
use crate::raw::RawNetwork;
use crate::syntax::{is_comment, number, words};

pub fn read(blocks: &mut Blocks, options: &ReadOptions, reading: &mut Reading) -> Result<Contents, ParseError> {
    let first = blocks.next_block()?;
    let format = nested_format(&first.body, blocks.at_end(), options);
    if let Some(format) = format.map_err(|fault| first.locate_error(fault))? {
        let mut stream = Stream::new(first, blocks);
        let outcome = read_nested(&mut stream, format, options, reading);
        return stream.conclude(outcome);
    }
    let first = blocks.first_lines(first, options.comment.as_deref())?;
    reading.excerpt = Some(first_rows(&first.body, blocks.at_end()));
    let raw = read_lines(&mut Body::new(&first, blocks), options, reading);
    Ok(Contents { raw: raw.map_err(|fault| first.locate_error(fault))?, ..Contents::default() })
}

/// Returns the format if the text that begins with `start` is JSON, GraphML, GEXF or GML.
fn nested_format(start: &str, is_whole: bool, options: &ReadOptions) -> Result<Option<InputFormat>, ParseError> {
    let first = content_lines(start).next().unwrap_or_default();
    // JSON with comments is still sent to the JSON reader, which reports the problem. Read as a table, it would be
    // misread.
    let past_comments = content_lines(start).find(|line| !line.starts_with("//") && !line.starts_with("/*"));
    if options.format == Some(InputFormat::NodeLink) {
        return Ok(options.format);
    }
    if options.format == Some(InputFormat::Json) || past_comments.is_some_and(is_json) {
        return Ok(Some(if node_link::fits(start, is_whole) { InputFormat::NodeLink } else { InputFormat::Json }));
    }
    let by_signature = match xml::root(start).as_deref() {
        Some("graphml") => Some(InputFormat::Graphml),
        Some("gexf") => Some(InputFormat::Gexf),
        _ => gml::starts(start).then_some(InputFormat::Gml),
    };
    if by_signature.is_some() && options.format.is_some() && by_signature != options.format {
        return Err(ParseError::at(
            first,
            message!("the file is of another format than {} says; leave that option out", option::input_format),
        ));
    }
    Ok(options
        .format
        .or(by_signature)
        .filter(|format| matches!(format, InputFormat::Graphml | InputFormat::Gexf | InputFormat::Gml)))
}

fn read_nested(
    stream: &mut Stream,
    format: InputFormat,
    options: &ReadOptions,
    reading: &mut Reading,
) -> Result<Contents, ParseError> {
    warn_of_table_options(options, format != InputFormat::Json, reading);
    let raw = match format {
        InputFormat::Graphml => graphml::read(stream, options, reading)?,
        InputFormat::Gexf => gexf::read(stream, options, reading)?,
        InputFormat::Gml => gml::read(stream, options, reading)?,
        InputFormat::NodeLink => node_link::read(stream, options, reading)?,
        _ => {
            reading.description.push("JSON".into());
            return json::read(stream, options);
        }
    };
    Ok(Contents { raw, ..Contents::default() })
}

fn read_lines(body: &mut Body, options: &ReadOptions, reading: &mut Reading) -> Result<RawNetwork, ParseError> {
    let (start, extension) = (body.start(), extension(&body.first.name));
    let is_table = options.separator.is_some() || options.header.is_some();
    if !is_table && let Some(what) = foreign::kind(start) {
        if options.format.is_none() {
            return Err(ParseError::at(
                content_lines(start).next().unwrap_or_default(),
                format!("this looks like {what}"),
            ));
        }
        reading.assume(format!("the file has the format that was named for it, although it looks like {what}"), None);
    }
    if options.format == Some(InputFormat::Vectors) {
        if matrix_market::banner(start).is_some() {
            return Err(ParseError::whole(
                "vectors are not read from Matrix Market or a sparse matrix; save them as a dense array or a table",
            ));
        }
        return table::read(body, &extension, options, reading);
    }
    let may_be_metis = options.format.is_none() && !is_table && options.columns.is_empty();
    if options.format == Some(InputFormat::Metis) || may_be_metis && metis::fits(body) {
        if may_be_metis && !["graph", "metis"].contains(&extension.as_str()) {
            reading.offer("read each row as a link", option::input_format.set_to("link-list"));
            reading.assume("the file is in the format of METIS", option::input_format.set_to("metis"));
        }
        warn_of_table_options(options, false, reading);
        return metis::read(body, options, reading);
    }
    let is_market = match options.format {
        None => matrix_market::banner(start).is_some() || extension == "mtx" && matrix_market::has_sizes(body),
        Some(InputFormat::Matrix) => matrix_market::banner(start).is_some(),
        Some(format) => format == InputFormat::MatrixMarket,
    };
    if is_market {
        warn_of_table_options(options, false, reading);
        return matrix_market::read(body, options, reading);
    }
    if matrix_market::banner(start).is_some() && matrix_market::has_sizes(body) && options.header.is_none() {
        reading.offer("follow the banner", option::input_format.set_to("matrix-market"));
        reading.assume("the first row is a link, and not the sizes of a matrix", option::header.set_to("no"));
    }
    if has_headings(start, &extension, options) {
        warn_of_table_options(options, false, reading);
        return headed::read(body, RawNetwork::default(), options, reading);
    }
    let raw = table::read(body, &extension, options, reading);
    if raw.is_ok() && !body.is_whole() {
        // The table reader stopped at a heading. A Pajek file may have more than a block of links before its first
        // heading.
        return headed::read(body, raw?, options, reading);
    }
    if options.format == Some(InputFormat::Sparse) {
        return Err(ParseError::whole(message!("{} needs a *States section", option::input_format.with("sparse"))));
    }
    raw
}

/// As many whole lines of a text as a table's layout is judged by.
fn first_rows(text: &str, is_whole_file: bool) -> Excerpt {
    let (mut len, mut rows) = (0, 0);
    for line in text.split_inclusive('\n') {
        if rows >= sample::ROWS || rows >= sample::MIN_ROWS && len >= sample::BYTES {
            break;
        }
        len += line.len();
        rows += usize::from(!is_comment(line));
    }
    Excerpt { text: text[..len].into(), is_whole_file: is_whole_file && len == text.len() }
}

/// The extension of a file name in lower case, ignoring an ending such as `.gz` after it.
pub fn extension(name: &str) -> String {
    let name = name.to_lowercase();
    let unpacked =
        name.rsplit_once('.').filter(|(_, ending)| PACKED_ENDINGS.contains(ending)).map_or(&*name, |(stem, _)| stem);
    Path::new(unpacked).extension().unwrap_or_default().to_string_lossy().into()
}

fn is_json(first_line: &str) -> bool {
    let Some(rest) = first_line.strip_prefix('{') else { return false };
    let after_key = rest.trim_start().strip_prefix('"').and_then(|rest| rest.split_once('"'));
    rest.is_empty() || after_key.is_some_and(|(_, rest)| rest.trim_start().starts_with(':'))
}

/// Whether a text has sections with `*Headings`. A line that starts with `*` may also be a row whose first name starts
/// with a star.
fn has_headings(body: &str, extension: &str, options: &ReadOptions) -> bool {
    let sections = headings::split(body);
    let starts_with_heading =
        sections.get(1).is_some_and(|first| first.name != "*") && content_lines(sections[0].body).next().is_none();
    if !starts_with_heading && !headings::has_known(body) {
        return false;
    }
    let starts_with_id = |section: &Section| {
        let first_word = content_lines(section.body).next().and_then(|line| words(line).next());
        first_word.is_some_and(|word| number(word.trim_end_matches(':')).is_some())
    };
    let has_ids = sections.iter().any(starts_with_id);
    let are_lists = table::are_lists(extension, options);
    let are_rows = if sections[1..].iter().all(|section| section.kind == Kind::Unknown) {
        !has_ids
            || are_lists
            || options.node_names
            || options.format == Some(InputFormat::LinkList)
            || table::explain_stars(body, extension, options)
    } else {
        let has_rows = sections.iter().any(|section| content_lines(section.body).next().is_some());
        let is_table = || are_lists || table::explain_stars(body, extension, options);
        (!has_ids || options.separator.is_some()) && has_rows && is_table()
    };
    !are_rows
}

fn warn_of_table_options(options: &ReadOptions, has_attributes: bool, reading: &mut Reading) {
    reading.warnings.extend(ignored_flags(&[
        (option::separator, options.separator.is_some()),
        (option::header, options.header.is_some()),
        (option::comment, options.comment.is_some()),
        (option::quotes, options.quotes.is_some()),
        (option::columns, !options.columns.is_empty() && !has_attributes),
        (option::time_window, options.time_window.is_some()),
        (option::node_names, options.node_names && !has_attributes),
    ]));
}
