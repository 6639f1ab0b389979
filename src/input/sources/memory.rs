//! [`PackedRows`]: the rows that a program gives one by one.

use super::{BATCH_CELLS, Batch, Batches, Typed, Visitor};
use crate::input::values::Value;

#[derive(Clone, Default)]
pub struct PackedRows {
    pub headings: Vec<String>,
    /// The index of the first row of each batch, and its cells in a compact form. `None` ends each row.
    batches: Vec<(usize, Vec<u8>)>,
    rows: usize,
}

impl PackedRows {
    pub fn push<'a>(&mut self, row: impl Iterator<Item = Value<'a>>) {
        if self.batches.last().is_none_or(|(_, bytes)| bytes.len() > 4 * BATCH_CELLS) {
            self.batches.push((self.rows, Vec::new()));
        }
        let (_, bytes) = self.batches.last_mut().expect("there is a batch");
        for cell in row.map(Some).chain([None]) {
            postcard::to_io(&cell, &mut *bytes).expect("writing to memory cannot fail");
        }
        self.rows += 1;
    }
}

impl Typed for PackedRows {
    fn headings(&self) -> Option<&[String]> {
        Some(&self.headings)
    }

    fn batches<'a>(&'a self, _: Option<&'a [usize]>) -> Batches<'a> {
        let batch = move |(first, bytes): &'a (usize, Vec<u8>)| -> Batch<'a> {
            Box::new(move |visit: &mut Visitor| {
                let (mut line, mut row, mut rest) = (first + self.headings.len().min(1), Vec::new(), &bytes[..]);
                while !rest.is_empty() {
                    let cell: Option<Value>;
                    (cell, rest) = postcard::take_from_bytes(rest).expect("the bytes are those that were written");
                    if let Some(cell) = cell {
                        row.push(cell);
                    } else {
                        line += 1;
                        visit(line, &row)?;
                        row.clear();
                    }
                }
                Ok(())
            })
        };
        Box::new(self.batches.iter().map(batch).map(Ok))
    }
}
