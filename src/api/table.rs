//! [`Table`]: rows that a program holds, such as those of a data frame.

use std::fmt;
use std::sync::Arc;

use crate::analysis::Partition;
use crate::error::Result;
#[cfg(feature = "binary-formats")]
use crate::input::{Columns, Frame};
use crate::input::{Content, Entries, Opened, PackedRows, Value, read_groups};

/// A table of links, events, vectors or nodes. Its cells keep their types, and its columns get their roles by the
/// same rules as those of a file.
///
/// ```
/// use infomap::{Cell, Monitor, Network, Options, Table};
///
/// let mut table = Table::new("flights", Some(&["count", "to", "from"]));
/// table.push_row([Cell::Integer(180), Cell::Text("Oslo"), Cell::Text("Rome")]);
/// let mut network = Network::new();
/// network.read_table(&table, &Options::default(), &Monitor::default())?;
/// assert_eq!(network.name(1), Some("Rome"));
/// # Ok::<(), infomap::Error>(())
/// ```
#[derive(Clone)]
pub struct Table {
    name: String,
    cells: Cells,
    pub(super) counts_from_zero: bool,
}

#[derive(Clone)]
enum Cells {
    Rows(Arc<PackedRows>),
    #[cfg(feature = "binary-formats")]
    Arrow(Arc<Frame>),
    Sparse(Arc<Entries>),
}

/// A value in a [`Table`].
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Cell<'a> {
    /// The cell has no value.
    Missing,
    /// A whole number, which can be an id.
    Integer(i128),
    /// Any number. NaN counts as missing.
    Float(f64),
    /// A number in single precision, which is taken to be the shortest decimal that rounds to it.
    Single(f32),
    /// A name, or any other text.
    Text(&'a str),
    /// A moment, in nanoseconds since the start of 1970 in UTC.
    Time(i128),
    /// A length of time, or a time of day, in nanoseconds.
    Duration(i128),
    /// A logical value. As a weight, it is 1 or 0.
    Boolean(bool),
}

impl Table {
    /// A table without rows. Messages call it `name`, and count the header as its first line if it has one.
    pub fn new(name: &str, header: Option<&[&str]>) -> Self {
        let mut rows = PackedRows::default();
        rows.headings.extend(header.into_iter().flatten().map(|&heading| heading.into()));
        Self::of_cells(name, Cells::Rows(rows.into()))
    }

    /// A table with the rows of these batches, which must all have the same columns. They are not copied, and a column
    /// is converted only if it gets a role. If no column has a name, the table has no header.
    ///
    /// This needs the feature `binary-formats`.
    #[cfg(feature = "binary-formats")]
    pub fn from_arrow(name: &str, batches: Vec<arrow_array::RecordBatch>) -> Self {
        let Some(first) = batches.first() else { return Self::new(name, None) };
        Self::of_cells(name, Cells::Arrow(Frame(Columns::of(first.schema_ref()), batches).into()))
    }

    /// A sparse matrix with this number of rows and columns, which is read by the same rules as a Matrix Market file.
    /// Each entry has a row, a column and a value. Rows and columns count from 1.
    pub fn sparse_matrix(name: &str, shape: [u64; 2], entries: &[(u64, u64, f64)]) -> Self {
        Self::of_cells(name, Cells::Sparse(Entries { shape, cells: entries.into() }.into()))
    }

    /// Numbers the rows from 0 instead of from 1, if the table is read as a matrix or as vectors and has no ids for
    /// them.
    #[must_use]
    pub fn counting_from_zero(self) -> Self {
        Self { counts_from_zero: true, ..self }
    }

    /// Adds a row.
    ///
    /// # Panics
    ///
    /// If the table was not made by [`new`](Self::new).
    pub fn push_row<'a>(&mut self, cells: impl IntoIterator<Item = Cell<'a>>) {
        let Cells::Rows(rows) = &mut self.cells else { panic!("only a table from Table::new takes further rows") };
        Arc::make_mut(rows).push(cells.into_iter().map(Cell::value));
    }

    /// Reads the table as nodes and their groups, to [`compare`](crate::compare) them with a map.
    ///
    /// # Errors
    ///
    /// If it is not clear which columns hold the nodes and the groups.
    pub fn partition(&self) -> Result<Partition> {
        read_groups(self.open()).map(Partition::of_rows)
    }

    fn of_cells(name: &str, cells: Cells) -> Self {
        Self { name: name.into(), cells, counts_from_zero: false }
    }

    pub(crate) fn open(&self) -> Opened {
        let content = match self.cells.clone() {
            Cells::Rows(rows) => Content::Table(rows),
            #[cfg(feature = "binary-formats")]
            Cells::Arrow(frame) => Content::Table(frame),
            Cells::Sparse(entries) => Content::Sparse(entries),
        };
        Opened { name: self.name.clone(), path: None, steps: Vec::new(), content }
    }
}

impl<'a> Cell<'a> {
    fn value(self) -> Value<'a> {
        match self {
            Self::Missing => Value::Missing,
            Self::Integer(value) => Value::Integer(value),
            Self::Float(value) => Value::Float(value),
            Self::Single(value) => Value::Single(value),
            Self::Text(text) => Value::of_text(text),
            Self::Time(nanoseconds) => Value::Time(nanoseconds),
            Self::Duration(nanoseconds) => Value::Duration(nanoseconds),
            Self::Boolean(value) => Value::Truth(value),
        }
    }
}

impl fmt::Debug for Table {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.debug_struct("Table").field("name", &self.name).finish_non_exhaustive()
    }
}
