//! The second phase of a plan: where the data start, below any titles and the header.
//!
//! This is the one rule for headers. A header is a first row that does not fit the rows below it. It has the headings
//! that the user gave, or known or numbered ones, or words above numbers or times, or an empty cell above the labels of
//! the rows.

use rustc_hash::FxHashSet;

use super::{
    Record, Sample, count_up, count_up_by, directed_pairs, fraction, holds_words, letter_pairs, mentions_no_strength,
    names_label, names_weight, numbered_pairs, usual_width,
};
use crate::input::sources::Separator;
use crate::input::values::{Kind, Value, cell, filled};
use crate::input::{Parsed, either, quoted, stop};
use crate::message::Message;
use crate::options::{Options, option};

/// A header is looked for among this many first rows.
pub const TITLE_ROWS: usize = 30;

#[derive(Default)]
pub struct Top {
    /// This is empty if there is no header.
    pub headings: Vec<String>,
    /// The index of the header among the rows of the sample, unless it stands in a comment.
    pub header: Option<usize>,
    pub titles: usize,
}

pub fn is_header_or_data(row: &Record) -> Message {
    let doubt = format!("the first row, {}, could be a header or data", quoted(&row.texts().join(" ")));
    either(doubt, option::header, ["yes", "no"])
}

/// The rows `are_numbers` if they are known to be those of a matrix, or vectors.
pub fn find(sample: &Sample, are_numbers: bool, options: &Options) -> Parsed<Top> {
    let (candidate, searched) = (|at| Candidate::new(sample, at), 0..sample.rows.len().min(TITLE_ROWS));
    let titles = searched.clone().position(|at| !candidate(at).is_title(are_numbers)).unwrap_or(0);
    if options.header == Some(false) {
        return Ok(Top { titles, ..Top::default() });
    }
    // A header may stand below any row that is not a whole row of data.
    let first_full = searched.clone().find(|&at| candidate(at).is_data()).unwrap_or(searched.end - 1);
    let last = if options.columns.has_names() { searched.end - 1 } else { first_full };
    let named = (0..=last).find(|&at| candidate(at).names_columns(options));
    let is_unlike = |&at: &usize| candidate(at).is_full() && candidate(at).is_unlike_data(are_numbers);
    let found = named.or_else(|| (titles..=first_full.max(titles)).find(is_unlike));
    if found.is_none() && options.header.is_none() && candidate(titles).could_number_columns() {
        return stop(is_header_or_data(&sample.rows[titles]));
    }
    let commented = if found.is_none() { commented_header(sample, titles, are_numbers, options) } else { None };
    let Some(at) = found.or(options.header.and(commented.is_none().then_some(titles))) else {
        return Ok(Top { headings: commented.unwrap_or_default(), header: None, titles });
    };
    let header = candidate(at);
    let headings = [Vec::from_iter(header.lacks_corner().then(String::new)), header.row.texts()].concat();
    // A line of counts above the links is narrower than they are, and names no columns.
    let is_counts = named.is_none() && header.row.has_numbers() && headings.len() < usual_width(header.below);
    let top = Top { headings, header: Some(at), titles: at };
    Ok(if is_counts { Top { titles: at + 1, ..Top::default() } } else { top })
}

/// A row of a sample, together with the rows below it.
#[derive(Clone, Copy)]
pub struct Candidate<'s> {
    sample: &'s Sample,
    row: &'s Record,
    below: &'s [Record],
}

impl<'s> Candidate<'s> {
    pub fn new(sample: &'s Sample, at: usize) -> Self {
        Self { sample, row: &sample.rows[at], below: &sample.rows[at + 1..] }
    }

    /// Whether the row has all the headings that the user gave, or else known ones for a source and a target.
    pub fn names_columns(self, options: &Options) -> bool {
        let texts = self.row.texts();
        if options.columns.has_names() {
            return options.columns.are_named_in(&texts);
        }
        // A word such as `source` may also be a node, but names such as `gene1` are more often nodes.
        let has_ends = directed_pairs(&texts).iter().any(|ends| !ends.iter().all(|&end| self.recurs(end)))
            || numbered_pairs(&texts).iter().any(|ends| !ends.iter().any(|&end| self.recurs(end)));
        // A wide table may have years as headings.
        has_ends && (self.row.could_be_headings() || texts.len() > 3 && self.has_misplaced_word())
    }

