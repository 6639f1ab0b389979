//! [`Table`]: rows that a program holds, such as those of a data frame.

use std::fmt::{self, Write};
use std::io::{self, Cursor};
use std::sync::Arc;

use encoding_rs::UTF_8;
use jiff::Timestamp;

use crate::error::Result;
use crate::input::{Blocks, Converted, CsvWriter};

/// A table of links, events, vectors or nodes. It is read by the same rules as a CSV file with these rows.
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
    /// How the CSV text is laid out. A sparse matrix has no such layout, because its text is in Matrix Market.
    layout: Option<Converted>,
    text: SharedText,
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
    /// A moment, in nanoseconds since the start of 1970 in UTC. One outside the calendar counts as missing.
    Time(i128),
}

#[derive(Clone, Default)]
struct SharedText(Arc<Vec<u8>>);

impl AsRef<[u8]> for SharedText {
    fn as_ref(&self) -> &[u8] {
        &self.0
    }
}

impl Table {
    /// A table without rows. Messages call it `name`, and count the header as its first line if it has one.
    pub fn new(name: &str, header: Option<&[&str]>) -> Self {
        let layout = Some(if header.is_some() { Converted::NamedColumns } else { Converted::Array });
        let mut table = Self { name: name.into(), layout, text: SharedText::default() };
        if let Some(header) = header {
            table.push_row(header.iter().map(|heading| Cell::Text(heading)));
        }
        table
    }

    /// A sparse matrix with this number of rows and columns, which is read by the same rules as a Matrix Market file.
    /// Each entry has a row, a column and a value. Rows and columns count from 1.
    pub fn sparse_matrix(name: &str, [rows, columns]: [u64; 2], entries: &[(u64, u64, f64)]) -> Self {
        let mut text = format!("%%MatrixMarket matrix coordinate real general\n{rows} {columns} {}\n", entries.len());
        for (row, column, value) in entries {
            writeln!(text, "{row} {column} {value:?}").expect("writing to memory cannot fail");
        }
        Self { name: name.into(), layout: None, text: SharedText(Arc::new(text.into_bytes())) }
    }

    /// Adds a row to a table that [`new`](Self::new) has made.
    pub fn push_row<'a>(&mut self, cells: impl IntoIterator<Item = Cell<'a>>) {
        let mut csv = CsvWriter::new(Arc::<Vec<u8>>::make_mut(&mut self.text.0));
        let written = cells.into_iter().try_for_each(|cell| cell.write(&mut csv));
        written.and_then(|()| csv.end_row()).expect("writing to memory cannot fail");
    }

    pub(crate) fn open(&self) -> Result<Blocks> {
        let mut blocks = Blocks::new(self.name.clone(), Box::new(Cursor::new(self.text.clone())), Some(UTF_8))?;
        blocks.converted = self.layout.clone();
        Ok(blocks)
    }
}

impl Cell<'_> {
    fn write(self, csv: &mut CsvWriter) -> io::Result<()> {
        match self {
            Self::Integer(value) => csv.plain(itoa::Buffer::new().format(value)),
            Self::Float(value) if !value.is_nan() => csv.float(value),
            Self::Single(value) if !value.is_nan() => csv.float(value),
            Self::Text(text) => csv.text(text),
            Self::Time(nanoseconds) => match Timestamp::from_nanosecond(nanoseconds) {
                Ok(moment) => csv.plain(moment),
                Err(_) => csv.plain(""),
            },
            _ => csv.plain(""),
        }
    }
}

impl fmt::Debug for Table {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.debug_struct("Table").field("name", &self.name).finish_non_exhaustive()
    }
}
