//! [`Layout`]: everything that must be decided before the rows of a table can be read as links.

use super::header;
use super::sample::{Line, Sample, columns_of, nothing_found};
use crate::input::columns;
use crate::input::columns::assignment::{Columns, Grounds};
use crate::input::decode::text::ParseError;
use crate::input::options::ReadOptions;
use crate::input::reading::{Reading, Setting};
use crate::input::table::cells::{Cells, Punctuation, Separator, filled};
use crate::input::values::numbers::{Notation, could_be_weight, parse_id};
use crate::input::values::time::parse_time;
use crate::message::{OptionId, message};
use crate::options::option;
use crate::syntax::{excerpt, number};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Node,
    Layer,
    Time,
    /// What tells the paths of an event log apart. It is always read as a name.
    Path,
}

pub struct Layout<'a> {
    /// The text of the first block, after any titles and the header.
    pub data: &'a str,
    pub punctuation: Punctuation<'a>,
    pub titles: usize,
    pub header: Option<Cells<'a>>,
    /// The first rows of data.
    pub rows: Vec<Line<'a>>,
    /// The columns that hold a row's ids, in the order that the matching `*Heading` section would have them.
    pub ids: Vec<(usize, Kind)>,
    pub columns: Columns,
    /// The setting that asks for these columns.
    pub confirmation: Setting,
    /// Whether a row that ends before the weight column has a missing weight, rather than the weight 1.
    pub weight_required: bool,
    /// Whether an empty cell is a missing weight, rather than padding.
    pub has_weights: bool,
    /// The most cells that a row is expected to have.
    pub width: usize,
    pub decimal_mark: Notation,
    pub named_nodes: bool,
    pub named_layers: bool,
    /// Whether the times are dates, and not numbers.
    pub has_dates: bool,
}

impl<'a> Layout<'a> {
    pub fn new(sample: &Sample<'a>, options: &ReadOptions, reading: &mut Reading) -> Result<Self, ParseError> {
        let header::Top { header, titles, first_row, data_start } = header::find(sample, options, reading);
        let mut rows = sample.rows[first_row..].to_vec();
        // Files joined with `cat` repeat their header.
        rows.retain(|row| Some(&row.cells) != header.as_ref() || row.cells.iter().all(|cell| number(cell).is_some()));
        let tagged = sample
            .comment_like
            .iter()
            .filter(|line| line.start >= data_start && sample.punctuation.is_tag(line.cell(0)));
        if rows.is_empty()
            && let Some(header) = &header
            && options.comment.is_none()
        {
            rows.extend(tagged.filter(|line| line.cells.len() == header.len()).cloned());
        }
        if rows.is_empty() {
            return Err(nothing_found(sample, reading));
        }
        let table = columns_of(header.as_ref(), &rows);
        let columns = columns::choose(&table, options, reading).map_err(ParseError::whole)?;
        let confirmation = columns.setting(&table);
        let nodes = columns.nodes.iter().map(|&index| (index, Kind::Node));
        let ids: Vec<(usize, Kind)> = match columns.layers[..] {
            _ if columns.path.is_some() => {
                let time = columns.time.map(|time| (time, Kind::Time));
                time.into_iter().chain(columns.path.map(|path| (path, Kind::Path))).chain(nodes).collect()
            }
            _ if options.time_window.is_some() => {
                [(time_column(&columns)?, Kind::Time)].into_iter().chain(nodes).collect()
            }
            [layer] => [(layer, Kind::Layer)].into_iter().chain(nodes).collect(),
            [from, to] => {
                [from, to].into_iter().zip(nodes).flat_map(|(layer, node)| [(layer, Kind::Layer), node]).collect()
            }
            _ => nodes.collect(),
        };
        let separator = sample.punctuation.separator;
        let weights = || columns.weight.into_iter().flat_map(|weight| table.values(weight));
        let has_weights = weights().next().is_some();
        let past_ids = ids.iter().map(|id| id.0.saturating_add(1)).max().unwrap_or(0);

        let is_by_name = header.as_ref().is_some_and(|header| columns.weight.is_some_and(|index| index < header.len()));
        let is_id_or_word = |cell: &str| number(cell).is_none() || parse_id(cell).is_ok();
        let layers_are_ids = columns.layers.iter().flat_map(|&layer| table.values(layer)).all(is_id_or_word);
        let first_time = columns.time.and_then(|time| table.known_values(time).next());
        Ok(Self {
            data: &sample.body[data_start..],
            punctuation: Punctuation { comments_from: [past_ids; 2], ..sample.punctuation },
            titles,
            ids,

            confirmation,
            weight_required: columns.weight.is_some()
                && (columns.weight_grounds == Grounds::Given && columns.weight_key.is_none()
                    || is_by_name && separator != Separator::Blanks),
            has_weights,
            width: header.as_ref().map_or(table.width().max(past_ids.saturating_add(1)), |header| filled(header)),
            decimal_mark: Notation::detect(weights(), separator == Separator::SEMICOLON, options.weights),
            named_nodes: options.node_names || table.hold_names(&columns.nodes),
            named_layers: table.hold_names(&columns.layers) || !layers_are_ids,
            has_dates: first_time.is_some_and(|cell| number(cell).is_none()),
            columns,
            header,
            rows,
        })
    }

