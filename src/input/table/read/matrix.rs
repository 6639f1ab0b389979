//! Reads a matrix in which every cell is written out. It takes one block of text at a time, and keeps only the non-zero
//! cells.

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use crate::input::decode::text::{ParseError, excerpt};
use crate::input::matrix::{self, CellFilter};
use crate::input::options::ReadOptions;
use crate::input::reading::Reading;
use crate::input::table::cells::{Dialect, Separator, filled};
use crate::input::table::decide::matrix_labels::{MatrixLayout, as_number, count_up, indices_among, is_value};
use crate::input::table::decide::sample::Sample;
use crate::input::values::names::{declare_labels, key};
use crate::input::values::numbers::{DecimalMark, looks_numeric};
use crate::network::{Link, Links, RawNetwork};

pub struct MatrixReader<'o> {
    options: &'o ReadOptions,
    dialect: Dialect<'o>,
    decimal_mark: DecimalMark,
    columns: usize,
    column_labels: Option<Vec<String>>,
    row_labels: Option<Vec<String>>,
    cells: Links,
    missing: usize,
}

struct MatrixRow<'t> {
    label: std::borrow::Cow<'t, str>,
    links: Vec<Link>,
    missing: usize,
}

impl<'o> MatrixReader<'o> {
    pub fn new(sample: &Sample, matrix_layout: &MatrixLayout, options: &'o ReadOptions) -> Self {
        let Dialect { separator, quotes, .. } = sample.dialect;
        let values =
            matrix_layout.rows.iter().flat_map(|row| row.cells.iter().skip(usize::from(matrix_layout.has_row_labels)));
        let comment_characters = options.comment.as_deref().unwrap_or("#%");
        Self {
            options,
            dialect: Dialect {
                separator,
                quotes,
                dictionaries: false,
                comment_characters,
                comments_from: [2, matrix_layout.columns],
            },
            decimal_mark: DecimalMark::detect(values, separator == Separator::SEMICOLON, options.weights),
            columns: matrix_layout.columns,
            column_labels: matrix_layout.column_labels.clone(),
            row_labels: matrix_layout.has_row_labels.then(Vec::new),
            cells: Links::default(),
            missing: 0,
        }
    }

    pub fn add(&mut self, text: &str) -> Result<(), ParseError> {
        let lines: Vec<&str> = text.lines().collect();
        let rows: Vec<_> =
            lines.par_iter().map(|line| self.row(line).map_err(|problem| ParseError::at(line, problem))).collect();
        for row in rows {
            let Some(MatrixRow { label, links, missing }) = row? else { continue };
            if let Some(labels) = &mut self.row_labels {
                labels.push(label.into());
            }
            self.cells.push_row(links);
            self.missing += missing;
        }
        Ok(())
    }

