//! Reads the rows of a text with separators.
//!
//! This applies the one rule for comments. A line that starts with `#` or `%` is a comment, unless it could be a row.
//! Such a line is a row if names that start in this way also stand later in rows. Otherwise the user must say which it
//! is.

use rayon::prelude::*;

use super::{Builder, Merge, Part, Rows, UNCLOSED};
use crate::input::values::Value;
use crate::input::{Lines, ParseError, Parsed, Text, either, line_count};
use crate::limits;
use crate::message::message;
use crate::options::option;

#[derive(Default)]
struct Chunk<P> {
    part: P,
    /// The number of bytes at the end whose quote may close in the lines that follow.
    left: usize,
    /// The error for the first row that could also be a comment.
    marked_row: Option<ParseError>,
    has_marked_names: bool,
}

pub fn read<P: Part>(text: &mut Text, rows: &Rows, builder: &dyn Builder<P>, merge: &mut Merge<P>) -> Parsed<()> {
    let (mut marked_row, mut has_marked_names) = (None, rows.accepts_marked_rows);
    text.skip_to(rows.first_line);
    text.read_pieces(rows.end, |lines, is_last| {
        let read = |lines, is_last| read_chunk(lines, is_last, rows, builder);
        // A chunk may start inside a quoted cell, but then the one before it is not whole. The lines are read again in
        // order in that case, and also after an error, so that the first error is the one that is reported.
        let chunks = lines.chunks().into_par_iter().with_max_len(1).map(|chunk| read(chunk, true).ok());
        let (chunks, mut left) = (chunks.collect::<Option<Vec<_>>>(), 0);
        for chunk in chunks.map_or_else(|| read(lines, is_last).map(|all| vec![all]), Ok)? {
            (marked_row, left) = (marked_row.take().or(chunk.marked_row), chunk.left);
            has_marked_names |= chunk.has_marked_names;
            merge(chunk.part);
        }
        Ok(left)
    })?;
    marked_row.filter(|_| !has_marked_names).map_or(Ok(()), Err)
}

fn read_chunk<P: Part>(lines: Lines, is_last: bool, rows: &Rows, builder: &dyn Builder<P>) -> Parsed<Chunk<P>> {
    let punctuation = rows.punctuation.as_ref().expect("the plan for a text has a punctuation");
    let may_be_marked = punctuation.marks.is_none() && punctuation.holds_words.first() != Some(&false);
    let is_marked_name = |cell: &Value| matches!(cell, Value::Text(name) if punctuation.is_marked(name));
    let mut chunk = Chunk { part: builder.start(1 + line_count(lines.text.as_bytes())), ..Chunk::default() };
    chunk.has_marked_names = rows.repeated_header.iter().skip(1).any(is_marked_name);
    let (mut cells, mut text) = (Vec::new(), lines.text);
    loop {
        text = &text[builder.add_plain_lines(&mut chunk.part, text.as_bytes()).min(text.len())..];
        if text.is_empty() {
            return Ok(chunk);
        }
        let offset = lines.text.len() - text.len();
        let fault = |problem| lines.after(offset).fault(problem);
        let (line, next_line) = text.split_once('\n').unwrap_or((text, ""));
        let (is_marked, record) = (punctuation.is_marked(line), punctuation.take_record(text, &mut cells));
        if is_marked && !(may_be_marked && record.is_ok() && punctuation.could_be_row(line, &cells)) {
            text = next_line;
            continue;
        } else if is_marked && chunk.marked_row.is_none() {
            let doubt = either("the line could be a row or a comment", option::comment, ["none", "#%"]);
            chunk.marked_row = Some(fault(doubt));
        }
        if record == Err(UNCLOSED) && !is_last && text.len() < limits::LINE_BYTES {
            return Ok(Chunk { left: text.len(), ..chunk });
        }
        let remedy = || message!("if quotes are part of names, give {}", option::quotes.with("no"));
        let rest = record.map_err(|problem| fault(message!("{}; {}", problem, remedy())))?;
        let has_width = |line: &str| punctuation.split_plainly(line).len() == punctuation.holds_words.len();
        let may_be_rows = || punctuation.are_lists || text[..text.len() - rest.len()].lines().all(has_width);
        if rest.len() < next_line.len() && punctuation.quotes.is_none() && may_be_rows() {
            let doubt = "a quoted cell runs on into lines that could be rows";
            return Err(fault(either(doubt, option::quotes, ["yes", "no"])));
        }
        if may_be_marked && !chunk.has_marked_names {
            let mut marked = (1..cells.len()).filter(|&column| is_marked_name(&cells[column]));
            chunk.has_marked_names = marked.any(|column| punctuation.are_lists || rows.used.contains(&column));
        }
        rows.pass(&cells, builder, &mut chunk.part).map_err(fault)?;
        text = rest;
    }
}
