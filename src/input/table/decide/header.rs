//! Finds the title rows and the header above the data of a table.

use std::borrow::Cow;

use super::sample::{Line, Sample, columns_of, usual_width};
use crate::input::columns::sample::fraction;
use crate::input::columns::vocabulary::{
    LAYER_PAIRS, LAYERS, TIMES, directed_pairs, find_endpoint_columns, paired_columns,
};
use crate::input::options::ReadOptions;
use crate::input::reading::Reading;
use crate::input::table::cells::{Cells, Separator};
use crate::input::values::names::{is_weight_name, key, may_name_weights};
use crate::input::values::numbers::{could_be_weight, looks_numeric};
use crate::input::values::time::looks_like_date;
use crate::links::rows_of;
use crate::options::option;
use crate::raw::RawNetwork;
use crate::syntax::excerpt;

/// A header is looked for among this many first rows.
pub const TITLE_ROWS: usize = 20;

pub struct Top<'a> {
    pub header: Option<Cells<'a>>,
    pub titles: usize,
    /// The index of the first row of data among the rows of the sample.
    pub first_row: usize,
    /// The offset in the text after which there are only data and comments.
    pub data_start: usize,
}

pub fn find<'a>(sample: &Sample<'a>, options: &ReadOptions, reading: &mut Reading) -> Top<'a> {
    let rows = &sample.rows[..];
    let first = below_titles(rows);
    let commented = || commented_header(sample, first, options);
    let header_at = match options.header {
        Some(false) => None,
        Some(true) => header_row(sample, first, options, &mut Reading::default())
            .or_else(|| commented().is_none().then_some(first)),
        None => header_row(sample, first, options, reading),
    };
    let header_at = header_at.filter(|&at| at < rows.len());
    let first_row = header_at.map_or(first, |at| at + 1);
    let mut data_start = first_row.checked_sub(1).map_or(0, |last| rows[last].end);
    let mut header =
        header_at.map(|at| rows[at].cells.clone()).filter(|header| fits(header, &rows[first_row..], options));
    let titles = first_row - usize::from(header.is_some());
    let has_known_header = header_at.is_some_and(|at| names_columns(rows, at, options));
    if titles > 0 && options.header.is_none() && !has_known_header {
        let (last_title, answer) = (sample.text(&rows[titles - 1]), if header_at.is_some() { "yes" } else { "no" });
        if header_at.is_some() {
            reading.offer("read that row as a link", option::header.set_to("no"));
        }
        reading
            .assume(format!("{:?} is a title, and not data", excerpt(last_title, 60)), option::header.set_to(answer));
    }
    if header_at.is_none()
        && options.header != Some(false)
        && let Some((line, names)) = commented()
    {
        data_start = line.end;
        header = Some(names).filter(|names| matters(names, &rows[first_row..], options));
    }
    if let Some(header) = &mut header {
        add_heading_for_row_names(header, sample, first_row);
    }
    Top { header, titles, first_row, data_start }
}

/// The index of the first row that is more than a single cell of words.
pub fn below_titles(rows: &[Line]) -> usize {
    rows.iter().take(TITLE_ROWS).position(|row| has_several_cells(row) || has_numbers(row)).unwrap_or(0)
}

fn has_several_cells(row: &Line) -> bool {
    row.cells.iter().filter(|cell| !cell.is_empty()).count() > 1
}

fn has_numbers(row: &Line) -> bool {
    row.cells.iter().any(|cell| looks_numeric(cell))
}

fn is_numbered(row: &Line) -> bool {
    looks_numeric(row.cell(0)) && looks_numeric(row.cell(1))
}

/// Whether a row contains the column names that the user gave, or else known names for a source and a target.
pub fn names_columns(rows: &[Line], at: usize, options: &ReadOptions) -> bool {
    let (row, below) = (&rows[at], &rows[at + 1..]);
    if options.columns.has_names() {
        return options.columns.are_named_in(&row.cells);
    }
    let recurs =
        |column: usize| below.iter().any(|other| other.cells != row.cells && other.cells.contains(&row.cells[column]));
    let ends = find_endpoint_columns(&row.cells, below.first().is_some_and(is_numbered))
        .or_else(|| directed_pairs(&row.cells).first().copied());
    // A header normally has no numbers, but a wide table may use years as column names.
    ends.is_some_and(|ends| !ends.into_iter().all(recurs)) && (!has_numbers(row) || row.cells.len() > 3)
}

