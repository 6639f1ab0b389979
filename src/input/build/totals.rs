//! Finds the row and the column in which a matrix has its sums, and the node that stands for sums among links.

use crate::input::values::{Interner, key};
use crate::input::{Parsed, quoted, stop};
use crate::links::{LinkChunk, rows_of};
use crate::message::message;
use crate::options::option;

/// Published sums may be those of numbers that were rounded later.
const ROUNDING: f64 = 0.005;
/// With fewer lines than this, one can be the sum of the others by chance.
const TELLING_LINES: usize = 4;

pub fn is_called_total(label: &str) -> bool {
    ["total", "totals", "sum", "all", "grandtotal"].contains(&key(label).as_str())
}

/// Returns the index of the row of sums, if both its label and its values say that it is one, and stops if only one of
/// them does. The `cells` are rows, columns and values, in a matrix of this `shape`. `side` is what messages call a
/// row.
pub fn find_total(
    cells: impl Iterator<Item = (usize, usize, f64)> + Clone,
    shape: [usize; 2],
    labels: &[&str],
    side: &str,
) -> Parsed<Option<usize>> {
    let mut sums = shape.map(|len| vec![0.0; len]);
    for (row, column, value) in cells.clone() {
        sums[0][row] += value;
        sums[1][column] += value;
    }
    let largest = (0..shape[0]).max_by(|&a, &b| sums[0][a].total_cmp(&sums[0][b])).unwrap_or(0);
    let mut own = vec![0.0; shape[1]];
    cells.filter(|cell| cell.0 == largest).for_each(|(_, column, value)| own[column] = value);
    // The corner where two lines of sums meet may be empty.
    let differs = |&column: &usize| (2.0 * own[column] - sums[1][column]).abs() > ROUNDING * sums[1][column];
    let is_sum = (0..shape[1]).filter(differs).all(|column| column + 1 == shape[1] && own[column] == 0.0);
    let is_called = |&at: &usize| labels.get(at).is_some_and(|label| is_called_total(label));
    let label = |at: usize| labels.get(at).map_or((at + 1).to_string(), |label| quoted(label));
    match [0, labels.len().saturating_sub(1)].into_iter().rfind(is_called) {
        Some(called) if called == largest && is_sum => Ok(Some(called)),
        Some(called) if called + 1 == labels.len() => may_hold_sums(side, &label(called)),
        _ if is_sum && shape[0] >= TELLING_LINES => may_hold_sums(side, &label(largest)),
        _ => Ok(None),
    }
}

/// Refuses a node that is called a total and has the most weight, as in a matrix that was turned into links.
pub fn check_links(chunks: &[LinkChunk<2>], names: &Interner) -> Parsed<()> {
    let Some((total, name)) = names.names().find(|(_, name)| is_called_total(name)) else { return Ok(()) };
    let mut strengths = vec![0.0; 1 + names.names().count()];
    for row in rows_of(chunks).filter(|row| !row.weight.is_nan()) {
        row.ids.iter().for_each(|&id| strengths[id as usize] += row.weight);
    }
    let is_strongest = strengths.iter().all(|&other| other <= strengths[total as usize]);
    if is_strongest { may_hold_sums("node", &quoted(name)) } else { Ok(()) }
}

pub fn may_hold_sums<T>(side: &str, label: &str) -> Parsed<T> {
    stop(message!("the {} {} may hold sums; remove it, or give {} to keep it", side, label, option::node_names))
}