    /// Whether the cell in this column also occurs further down, outside any repetition of the row.
    fn recurs(self, column: usize) -> bool {
        self.below.iter().any(|other| other.cells != self.row.cells && other.cells.contains(&self.row.cells[column]))
    }

    /// Whether the row numbers the columns after a stem, as R does with `V1,V2`, and no other row has such names.
    fn is_series(self) -> bool {
        let texts = self.row.texts();
        let stem = texts[0].trim_end_matches(|char: char| char.is_ascii_digit());
        let number = |text: &str| text.strip_prefix(stem)?.parse::<usize>().ok();
        let others = self.below.iter().filter(|other| other.cells != self.row.cells);
        count_up_by(&texts, number) && others.flat_map(|other| &other.cells).all(|cell| number(&cell.text()).is_none())
    }

    /// Whether the row has a word above a column of other things.
    fn has_misplaced_word(self) -> bool {
        (0..self.row.cells.len()).any(|column| self.row.kind(column) == Kind::Word && !holds_words(self.below, column))
    }

    /// Whether the row is full, and has words in just the columns where the rows below have them.
    fn is_data(self) -> bool {
        let has_words = |at| holds_words(self.below, at) && self.below.iter().any(|row| row.kind(at) == Kind::Word);
        let lacks_word = |at| !matches!(self.row.kind(at), Kind::Word | Kind::Missing) && has_words(at);
        self.is_full() && !self.has_misplaced_word() && !(0..self.row.cells.len()).any(lacks_word)
    }

    /// Whether the row has a cell above each column that the rows below it mostly fill. It may lack a corner, and
    /// a wide row may leave one other cell empty.
    fn is_full(self) -> bool {
        let (cells, width) = (&self.row.cells, usual_width(self.below));
        let corner = cells.iter().take_while(|cell| **cell == Value::Missing).count();
        let is_filled = |column: usize| fraction(self.below, |row| *cell(&row.cells, column) != Value::Missing) > 0.5;
        let gaps = (corner..width).filter(|&column| *cell(cells, column) == Value::Missing && is_filled(column));
        let has_gap = gaps.count() > usize::from(width > 3 && cells.len() == width);
        self.below.is_empty() || self.lacks_corner() || !has_gap && filled(cells) <= width && 2 * corner < width.max(3)
    }

    /// Whether the row is a word by itself, prose that neither fills nor fits the columns, or the size of a grid.
    fn is_title(self, are_numbers: bool) -> bool {
        let is_alone = self.row.kinds.iter().filter(|&&kind| kind != Kind::Missing).eq([&Kind::Word]);
        let width = usual_width(self.below) as u64;
        let counts_values = || self.row.cells[1].id().is_ok_and(|count| count == width || count == width - 1);
        let is_size = are_numbers && self.row.kinds == [Kind::Whole; 2] && counts_values();
        !self.is_full() && (is_alone || is_size || self.has_misplaced_word() && !self.row.kind(0).is_number())
    }

    /// Whether the rows below have one more cell, with the row names that R's `write.table` gives no heading.
    fn lacks_corner(self) -> bool {
        let (len, is_quoted) = (self.row.cells.len(), |row: &Record| row.text.starts_with('"'));
        let is_named = |(row, number): (&Record, usize)| {
            let is_label = row.kind(0) == Kind::Word && !row.kinds[1..].contains(&Kind::Word);
            row.cells.len() == len + 1 && (is_quoted(row) || is_label || row.cells[0].text() == number.to_string())
        };
        let are_headings = is_quoted(self.row) || self.row.kind(0) == Kind::Word && !self.row.has_numbers();
        let is_below = |(row, heading): (&Record, &Value)| row.cells.len() == len + 1 && row.cells[0] == *heading;
        let are_labels = len > 2 && self.below.len() > 2 && self.below.iter().zip(&self.row.cells).all(is_below);
        are_labels || len > 1 && are_headings && !self.below.is_empty() && self.below.iter().zip(1..).all(is_named)
    }

