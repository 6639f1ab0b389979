//! Reads a file with one path of node names on each line.

use crate::input::decode::body::Body;
use crate::input::decode::text::ParseError;
use crate::input::options::ReadOptions;
use crate::input::table::cells::Cells;
use crate::input::table::decide::ambiguities::Ambiguities;
use crate::input::table::decide::comments::for_each_list;
use crate::input::table::decide::sample::Sample;
use crate::input::values::names::Interner;
use crate::network::{Diagnostics, RawNetwork};
use crate::options::option;
use crate::syntax::number;

pub fn read(
    body: &mut Body,
    sample: &Sample,
    options: &ReadOptions,
    ambiguities: &mut Ambiguities,
    diagnostics: &mut Diagnostics,
) -> Result<RawNetwork, ParseError> {
    let mut raw = RawNetwork { numbered_by_name: true, ..RawNetwork::default() };
    let mut names = Interner::default();
    let (mut lines_ending_in_numbers, mut lines_starting_with_names) = (0, 0);
    let add_path = |mut cells: Cells| {
        lines_starting_with_names += usize::from(number(&cells[0]).is_none());
        lines_ending_in_numbers += usize::from(number(&cells[cells.len() - 1]).is_some());
        let weight =
            if options.weighted_paths { options.weights.parse(&cells.pop().unwrap_or_default())? } else { 1.0 };
        if cells.is_empty() || cells.iter().any(|cell| cell.is_empty()) {
            return Err("a node name is missing".to_owned());
        }
        raw.paths.push(cells.iter().map(|name| names.id(name)), weight);
        Ok(())
    };
    for_each_list(body, sample, 1, options, ambiguities, add_path)?;
    let paths = raw.paths.weights.len();
    if !options.weighted_paths && lines_ending_in_numbers == paths && 2 * lines_starting_with_names > paths {
        ambiguities.warn(format!(
            "every path ends in a number, which is read as a node; {} reads it as a count",
            option::weighted_paths
        ));
    }
    names.declare(&mut raw.nodes);
    diagnostics.reading.push(format!("{}-separated paths of names", sample.dialect.separator.name()));
    Ok(raw)
}