/// Finds the header, as the last row before the data. Titles of a single cell do not count, and they end before
/// `first`.
fn header_row(sample: &Sample, first: usize, options: &ReadOptions, reading: &mut Reading) -> Option<usize> {
    let rows = &sample.rows[..];
    let last_width = rows.last()?.filled();
    let is_title = |row: &Line| !is_numbered(row) && (row.filled() != last_width || !has_numbers(row));
    let named = (0..rows.len().min(TITLE_ROWS)).find(|&at| names_columns(rows, at, options));
    if named.is_some_and(|at| options.columns.has_names() || rows[..at].iter().all(is_title)) {
        return named;
    }
    // A header with unknown names shows itself by words above columns of numbers or dates, or by an empty cell above an
    // index column.
    let is_wordy =
        |row: &&Line| !row.is_broken && !has_numbers(row) && !row.cells.iter().any(|cell| looks_like_date(cell));
    let wordy = rows[first..].iter().take(TITLE_ROWS).take_while(is_wordy).count();
    let (top, below) = (&rows[first], &rows[first + wordy..]);
    let table = columns_of(None, below);
    let holds_numbers = |column: usize| {
        (table.is_numeric(column) || table.holds_dates(column)) && fraction(below, |row| column < row.cells.len()) > 0.5
    };
    let is_node = |cell: &str| (0..table.width()).any(|column| table.contains(column, cell));
    let names_nodes = is_node(top.cell(0)) || is_node(top.cell(1));
    let is_word_above_numbers = |column: usize| !could_be_weight(top.cell(column)) && holds_numbers(column);
    let is_narrower = below.iter().all(|row| row.cells.len() > top.cells.len()) && holds_numbers(top.cells.len());
    if wordy == 1 && !names_nodes && ((0..top.cells.len()).any(is_word_above_numbers) || is_narrower) {
        return Some(first);
    }
    if wordy > 1
        && holds_numbers(0)
        && holds_numbers(1)
        && rows[first..first + wordy - 1].iter().all(|row| row.filled() != last_width)
    {
        return Some(first + wordy - 1);
    }
    let below = &rows[first + 1..];
    let heads_index =
        top.cells.len() > 2 && top.cell(0).is_empty() && below.iter().all(|row| looks_numeric(row.cell(0)));
    (heads_index || is_default_header(sample, top, below, reading)).then_some(first)
}

/// Whether the first row is `0,1,2`, the header that pandas gives to unnamed columns. That row could also be a link.
fn is_default_header(sample: &Sample, top: &Line, below: &[Line], reading: &mut Reading) -> bool {
    let counts = top.cells.len() > 1 && top.cells.iter().zip(0..).all(|(cell, index)| *cell == index.to_string());
    if !counts || below.is_empty() || usual_width(below) != top.cells.len() {
        return false;
    }
    let zero_recurs = below.iter().any(|row| row.cell(0) == "0" || row.cell(1) == "0");
    let is_unlike_below = |column: usize| below.iter().all(|row| row.cell(column).parse::<u64>().is_err());
    let is_header = !zero_recurs && (is_unlike_below(0) || is_unlike_below(1));
    let has_third = top.cells.len() > 2;
    let signs = [
        sample.punctuation.separator != Separator::Blanks,
        has_third,
        has_third && is_unlike_below(2),
        !zero_recurs && below.len() > 3,
    ];
    if is_header || signs.into_iter().filter(|&sign| sign).count() > 1 {
        assume_about_first_row(sample.text(top), is_header, reading);
    }
    is_header
}

pub fn assume_about_first_row(row: &str, is_header: bool, reading: &mut Reading) {
    let (header, data) = (("a header", "yes"), ("data", "no"));
    let (present, other) = if is_header { (header, data) } else { (data, header) };
    reading.offer(format!("read the first row as {}", other.0), option::header.set_to(other.1));
    let statement = format!("the first row, {:?}, is {} and not {}", excerpt(row, 60), present.0, other.0);
    reading.assume(statement, option::header.set_to(present.1));
}

