//! Reads a table that puts nodes in groups, as a starting map or as metadata. Unlike a `.clu` file, it may name its
//! nodes, have a header, and be in any punctuation.

use super::maps;
use crate::input::columns::sample::fraction;
use crate::input::decode::text::{ParseError, Text};
use crate::input::options::ReadOptions;
use crate::input::reading::Reading;
use crate::input::table::cells::{Separator, filled};
use crate::input::table::decide::punctuations::{self, Expected};
use crate::input::table::decide::sample::{Line, Sample};
use crate::input::values::names::key;
use crate::input::values::numbers::parse_id;
use crate::syntax::is_comment;

/// The names of the two columns in a table that has more than two, with the strongest evidence first.
const NODE_NAMES: [&str; 6] = ["name", "node", "nodeid", "id", "label", "vertex"];
const GROUP_NAMES: [&str; 8] = ["module", "cluster", "community", "membership", "group", "category", "class", "type"];

pub struct GroupRow {
    pub node: String,
    pub group: String,
    pub line: usize,
}

/// Returns the rows, including any header, or `None` if the text is a map file with the ids of nodes.
pub fn read(text: &Text) -> Result<Option<Vec<GroupRow>>, ParseError> {
    if maps::describes_itself(&text.body) {
        return Ok(None);
    }
    let options = ReadOptions::default();
    let sample = punctuations::choose(&text.body, "", Expected::Columns, &options, &mut Reading::default());
    let Some(first) = sample.rows.first() else { return Ok(None) };
    let starts_with_id = |row: &Line| parse_id(row.cell(0)).is_ok();
    let has_ids = starts_with_id(first) && fraction(&sample.rows, starts_with_id) > 0.5;
    let groups_may_have_blanks = sample.punctuation.separator != Separator::Blanks && first.filled() == 2;
    if has_ids && !groups_may_have_blanks {
        return Ok(None);
    }
    let columns = node_and_group_columns(&sample).ok_or_else(|| {
        let (nodes, groups) = (NODE_NAMES.join(", "), GROUP_NAMES.join(", "));
        let problem =
            format!("expected two columns, a node and its group, or a header with one of {nodes} and one of {groups}");
        ParseError::at(sample.text(first), problem)
    })?;
    let width = sample.rows.iter().take(2).map(|row| row.cells.len()).max().unwrap_or(0);
    let mut rows = Vec::new();
    for (line, number) in text.body.lines().zip(1..).filter(|(line, _)| !is_comment(line.trim_start())) {
        let mut cells = sample.punctuation.split(line).map_err(|problem| ParseError::at(line, problem))?;
        if rows.is_empty() && cells.len() + 1 == width {
            cells.insert(0, "".into());
        }
        if filled(&cells) > width && !is_comment(&cells[width]) {
            return Err(ParseError::at(
                line,
                format!("the row has more than {width} cells; quote names that hold the separator"),
            ));
        }
        match columns.map(|column| cells.get(column).map(|cell| cell.to_string())) {
            _ if filled(&cells) == 0 => {}
            // A node whose group is left empty counts as not listed.
            [Some(_), Some(group)] if group.is_empty() => {}
            [Some(node), Some(group)] => rows.push(GroupRow { node, group, line: number }),
            _ => return Err(ParseError::at(line, "the row is cut off: expected a node and its group")),
        }
    }
    Ok(Some(rows))
}

fn node_and_group_columns(sample: &Sample) -> Option<[usize; 2]> {
    let mut keys: Vec<String> = sample.rows[0].cells.iter().map(|name| key(name)).collect();
    // R's `write.table` has no heading above the row names.
    if sample.rows.get(1).is_some_and(|second| second.cells.len() == keys.len() + 1) {
        keys.insert(0, String::new());
    }
    let find = |names: &[&str]| names.iter().find_map(|name| keys.iter().position(|key| key == name));
    let by_position = match &keys[..] {
        [_, _] => Some([0, 1]),
        [row_numbers, _, _] if row_numbers.is_empty() => Some([1, 2]),
        _ => None,
    };
    find(&NODE_NAMES).zip(find(&GROUP_NAMES)).map(Into::into).or(by_position)
}
