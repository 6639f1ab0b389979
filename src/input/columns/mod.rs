//! Gives the columns of a table their roles, and records what that assumes.
//!
//! Nothing here knows about text, rows or separators. Any source of columns can fill a
//! [`ColumnSample`](sample::ColumnSample) with their names and first values, and call [`choose`].

pub mod assignment;
mod assumptions;
mod choice;
mod events;
pub mod sample;
pub mod vocabulary;

use super::options::ReadOptions;
use super::reading::Reading;
use crate::message::Message;
use assignment::Columns;
use sample::ColumnSample;

pub fn choose(table: &ColumnSample, options: &ReadOptions, reading: &mut Reading) -> Result<Columns, Message> {
    let mut columns = Columns::given(&options.columns, table)?;
    if columns.path.is_some() {
        events::choose_time(&mut columns, table, reading);
        return Ok(columns);
    }
    let outcome = choice::complete(&mut columns, table, options);
    events::offer(&columns, table, options, reading);
    assumptions::offer_alternatives(&columns, table, options, reading);
    outcome?;
    assumptions::record(&columns, table, options, reading);
    Ok(columns)
}
