//! Builds a network from a matrix in which every cell is written out. Only the cells that give links take memory.

use super::{Labelled, RowTexts};
use crate::input::plan::{GridLayout, Table};
use crate::input::sources::Source;
use crate::input::values::{Value, cell};
use crate::input::{NO_LINK, Parsed, Reading, either, stop};
use crate::links::{Link, Links};
use crate::message::{Message, message};
use crate::options::option;
use crate::raw::RawNetwork;

#[derive(Default)]
struct Cells {
    links: Links,
    texts: RowTexts,
    missing: usize,
    /// The row, the column and the problem of each cell that is no weight, which is allowed only on the diagonal.
    bad: Vec<(usize, usize, Message)>,
}

pub fn read(source: &mut Source, table: &Table, layout: &GridLayout, reading: &mut Reading) -> Parsed<RawNetwork> {
    let (mut all, rules) = (Cells::default(), table.options.weight_rules());
    let parse = |part: &mut Cells, row: &[Value]| {
        let (mut links, mut may_be_bad) = (Vec::new(), layout.ignores_diagonal);
        for (&column, target) in layout.values.iter().zip(0..) {
            let located = |problem: Message| message!("column {} of the matrix: {}", column + 1, problem);
            match cell(row, column).number(layout.notation, rules).map_err(located) {
                Ok(weight) if rules.keeps(weight) => links.push(Link { target, weight }),
                Ok(weight) => part.missing += usize::from(weight.is_nan()),
                Err(problem) if !std::mem::take(&mut may_be_bad) => return Err(problem),
                Err(problem) => part.bad.push((part.links.len(), target as usize, problem)),
            }
        }
        part.links.push_row(links);
        part.texts.push(row, layout)
    };
    source.read(&table.rows, &parse, &mut |part: Cells| {
        all.bad.extend(part.bad.into_iter().map(|(row, column, problem)| (all.links.len() + row, column, problem)));
        part.links.iter().for_each(|links| all.links.push_row(links.iter().copied()));
        all.texts.append(part.texts);
        all.missing += part.missing;
    })?;
    all.links.items().first().ok_or(NO_LINK)?;
    let (height, width) = (all.links.len(), layout.values.len());
    if layout.must_be_square && height != width {
        let doubt = format!("the table has {height} rows of {width} numbers, so it is no square matrix");
        return stop(either(doubt, option::input_format, ["matrix", "vectors"]));
    }
    reading.description.insert(0, format!("{}, {height} × {width}", table.rows.called("matrix")));
    let (rows, columns) = (all.texts.labels(layout), layout.headings(table));
    let mut raw = RawNetwork { missing_cells: all.missing, ..RawNetwork::default() };
    let [row_ids, column_ids] = Labelled { cells: all.links, width, rows, columns }.add_to(&mut raw, reading)?;
    let corner = layout.labels.map(|column| &table.columns[column]).filter(|labels| !table.is_index(labels));
    if let Some((sides, corner)) = raw.sides.as_mut().zip(corner.filter(|it| !it.is_called(&["", "column"]))) {
        sides.headings[0] = corner.heading.clone();
    }
    match all.bad.into_iter().find(|&(row, column, _)| row_ids[row] != column_ids[column]) {
        Some((row, _, problem)) => stop(message!("row {} and {}", row + 1, problem)),
        None => Ok(RawNetwork { attributes: all.texts.attributes(&row_ids, table, layout).into(), ..raw }),
    }
}
