//! Which column of a table holds the weights of the links.

use super::{Column, MAX_LISTED, Table, WEIGHTS, mentions_no_strength, mentions_time, names_label};
use crate::input::sources::Separator;
use crate::input::values::{Kind, Notation, WEIGHT_KEYS};
use crate::input::{Parsed, Reading, stop};
use crate::message::message;
use crate::options::{Role, option};

/// Fewer numbers than this can be in rising order by chance.
const TELLING_ROWS: usize = 10;

pub struct Weights {
    pub column: usize,
    /// The key of the weight, if the user has chosen one from a column of NetworkX dictionaries.
    pub key: Option<String>,
    /// Whether a row that ends before the column has a missing weight, rather than the weight 1.
    pub is_required: bool,
    /// Whether an empty cell is a missing weight, rather than the padding of a row.
    pub has_values: bool,
    pub notation: Notation,
}

impl Weights {
    pub fn new(column: usize, is_given: bool, table: &Table) -> Self {
        let found = table.columns.get(column);
        let is_named = table.has_header && table.rows.separator() != Some(Separator::Blanks) && found.is_some();
        let has_values = found.is_some_and(|found| found.cells.iter().any(|cell| !cell.text().is_empty()));
        let notation = table.notation(found.as_slice());
        Self { column, key: None, is_required: is_given || is_named, has_values, notation }
    }

    /// The weights that the user has given, if any. A name may also be a key in a column of dictionaries.
    pub fn given(table: &Table) -> Parsed<Option<Self>> {
        let key = table.options.columns.get(Role::Weight).unwrap_or_default();
        match (table.given(&[Role::Weight]), table.columns.iter().find(|column| column.numeric_keys().contains(key))) {
            (Err(_), Some(column)) => Ok(Some(Self { key: Some(key.into()), ..Self::new(column.index, false, table) })),
            (given, _) => Ok(given?.first().map(|column| Self::new(column.index, true, table))),
        }
    }
}

/// Finds the index of the weights among the `free` columns of a table with a header.
pub fn by_header(free: &[&Column], reading: &mut Reading) -> Parsed<Option<usize>> {
    let named = |known: &[&str]| known.iter().find_map(|name| free.iter().find(|column| column.is_called(&[name])));
    if let Some(column) = named(&WEIGHTS[..3]) {
        return Ok(Some(column.index));
    }
    let named = named(&WEIGHTS[3..]).filter(|it| it.kind != Kind::Word || it.holds_amounts()).map(|it| it.index);
    let candidates = Vec::from_iter(free.iter().filter(|it| it.could_be_weights() || named == Some(it.index)));
    let labels = Vec::from_iter(candidates.iter().take(MAX_LISTED).map(|column| column.label())).join(", ");
    let is_counter = |column: &Column| column.rises() && column.cells.len() >= TELLING_ROWS;
    match candidates[..] {
        [_, _, ..] => choose_weights(format!("any of the columns {labels} could be the weight")),
        [only] if named.is_none() => {
            if is_counter(only) || mentions_no_strength(&only.heading) || mentions_time(&only.heading) {
                return choose_weights(format!("the numbers in column {labels} may not be the strengths of the links"));
            }
            reading.infer(format!("column {labels} holds the weights"), option::columns.with("weight=COLUMN"));
            checked(only).map(Some)
        }
        _ => Ok(named),
    }
}

/// Returns the index of a column that nothing but its place suggests as the weights, unless its values say otherwise.
pub fn checked(column: &Column) -> Parsed<usize> {
    let (keys, label) = (column.numeric_keys(), column.label());
    match keys.iter().find(|key| !names_label(key)).filter(|_| !WEIGHT_KEYS.iter().any(|key| keys.contains(key))) {
        Some(key) => choose_weights(format!("the links have no weight, but the attribute {key:?} could be one")),
        None if column.holds_times() => choose_weights(format!("column {label} looks like times rather than weights")),
        None => Ok(column.index),
    }
}

pub fn choose_weights<T>(problem: String) -> Parsed<T> {
    let (one, none) = (option::columns.with("weight=NAME"), option::columns.with("weight="));
    stop(message!("{}; give {} to choose the weights, or {} for none", problem, one, none))
}
