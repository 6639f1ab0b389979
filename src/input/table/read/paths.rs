//! Reads a file with one path of node names on each line.

use crate::input::decode::body::Body;
use crate::input::decode::text::ParseError;
use crate::input::options::ReadOptions;
use crate::input::reading::Reading;
use crate::input::table::cells::Cells;
use crate::input::table::decide::comments::for_each_list;
use crate::input::table::decide::sample::Sample;
use crate::input::values::names::Interner;
use crate::message::message;
use crate::options::option;
use crate::raw::RawNetwork;
use crate::syntax::number;

pub fn read(
    body: &mut Body,
    sample: &Sample,
    options: &ReadOptions,
    reading: &mut Reading,
) -> Result<RawNetwork, ParseError> {
    let mut raw = RawNetwork { numbered_by_name: true, ..RawNetwork::default() };
    let mut names = Interner::default();

    let add_path = |mut cells: Cells| {
        let weight =
            if options.weighted_paths { options.weights.parse(&cells.pop().unwrap_or_default())? } else { 1.0 };
        if cells.is_empty() {
            return Err(message!("a node name is missing"));
        }
        raw.paths.push(cells.iter().map(|name| names.id(name)), weight);
        Ok(())
    };
    for_each_list(body, sample, 1, options, reading, add_path)?;
    if !options.weighted_paths && sample.rows.iter().all(|row| number(row.cell(row.filled() - 1)).is_some()) {
        reading.offer("read the number at the end of each path as its count", option::weighted_paths.turned_on());
    }
    names.declare(&mut raw.nodes);

    reading.description.push(format!("{}-separated paths of names", sample.punctuation.separator.name()));
    Ok(raw)
}
