//! Finds the [`MatrixLayout`], which says whether the first row and the first column of a matrix are labels.
//!
//! All four combinations are tried. A combination is possible if it leaves only values inside the matrix. It scores
//! higher if the matrix is then square, is symmetric, or has the same labels on both sides.

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};

use super::sample::{Line, Sample, usual_width};
use crate::input::options::ReadOptions;
use crate::input::table::cells::Separator;
use crate::input::values::names::key;
use crate::input::values::numbers::looks_numeric;
use crate::syntax::{is_missing, number};

/// Symmetry is judged on the top left corner of the matrix, of this many rows and columns.
const CORNER: usize = 30;

/// Converts the words in which R and pandas write logical matrices into 1 and 0.
pub fn as_number(cell: &str) -> &str {
    match cell {
        "TRUE" | "True" | "true" => "1",
        "FALSE" | "False" | "false" => "0",
        _ => cell,
    }
}

pub fn is_value(cell: &str) -> bool {
    looks_numeric(as_number(cell)) || is_missing(cell) || cell.parse::<f64>().is_ok()
}

#[derive(Clone)]
pub struct MatrixLayout<'a> {
    pub column_labels: Option<Vec<String>>,
    pub has_row_labels: bool,
    /// Whether the column of row labels has a heading, as a column in an ordinary table would.
    pub has_corner_word: bool,
    pub columns: usize,
    /// The first rows of values, and the offset in the text at which they start.
    pub rows: Vec<Line<'a>>,
    pub data_start: usize,
    /// If the end of the file has not been read, the matrix is assumed to be square as long as it does not have too
    /// many rows.
    pub is_square: bool,
}

impl<'a> MatrixLayout<'a> {
    /// `is_whole` is false if the sample's text is only the start of its file.
    pub fn find(sample: &Sample<'a>, is_whole: bool, options: &ReadOptions) -> Option<Self> {
        let lines = lines(sample, options);
        let width =
            usual_width(&lines[1.min(lines.len())..]).max(usize::from(lines.len() == 1) * lines.first()?.cells.len());
        // Some programs end each row with a separator. But if the empty last cells make a matrix without a header
        // square, they are a real column.
        let is_padded =
            lines.iter().all(|line| line.cells.len() < width || line.cell(width.saturating_sub(1)).is_empty());
        let later = sample.body[lines.last()?.end..].lines().map(str::trim);
        let later = later.filter(|line| {
            !line.is_empty() && (!sample.punctuation.starts_like_comment(line) || sample.punctuation.is_tag(line))
        });
        let total = lines.len() + later.take(width + 2).count();
        let has_header = lines[0].cells.iter().skip(1).any(|cell| !is_value(cell));
        let width = width.checked_sub(usize::from(is_padded && (total != width || has_header)))?;
        let mut best: Option<(i32, Self)> = None;
        for (has_header, has_row_labels) in [(false, false), (true, false), (false, true), (true, true)] {
            let rows = &lines[usize::from(has_header)..];
            let columns = width.saturating_sub(usize::from(has_row_labels));
            if options.header == Some(!has_header) || rows.is_empty() || columns < 2 {
                continue;
            }
            let header = &lines[0].cells[..lines[0].cells.len().min(width)];
            let column_labels = header
                .len()
                .checked_sub(columns)
                .map(|corner| header[corner..].iter().map(|label| label.to_string()).collect());
            let count = total - usize::from(has_header);
            let mut matrix_layout = Self {
                column_labels: column_labels.filter(|_| has_header),
                has_row_labels,
                has_corner_word: has_header && has_row_labels && header.len() == width && !header[0].is_empty(),
                columns,
                rows: rows.to_vec(),
                data_start: rows[0].start,
                is_square: count == columns || !is_whole && count < columns,
            };
            if has_header != matrix_layout.column_labels.is_some() || !matrix_layout.holds_only_values() {
                continue;
            }
            if !has_header && options.header.is_none() && !has_row_labels {
                matrix_layout.column_labels = commented_labels(sample, &matrix_layout);
            }
            let points = matrix_layout.points(has_header);
            if best.as_ref().is_none_or(|(most, _)| points > *most) {
                best = Some((points, matrix_layout));
            }
        }
        best.map(|(_, matrix_layout)| matrix_layout)
    }

