//! [`VectorLayout`]: which columns of a table of vectors hold coordinates, and which name or describe the items.

use super::header::{add_heading_for_row_names, assume_about_first_row, below_titles};
use super::matrix_labels::{as_number, is_value};
use super::sample::{Line, Sample, columns_of, usual_width};
use crate::input::columns::sample::{ColumnSample, fraction};
use crate::input::decode::text::ParseError;
use crate::input::options::ReadOptions;
use crate::input::reading::Reading;
use crate::input::table::cells::{Cells, Separator};
use crate::input::values::names::key;
use crate::input::values::numbers::Notation;
use crate::options::option;
use crate::raw::NODE_HEADINGS;
use crate::syntax::number;

/// Headings of numbers that say which class an item is in. As a coordinate, such a column would give the answer away.
const CLASS_HEADINGS: [&str; 6] = ["class", "target", "group", "cluster", "category", "module"];

pub struct VectorLayout {
    /// The offset of the first item in the text.
    pub data_start: usize,
    pub width: usize,
    /// The column that tells the items apart, if there is one.
    pub labels: Option<usize>,
    pub coordinates: Vec<usize>,
    /// The other columns, each with its heading.
    pub attributes: Vec<(usize, String)>,
    pub decimal_mark: Notation,
}

impl VectorLayout {
    pub fn new(sample: &Sample, options: &ReadOptions, reading: &mut Reading) -> Result<Self, ParseError> {
        let width = usual_width(&sample.rows).max(1);
        let titles = if width > 1 { below_titles(&sample.rows) } else { 0 };
        // The line of counts that word2vec writes is much narrower than the items.
        let first = titles + sample.rows[titles..].iter().position(|row| row.cells.len() + 1 >= width).unwrap_or(0);
        let has_header = options.header.unwrap_or_else(|| is_header(sample, first, reading));
        let header: Option<Cells> = has_header.then(|| {
            let mut header = sample.rows[first].cells.clone();
            add_heading_for_row_names(&mut header, sample, first + 1);
            header
        });
        let first_item = first + usize::from(has_header);
        let rows = &sample.rows[first_item..];
        let table = columns_of(header.as_ref(), rows);
        let labels = find_labels(&table, rows.len()).or_else(|| starts_with_ids(&table, options, reading).then_some(0));
        let others = (0..table.width()).filter(|&column| table.variety(column) > 0 && Some(column) != labels);
        let (attributes, coordinates): (Vec<usize>, Vec<usize>) =
            others.partition(|&column| describes_items(&table, column));
        if coordinates.is_empty() {
            return Err(ParseError::whole("no vectors found: expected a row of numbers for each item"));
        }
        let heading = |column: usize| {
            Some(table.name(column))
                .filter(|name| !name.is_empty())
                .map_or(format!("column_{}", column + 1), String::from)
        };
        let values = coordinates.iter().flat_map(|&column| table.values(column));
        Ok(Self {
            data_start: first_item.checked_sub(1).map_or(0, |last| sample.rows[last].end),
            width: header.as_ref().map_or(width, Vec::len),
            labels,
            decimal_mark: Notation::detect(
                values,
                sample.punctuation.separator == Separator::SEMICOLON,
                options.weights,
            ),
            coordinates,
            attributes: attributes.into_iter().map(|column| (column, heading(column))).collect(),
        })
    }
}

fn holds_numbers(table: &ColumnSample, column: usize) -> bool {
    fraction(table.values(column), is_value) > 0.5
}

/// Whether a column has a heading such as `id`, or is the first and has the empty heading of an index.
fn has_node_heading(table: &ColumnSample, column: usize) -> bool {
    let heading = table.name(column);
    !table.names.is_empty() && (column == 0 && heading.is_empty() || NODE_HEADINGS.contains(&key(heading).as_str()))
}

/// Whether a column says something about the items, rather than being one of their coordinates.
fn describes_items(table: &ColumnSample, column: usize) -> bool {
    let is_class = CLASS_HEADINGS.contains(&key(table.name(column)).as_str());
    !holds_numbers(table, column) || has_node_heading(table, column) || is_class || table.has_name_of_label(column)
}

/// Finds a column with a different value for each of the `items`. Words are preferred to numbers.
fn find_labels(table: &ColumnSample, items: usize) -> Option<usize> {
    let is_distinct = |&column: &usize| items > 0 && table.variety(column) == items && describes_items(table, column);
    let mut distinct = (0..table.width()).filter(is_distinct);
    let words = distinct.clone().find(|&column| !holds_numbers(table, column));
    words.or_else(|| distinct.find(|&column| column == 0 || has_node_heading(table, column)))
}

fn are_rising_integers<'a>(cells: impl Iterator<Item = &'a str>) -> bool {
    let integers: Option<Vec<u64>> = cells.map(|cell| cell.parse().ok()).collect();
    integers.is_some_and(|integers| integers.len() > 1 && integers.is_sorted_by(|a, b| a < b))
}

/// A header has words above numbers. It may also consist of rising numbers, such as years or the `0,1,2` of pandas, but
/// such a row could be an item too.
fn is_header(sample: &Sample, first: usize, reading: &mut Reading) -> bool {
    let (top, below) = (&sample.rows[first], &sample.rows[first + 1..]);
    let table = columns_of(None, below);
    let numeric = || (0..table.width()).filter(|&column| table.is_numeric(column));
    let has_blank_corner = top.cell(0).is_empty() && !table.has_gaps(0);
    if has_blank_corner || numeric().any(|column| !is_value(top.cell(column))) {
        return true;
    }
    let rises = |row: &Line| are_rising_integers(numeric().map(|column| row.cell(column)));
    let is_header = rises(top) && !below.is_empty() && !below.iter().any(rises);
    if is_header {
        assume_about_first_row(sample.text(top), true, reading);
    }
    is_header
}

/// Whether the first column holds ids, although no heading says so.
fn starts_with_ids(table: &ColumnSample, options: &ReadOptions, reading: &mut Reading) -> bool {
    if options.node_names {
        return true;
    }
    let is_fraction = |cell: &str| number(as_number(cell)).is_none_or(|value| value.fract() != 0.0);
    let looks_so = options.header.is_none() && are_rising_integers(table.values(0)) && table.values(1).any(is_fraction);
    if looks_so {
        let has_header = if table.names.is_empty() { "no" } else { "yes" };
        reading.offer("read the first column as a coordinate", option::header.set_to(has_header));
        reading.assume("the first column names the items, and is not a coordinate", option::node_names.turned_on());
    }
    looks_so
}
