//! States what a choice of columns assumes, and offers the other plausible choices.
//!
//! A table is plain, and nothing is assumed, if its ends have known names or it has no header, and if no column that
//! could be a weight or an end is left over.

use super::assignment::{Columns, Grounds};
use super::sample::{ColumnSample, MIN_OVERLAP};
use super::vocabulary::paired_columns;
use crate::input::options::ReadOptions;
use crate::input::reading::Reading;
use crate::input::values::dictionaries::WEIGHT_KEYS;
use crate::input::values::names::{is_weight_name, may_name_weights};
use crate::options::{InputFormat, option};

/// Other ends are looked for among this many columns, and this many alternatives of each kind are offered.
const MAX_COLUMNS: usize = 40;
const MAX_OFFERS: usize = 2;

pub fn record(columns: &Columns, table: &ColumnSample, options: &ReadOptions, reading: &mut Reading) {
    let unused = columns.unused(table);
    let ignored_time = columns.time.filter(|_| options.time_window.is_none());
    reading.unused_columns = ignored_time.iter().chain(&unused).map(|&column| table.label(column)).collect();
    // The option `columns` cannot say that some rows leave out their weight, but the link-list format allows it.
    let has_optional_weights =
        !table.has_names() && columns.weight.is_some_and(|weight| table.variety(weight) > 0 && table.has_gaps(weight));
    let confirmation =
        if has_optional_weights { option::input_format.set_to("link-list") } else { columns.setting(table) };
    if has_optional_weights && options.format == Some(InputFormat::LinkList) {
        return;
    }
    let time = columns.time.filter(|_| columns.time_grounds == Grounds::Values);
    let about_time = time.map(|time| format!("column {} holds the times", table.label(time)));
    let statements = [about_ends(columns, table, &unused), about_weight(columns, table, &unused, options), about_time];
    for statement in statements.into_iter().flatten() {
        reading.assume(statement, confirmation.clone());
    }
    question_shared_ids(columns, table, options, reading);
}

fn about_ends(columns: &Columns, table: &ColumnSample, unused: &[usize]) -> Option<String> {
    let [source, target] = columns.nodes[..] else { return None };
    let is_assumed = match columns.node_grounds {
        Grounds::Given => false,
        Grounds::Name => unused.iter().any(|&column| could_be_end(column, [source, target], table, unused)),
        Grounds::Position if columns.layers.len() == 2 => nodes_come_before_layers(table) == Some(true),
        Grounds::Position if table.has_own_header() => true,
        Grounds::Position => table.could_be_nodes(source + 2) && table.ends_come_after(source),
        Grounds::Values => true,
    };
    is_assumed.then(|| {
        format!("column {} holds the sources, and column {} the targets", table.label(source), table.label(target))
    })
}

/// Whether an unused column shares values with an end or with another unused column, or is varied enough to be an end
/// where the chosen ends are in doubt.
fn could_be_end(column: usize, ends: [usize; 2], table: &ColumnSample, unused: &[usize]) -> bool {
    let overlaps = |&other: &usize| other != column && table.overlap(column, other) >= MIN_OVERLAP;
    let has_partner = ends.iter().any(overlaps) || table.variety(column) > 2 && unused.iter().any(overlaps);
    let ends_are_no_nodes = ends.iter().any(|&end| table.holds_times(end) || !table.could_be_nodes(end));
    let is_varied = table.variety(column) >= table.variety(ends[0]).min(table.variety(ends[1])).max(3);
    let may_replace_end = ends_are_no_nodes || is_varied && table.common(ends[0], ends[1]) == 0;
    !table.is_descriptive(column) && table.could_be_nodes(column) && (has_partner || may_replace_end)
}

fn about_weight(columns: &Columns, table: &ColumnSample, unused: &[usize], options: &ReadOptions) -> Option<String> {
    // A list such as `origin,dest` says that there is no weight.
    let is_given =
        columns.weight_grounds == Grounds::Given || !options.columns.is_empty() && !options.columns.are_named;
    if is_given {
        return None;
    }
    let has_leftovers = unused.iter().any(|&column| !table.has_names() || table.holds_amounts(column));
    let Some(weight) = columns.weight.filter(|&weight| table.variety(weight) > 0) else {
        return has_leftovers.then(|| "the links have no weights".into());
    };
    if let [first, ..] = unused_keys(table, weight)[..] {
        return Some(format!("the attribute {first:?} is not the weight"));
    }
    let is_guessed = match columns.weight_grounds {
        Grounds::Position => table.holds_times(weight),
        grounds => grounds == Grounds::Values,
    };
    (is_guessed || has_leftovers).then(|| format!("column {} holds the weights", table.label(weight)))
}

/// The numeric attributes in a column of NetworkX dictionaries, unless one of them is the weight.
fn unused_keys<'a>(table: &ColumnSample<'a>, column: usize) -> Vec<&'a str> {
    let keys = table.numeric_keys(column);
    let has_weights = keys.iter().any(|key| WEIGHT_KEYS.contains(key));
    keys.into_iter().filter(|key| !has_weights && may_name_weights(key)).collect()
}

/// Columns such as `userId` and `movieId` number two kinds of thing, so that the same id means two different nodes.
fn question_shared_ids(columns: &Columns, table: &ColumnSample, options: &ReadOptions, reading: &mut Reading) {
    let [source, target] = columns.nodes[..] else { return };
    let share_ids = table.is_numeric(source) && table.is_numeric(target) && table.common(source, target) > 0;
    let have_unknown_names = table.has_names() && matches!(columns.node_grounds, Grounds::Position | Grounds::Values);
    if share_ids && have_unknown_names && options.format != Some(InputFormat::Bipartite) {
        let purpose = "treat sources and targets as two kinds of node, even where they have the same id";
        reading.offer(purpose, option::input_format.set_to("bipartite"));
    }
}

