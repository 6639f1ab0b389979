//! [`CsvWriter`] writes the cells of a binary table so that the table reader gets the same values back.

use std::fmt::{Debug, Display};
use std::io::{self, Write};

use crate::input::values::numbers::MAX_EXACT_ID;

pub struct CsvWriter<'a> {
    out: &'a mut dyn Write,
    starts_row: bool,
}

impl<'a> CsvWriter<'a> {
    pub fn new(out: &'a mut dyn Write) -> Self {
        Self { out, starts_row: true }
    }

    /// Writes a value that needs no quotes.
    pub fn plain(&mut self, value: impl Display) -> io::Result<()> {
        let comma = if std::mem::take(&mut self.starts_row) { "" } else { "," };
        write!(self.out, "{comma}{value}")
    }

    /// Writes the fewest digits that give the same float. A whole number gets no point, since it may be an id or a
    /// name.
    pub fn float(&mut self, value: impl Into<f64> + Debug + Copy) -> io::Result<()> {
        let wide: f64 = value.into();
        if wide.fract() == 0.0 && wide.abs() < MAX_EXACT_ID {
            self.plain(wide as i64)
        } else {
            self.plain(format_args!("{value:?}"))
        }
    }

    pub fn text(&mut self, text: &str) -> io::Result<()> {
        // A first cell such as `<a>` or `*b` could make the text look like another format.
        let starts_plainly = text.chars().next().is_none_or(|first| first.is_alphanumeric() || "#%-".contains(first));
        if starts_plainly && !text.ends_with(char::is_whitespace) && !text.contains([',', '"', '\n', '\r']) {
            return self.plain(text);
        }
        self.plain(format_args!("\"{}\"", text.replace('"', "\"\"")))
    }

    pub fn end_row(&mut self) -> io::Result<()> {
        self.starts_row = true;
        self.out.write_all(b"\n")
    }
}
