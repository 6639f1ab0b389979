//! Chooses the roles that the user has not given: by the names in the header if there is one, and otherwise by
//! position.

use super::assignment::{Columns, Grounds};
use super::sample::ColumnSample;
use super::vocabulary::{LAYER_PAIRS, LAYERS, TIMES, find_endpoint_columns, paired_columns};
use crate::input::options::ReadOptions;
use crate::input::values::names::{WEIGHT_NAMES, key};
use crate::message::{Message, message};
use crate::options::{InputFormat, Role, option};

/// A message lists at most this many columns.
const MAX_LISTED: usize = 20;

pub fn complete(columns: &mut Columns, table: &ColumnSample, options: &ReadOptions) -> Result<(), Message> {
    let keys: Vec<String> = table.names.iter().map(|name| key(name)).collect();
    let named = |name: &str, columns: &Columns| keys.iter().position(|key| key == name).filter(|&at| !columns.uses(at));
    if options.time_window.is_some() && columns.time.is_none() {
        (columns.time, columns.time_grounds) = (TIMES.iter().find_map(|name| named(name, columns)), Grounds::Name);
    }
    if !columns.nodes.is_empty() {
        return Ok(());
    }
    let find = |name: &&str| named(name, columns);
    let layer_pair = LAYER_PAIRS.iter().find_map(|(from, to)| Some(vec![find(from)?, find(to)?]));
    let layers = layer_pair.unwrap_or_else(|| LAYERS.iter().find_map(find).into_iter().collect());
    let weight = WEIGHT_NAMES.iter().find_map(find);
    let format_gives_positions = options.format == Some(InputFormat::Memory)
        || options.format == Some(InputFormat::Multilayer) && layers.is_empty();
    if !table.has_names() || format_gives_positions {
        by_position(columns, table, options);
        return Ok(());
    }
    if columns.layers.is_empty() && options.columns.get(Role::Layer).is_none() {
        columns.layers = layers;
    }
    if columns.weight_grounds != Grounds::Given {
        (columns.weight, columns.weight_grounds) = (weight, Grounds::Name);
    }
    let (ends, grounds) = ends_under_header(columns, table).ok_or_else(|| {
        message!(
            "the header does not say which columns are the source and target; choose them with {} from {}",
            option::columns.with("SOURCE,TARGET[,WEIGHT]"),
            listed(table, &columns.unused(table))
        )
    })?;
    (columns.nodes, columns.node_grounds) = (ends.into(), grounds);
    if columns.weight.is_none() && columns.weight_grounds != Grounds::Given {
        let is_leading_time = |column: usize| column < ends[0] && table.has_name_of_time(column);
        let mut weights = columns.unused(table);
        weights.retain(|&column| table.holds_weights(column) && !is_leading_time(column));
        if weights.len() > 1 {
            let (any, choice) = (listed(table, &weights), option::columns.with("weight=NAME"));
            return Err(message!("any of the columns {} could be the weight; choose one with {}", any, choice));
        }
        (columns.weight, columns.weight_grounds) = (weights.pop(), Grounds::Values);
    }
    Ok(())
}

fn listed(table: &ColumnSample, columns: &[usize]) -> String {
    let labels: Vec<String> = columns.iter().take(MAX_LISTED).map(|&column| table.label(column)).collect();
    labels.join(", ") + if columns.len() > MAX_LISTED { ", …" } else { "" }
}

/// Finds the source and the target. In a wide table that does not name them, any choice would be too wild a guess.
fn ends_under_header(columns: &Columns, table: &ColumnSample) -> Option<([usize; 2], Grounds)> {
    if let Some(ends) = find_endpoint_columns(&table.names, true) {
        return Some((ends, Grounds::Name));
    }
    let first = table.first_data_column();
    let free: Vec<usize> = (first..table.names.len()).filter(|&column| !columns.uses(column)).collect();
    let is_wide = table.names.len() > first + columns.layers.len() + 3;
    let fits = |pair: &[usize; 2]| {
        let is_free = pair.iter().all(|column| free.contains(column));
        is_free && (pair.contains(&free[0]) || !is_wide && pair.iter().all(|&column| table.could_be_nodes(column)))
    };
    if let Some(ends) = paired_columns(&table.names).into_iter().find(fits) {
        return Some((ends, Grounds::Name));
    }
    match free[..] {
        _ if is_wide => None,
        // The first column may be something else than a node, as in `time,caller,callee`.
        [first, source, target] if table.has_name_of_label(first) && table.ends_come_after(first) => {
            Some(([source, target], Grounds::Values))
        }
        [source, target, ..] => Some(([source, target], Grounds::Position)),
        _ => None,
    }
}

fn by_position(columns: &mut Columns, table: &ColumnSample, options: &ReadOptions) {
    let first = table.first_data_column();
    if options.time_window.is_some() && columns.time.is_none() {
        let by_values = (first..table.width()).find(|&column| table.holds_times(column) && !columns.uses(column));
        (columns.time, columns.time_grounds) = (by_values.or(is_contact_list(table).then_some(first)), Grounds::Values);
    }
    let free: Vec<usize> = (first..).filter(|&column| !columns.uses(column)).take(5).collect();
    let is_layered = options.format == Some(InputFormat::Multilayer) && columns.layers.is_empty();
    if is_layered && table.width() >= first + 5 {
        (columns.layers, columns.nodes) = (vec![free[0], free[2]], vec![free[1], free[3]]);
    } else if is_layered {
        (columns.layers, columns.nodes) = (vec![free[0]], vec![free[1], free[2]]);
    } else if options.format == Some(InputFormat::Memory) {
        columns.nodes = free[..3].into();
    } else if options.format.is_none() && options.columns.is_empty() && columns.time.is_none() && is_contact_list(table)
    {
        columns.time = Some(first);
        (columns.nodes, columns.node_grounds) = (vec![first + 1, first + 2], Grounds::Values);
        return;
    } else {
        columns.nodes = free[..2].into();
    }
    if columns.weight_grounds != Grounds::Given {
        columns.weight = free.into_iter().find(|&column| !columns.uses(column));
    }
}

/// Whether the rows have the form `time source target`, as lists of contacts do.
fn is_contact_list(table: &ColumnSample) -> bool {
    let first = table.first_data_column();

    let has_more_numbers = (first + 3..table.width()).any(|column| table.is_numeric(column));
    table.could_be_times(first) && !has_more_numbers && table.could_be_nodes(first + 2) && table.ends_come_after(first)
}