    /// Whether the cells are values. A few bad rows are tolerated, and so is a column of words if the labels show a
    /// matrix, so that the reader can report those cells with their line numbers.
    fn holds_only_values(&self) -> bool {
        let width = usize::from(self.has_row_labels) + self.columns;
        let has_width = |row: usize| self.rows[row].cells.len() >= width && self.rows[row].filled() <= width;
        let words = |row: usize| (0..self.columns).filter(|&column| !self.holds_value(row, column)).count();
        let fitting = (0..self.rows.len()).filter(|&row| has_width(row) && words(row) == 0).count();
        let has_few_bad_rows = words(0) <= usize::from(self.columns > 3) && 5 * fitting >= 4 * self.rows.len();
        let is_mostly_values = 2 * words(0) < self.columns;
        has_width(0) && (has_few_bad_rows || is_mostly_values && self.shared_labels() > (self.rows.len() / 2).max(2))
    }

    fn points(&self, has_header: bool) -> i32 {
        // Candidate labels lose points if they are numbers, which are more likely to be values, or if they repeat.
        let are_values =
            |labels: &[&str]| labels.iter().filter(|label| !is_value(label)).count() <= usize::from(labels.len() > 3);
        let doubt = |labels: &[&str]| match (are_distinct(labels), are_values(labels)) {
            (true, false) => 0,
            (true, true) if labels.len() > 2 && count_up(labels) => -1,
            (true, true) if labels.iter().all(|label| label.parse::<u64>().is_ok()) => -3,
            (false, false) => -3,
            _ => -20,
        };
        let column_labels = self.column_labels().filter(|_| has_header);
        let has_blank_corner = has_header && self.has_row_labels && !self.has_corner_word;
        let is_corner_a_number = self.has_corner_word
            && self.has_row_labels
            && column_labels.as_ref().is_some_and(|labels| labels.iter().all(|label| is_value(label)))
            && !self.has_word_labels();
        column_labels.as_deref().map_or(0, doubt)
            + self.row_labels().as_deref().map_or(0, doubt)
            + 2 * i32::from(self.is_square)
            + 4 * i32::from(self.is_like_adjacency())
            + 4 * i32::from(self.has_same_labels() && self.columns > 2)
            + 4 * i32::from(has_blank_corner)
            - 4 * i32::from(!(0..self.columns).all(|column| self.holds_value(0, column)))
            - i32::from(is_corner_a_number)
            + 3 * i32::from(column_labels.is_some_and(|labels| labels.len() > 3 && count_up(&labels)))
    }

    /// Whether the columns have no labels, but a skipped line that starts like a hashtag has one word for each column.
    pub fn may_have_commented_labels(&self, sample: &Sample) -> bool {
        let fits = |line: &Line| {
            sample.punctuation.is_tag(line.cell(0)) && (0..=1).contains(&line.cells.len().wrapping_sub(self.columns))
        };
        self.column_labels.is_none()
            && sample.comment_like.iter().rfind(|line| line.start < self.data_start).is_some_and(fits)
    }

    pub fn column_labels(&self) -> Option<Vec<&str>> {
        Some(self.column_labels.as_ref()?.iter().map(String::as_str).collect())
    }

    /// The labels of the rows in the sample.
    pub fn row_labels(&self) -> Option<Vec<&str>> {
        self.has_row_labels.then(|| self.rows.iter().map(|row| row.cell(0)).collect())
    }

    pub fn has_word_labels(&self) -> bool {
        self.row_labels().is_some_and(|labels| are_distinct(&labels) && !labels.iter().all(|label| is_value(label)))
    }

    /// The number of rows in the sample whose label a column has too, or 0 if the rows' labels are not distinct.
    fn shared_labels(&self) -> usize {
        let both = self.row_labels().filter(|rows| are_distinct(rows)).zip(self.column_labels());
        both.map_or(0, |(rows, columns)| matching_rows(&rows, &columns).iter().flatten().count())
    }

    pub fn has_same_labels(&self) -> bool {
        self.is_square && self.shared_labels() == self.rows.len()
    }

    /// Whether a cell is a value, or is on a diagonal that is filled with one placeholder such as `-` or `X`.
    fn holds_value(&self, row: usize, column: usize) -> bool {
        let is_like_first = |index: usize| self.cell(index, index) == self.cell(0, 0);
        is_value(self.cell(row, column))
            || row == column
                && self.is_square
                && self.columns > 2
                && (0..self.rows.len().min(CORNER)).all(is_like_first)
    }

    pub fn cell(&self, row: usize, column: usize) -> &str {
        as_number(self.rows[row].cell(usize::from(self.has_row_labels) + column))
    }