pub fn offer_alternatives(columns: &Columns, table: &ColumnSample, options: &ReadOptions, reading: &mut Reading) {
    if columns.node_grounds != Grounds::Given && columns.nodes.len() < 3 {
        offer_layers(columns, table, options, reading);
        for ends in other_ends(columns, table).into_iter().take(MAX_OFFERS) {
            let mut other = Columns { nodes: ends.into(), weight: None, weight_key: None, ..columns.clone() };
            let weights: Vec<usize> =
                other.unused(table).into_iter().filter(|&column| table.holds_weights(column)).collect();
            // Without a header, a column before the ends is more often a time or a row number than a weight.
            let follows = |column: &usize| table.has_names() || *column > ends[1] || !table.could_be_times(*column);
            let by_name = weights.iter().copied().find(|&column| is_weight_name(table.name(column)));
            other.weight = by_name.or(weights.into_iter().rfind(follows));
            reading.offer("use other columns", other.setting(table));
        }
    }
    if columns.nodes.is_empty() {
        return;
    }
    let weighted_by = |weight, weight_key| Columns { weight, weight_key, ..columns.clone() }.setting(table);
    let mut amounts = columns.unused(table);
    amounts.retain(|&column| table.holds_amounts(column));
    for &column in amounts.iter().filter(|&&column| !table.holds_times(column)).rev().take(MAX_OFFERS) {
        reading.offer(format!("take the weights from column {}", table.label(column)), weighted_by(Some(column), None));
    }
    for key in columns.weight.iter().flat_map(|&weight| unused_keys(table, weight)).take(MAX_OFFERS) {
        reading.offer(format!("take the weights from {key:?}"), weighted_by(columns.weight, Some(key.into())));
    }
    let is_doubtful = |weight: usize| match columns.weight_grounds {
        Grounds::Position => !table.has_gaps(weight) && (!table.is_numeric(weight) || table.holds_times(weight)),
        grounds => grounds == Grounds::Values,
    };
    if columns.weight.map_or(!amounts.is_empty(), is_doubtful) {
        reading.offer("read the links without weights", weighted_by(None, None));
    }
}

/// The other pairs of columns that look like a source and a target, with the most likely pair first.
fn other_ends(columns: &Columns, table: &ColumnSample) -> Vec<[usize; 2]> {
    let mut nodes: Vec<usize> = (table.first_data_column()..table.width().min(MAX_COLUMNS)).collect();
    nodes.retain(|&column| table.could_be_nodes(column) && !is_weight_name(table.name(column)));
    let present = if let [source, target] = columns.nodes[..] { table.overlap(source, target) } else { 0.0 };
    let overlap = |[a, b]: [usize; 2]| table.overlap(a, b);
    // Two columns of categories or layers overlap too, but they have few values, and often agree within a row.
    let is_like_ends = |&[a, b]: &[usize; 2]| {
        overlap([a, b]) > present.max(MIN_OVERLAP / 2.0)
            && table.agreement(a, b) < 0.5
            && table.variety(a).max(table.variety(b)) > 2
    };
    let pairs = nodes.iter().flat_map(|&a| nodes.iter().filter(move |&&b| a < b).map(move |&b| [a, b]));
    let mut by_values: Vec<[usize; 2]> = pairs.filter(is_like_ends).collect();
    by_values.sort_by(|&a, &b| overlap(b).total_cmp(&overlap(a)));
    let mut pairs = paired_columns(&table.names);
    pairs.retain(|pair| pair.iter().all(|column| nodes.contains(column)));
    by_values.retain(|&[a, b]| !pairs.contains(&[a, b]) && !pairs.contains(&[b, a]));
    pairs.into_iter().chain(by_values).filter(|pair| columns.nodes != pair).collect()
}

/// Offers to read four or five unnamed columns of numbers as links with layers.
fn offer_layers(columns: &Columns, table: &ColumnSample, options: &ReadOptions, reading: &mut Reading) {
    let (first, last) = (table.first_data_column(), table.width().saturating_sub(1));
    let are_ids = (first..last).all(|column| table.could_be_nodes(column) && !table.holds_times(column));
    if table.has_names() || !(first + 3..=first + 4).contains(&last) || !are_ids || table.holds_times(last) {
        return;
    }
    let nodes_come_first = if last == first + 4 { nodes_come_before_layers(table) } else { Some(false) };
    if nodes_come_first != Some(true) && options.format.is_none() {
        reading.offer("read each layer before its node", option::input_format.set_to("multilayer"));
    }
    if nodes_come_first != Some(false) {
        let (nodes, layers) = (vec![first, first + 2], vec![first + 1, first + 3]);
        let other = Columns { nodes, layers, weight: Some(last), ..columns.clone() };
        reading.offer("read each node before its layer", other.setting(table));
    }
}

/// Guesses whether rows of five columns have each node before its layer. There are usually fewer layers than nodes, and
/// most links stay within one layer.
fn nodes_come_before_layers(table: &ColumnSample) -> Option<bool> {
    let [first, second] = [0, 1].map(|offset| table.first_data_column() + offset);
    let variety = |column: usize| table.variety(column) + table.variety(column + 2) - table.common(column, column + 2);
    let second_has_fewer = variety(first).cmp(&variety(second));
    let second_agrees_more = table.agreement(second, second + 2).total_cmp(&table.agreement(first, first + 2));
    (second_has_fewer == second_agrees_more && second_has_fewer.is_ne()).then_some(second_has_fewer.is_gt())
}
