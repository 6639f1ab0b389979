//! [`Sample`]: the first rows of a table, split with one punctuation. This file also has the measures by which samples
//! are judged.

use rustc_hash::FxHashMap;

use crate::input::columns::sample::ColumnSample;
use crate::input::decode::text::ParseError;
use crate::input::reading::Reading;
use crate::input::table::cells::{Cells, Punctuation, filled};
use crate::options::option;

pub const ROWS: usize = 1000;
pub const BYTES: usize = 256 << 10;
/// Always sample this many rows, even past the byte limit.
pub const MIN_ROWS: usize = 5;

#[derive(Clone, Debug, PartialEq)]
pub struct Line<'a> {
    /// The offsets of the line in the text.
    pub start: usize,
    pub end: usize,
    pub cells: Cells<'a>,
    /// Whether the line has an unclosed quote. Its cells are then split without regard to quotes.
    pub is_broken: bool,
}

impl Line<'_> {
    pub fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", |cell| cell)
    }

    pub fn filled(&self) -> usize {
        filled(&self.cells)
    }
}

#[derive(Clone)]
pub struct Sample<'a> {
    pub body: &'a str,
    pub punctuation: Punctuation<'a>,
    /// The lines that are not empty and do not start with a comment character.
    pub rows: Vec<Line<'a>>,
    /// The lines that start with a comment character.
    pub comment_like: Vec<Line<'a>>,
}

impl<'a> Sample<'a> {
    pub fn new(body: &'a str, punctuation: Punctuation<'a>) -> Self {
        let mut sample = Self { body, punctuation, rows: Vec::new(), comment_like: Vec::new() };
        let (mut start, mut row_bytes) = (0, 0);
        while start < body.len() && sample.rows.len() < ROWS && (row_bytes < BYTES || sample.rows.len() < MIN_ROWS) {
            let text = &body[start..];
            let line = text.split_inclusive('\n').next().unwrap_or_default();
            let starts_like_comment = punctuation.starts_like_comment(line.trim_start_matches([' ', '\t']));
            let mut cells = Vec::new();
            let record = if starts_like_comment { line } else { text };
            let len = punctuation.take_record(record, &mut cells).map(|rest| record.len() - rest.len());
            if len.is_err() {
                cells = punctuation.split_plainly(line);
            }
            let line = Line { start, is_broken: len.is_err(), end: start + len.unwrap_or(line.len()), cells };
            start = line.end;
            if starts_like_comment && sample.comment_like.len() < ROWS {
                sample.comment_like.push(line);
            } else if !starts_like_comment && line.filled() > 0 {
                row_bytes += line.end - line.start;
                sample.rows.push(line);
            }
        }
        sample
    }

    pub fn text(&self, line: &Line) -> &'a str {
        self.body[line.start..line.end].trim()
    }
}

/// The most common number of cells among the rows that have more than one.
pub fn usual_width(rows: &[Line]) -> usize {
    let mut counts = FxHashMap::default();
    let mut usual = (0, 0);
    for row in rows.iter().filter(|row| row.cells.len() > 1) {
        let count = counts.entry(row.cells.len()).or_insert(0);
        *count += 1;
        if *count >= usual.1 {
            usual = (row.cells.len(), *count);
        }
    }
    usual.0
}

pub fn nothing_found(sample: &Sample, reading: &mut Reading) -> ParseError {
    if !sample.comment_like.is_empty() {
        reading.offer("read the lines that start like comments as data", option::comment.set_to("none"));
    }
    ParseError::whole("no nodes or links found")
}

/// The columns of these rows, for judging what each holds.
pub fn columns_of<'r>(header: Option<&'r Cells>, rows: &'r [Line]) -> ColumnSample<'r> {
    let names: Vec<&str> = header.into_iter().flatten().map(|name| &**name).collect();
    let width = rows.iter().map(Line::filled).max().unwrap_or(0).max(names.len());
    ColumnSample::new(names, (0..width).map(|index| rows.iter().map(|row| row.cell(index)).collect()).collect())
}
