//! The columns of an event log, in which each row says that some walker was at some node at some time.

use super::assignment::{Columns, Grounds};
use super::sample::{ColumnSample, MIN_OVERLAP};
use super::vocabulary::WALKERS;
use crate::input::options::ReadOptions;
use crate::input::reading::Reading;
use crate::input::values::names::{is_weight_name, key};

/// Finds the time by its name, unless the user has given it. Without a time, events keep the order of the file.
pub fn choose_time(columns: &mut Columns, table: &ColumnSample, reading: &mut Reading) {
    if columns.time_grounds == Grounds::Given {
        return;
    }
    let unused = columns.unused(table);
    let named: Vec<usize> = unused.iter().copied().filter(|&column| table.has_name_of_time(column)).collect();
    if let [time] = named[..] {
        columns.time = Some(time);
        return;
    }
    let could_be_times =
        |&&column: &&usize| named.contains(&column) || table.holds_times(column) || table.is_numeric(column);
    let candidates: Vec<usize> = unused.iter().filter(could_be_times).copied().collect();
    for &time in &candidates {
        let setting = Columns { time: Some(time), ..columns.clone() }.setting(table);
        reading.offer(format!("sort the events by column {}", table.label(time)), setting);
    }
    if !candidates.is_empty() {
        reading.assume("the events of each path stand in the order in which they happened", columns.setting(table));
    }
}

/// Offers to read a table as an event log, if its header does not name the ends of links.
pub fn offer(columns: &Columns, table: &ColumnSample, options: &ReadOptions, reading: &mut Reading) {
    let has_named_ends = !columns.nodes.is_empty() && columns.node_grounds == Grounds::Name;
    if has_named_ends || !options.columns.is_empty() || !table.has_names() {
        return;
    }
    let mut free: Vec<usize> = (table.first_data_column()..table.width()).collect();
    let by_values = || free.iter().copied().find(|&column| table.holds_times(column));
    let time = free.iter().copied().find(|&column| table.has_name_of_time(column)).or_else(by_values);
    // A column with a new value in every row identifies the events themselves.
    let repeats = |column: usize| table.variety(column) < table.values(column).count();
    free.retain(|&column| Some(column) != time && table.could_be_nodes(column) && !is_weight_name(table.name(column)));
    let is_called = |column: usize, word: &str| key(table.name(column)).trim_end_matches("id") == word;
    let walker = WALKERS.iter().find_map(|word| free.iter().copied().find(|&column| is_called(column, word)));
    let Some(path) = walker.or_else(|| time.and(free.iter().copied().find(|&column| repeats(column)))) else { return };
    let is_node = |&column: &usize| column != path && repeats(column) && table.overlap(path, column) < MIN_OVERLAP;
    if let Some(node) = free.into_iter().find(is_node) {
        let events = Columns { path: Some(path), time, nodes: vec![node], ..Columns::default() };
        reading.offer("read the rows as the events of paths", events.setting(table));
    }
}
