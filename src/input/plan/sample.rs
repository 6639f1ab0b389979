//! [`Sample`]: the first rows of a table, from which its plan is made.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::input::sources::{Punctuation, Typed};
use crate::input::values::{Kind, Value, filled};
use crate::input::{FEWEST_ROWS, Lines, Parsed, line_count};

/// A sample has this many rows. If that would be too many cells, it has fewer, but at least `FEWEST_ROWS`.
const ROWS: usize = 1000;
const CELLS: usize = 100_000;

pub struct Record {
    /// The numbers of the row's first line, and of the line after its last.
    pub lines: std::ops::Range<usize>,
    pub cells: Vec<Value<'static>>,
    pub kinds: Vec<Kind>,
    /// The first line of a row of text.
    pub text: String,
}

impl Record {
    fn new(lines: std::ops::Range<usize>, cells: &[Value], text: &str) -> Self {
        let (kinds, cells) = cells.iter().map(|cell| (cell.kind(), cell.clone().into_owned())).unzip();
        Self { lines, cells, kinds, text: text.trim().into() }
    }

    pub fn kind(&self, column: usize) -> Kind {
        self.kinds.get(column).copied().unwrap_or(Kind::Missing)
    }

    pub fn texts(&self) -> Vec<String> {
        self.cells.iter().map(|cell| cell.text().trim().into()).collect()
    }

    pub fn has_numbers(&self) -> bool {
        self.kinds.iter().any(|kind| kind.is_number())
    }

    /// Whether the row has only words, apart from the `0` with which pandas heads a last column that has no name.
    pub fn could_be_headings(&self) -> bool {
        let named = self.cells.len() - usize::from(self.cells.len() > 2 && self.texts().last() == Some(&"0".into()));
        self.kinds.iter().take(named).all(|&kind| matches!(kind, Kind::Word | Kind::Missing))
    }

    /// Whether the row has several numbers, which are all whole and in rising order.
    pub fn rises(&self) -> bool {
        let numbers = self.cells.iter().zip(&self.kinds).filter(|(_, kind)| kind.is_number());
        let ids: Option<Vec<u64>> = numbers.map(|(cell, _)| cell.id().ok()).collect();
        ids.is_some_and(|ids| ids.len() > 2 && ids.is_sorted_by(|a, b| a < b))
    }
}

#[derive(Default)]
pub struct Sample {
    pub punctuation: Option<Punctuation>,
    /// The rows that are not empty, including any titles and the header.
    pub rows: Vec<Record>,
    /// The lines that start like comments, but are not among the rows.
    pub comments: Vec<Record>,
    /// Whether the table has no further rows.
    pub is_whole: bool,
}

/// The fraction of the `items` for which `holds` is true, or 0 if there are no items.
pub fn fraction<T>(items: impl IntoIterator<Item = T>, holds: impl Fn(T) -> bool) -> f64 {
    let (all, some) = items.into_iter().fold((0, 0), |(all, some), item| (all + 1, some + u32::from(holds(item))));
    f64::from(some) / f64::from(all.max(1u32))
}

/// The most common number of cells among the rows that have more than one.
pub fn usual_width<'r>(rows: impl IntoIterator<Item = &'r Record>) -> usize {
    let mut counts = FxHashMap::default();
    rows.into_iter().filter(|row| row.cells.len() > 1).for_each(|row| *counts.entry(row.cells.len()).or_insert(0) += 1);
    counts.into_iter().max_by_key(|&(width, count)| (count, width)).map_or(1, |(width, _)| width)
}

/// Whether at least half of the values that these rows have in a column are words.
pub fn holds_words<'r>(rows: impl IntoIterator<Item = &'r Record>, column: usize) -> bool {
    let known = rows.into_iter().map(|row| row.kind(column)).filter(|&kind| kind != Kind::Missing);
    fraction(known, |kind| kind != Kind::Word) <= 0.5
}