    /// Whether the row and those below it could be a square matrix without labels.
    fn is_square(self) -> bool {
        self.sample.is_whole && self.below.len() + 1 == filled(&self.row.cells) && !holds_words(self.below, 0)
    }

    fn is_unlike_data(self, are_numbers: bool) -> bool {
        let (Self { row, below, .. }, texts) = (self, self.row.texts());
        let (len, are_distinct) = (texts.len(), FxHashSet::from_iter(&texts).len() + 1 >= texts.len());
        let has_corner = row.cells[0] == Value::Missing && below.iter().all(|row| row.cells[0] != Value::Missing);
        let is_mixed = len == 3 && row.has_numbers() && row.kinds.contains(&Kind::Word);
        if below.is_empty() || self.lacks_corner() || has_corner && are_distinct && len > 2 && !is_mixed {
            return !below.is_empty();
        } else if !row.has_numbers() {
            let is_node = |column: usize| len < 4 && holds_words(below, column) && self.recurs(column);
            return self.is_series() || self.has_misplaced_word() && !(0..len.min(2)).any(is_node);
        }
        // Numbers can be headings too, such as zones or years. They follow a word, or they rise unlike any other row.
        let counts_columns = len > 1 && count_up(&texts) && texts[0] == "0";
        let is_placeholder = |word: &Value| word.kind() == Kind::Word && below[0].cells[1..].contains(word);
        let is_wide = len > if are_numbers { 2 } else { 3 };
        let has_word = is_wide && self.has_misplaced_word() && !row.cells.iter().any(is_placeholder);
        let stands_out = (are_numbers || counts_columns && len > 3) && row.rises() && !below.iter().any(Record::rises);
        let has_headings = has_word && row.kind(0) == Kind::Word || !self.is_square() && (has_word || stands_out);
        are_distinct && has_headings || counts_columns && holds_words(below, 0)
    }

    /// Whether the row is the `0,1,2` that pandas writes above unnamed columns, but could also be a link.
    fn could_number_columns(self) -> bool {
        let (texts, below) = (self.row.texts(), self.below);
        let has_marks = self.sample.punctuation.as_ref().is_none_or(|it| it.separator != Separator::Blanks);
        let zero_recurs = below.iter().any(|row| row.cells.iter().take(2).any(|cell| cell.id() == Ok(0)));
        let is_suspect = texts.len() == 3 || texts.len() == 2 && !zero_recurs && below.len() > 3;
        has_marks && is_suspect && texts[0] == "0" && count_up(&texts) && !self.is_square()
    }
}

/// Finds a comment above the data that names the columns, as NumPy and many databases write it. Comments are often
/// inexact, so one above a plain list of links is used only if it gives the columns other roles.
fn commented_header(sample: &Sample, first: usize, are_numbers: bool, options: &Options) -> Option<Vec<String>> {
    let (punctuation, row, mut cells) = (sample.punctuation.as_ref()?, &sample.rows[first], Vec::new());
    let above = sample.comments.iter().rfind(|it| it.lines.start < row.lines.start && it.text.len() > 1)?;
    let text = above.text.strip_prefix(|_| true)?;
    punctuation.take_record(text, &mut cells).ok()?;
    let headings = Vec::from_iter(cells.iter().map(|cell| cell.text().trim_start_matches(['#', '%']).to_owned()));
    let ends = [directed_pairs(&headings), numbered_pairs(&headings), letter_pairs(&headings)].concat();
    let is_no_weight = |third: &String| !names_weight(third) && (names_label(third) || mentions_no_strength(third));
    let is_unusual = headings.len() > 3 || headings.get(2).is_some_and(is_no_weight);
    let gives_other_roles = ends.first().is_some_and(|&ends| ends != [0, 1] || is_unusual);
    let is_needed = are_numbers || headings.len() > 3 || options.header == Some(true) && !text.starts_with(' ');
    let is_header = match options.columns.has_names() {
        true => options.columns.are_named_in(&headings),
        false => gives_other_roles || is_needed && punctuation.separator != Separator::Blanks,
    };
    (is_header && cells.len() == row.cells.len() && !cells.iter().any(|it| it.kind().is_number())).then_some(headings)
}
