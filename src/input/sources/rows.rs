//! [`Rows`] says which rows of a source are data, and a [`Builder`] takes them.

use super::{Punctuation, Separator};
use crate::input::Lines;
use crate::input::values::{Value, cell, filled};
use crate::message::{Message, message};

/// What is built from some consecutive rows. Several parts are filled at once.
pub trait Part: Default + Send {}

impl<P: Default + Send> Part for P {}

/// Takes the parts in the order of the table.
pub type Merge<'a, P> = dyn FnMut(P) + Send + 'a;

pub trait Builder<P: Part>: Sync {
    fn add(&self, part: &mut P, row: &[Value]) -> Result<(), Message>;

    /// An empty part, which will get about this many rows.
    fn start(&self, _rows: usize) -> P {
        P::default()
    }

    /// Adds as many lines from the start of a text as need no splitting into cells, and returns their length.
    fn add_plain_lines(&self, _part: &mut P, _text: &[u8]) -> usize {
        0
    }
}

impl<P: Part, F: Fn(&mut P, &[Value]) -> Result<(), Message> + Sync> Builder<P> for F {
    fn add(&self, part: &mut P, row: &[Value]) -> Result<(), Message> {
        self(part, row)
    }
}

#[derive(Clone, Default)]
pub struct Rows {
    /// How a text is split into cells. A typed source has no punctuation.
    pub punctuation: Option<Punctuation>,
    /// The number of the first line below any titles and the header.
    pub first_line: usize,
    /// The cells of the header, which is skipped wherever it is repeated, as in files that were joined with `cat`.
    pub repeated_header: Vec<Value<'static>>,
    /// The fewest cells that a row of text may have, and the most. Without the latter, further cells are passed over.
    pub fewest_cells: usize,
    pub most_cells: Option<usize>,
    /// Whether a row of empty cells counts, because it is known only by its position.
    pub keeps_empty_rows: bool,
    /// Whether a line that could be a comment or a row is a row, even if nothing else speaks for that.
    pub accepts_marked_rows: bool,
    /// The columns that are read. The others are never converted.
    pub used: Vec<usize>,
    /// Finds the place in a piece of text where the table ends, and another reader goes on.
    pub end: Option<fn(Lines) -> Option<usize>>,
}

impl Rows {
    pub fn separator(&self) -> Option<Separator> {
        self.punctuation.as_ref().map(|punctuation| punctuation.separator)
    }

    /// Describes the rows, as in `comma-separated matrix`.
    pub fn called(&self, what: &str) -> String {
        self.separator().map_or(what.into(), |separator| format!("{}-separated {what}", separator.name()))
    }

    /// Passes a row on to the builder, unless it is empty or repeats the header.
    pub fn pass<P: Part>(&self, row: &[Value], builder: &dyn Builder<P>, part: &mut P) -> Result<(), Message> {
        let (len, header, fewest) = (filled(row), &self.repeated_header, self.fewest_cells);
        let is_header = !header.is_empty() && header.iter().zip(0..).all(|(name, at)| name == cell(row, at));
        if is_header || row.is_empty() || len == 0 && !self.keeps_empty_rows {
            Ok(())
        } else if let Some(most) = self.most_cells.filter(|&most| len > most) {
            let remedy = "quote cells that hold the separator";
            Err(message!("the row has {} cells, but the table has {} columns; {}", len, most, remedy))
        } else if row.len() < fewest && self.punctuation.is_some() {
            Err(message!("the row is cut off: it has {} of the {} cells that are needed", row.len(), fewest))
        } else {
            builder.add(part, row)
        }
    }
}
