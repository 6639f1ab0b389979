//! [`Sample`]: the first rows of a table, split with one dialect. This file also has the measures by which samples are
//! judged.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::input::decode::text::ParseError;
use crate::input::options::ReadOptions;
use crate::input::table::cells::{Cells, Dialect, filled};
use crate::input::values::numbers::{is_missing, looks_numeric};
use crate::options::option;

const ROWS: usize = 1000;
const BYTES: usize = 256 << 10;
/// Always sample this many rows, even past the byte limit.
const MIN_ROWS: usize = 5;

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
    pub dialect: Dialect<'a>,
    /// The lines that are not empty and do not start with a comment character.
    pub rows: Vec<Line<'a>>,
    /// The lines that start with a comment character.
    pub comment_like: Vec<Line<'a>>,
}

impl<'a> Sample<'a> {
    pub fn new(body: &'a str, dialect: Dialect<'a>) -> Self {
        let mut sample = Self { body, dialect, rows: Vec::new(), comment_like: Vec::new() };
        let (mut start, mut row_bytes) = (0, 0);
        while start < body.len() && sample.rows.len() < ROWS && (row_bytes < BYTES || sample.rows.len() < MIN_ROWS) {
            let text = &body[start..];
            let line = text.split_inclusive('\n').next().unwrap_or_default();
            let starts_like_comment = dialect.starts_like_comment(line.trim_start_matches([' ', '\t']));
            let mut cells = Vec::new();
            let record = if starts_like_comment { line } else { text };
            let len = dialect.take_record(record, &mut cells).map(|rest| record.len() - rest.len());
            if len.is_err() {
                cells = dialect.split_plainly(line);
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

/// The fraction of the `items` for which `holds` is true, or 0 if there are no items.
pub fn share<T>(items: impl IntoIterator<Item = T>, holds: impl Fn(T) -> bool) -> f64 {
    let (mut all, mut holding) = (0u32, 0u32);
    for item in items {
        all += 1;
        holding += u32::from(holds(item));
    }
    f64::from(holding) / f64::from(all.max(1))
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

/// The cells of a column that are not empty.
pub fn column<'r>(rows: &'r [Line], column: usize) -> impl Iterator<Item = &'r str> + Clone {
    rows.iter().map(move |row| row.cell(column)).filter(|cell| !cell.is_empty())
}

pub fn distinct<'r>(rows: &'r [Line], index: usize) -> FxHashSet<&'r str> {
    column(rows, index).collect()
}

/// Whether most values in a column are numbers.
pub fn is_numeric(rows: &[Line], index: usize) -> bool {
    share(column(rows, index).filter(|cell| !is_missing(cell)), looks_numeric) > 0.5
}

pub fn could_be_weight(cell: &str) -> bool {
    looks_numeric(cell) || is_missing(cell) || cell.starts_with('{') && cell.ends_with('}')
}

/// The fraction of the larger set that is also in the other set. It is usually high for sources and targets.
pub fn overlap(a: &FxHashSet<&str>, b: &FxHashSet<&str>) -> f64 {
    a.intersection(b).count() as f64 / a.len().max(b.len()).max(1) as f64
}

pub fn nothing_found(sample: &Sample, options: &ReadOptions) -> ParseError {
    let has_tags =
        options.comment.is_none() && sample.comment_like.iter().any(|line| sample.dialect.is_tag(line.cell(0)));
    let remedy = if has_tags {
        format!("; if the lines that start like comments are data, give {}", option::comment.with("none"))
    } else {
        String::new()
    };
    ParseError::whole(format!("no nodes or links found{remedy}"))
}
