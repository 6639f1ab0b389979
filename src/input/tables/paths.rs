//! One path of node names per line.

use super::cells::Separator;
use crate::input::ReadOptions;
use crate::input::names::Interner;
use crate::input::text::{Fault, content_lines, number};
use crate::network::{Draft, Remarks};

pub fn read_named(body: &str, options: &ReadOptions, remarks: &mut Remarks) -> Result<Draft, Fault> {
    let sample = || content_lines(body).take(1000);
    let separates =
        |separator: &Separator| sample().any(|line| separator.split(line).is_ok_and(|fields| fields.len() > 1));
    let separator = [b'\t', b',', b';'].map(Separator::Byte).into_iter().find(separates).unwrap_or(Separator::Blanks);
    let mut draft = Draft { numbered_by_name: true, ..Draft::default() };
    let mut names = Interner::default();
    let (mut lines_ending_in_numbers, mut lines_starting_with_names) = (0, 0);
    for line in content_lines(body) {
        let mut read = || {
            let mut fields = separator.split(line)?;
            // Spreadsheets pad short rows with empty cells.
            fields.truncate(fields.iter().rposition(|field| !field.is_empty()).map_or(0, |last| last + 1));
            let (Some(first), Some(last)) = (fields.first(), fields.last()) else { return Ok(()) };
            lines_starting_with_names += usize::from(number(first).is_none());
            lines_ending_in_numbers += usize::from(number(last).is_some());
            let weight =
                if options.weighted_paths { options.weights.parse(&fields.pop().unwrap_or_default())? } else { 1.0 };
            if fields.is_empty() || fields.iter().any(|field| field.is_empty()) {
                return Err("a node name is missing".to_owned());
            }
            draft.paths.push(fields.iter().map(|name| names.id(name)), weight);
            Ok(())
        };
        read().map_err(|problem| Fault::at(line, problem))?;
    }
    let paths = draft.paths.weights.len();
    if !options.weighted_paths && lines_ending_in_numbers == paths && 2 * lines_starting_with_names > paths {
        remarks
            .warnings
            .push("every path ends in a number, which is read as a node; --weighted-paths reads it as a count".into());
    }
    names.declare(&mut draft.nodes);
    remarks.reading.push(format!("{} paths of names", separator.name()));
    Ok(draft)
}
