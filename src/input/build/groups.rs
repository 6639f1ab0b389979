//! Reads a table that puts nodes in groups, as a starting map or as metadata. Unlike a `.clu` file, it may name its
//! nodes, have a header, and be in any punctuation.

use super::read_texts;
use crate::input::Parsed;
use crate::input::plan::{Record, Table, fraction, sample_of};
use crate::input::sources::{Rows, Separator, Source};
use crate::input::values::{Kind, filled};
use crate::options::Options;

/// The names of the two columns in a table that has more than two, with the strongest evidence first.
const NODE_NAMES: [&str; 6] = ["name", "node", "nodeid", "id", "label", "vertex"];
const GROUP_NAMES: [&str; 8] = ["module", "cluster", "community", "membership", "group", "category", "class", "type"];

/// Whether a text is a `.clu` file, whose rows start with the ids of nodes, rather than such a table.
pub fn has_rows_of_ids(source: &mut Source) -> bool {
    let Ok(sample) = sample_of(source, false, &Options::default()) else { return true };
    let is_spaced = sample.punctuation.is_some_and(|punctuation| punctuation.separator == Separator::Blanks);
    let starts_with_id = |row: &Record| row.kind(0) == Kind::Whole;
    let has_ids = starts_with_id(&sample.rows[0]) && fraction(&sample.rows, starts_with_id) > 0.5;
    has_ids && (is_spaced || filled(&sample.rows[0].cells) != 2)
}

/// Calls `add` with the node and the group of each row, and first with their headings if there are any. A node whose
/// group is left empty counts as not listed.
pub fn read(source: &mut Source, mut add: impl FnMut(&str, &str) + Send) -> Parsed<()> {
    let is_wide = sample_of(source, false, &Options::default())?.rows.iter().all(|row| filled(&row.cells) > 2);
    let options = Options { header: is_wide.then_some(true), node_names: true, ..Options::default() };
    let table = Table::new(source, false, &options)?;
    let find = |names: &[&str]| names.iter().find_map(|name| table.columns.iter().position(|it| it.is_called(&[name])));
    let by_position = match &table.columns[..] {
        [index, _, _] if table.is_index(index) => Some((1, 2)),
        [_, _, ..] if !is_wide => Some((0, 1)),
        _ => None,
    };
    let (nodes, groups) = find(&NODE_NAMES).zip(find(&GROUP_NAMES)).or(by_position).ok_or_else(|| {
        let (nodes, groups) = (NODE_NAMES.join(", "), GROUP_NAMES.join(", "));
        format!("expected two columns, a node and its group, or a header with one of {nodes} and one of {groups}")
    })?;
    if table.has_header {
        add(&table.columns[nodes].heading, &table.columns[groups].heading);
    }
    let most_cells = table.rows.most_cells.map(|most| if table.has_header { most } else { 2 });
    let rows = Rows { fewest_cells: nodes.max(groups) + 1, most_cells, used: vec![nodes, groups], ..table.rows };
    read_texts(source, rows, |texts| {
        if !texts[1].is_empty() {
            add(texts[0], texts[1]);
        }
    })
}
