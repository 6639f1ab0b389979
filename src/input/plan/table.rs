//! [`Table`]: the columns of a source, once it is known where its data start.

use rustc_hash::FxHashMap;

use super::{Column, Konect, Record, Sample, Top, count_up, header, separator, usual_width};
use crate::error::Result;
use crate::input::sources::{Rows, Separator, Source};
use crate::input::values::{Kind, Notation, Value, filled};
use crate::input::{ParseError, Parsed, quoted};
use crate::message::{Message, TableColumn, message};
use crate::options::{Options, Role, option};
use crate::syntax::excerpt;

/// A message lists at most this many columns.
pub const MAX_LISTED: usize = 20;
const SHOWN_VALUES: usize = 3;

pub struct Table<'o> {
    pub options: &'o Options,
    pub columns: Vec<Column>,
    /// The first rows of data, and whether there are no others.
    pub records: Vec<Record>,
    pub is_whole: bool,
    pub has_header: bool,
    /// Whether the source itself says if it has a header.
    pub is_declared: bool,
    /// The rows above the data, apart from the header.
    pub titles: Vec<Record>,
    pub rows: Rows,
    pub konect: Option<Konect>,
}

pub fn sample_of(source: &mut Source, are_lists: bool, options: &Options) -> Parsed<Sample> {
    let sample = match source {
        Source::Typed(table, _) => Sample::of_typed(*table)?,
        Source::Text(text) => {
            text.start().and_then(|(lines, all)| separator::sample(lines, all, are_lists, options))?
        }
    };
    if sample.rows.is_empty() { Err(nothing_found(&sample)) } else { Ok(sample) }
}

fn nothing_found(sample: &Sample) -> ParseError {
    let note = message!("if the lines that start like comments are data, give {}", option::comment.with("none"));
    ParseError::from("no nodes or links found").with_notes(sample.comments.first().map(|_| note))
}

impl<'o> Table<'o> {
    /// The rows `are_numbers` if they are known to be those of a matrix, or vectors.
    pub fn new(source: &mut Source, are_numbers: bool, options: &'o Options) -> Parsed<Self> {
        let (mut sample, is_declared) = (sample_of(source, false, options)?, source.headings().is_some());
        let konect = if let Source::Text(text) = source { Konect::of(text.rest().text) } else { None };
        let Top { headings, header, titles } = match source.headings() {
            Some(headings) => Top { headings: headings.into(), ..Top::default() },
            None => header::find(&sample, are_numbers, options)?,
        };
        let mut records = sample.rows.split_off(header.map_or(titles, |at| at + 1));
        let header = header.map(|at| &sample.rows[at]);
        // A header of numbers could be a row of data further down.
        let repeated_header = header.filter(|it| it.kinds.contains(&Kind::Word)).map_or(vec![], |it| it.cells.clone());
        records.retain(|record| record.cells != repeated_header);
        let first_record = records.first().ok_or_else(|| nothing_found(&sample))?.lines.start;
        let first_line = if is_declared { 0 } else { header.map_or(first_record, |header| header.lines.end) };
        let named = headings.iter().rposition(|heading| !heading.is_empty()).map(|last| last + 1);
        let width = records.iter().map(|row| filled(&row.cells)).fold(named.unwrap_or(0), usize::max);
        let heading = |at: usize| headings.get(at).map_or("", String::as_str);
        let columns = Vec::from_iter((0..width).map(|at| Column::new(at, heading(at), &records)));
        let Sample { mut punctuation, rows: mut above, is_whole, .. } = sample;
        if let Some(punctuation) = &mut punctuation {
            let has_words = |at: usize| columns.get(at).is_none_or(|it| matches!(it.kind, Kind::Word | Kind::Missing));
            let could_be_name = |at: usize| has_words(at) || at == 0 && options.node_names;
            punctuation.holds_words = (0..usual_width(&records)).map(could_be_name).collect();
        }
        let (most_cells, has_header) = (punctuation.as_ref().map(|_| named.unwrap_or(width)), !headings.is_empty());
        let rows = Rows { punctuation, first_line, repeated_header, most_cells, ..Rows::default() };
        above.truncate(titles);
        Ok(Self { options, columns, records, is_whole, has_header, is_declared, titles: above, rows, konect })
    }

    pub fn headings(&self) -> Vec<&str> {
        self.columns.iter().map(|column| &*column.heading).collect()
    }

    /// The columns that the user gave these roles.
    pub fn given(&self, roles: &[Role]) -> Parsed<Vec<&Column>> {
        let indices = roles.iter().map(|&role| self.options.columns.indices(role, &self.headings()));
        let absent = |at: usize| message!("{} names column {}, which the table does not have", option::columns, at + 1);
        let indices = indices.collect::<Result<Vec<_>, _>>()?.concat();
        indices.into_iter().map(|index| self.columns.get(index).ok_or_else(|| absent(index).into())).collect()
    }

    /// Whether a column holds the index of pandas, or the row names of R. Two columns without headings are neither.
    pub fn is_index(&self, column: &Column) -> bool {
        let is_only_one = self.columns.get(1).is_some_and(|second| !second.heading.is_empty());
        is_only_one && column.index == 0 && column.is_called(&["", "unnamed0"])
    }

    /// Whether this is a table of nodes that Infomap wrote.
    pub fn is_own(&self) -> bool {
        self.headings().starts_with(&["node_id", "name"]) && self.headings().contains(&"flow")
    }

    /// Whether there is a header, other than the numbers that programs give to unnamed columns.
    pub fn has_own_headings(&self) -> bool {
        self.has_header && !count_up(&self.headings()[usize::from(self.is_index(&self.columns[0]))..])
    }

    /// The decimal mark of the numbers that these columns hold as text.
    pub fn notation(&self, columns: &[&Column]) -> Notation {
        let cells = columns.iter().flat_map(|column| &column.cells).filter(|cell| matches!(cell, Value::Text(_)));
        let is_comma_likely = self.rows.separator() == Some(Separator::Byte(b';'));
        Notation::detect(cells.map(Value::text), is_comma_likely, self.options.weight_rules())
    }

    /// Lists the columns with their first values, a line for each.
    pub fn listing(&self) -> Message {
        let line = |column: &Column| {
            let values = Vec::from_iter(column.cells.iter().take(SHOWN_VALUES).map(|cell| quoted(&cell.text())));
            let heading = if column.heading.is_empty() { String::new() } else { format!(", {}", column.label()) };
            format!("\n    column {}{heading}: {}", column.index + 1, values.join(", "))
        };
        let more = self.columns.len().checked_sub(MAX_LISTED + 1).map(|more| format!("\n    and {} more", more + 1));
        let lines = String::from_iter(self.columns.iter().take(MAX_LISTED).map(line).chain(more));
        message!("the table has {} header, and starts like this:{}", if self.has_header { "a" } else { "no" }, lines)
            .with_columns(self.columns_to_choose())
    }

    pub fn columns_to_choose(&self) -> Vec<TableColumn> {
        let mut uses = FxHashMap::<&str, usize>::default();
        self.columns.iter().for_each(|column| *uses.entry(&column.heading).or_default() += 1);
        let describe = |Column { index, heading, cells, .. }: &Column| {
            let is_clear = !heading.is_empty() && !heading.contains(',') && uses[heading.as_str()] == 1;
            let reference = if is_clear { heading.clone() } else { (index + 1).to_string() };
            let values = cells.iter().take(SHOWN_VALUES).map(|cell| excerpt(&cell.text(), 40)).collect();
            TableColumn { heading: heading.clone(), reference, values }
        };
        self.columns.iter().map(describe).collect()
    }
}
