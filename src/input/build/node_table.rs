//! Reads a table that has a header and a row for each node.

use rustc_hash::FxHashSet;

use crate::input::plan::Table;
use crate::input::sources::{Rows, Source};
use crate::input::values::{NameList, Value, cell, key};
use crate::input::{Parsed, stop};
use crate::options::Options;
use crate::raw::{NodeColumn, NodeTable};

/// Calls `add` with the texts in the used columns of each row. No option describes such a table, so a line that starts
/// like a comment is a row if it could be one.
pub fn read_texts(source: &mut Source, rows: Rows, mut add: impl FnMut(&[&str]) + Send) -> Parsed<()> {
    let rows = Rows { accepts_marked_rows: true, ..rows };
    let keep = |texts: &mut NameList, row: &[Value]| {
        rows.used.iter().for_each(|&column| texts.push(&cell(row, column).text()));
        Ok(())
    };
    source.read(&rows, &keep, &mut |texts| Vec::from_iter(texts.iter()).chunks(rows.used.len()).for_each(&mut add))
}

pub fn read(source: &mut Source, name: &str) -> Parsed<NodeTable> {
    let options = Options { header: Some(true), node_names: true, ..Options::default() };
    let (table, mut seen) = (Table::new(source, false, &options)?, FxHashSet::default());
    if !table.has_header {
        return stop("a node table must start with a header, such as id,name");
    } else if let Some(heading) = table.headings().into_iter().find(|&it| !it.is_empty() && !seen.insert(it)) {
        return stop(format!("two columns have the heading {heading:?}"));
    }
    let column = |it: &str| NodeColumn { heading: it.into(), plain_heading: key(it), ..NodeColumn::default() };
    let (mut columns, mut rows) = (Vec::from_iter(table.headings().into_iter().map(column)), 0);
    read_texts(source, Rows { used: (0..columns.len()).collect(), ..table.rows.clone() }, |texts| {
        columns.iter_mut().zip(texts).for_each(|(column, text)| column.cells.set(rows, text));
        rows += 1;
    })?;
    Ok(NodeTable { source: name.into(), rows, columns })
}
