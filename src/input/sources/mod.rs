//! The sources of tables. Each gives its rows as cells, and knows nothing about what they mean.

#[cfg(feature = "binary-formats")]
pub mod binary;
mod delimited;
mod memory;
mod punctuation;
mod rows;
mod typed;

use super::{Parsed, Text};
use crate::cancellation::Cancellation;
use crate::message::OptionId;
pub use memory::PackedRows;
pub use punctuation::{Punctuation, Separator, UNCLOSED};
pub use rows::{Builder, Merge, Part, Rows};
pub use typed::{BATCH_CELLS, Batch, Batches, Typed, Visitor, fingerprint_of_cells};

/// Which sheet of a workbook is read.
#[derive(Clone, Copy)]
#[cfg_attr(not(feature = "binary-formats"), allow(dead_code))]
pub struct SheetChoice<'a> {
    /// The name or the number that the user gave, with this `option`.
    pub wanted: Option<&'a str>,
    pub option: OptionId,
    /// A sheet that the run reads for another purpose.
    pub taken: Option<&'a str>,
}

pub enum Source<'a> {
    Text(&'a mut Text),
    Typed(&'a dyn Typed, &'a Cancellation),
}

impl<'a> Source<'a> {
    /// The names of the columns, if the source itself says which they are, or that there are none.
    pub fn headings(&self) -> Option<&'a [String]> {
        if let Self::Typed(table, _) = self { table.headings() } else { None }
    }

    /// Lets the `builder` turn the `rows` into parts, in parallel, and passes those to `merge`.
    pub fn read<P: Part>(&mut self, rows: &Rows, builder: &dyn Builder<P>, merge: &mut Merge<P>) -> Parsed<()> {
        match self {
            Self::Text(text) => delimited::read(text, rows, builder, merge),
            Self::Typed(table, cancellation) => typed::read(*table, cancellation, rows, builder, merge),
        }
    }
}
