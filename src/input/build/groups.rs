//! Reads a table that puts nodes in groups, as a starting map or as metadata. Unlike a `.clu` file, it may name its
//! nodes, have a header, and be in any punctuation.

use rustc_hash::FxHashMap;

use super::read_texts;
use crate::csr::Csr;
use crate::input::plan::{Record, Table, fraction, sample_of};
use crate::input::sources::{Rows, Separator, Source};
use crate::input::values::{Kind, filled, key, parse_id};
use crate::input::{Assignments, Details, Parsed, Subject};
use crate::keys::{Ids, Key, Subjects};
use crate::options::Options;
use crate::syntax::number;

/// The headings of the columns, with the strongest evidence first.
const NAMES: [&str; 2] = ["name", "label"];
const IDS: [&str; 4] = ["nodeid", "node", "id", "vertex"];
const GROUPS: [&str; 8] = ["module", "cluster", "community", "membership", "group", "category", "class", "type"];

/// Whether a text is a `.clu` file, whose rows start with the ids of nodes, rather than such a table.
pub fn has_rows_of_ids(source: &mut Source) -> bool {
    let Ok(sample) = sample_of(source, false, &Options::default()) else { return true };
    let is_spaced = sample.punctuation.is_some_and(|punctuation| punctuation.separator == Separator::Blanks);
    let starts_with_id = |row: &Record| row.kind(0) == Kind::Whole;
    let has_ids = starts_with_id(&sample.rows[0]) && fraction(&sample.rows, starts_with_id) > 0.5;
    has_ids && (is_spaced || filled(&sample.rows[0].cells) != 2)
}

/// A node whose group is left empty counts as not listed.
pub fn read(source: &mut Source, name: &str) -> Parsed<Assignments> {
    let sample = sample_of(source, false, &Options::default())?;
    let is_wide = sample.rows.iter().all(|row| filled(&row.cells) > 2);
    let is_known = |text: &String| [&NAMES[..], &IDS].concat().contains(&&*key(text));
    let header = (is_wide || sample.rows[0].texts().first().is_some_and(is_known)).then_some(true);
    let options = Options { header, node_names: true, ..Options::default() };
    let table = Table::new(source, false, &options)?;
    let find = |names: &[&str]| names.iter().find_map(|name| table.columns.iter().position(|it| it.is_called(&[name])));
    let by_position = match &table.columns[..] {
        [index, _, _] if table.is_index(index) => Some((1, 2)),
        [_, _, ..] if !is_wide => Some((0, 1)),
        _ => None,
    };
    let (nodes, groups) = find(&IDS).or(find(&NAMES)).zip(find(&GROUPS)).or(by_position).ok_or_else(|| {
        let (nodes, groups) = ([&NAMES[..], &IDS].concat().join(", "), GROUPS.join(", "));
        format!("expected two columns, a node and its group, or a header with one of {nodes} and one of {groups}")
    })?;
    let levels = Vec::from_iter((2..).map_while(|level| find(&[&format!("module{level}")])));
    let further = [find(&NAMES), find(&["side"]), find(&["layer"]), find(&["flow"]).filter(|_| table.is_own())];
    let further = further.map(|column| column.filter(|&column| column != nodes && column != groups));
    let used = [&[nodes][..], &further.map(|column| column.unwrap_or(usize::MAX)), &[groups], &levels].concat();
    let most_cells = table.rows.most_cells.map(|most| if table.has_header { most } else { 2 });
    let rows = Rows { fewest_cells: nodes.max(groups) + 1, most_cells, used, ..table.rows.clone() };
    let mut all = Assignments { may_have_header: !table.has_header, ..Assignments::new(name, Subjects::GivenStates) };
    read_texts(source, &table, rows, |texts| {
        let [node, name, side, layer, flow, ref path @ ..] = *texts else { return };
        let side = if side.is_empty() { &*table.columns[nodes].heading } else { side };
        let key = |cell| Key { id: parse_id(cell).ok(), name: cell, ..Key::default() };
        // Beside a name, an id may be one that Infomap has made up, or one that the network has as a name.
        let node = match key(node) {
            Key { id: Some(id), .. } if !name.is_empty() => {
                Key { id: Some(id), name, other_name: if table.is_own() { "" } else { node }, side }
            }
            key => Key { other_name: name, side, ..key },
        };
        let subject = Subject { node, layer: further[2].map(|_| key(layer)), ..Subject::default() };
        if !path[0].is_empty() {
            let details = Details { flow: number(flow), ..Details::default() };
            all.push(subject, path.iter().take_while(|label| !label.is_empty()), details);
        }
    })?;
    let (nodes_are_names, leaves) = (table.columns[nodes].is_called(&NAMES), &mut all.leaves);
    for (keys, are_names) in [(&mut leaves.nodes, nodes_are_names), (&mut leaves.layers, false)] {
        let has_ids = 2 * keys.iter().filter(|key| key.id.is_some()).count() > keys.len() && !are_names;
        keys.origin = if !has_ids {
            Ids::MadeUp
        } else if keys.are_named() {
            Ids::Unknown
        } else {
            Ids::UsersOwn
        };
    }
    if !levels.is_empty() {
        let shortened = without_repeated_levels(&all.paths);
        all.stated.levels = Some(std::mem::replace(&mut all.paths, shortened));
    }
    Ok(all)
}

/// A table has a module on every level, also for a node whose branch ends higher up. This ends each path at the first
/// module that holds only one bottom module.
fn without_repeated_levels(paths: &Csr<u64>) -> Csr<u64> {
    let mut only_below: FxHashMap<&[u64], Option<&[u64]>> = FxHashMap::default();
    for (path, len) in paths.iter().flat_map(|path| (1..path.len()).map(move |len| (path, len))) {
        only_below.entry(&path[..len]).or_insert(Some(path)).take_if(|known| *known != path);
    }
    let mut shortened = Csr::default();
    for path in paths.iter() {
        let len = (1..path.len()).find(|&len| only_below[&path[..len]].is_some()).unwrap_or(path.len());
        shortened.push_row(path[..len].iter().copied());
    }
    shortened
}
