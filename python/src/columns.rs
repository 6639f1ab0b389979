//! Fills a table of the library from columns, whether they come from NumPy or from Arrow.

use infomap::Cell;
use pyo3::prelude::*;

const ROWS_BETWEEN_SIGNAL_CHECKS: usize = 1 << 14;

/// Gives the cell of a column in each row.
pub type Column<'a> = Box<dyn Fn(usize) -> Cell<'a> + 'a>;

pub fn with_header(name: &str, header: Option<&[String]>) -> infomap::Table {
    let header: Option<Vec<&str>> = header.map(|header| header.iter().map(String::as_str).collect());
    infomap::Table::new(name, header.as_deref())
}

pub fn push_rows(py: Python, table: &mut infomap::Table, columns: &[Column], count: usize) -> PyResult<()> {
    for row in 0..count {
        if row % ROWS_BETWEEN_SIGNAL_CHECKS == 0 {
            py.check_signals()?;
        }
        table.push_row(columns.iter().map(|column| column(row)));
    }
    Ok(())
}