    /// Whether the matrix is square, and either has a zero diagonal, or is symmetric with a constant diagonal.
    pub fn is_like_adjacency(&self) -> bool {
        let size = self.rows.len().min(self.columns).min(CORNER);
        let value = |row: usize, column: usize| number(&self.cell(row, column).replace(',', ".")).unwrap_or(0.0);
        let are_close = |a: f64, b: f64| (a - b).abs() <= 1e-6 * a.abs();
        let is_symmetric =
            (0..size).all(|row| (0..row).all(|column| are_close(value(row, column), value(column, row))));
        let has_constant_diagonal = (0..size).all(|index| are_close(value(index, index), value(0, 0)));
        self.is_square && has_constant_diagonal && (is_symmetric || value(0, 0) == 0.0)
    }
}

/// The lines that belong to the matrix. Title rows are left out, and rows whose label is a hashtag are included.
fn lines<'a>(sample: &Sample<'a>, options: &ReadOptions) -> Vec<Line<'a>> {
    let width = usual_width(&sample.rows);
    let is_labelled = |line: &&Line| {
        let is_word = sample.punctuation.is_tag(line.cell(0)) && !line.cell(0).get(1..).is_some_and(looks_numeric);
        let is_header = sample
            .rows
            .first()
            .is_some_and(|row| line.start < row.start && row.cells[1..].iter().all(|cell| is_value(cell)));
        let has_values = line.cells.len() == width && line.cells[1..].iter().all(|cell| is_value(cell));
        options.comment.is_none()
            && is_word
            && (has_values
                || is_header && sample.punctuation.separator != Separator::Blanks && line.cells.len() + 1 >= width)
    };
    let mut lines: Vec<Line> =
        sample.rows.iter().chain(sample.comment_like.iter().filter(is_labelled)).cloned().collect();
    lines.sort_by_key(|line| line.start);
    let titles =
        lines.iter().take_while(|line| line.filled() < 2 && (line.cells.len() < 2 || !is_value(line.cell(0)))).count();
    lines.split_off(titles)
}

/// Finds column labels in a comment, which is how NumPy writes a header. With blanks as separators, such labels could
/// not be told from prose.
fn commented_labels(sample: &Sample, matrix_layout: &MatrixLayout) -> Option<Vec<String>> {
    let line = sample.comment_like.iter().rfind(|line| line.start < matrix_layout.data_start)?;
    let labels = sample.punctuation.split(sample.text(line).get(1..)?).ok()?;
    let are_labels = sample.punctuation.separator != Separator::Blanks
        && labels.len() == matrix_layout.columns
        && !labels.iter().any(|label| is_value(label));
    are_labels.then(|| labels.iter().map(|label| label.to_string()).collect())
}

fn are_distinct(labels: &[&str]) -> bool {
    FxHashSet::from_iter(labels).len() == labels.len() && !labels.contains(&"")
}

/// Whether the labels are only the numbers that R, pandas and MATLAB give to rows and columns without names.
pub fn count_up(labels: &[&str]) -> bool {
    let number = |label: &str| {
        let digits = ["V", "X", "Var", "Column"]
            .iter()
            .filter_map(|prefix| label.strip_prefix(prefix))
            .next_back()
            .unwrap_or(label);
        digits.trim_matches(['[', ',', ']']).parse::<usize>().ok()
    };
    [0, 1].into_iter().any(|first| labels.iter().zip(first..).all(|(label, index)| number(label) == Some(index)))
}

/// Finds, for each column label, the row that has the same label. Where no row has exactly that label, case and
/// punctuation are ignored, which allows for R's changes to column names, such as `New York` to `New.York` and `7` to
/// `X7`.
pub fn matching_rows(rows: &[&str], columns: &[&str]) -> Vec<Option<usize>> {
    let mut unmatched: FxHashMap<&str, usize> = rows.iter().copied().zip(0..).collect();
    let exact: Vec<Option<usize>> = columns.iter().map(|label| unmatched.remove(label)).collect();
    let mut by_key: FxHashMap<String, VecDeque<usize>> = FxHashMap::default();
    for (row, label) in rows.iter().enumerate().filter(|(_, label)| unmatched.contains_key(*label)) {
        by_key.entry(key(label)).or_default().push_back(row);
    }
    let mut loosely = |label: &str| by_key.get_mut(&key(label))?.pop_front();
    let matched = |(label, row): (&&str, Option<usize>)| {
        row.or_else(|| loosely(label)).or_else(|| loosely(label.strip_prefix('X')?))
    };
    columns.iter().zip(exact).map(matched).collect()
}