    fn row<'t>(&self, line: &'t str) -> Result<Option<MatrixRow<'t>>, String> {
        let first = usize::from(self.row_labels.is_some());
        let (width, starts_like_comment) = (first + self.columns, self.dialect.starts_like_comment(line.trim_start()));
        let mut cells =
            if starts_like_comment { self.dialect.split_plainly(line) } else { self.dialect.split(line)? };
        // A row that starts like a comment may have a hashtag as its label, or a spreadsheet's `#N/A` as its first
        // value.
        let is_tagged =
            || cells.len() >= width && self.dialect.is_tag(&cells[0]) && cells[1..].iter().all(|cell| is_value(cell));
        let is_commented_out = || first == 0 && cells[0].get(1..).is_some_and(looks_numeric);
        let is_comment = starts_like_comment && (self.options.comment.is_some() || !is_tagged() || is_commented_out());
        let may_be_all_missing = first == 0 && cells.len() >= width && self.options.weights.skip_missing;
        if is_comment || filled(&cells) == 0 && !may_be_all_missing {
            return Ok(None);
        }
        if cells.len() < width || filled(&cells) > width {
            return Err(format!("the matrix row has {} entries, not {}", cells.len() - first, self.columns));
        }
        let (mut links, mut cell_filter) = (Vec::new(), CellFilter::default());
        for (cell, target) in cells[first..width].iter().zip(0..) {
            let weight =
                self.weight(cell).map_err(|problem| format!("column {}: {problem}", first + 1 + target as usize))?;
            if cell_filter.keeps(weight, self.options) {
                links.push(Link { target, weight });
            }
        }
        Ok(Some(MatrixRow { label: cells.swap_remove(0), links, missing: cell_filter.missing }))
    }

    fn weight(&self, cell: &str) -> Result<f64, String> {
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
        let Self { mut cells, columns, options, .. } = self;
        matrix::check_count(cells.items().len())?;
        let [row_labels, column_labels] = [&self.row_labels, &self.column_labels]
            .map(|labels| labels.as_ref().map(|labels| Vec::from_iter(labels.iter().map(String::as_str))));
        for (labels, side) in [(&row_labels, "row"), (&column_labels, "column")] {
            check_labels(labels.as_deref().unwrap_or_default(), side)?;
            let last = labels
                .iter()
                .flatten()
                .last()
                .filter(|label| ["total", "totals", "sum", "all", "grandtotal"].contains(&key(label).as_str()));
            reading.warnings.extend(
                last.map(|label| format!("the {side} {label:?} is read as a node; remove it if it holds sums")),
            );
        }
        let mut raw = RawNetwork { missing_cells: self.missing, ..RawNetwork::default() };
        reading.description.push(format!(
            "{}-separated matrix, {} × {columns}",
            self.dialect.separator.name(),
            cells.len()
        ));
        let is_square = cells.len() == columns;
        let numbers: Vec<String> = (1..=if is_square { columns } else { 0 }).map(|id| id.to_string()).collect();
        let labels = match (&row_labels, &column_labels) {
            _ if !is_square => None,
            (None, None) => Some(numbers.iter().map(String::as_str).collect()),
            (Some(labels), None) | (None, Some(labels)) => Some(labels.clone()),
            (Some(rows), Some(columns)) => match indices_among(rows, columns) {
                Some(indices) => {
                    sort_columns(&mut cells, &indices);
                    Some(rows.clone())
                }
                None if count_up(rows) && count_up(columns) => Some(rows.clone()),
                // One side has names, and the other has only the running numbers that a program gave it by default.
                None if count_up(columns) && matrix::is_symmetric(&cells) => Some(rows.clone()),
                None if count_up(rows) && matrix::is_symmetric(&cells) => Some(columns.clone()),
                None => None,
            },
        };
        if let Some(labels) = labels {
            let ids = declare_labels(&labels, options.node_names, &mut raw);
            matrix::add_square(&cells, &ids, options, &mut raw, reading);
            return Ok(raw);
        }
        matrix::add_rectangular(&cells, columns, &mut raw, reading);
        let [row_labels, column_labels] = [row_labels, column_labels].map(Option::unwrap_or_default);
        for (index, label) in (0..).zip(&row_labels).chain((cells.len()..).zip(&column_labels)) {
            raw.nodes.names.set(index, label);
        }
        let of_rows = FxHashSet::from_iter(&row_labels);
        let shared = column_labels.iter().filter(|label| of_rows.contains(label)).count();
        if shared > 0 && !count_up(&row_labels) {
            reading.warnings.push(format!(
                "the labels of rows and columns differ, so the matrix is read as bipartite, but {shared} are \
                 on both sides; an adjacency matrix needs all of them on both"
            ));
        }
        Ok(raw)
    }
}

fn check_labels(labels: &[&str], side: &str) -> Result<(), ParseError> {
    let mut seen = FxHashSet::default();
    match labels.iter().zip(1..).find(|(label, _)| label.is_empty() || !seen.insert(*label)) {
        None => Ok(()),
        Some((&"", number)) => Err(ParseError::whole(format!("{side} {number} of the matrix has no label"))),
        Some((label, _)) => {
            Err(ParseError::whole(format!("two {side}s of the matrix have the label {:?}", excerpt(label, 40))))
        }
    }
}

/// Reorders the columns to match the rows, given the column that belongs to each row.
fn sort_columns(cells: &mut Links, column_of: &[usize]) {
    if column_of.is_sorted() {
        return;
    }
    let mut row_of = vec![0; column_of.len()];
    for (row, &column) in column_of.iter().enumerate() {
        row_of[column] = row as u32;
    }
    cells.edit_rows(|links| {
        for link in links.iter_mut() {
            link.target = row_of[link.target as usize];
        }
        links.sort_unstable_by_key(|link| link.target);
        links.len()
    });
}