impl Sample {
    fn is_full(&self, cells: usize) -> bool {
        self.rows.len() >= ROWS || self.rows.len() >= FEWEST_ROWS && cells >= CELLS
    }

    pub fn of_typed(table: &dyn Typed) -> Parsed<Self> {
        let (mut sample, mut width) = (Self { is_whole: true, ..Self::default() }, 0);
        let mut batches = table.first_batches();
        while let Some(batch) = sample.is_whole.then(|| batches.next()).flatten() {
            batch?(&mut |line, row| {
                sample.is_whole &= !sample.is_full(sample.rows.len() * width.max(row.len()));
                if sample.is_whole && filled(row) > 0 {
                    width = width.max(row.len());
                    sample.rows.push(Record::new(line..line + 1, row, ""));
                }
                Ok(())
            })?;
        }
        // The rows of a sheet end with their last value.
        sample.rows.iter_mut().for_each(|row| row.cells.resize(width, Value::Missing));
        Ok(sample)
    }

    /// Splits the first lines of a text. A line with a bad quote is split without regard to quotes.
    pub fn of_text(lines: Lines, is_whole: bool, punctuation: Punctuation) -> Self {
        let (mut sample, mut rest, mut cells, mut count) = (Self::default(), lines, Vec::new(), 0);
        while !rest.text.is_empty() && !sample.is_full(count) {
            let line = rest.text.split_inclusive('\n').next().unwrap_or_default();
            let is_marked = punctuation.is_marked(line);
            let record = if is_marked { line } else { rest.text };
            let len = punctuation.take_record(record, &mut cells).map(|after| record.len() - after.len());
            let len = len.inspect_err(|_| cells = punctuation.split_plainly(line)).unwrap_or(line.len());
            let lines = rest.first..rest.first + line_count(&record.as_bytes()[..len]).max(1);
            if filled(&cells) > 0 && (!is_marked || punctuation.could_be_row(line, &cells)) {
                count += cells.len();
                sample.rows.push(Record::new(lines, &cells, line));
            } else if is_marked && sample.comments.len() < ROWS {
                sample.comments.push(Record::new(lines, &[], line));
            }
            rest = rest.after(len);
        }
        sample.is_whole = is_whole && rest.text.trim().is_empty();
        sample.drop_comments(punctuation)
    }

    /// Keeps only the marked lines that fit the other rows. Prose is common above the data, so a line there must also
    /// have a number or a name of the table, unless further marked rows follow.
    fn drop_comments(mut self, mut punctuation: Punctuation) -> Self {
        let unmarked = Vec::from_iter(self.rows.iter().filter(|row| !punctuation.is_marked(&row.text)));
        let are_enough = unmarked.len() > 1 || unmarked.iter().any(|row| row.has_numbers());
        let judged = if are_enough { unmarked.clone() } else { self.rows.iter().collect() };
        if !punctuation.are_lists {
            let width = usual_width(judged.iter().copied());
            punctuation.holds_words = (0..width).map(|column| holds_words(judged.iter().copied(), column)).collect();
        }
        let top = unmarked.first().map_or(0, |row| row.lines.start);
        let fits = |row: &Record| punctuation.is_marked(&row.text) && punctuation.could_be_row(&row.text, &row.cells);
        let are_common = self.rows.iter().any(|row| row.lines.start > top && fits(row));
        let names = FxHashSet::from_iter(unmarked.iter().filter(|_| top > 1).flat_map(|row| row.texts()));
        let has_name = |row: &Record| row.texts().iter().any(|cell| names.contains(cell));
        let is_data = |row: &Record| row.has_numbers() && !punctuation.are_lists || has_name(row);
        let is_row = |row: &Record| !punctuation.is_marked(&row.text) || fits(row) && (are_common || is_data(row));
        let comments: Vec<Record>;
        (self.rows, comments) = self.rows.into_iter().partition(is_row);
        self.comments.extend(comments);
        self.comments.sort_by_key(|comment| comment.lines.start);
        Self { punctuation: Some(punctuation), ..self }
    }
}