    pub fn is_named(&self, kind: Kind) -> bool {
        match kind {
            Kind::Node => self.named_nodes,
            Kind::Layer => self.named_layers,
            Kind::Time => false,
            Kind::Path => true,
        }
    }

    /// Whether a line has as many cells as the rows have.
    pub fn has_width_of_rows(&self, cells: &Cells) -> bool {
        let width = self.header.as_ref().map_or(self.rows[0].cells.len(), Vec::len);
        cells.len() == width || self.header.is_none() && self.rows.iter().any(|row| row.cells.len() == cells.len())
    }

    /// Whether a line's cells are of the kinds that the columns hold.
    pub fn has_values_of_rows(&self, cells: &Cells) -> bool {
        let is_id = |&(index, kind): &(usize, Kind)| {
            cells.get(index).is_some_and(|cell| {
                !cell.is_empty()
                    && (self.is_named(kind)
                        || parse_id(cell).is_ok()
                        || kind == Kind::Time && parse_time(cell, self.has_dates).is_ok())
            })
        };
        self.ids.iter().all(is_id)
            && self.columns.weight.and_then(|index| cells.get(index)).is_none_or(|cell| could_be_weight(cell))
    }

    pub fn describe(&self) -> String {
        let name = |index: usize| match self.header.as_ref().and_then(|header| header.get(index)) {
            Some(name) => excerpt(name, 40),
            None => (index + 1).to_string(),
        };
        let roles: &[&str] = match (self.ids.len(), self.ids[0].1) {
            (2, Kind::Path) => &["path", "node"],
            _ if self.columns.path.is_some() => &["time", "path", "node"],
            (2, _) => &["source", "target"],
            (3, Kind::Node) => &["from", "through", "to"],
            (3, Kind::Layer) => &["layer", "source", "target"],
            (3, Kind::Time) => &["time", "source", "target"],
            _ => &["source-layer", "source", "target-layer", "target"],
        };
        let mut columns: Vec<String> =
            roles.iter().zip(&self.ids).map(|(role, id)| format!("{role}={}", name(id.0))).collect();
        columns.extend(self.columns.weight.filter(|_| self.has_weights).map(|index| format!("weight={}", name(index))));
        format!(
            "{}-separated table {} header, columns {}, nodes by {}{}{}",
            self.punctuation.separator.name(),
            if self.header.is_some() { "with" } else { "without" },
            columns.join(" "),
            if self.named_nodes { "name" } else { "id" },
            if self.decimal_mark == Notation::Comma { ", decimal commas" } else { "" },
            if self.titles > 0 { format!(", {} title rows skipped", self.titles) } else { String::new() },
        )
    }
}

fn time_column(columns: &Columns) -> Result<usize, ParseError> {
    if !columns.layers.is_empty() || columns.nodes.len() > 2 {
        return Err(ParseError::whole(message!(
            "{} divides links into layers, so they must not have layers already; {} leaves out a column of layers",
            option::time_window,
            option::columns.with("layer=")
        )));
    }
    columns.time.ok_or_else(|| lacks_times(option::time_window))
}

/// The error for a table without times, on which the option `flag` was given.
pub fn lacks_times(flag: OptionId) -> ParseError {
    ParseError::whole(message!(
        "{} needs a column of times; name it with {}",
        flag,
        option::columns.with("time=COLUMN")
    ))
}
