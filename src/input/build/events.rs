//! Builds paths from an event log, whose rows may stand in any order.

use rayon::prelude::*;

use super::Records;
use crate::input::plan::{RecordLayout, Table};
use crate::input::sources::Source;
use crate::input::values::windows;
use crate::input::{Parsed, Reading};
use crate::links::rows_of;
use crate::options::{Window, option};
use crate::raw::RawNetwork;

/// A path ends where its walker has no more events, pauses for too long, or enters another time window.
pub fn read(source: &mut Source, table: &Table, layout: &RecordLayout, reading: &mut Reading) -> Parsed<RawNetwork> {
    let (mut records, mut raw) = Records::read(source, table, layout)?;
    let (times, spelling) = records.take_times(layout)?;
    let gap = table.options.max_gap.as_ref().map(|gap| gap.window);
    gap.map_or(Ok(()), |gap| gap.check_unit(option::max_gap, &times, spelling))?;
    let layers = windows(&times, spelling, &mut raw, reading)?;
    // Each event has its walker, the index of its row, and its node.
    let mut events = Vec::from_iter(rows_of(&records.chunks).zip(0..).map(|(row, at)| (row.ids[1], at, row.ids[0])));
    drop(records);
    let order = if times.is_empty() { "the order of the file".into() } else { spelling.describe() };
    reading.description.push(format!("{} events sorted by {order}", events.len()));
    let (time, gap) = (|index: usize| times.get(index).copied().unwrap_or(0), gap.map(Window::length));
    events.par_sort_unstable_by_key(|&(walker, index, _)| (walker, index));
    events.par_chunk_by_mut(|a, b| a.0 == b.0).for_each(|own| own.par_sort_by_key(|event| time(event.1)));
    let follows = |a, b| gap.is_none_or(|gap| time(b).saturating_sub(time(a)) <= gap) && layers.get(a) == layers.get(b);
    for path in events.chunk_by(|a, b| a.0 == b.0 && follows(a.1, b.1)) {
        raw.paths.push_in_layer(layers.get(path[0].1).copied(), path.iter().map(|event| event.2), 1.0);
    }
    Ok(raw)
}
