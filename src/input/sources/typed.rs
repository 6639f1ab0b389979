//! [`Typed`]: a table whose cells already have types, and which can be read more than once.

use rayon::prelude::*;
use xxhash_rust::xxh3::Xxh3;

use super::{Builder, Merge, Part, Rows};
use crate::cancellation::Cancellation;
use crate::input::values::Value;
use crate::input::{ParseError, Parsed, stop};

/// A batch has about this many cells, and this many batches are read at once.
pub const BATCH_CELLS: usize = 1 << 16;
const BATCHES_AT_ONCE: usize = 16;

/// Takes the number of a row and its cells. Rows are numbered as the lines of a CSV file would be.
pub type Visitor<'a> = dyn FnMut(usize, &[Value]) -> Parsed<()> + 'a;
/// Some consecutive rows, which are converted only when they are visited.
pub type Batch<'a> = Box<dyn FnOnce(&mut Visitor) -> Parsed<()> + Send + 'a>;
pub type Batches<'a> = Box<dyn Iterator<Item = Parsed<Batch<'a>>> + 'a>;

pub trait Typed: Send + Sync {
    /// The names of the columns, which is an empty list if they have none. For a sheet this is `None`, because any
    /// header is among its rows.
    fn headings(&self) -> Option<&[String]>;

    /// The name of the sheet, if the table is one.
    fn sheet(&self) -> Option<&str> {
        None
    }

    /// Gives all rows. The cells outside the `used` columns may be left out.
    fn batches<'a>(&'a self, used: Option<&'a [usize]>) -> Batches<'a>;

    /// Gives the first rows, at least. A column that cannot be read must not fail this.
    fn first_batches(&self) -> Batches<'_> {
        self.batches(None)
    }
}

pub fn read<P: Part>(
    table: &dyn Typed,
    cancellation: &Cancellation,
    rows: &Rows,
    builder: &dyn Builder<P>,
    merge: &mut Merge<P>,
) -> Parsed<()> {
    let mut batches = table.batches(Some(&rows.used));
    let mut next_batches = || batches.by_ref().take(BATCHES_AT_ONCE).collect::<Parsed<Vec<Batch>>>();
    let build = |batch: Batch| {
        let mut part = builder.start(0);
        batch(&mut |line, row| match line >= rows.first_line {
            true => rows.pass(row, builder, &mut part).map_err(|problem| ParseError::at(line, problem)),
            false => Ok(()),
        })?;
        Ok(part)
    };
    let mut present = next_batches()?;
    while !present.is_empty() && !cancellation.is_requested() {
        // Other threads build from these batches while this one decodes the next.
        let mut merged = Ok(());
        let next = rayon::in_place_scope(|scope| {
            scope.spawn(|_| {
                let parts: Vec<Parsed<P>> = present.into_par_iter().map(build).collect();
                merged = parts.into_iter().try_for_each(|part| part.map(&mut *merge));
            });
            next_batches()
        });
        present = merged.and(next)?;
    }
    if present.is_empty() { Ok(()) } else { stop("the reading was cancelled") }
}

/// A hash of the headings, and of all cells up to any that cannot be read.
pub fn fingerprint_of_cells(table: &dyn Typed) -> u64 {
    let mut hash = Xxh3::new();
    _ = postcard::to_io(&table.headings(), &mut hash);
    let mut add = |_, row: &[Value]| postcard::to_io(row, &mut hash).map(drop).or_else(|_| stop(""));
    _ = table.batches(None).try_for_each(|batch| batch?(&mut add));
    hash.digest()
}
