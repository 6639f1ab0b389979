//! Decides from the labels of a matrix whether its rows and columns are the same nodes, or two kinds of node.

use rustc_hash::FxHashSet;

use crate::input::decode::text::ParseError;
use crate::input::matrix;
use crate::input::options::ReadOptions;
use crate::input::reading::Reading;
use crate::input::table::decide::matrix_labels::{count_up, matching_rows};
use crate::input::values::names::{declare_labels, key};
use crate::links::Links;
use crate::options::{InputFormat, option};
use crate::raw::RawNetwork;
use crate::syntax::excerpt;

/// Adds the cells to `raw`. `labels` are those of the rows and of the columns, and are empty for a side without labels.
pub fn add(
    cells: Links,
    width: usize,
    labels: [Vec<&str>; 2],
    options: &ReadOptions,
    raw: &mut RawNetwork,
    reading: &mut Reading,
) -> Result<(), ParseError> {
    let [rows, columns] = &labels;
    check_labels(rows, "row", reading)?;
    check_labels(columns, "column", reading)?;
    let matches = matching_rows(rows, columns);
    let shared = matches.iter().flatten().count();
    let all = rows.len() + columns.len() - shared;
    let is_square = cells.len() == width;
    let numbers: Vec<String> = (1..=width).map(|id| id.to_string()).collect();
    // Programs number rows and columns that have no names, so such numbers say nothing about which nodes they are.
    let [rows_count_up, columns_count_up] = [rows, columns].map(|labels| count_up(labels) && !options.node_names);
    let (nodes, cells) = if options.format == Some(InputFormat::Bipartite) {
        (None, cells)
    } else if shared > 0 && shared == all || 2 * shared > all && !(rows_count_up && columns_count_up) {
        if shared < all && options.format.is_none() {
            reading
                .offer("read the rows and the columns as two kinds of node", option::input_format.set_to("bipartite"));
            let statement =
                format!("rows and columns are the same nodes, although they share only {shared} of {all} labels");
            reading.assume(statement, option::input_format.set_to("matrix"));
        }
        let (nodes, cells) = on_shared_nodes(cells, rows, columns, &matches);
        (Some(nodes), cells)
    } else {
        let nodes = match (&rows[..], &columns[..]) {
            _ if !is_square => None,
            ([], []) => Some(numbers.iter().map(String::as_str).collect()),
            (labels, []) | ([], labels) => Some(labels.to_vec()),
            _ if count_up(columns) && (count_up(rows) || matrix::is_symmetric(&cells)) => Some(rows.clone()),
            _ if count_up(rows) && matrix::is_symmetric(&cells) => Some(columns.clone()),
            _ => None,
        };
        if nodes.is_none() && shared > 0 && options.format.is_none() {
            reading.offer("match rows and columns by their numbers", option::node_names.turned_on());
            let statement =
                format!("the matrix is bipartite, although its rows and columns share {shared} of {all} labels");
            reading.assume(statement, option::input_format.set_to("matrix"));
        }
        (nodes, cells)
    };
    if let Some(nodes) = nodes {
        let ids = declare_labels(&nodes, options.node_names, raw);
        matrix::add_square(&cells, &ids, options, raw, reading);
        return Ok(());
    }
    matrix::add_rectangular(&cells, width, raw, reading);
    for (index, label) in (0..).zip(rows).chain((cells.len()..).zip(columns)) {
        raw.nodes.names.set(index, label);
    }
    Ok(())
}

/// Returns the labels of all nodes, and a square matrix whose rows and columns are both in that order. The nodes that
/// have no row come last.
fn on_shared_nodes<'l>(
    mut cells: Links,
    rows: &[&'l str],
    columns: &[&'l str],
    matches: &[Option<usize>],
) -> (Vec<&'l str>, Links) {
    let (mut nodes, mut node_of) = (rows.to_vec(), Vec::new());
    for (&label, row) in columns.iter().zip(matches) {
        node_of.push(row.unwrap_or(nodes.len()) as u32);
        if row.is_none() {
            nodes.push(label);
            cells.push_row([]);
        }
    }
    cells.edit_rows(|links| {
        for link in links.iter_mut() {
            link.target = node_of[link.target as usize];
        }
        links.sort_unstable_by_key(|link| link.target);
        links.len()
    });
    (nodes, cells)
}

/// Checks the labels of all rows or of all columns, as `side` says.
pub fn check_labels(labels: &[&str], side: &str, reading: &mut Reading) -> Result<(), ParseError> {
    let is_total = |label: &&&str| ["total", "totals", "sum", "all", "grandtotal"].contains(&key(label).as_str());
    if let Some(label) = labels.last().filter(is_total) {
        reading.warnings.push(format!("the {side} {label:?} is read as a node; remove it if it holds sums").into());
    }
    let mut seen = FxHashSet::default();
    match labels.iter().zip(1..).find(|(label, _)| label.is_empty() || !seen.insert(*label)) {
        None => Ok(()),
        Some((&"", number)) => Err(ParseError::whole(format!("{side} {number} of the matrix has no label"))),
        Some((label, _)) => {
            Err(ParseError::whole(format!("two {side}s of the matrix have the label {:?}", excerpt(label, 40))))
        }
    }
}