/// Whether a header fits the rows below it. A row of another width is a title, or a line of counts.
fn fits(header: &Cells, below: &[Line], options: &ReadOptions) -> bool {
    let is_named = options.columns.has_names() || find_endpoint_columns(header, true).is_some();
    is_named || below.is_empty() || below.iter().any(|row| row.cells.len() == header.len())
}

/// Finds a comment above the data that names the columns, as NumPy and many databases write it.
fn commented_header<'s, 'a>(
    sample: &'s Sample<'a>,
    first: usize,
    options: &ReadOptions,
) -> Option<(&'s Line<'a>, Cells<'a>)> {
    let row = sample.rows.get(first)?;
    let names_of = |line: &'s Line<'a>| {
        let names = sample
            .punctuation
            .split(sample.text(line).trim_start_matches(|char| sample.punctuation.comment_characters.contains(char)))
            .ok()?;
        let is_header = match names.len() == row.cells.len() && !names.iter().any(|name| looks_numeric(name)) {
            false => false,
            true if options.columns.has_names() => options.columns.are_named_in(&names),
            true => {
                let has_twins = names.len() > 1 && paired_columns(&names[..2]) == [[0, 1]];
                let is_asked_for = options.header == Some(true) && !is_numbered(row);
                find_endpoint_columns(&names, has_time(&names)).is_some()
                    || has_twins
                    || is_asked_for && sample.punctuation.is_tag(sample.text(line))
            }
        };
        is_header.then_some((line, names))
    };
    sample.comment_like.iter().filter(|line| line.start < row.start).rev().find_map(names_of)
}

fn has_time(names: &Cells) -> bool {
    names.iter().any(|name| TIMES.contains(&key(name).as_str()))
}

/// Comments are often inexact, so a commented header is used only if reading the columns by position would misread the
/// rows.
fn matters(names: &Cells, rows: &[Line], options: &ReadOptions) -> bool {
    let is_layer =
        |name: &Cow<str>| LAYERS.contains(&key(name).as_str()) || LAYER_PAIRS.iter().any(|pair| pair.0 == key(name));
    let third_is_no_weight = names
        .get(2)
        .is_some_and(|name| !may_name_weights(name) || fraction(rows, |row| could_be_weight(row.cell(2))) < 0.5);
    options.columns.has_names()
        || options.header == Some(true)
        || find_endpoint_columns(names, has_time(names)).is_some_and(|ends| ends.iter().any(|&end| end > 1))
        || names.iter().any(is_layer)
        || names.iter().skip(3).any(|name| is_weight_name(name))
        || third_is_no_weight
}

/// Adds an empty heading for the column of row names, which R's `write.table` leaves without one.
pub fn add_heading_for_row_names(header: &mut Cells, sample: &Sample, first_row: usize) {
    let rows = &sample.rows[first_row..];
    let is_row_name =
        |(row, index): (&Line, usize)| sample.text(row).starts_with('"') || row.cell(0).parse() == Ok(index);
    let are_wider = rows.iter().all(|row| row.cells.len() == header.len() + 1 && row.filled() > header.len());
    if !rows.is_empty() && are_wider && rows.iter().zip(1..).all(is_row_name) {
        header.insert(0, "".into());
    }
}

/// Records an assumption if the first row, which was read as data, may be a header with unknown names or a line of
/// counts. This only shows once the whole network has been read.
pub fn question_first_row(
    first: &Line,
    sample: &Sample,
    raw: &RawNetwork,
    options: &ReadOptions,
    reading: &mut Reading,
) {
    let Some(link) = rows_of(&raw.links).next().filter(|_| options.header.is_none()) else { return };
    let (later_rows, mut later_ends) = (raw.row_count() - 1, raw.link_ends().skip(2));
    let could_be_header = if raw.numbered_by_name {
        let has_only_words = first.cells.iter().all(|cell| cell.is_empty() || !could_be_weight(cell));
        has_only_words && later_rows > 1 && later_ends.all(|id| !link.ids.contains(&id))
    } else {
        let counts_rows = first.cells.last().is_some_and(|last| last.parse() == Ok(later_rows));
        let counts_nodes = first.cells.len() == 2 || link.ids[0] == link.ids[1];
        later_rows > 5 && counts_rows && counts_nodes && later_ends.all(|id| id <= link.ids[0])
    };
    if could_be_header {
        assume_about_first_row(sample.text(first), false, reading);
    }
}
