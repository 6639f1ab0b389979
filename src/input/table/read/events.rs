//! Reads an event log, whose rows may stand in any order, and joins the events of each walker into paths.

use rayon::prelude::*;

use super::rows::Reader;
use crate::input::decode::body::Body;
use crate::input::decode::text::ParseError;
use crate::input::options::ReadOptions;
use crate::input::reading::Reading;
use crate::input::table::decide::comments::CommentJudge;
use crate::input::table::decide::layout::{Layout, lacks_times};
use crate::input::table::decide::sample::Sample;
use crate::input::values::numbers::is_missing_name;
use crate::input::values::time::time;
use crate::links::{Row, rows_of};
use crate::message::{Message, message};
use crate::options::option;
use crate::raw::{Paths, RawNetwork};

/// The ids of an event are the bits of its time, its walker and its node.
type Event = Row<3>;
const WALKER: usize = 1;
const NODE: usize = 2;

pub fn read(
    body: &mut Body,
    sample: &Sample,
    layout: &Layout,
    options: &ReadOptions,
    reading: &mut Reading,
) -> Result<RawNetwork, ParseError> {
    let needs_times = [(option::max_gap, options.max_gap), (option::time_window, options.time_window)];
    if let Some((flag, _)) = needs_times.iter().find(|(_, length)| length.is_some() && layout.columns.time.is_none()) {
        return Err(lacks_times(*flag));
    }
    let mut reader = Reader::new(layout, options, false, CommentJudge::new(sample, layout, options));
    let mut events: Vec<Event> = if layout.columns.time.is_some() {
        rows_of(&reader.read(body, reading)?).collect()
    } else {
        let timeless = |Row { ids: [walker, node], weight }| Row { ids: [0, walker, node], weight };
        rows_of(&reader.read(body, reading)?).map(timeless).collect()
    };
    let rows = events.len();
    events.retain(|event| !event.weight.is_nan());
    let mut raw = RawNetwork {
        numbered_by_name: layout.named_nodes,
        missing_cells: rows - events.len(),
        ..RawNetwork::default()
    };
    if let Some((_, name)) = reader.paths.names().find(|(_, name)| is_missing_name(name) && !options.node_names) {
        reading.offer("drop the events that have a missing value", option::skip_missing.turned_on());
        reading.assume(
            format!("{name:?} is the name of one path, and not a missing value"),
            option::node_names.turned_on(),
        );
    }
    reader.finish(&mut raw, false, reading);
    reading.description.push(format!("{}, {} events", layout.describe(), events.len()));
    raw.paths = join(events, layout.has_dates, options, reading).map_err(ParseError::whole)?;
    Ok(raw)
}

/// A path ends where its walker has no more events, pauses for too long, or enters another time window.
fn join(
    mut events: Vec<Event>,
    mut has_dates: bool,
    options: &ReadOptions,
    reading: &mut Reading,
) -> Result<Paths, Message> {
    if let Some(gap) = options.max_gap {
        has_dates = gap.fit_times(option::max_gap, &mut events, has_dates, reading)?;
        if !has_dates && gap.outlasts(&events) {
            reading.warnings.push(message!(
                "the whole log is shorter than {}; when that has a unit, numeric times are read as seconds",
                option::max_gap
            ));
        }
    }
    // The sort is stable, so events at the same time keep the order of the file. Adding 0 turns -0 into 0.
    events.par_sort_by(|a, b| {
        a.ids[WALKER].cmp(&b.ids[WALKER]).then_with(|| (time(a) + 0.0).total_cmp(&(time(b) + 0.0)))
    });
    let continues = |pair: &[Event]| {
        let is_pause = options.max_gap.is_some_and(|gap| gap.is_exceeded(time(&pair[0]), time(&pair[1])));
        pair[0].ids[WALKER] == pair[1].ids[WALKER] && !is_pause
    };
    let mut continuing: Vec<bool> = events.windows(2).map(continues).collect();
    if let Some(window) = options.time_window {
        window.cut(&mut events, has_dates, reading)?;
        for (continues, pair) in continuing.iter_mut().zip(events.windows(2)) {
            *continues &= pair[0].ids[0] == pair[1].ids[0];
        }
    }
    let (mut paths, mut start) = (Paths::default(), 0);
    for last in (0..events.len()).filter(|&index| continuing.get(index) != Some(&true)) {
        let layer = options.time_window.map(|_| events[last].ids[0]);
        paths.push_in_layer(layer, events[start..=last].iter().map(|event| event.ids[NODE]), 1.0);
        start = last + 1;
    }
    Ok(paths)
}
