//! Reads a matrix in which every cell is written out. It takes one block of text at a time, and keeps only the non-zero
//! cells.

use rayon::prelude::*;

use super::matrix_nodes;
use crate::input::decode::text::ParseError;
use crate::input::matrix::{self, CellFilter};
use crate::input::options::ReadOptions;
use crate::input::reading::Reading;
use crate::input::table::cells::{Punctuation, Separator, filled};
use crate::input::table::decide::matrix_labels::{MatrixLayout, as_number, is_value, matching_rows};
use crate::input::table::decide::sample::Sample;
use crate::input::values::numbers::{Notation, looks_numeric};
use crate::links::{Link, Links};
use crate::message::{Message, message};
use crate::options::option;
use crate::raw::RawNetwork;

pub struct MatrixReader<'o> {
    options: &'o ReadOptions,
    punctuation: Punctuation<'o>,
    decimal_mark: Notation,
    columns: usize,
    column_labels: Option<Vec<String>>,
    row_labels: Option<Vec<String>>,
    cells: Links,
    missing: usize,
    /// The error for the first cell that was passed over because it is on the diagonal.
    bad_diagonal: Option<Message>,
}

struct MatrixRow<'t> {
    label: std::borrow::Cow<'t, str>,
    links: Vec<Link>,
    missing: usize,
    /// The column and the problem of a cell that is no weight, which is allowed only on the diagonal.
    bad_cell: Option<(usize, Message)>,
}

impl<'o> MatrixReader<'o> {
    pub fn new(sample: &Sample, matrix_layout: &MatrixLayout, options: &'o ReadOptions) -> Self {
        let Punctuation { separator, quotes, .. } = sample.punctuation;
        let values =
            matrix_layout.rows.iter().flat_map(|row| row.cells.iter().skip(usize::from(matrix_layout.has_row_labels)));
        let comment_characters = options.comment.as_deref().unwrap_or("#%");
        Self {
            options,
            punctuation: Punctuation {
                separator,
                quotes,
                dictionaries: false,
                comment_characters,
                comments_from: [2, matrix_layout.columns],
            },
            decimal_mark: Notation::detect(values, separator == Separator::SEMICOLON, options.weights),
            columns: matrix_layout.columns,
            column_labels: matrix_layout.column_labels.clone(),
            row_labels: matrix_layout.has_row_labels.then(Vec::new),
            cells: Links::default(),
            missing: 0,
            bad_diagonal: None,
        }
    }

    pub fn add(&mut self, text: &str) -> Result<(), ParseError> {
        let lines: Vec<&str> = text.lines().collect();
        let rows: Vec<_> =
            lines.par_iter().map(|line| self.row(line).map_err(|problem| ParseError::at(line, problem))).collect();
        for (line, row) in lines.iter().zip(rows) {
            let Some(MatrixRow { label, links, missing, bad_cell }) = row? else { continue };
            if let Some((column, problem)) = bad_cell {
                if !self.is_on_diagonal(&label, column) {
                    return Err(ParseError::at(line, problem));
                }
                if !self.options.drop_self_links {
                    return Err(ParseError::at(
                        line,
                        message!("{}; {} ignores the diagonal", problem, option::no_self_links),
                    ));
                }
                self.bad_diagonal.get_or_insert(problem);
            }
            if let Some(labels) = &mut self.row_labels {
                labels.push(label.into());
            }
            self.cells.push_row(links);
            self.missing += missing;
        }
        Ok(())
    }

    /// Whether a column belongs to the same node as the row that is about to be added.
    fn is_on_diagonal(&self, row_label: &str, column: usize) -> bool {
        match (&self.row_labels, &self.column_labels) {
            (Some(_), Some(columns)) if matching_rows(&[row_label], &[&columns[column]])[0].is_some() => true,
            (Some(_), Some(columns)) if columns.iter().any(|label| label == row_label) => false,
            _ => column == self.cells.len(),
        }
    }

    fn row<'t>(&self, line: &'t str) -> Result<Option<MatrixRow<'t>>, Message> {
        let first = usize::from(self.row_labels.is_some());
        let (width, starts_like_comment) =
            (first + self.columns, self.punctuation.starts_like_comment(line.trim_start()));
        let mut cells =
            if starts_like_comment { self.punctuation.split_plainly(line) } else { self.punctuation.split(line)? };
        // A row that starts like a comment may have a hashtag as its label, or a spreadsheet's `#N/A` as its first
        // value.
        let is_tagged = || {
            cells.len() >= width && self.punctuation.is_tag(&cells[0]) && cells[1..].iter().all(|cell| is_value(cell))
        };
        let is_commented_out = || first == 0 && cells[0].get(1..).is_some_and(looks_numeric);
        let is_comment = starts_like_comment && (self.options.comment.is_some() || !is_tagged() || is_commented_out());
        let may_be_all_missing = first == 0 && cells.len() >= width && self.options.weights.skip_missing;
        if is_comment || filled(&cells) == 0 && !may_be_all_missing {
            return Ok(None);
        }
        if cells.len() < width || filled(&cells) > width {
            return Err(format!("the matrix row has {} entries, not {}", cells.len() - first, self.columns).into());
        }
        let (mut links, mut cell_filter, mut bad_cell) = (Vec::new(), CellFilter::default(), None);
        for (column, cell) in cells[first..width].iter().enumerate() {
            match self.weight(cell) {
                Ok(weight) if cell_filter.keeps(weight, self.options) => {
                    links.push(Link { target: column as u32, weight })
                }
                Ok(_) => {}
                Err(problem) => {
                    let problem = message!("column {} of the matrix: {}", first + column + 1, problem);
                    if let Some((_, earlier)) = bad_cell.replace((column, problem)) {
                        return Err(earlier);
                    }
                }
            }
        }
        Ok(Some(MatrixRow { label: cells.swap_remove(0), links, missing: cell_filter.missing, bad_cell }))
    }

    fn weight(&self, cell: &str) -> Result<f64, Message> {
        let rules = self.options.weights;
        if cell == "0" {
            return Ok(0.0);
        }
        // Try the plain parser first, because looking for thousands separators takes longer than parsing.
        if self.decimal_mark.allows_points()
            && let Ok(weight) = rules.parse(cell)
        {
            return Ok(weight);
        }
        self.decimal_mark.weight(as_number(cell), rules)
    }

    pub fn finish(self, reading: &mut Reading) -> Result<RawNetwork, ParseError> {
        let Self { cells, columns, options, .. } = self;
        matrix::check_count(cells.items().len())?;
        reading.description.push(format!(
            "{}-separated matrix, {} × {columns}",
            self.punctuation.separator.name(),
            cells.len()
        ));
        let labels = [&self.row_labels, &self.column_labels]
            .map(|labels| Vec::from_iter(labels.iter().flatten().map(String::as_str)));
        let mut raw = RawNetwork { missing_cells: self.missing, ..RawNetwork::default() };
        matrix_nodes::add(cells, columns, labels, options, &mut raw, reading)?;
        match self.bad_diagonal {
            Some(problem) if raw.first_feature.is_some() => Err(ParseError::whole(problem)),
            _ => Ok(raw),
        }
    }
}
