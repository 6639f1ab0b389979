//! Reads a table that has a header and a row for each node.

use std::borrow::Cow;

use rustc_hash::FxHashSet;

use crate::input::plan::{Column, Table};
use crate::input::sources::{Rows, Source};
use crate::input::values::{NameList, Notation, Value, WeightRules, cell, key};
use crate::input::{Parsed, stop};
use crate::options::Options;
use crate::raw::{NodeColumn, NodeTable};
use crate::syntax::unguarded;

/// Calls `add` with the texts in the used columns of each row. No option describes such a table, so a line that starts
/// like a comment is a row if it could be one.
pub fn read_texts(source: &mut Source, table: &Table, rows: Rows, mut add: impl FnMut(&[&str]) + Send) -> Parsed<()> {
    let (rows, is_own) = (Rows { accepts_marked_rows: true, ..rows }, table.is_own());
    let keep = |texts: &mut NameList, row: &[Value]| {
        for text in rows.used.iter().map(|&column| cell(row, column).text()) {
            texts.push(if is_own { unguarded(&text) } else { &text });
        }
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
    let has_commas = |column: &Column| column.kind.is_number() && table.notation(&[column]) == Notation::Comma;
    let have_commas = Vec::from_iter(table.columns.iter().map(has_commas));
    read_texts(source, &table, Rows { used: (0..columns.len()).collect(), ..table.rows.clone() }, |texts| {
        for ((column, text), &has_commas) in columns.iter_mut().zip(texts).zip(&have_commas) {
            let number = has_commas.then(|| Notation::Comma.weight(text, WeightRules::COORDINATES).ok()).flatten();
            column.cells.set(rows, &number.map_or((*text).into(), |number| Cow::from(number.to_string())));
        }
        rows += 1;
    })?;
    Ok(NodeTable { source: name.into(), rows, columns })
}
