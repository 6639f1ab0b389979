//! Separates the sides of a bipartite table, each of which has its own names, or numbers its nodes from 1 as in KONECT.

use crate::input::plan::{RecordLayout, Table};
use crate::input::values::Interner;
use crate::input::{Parsed, Reading, stop};
use crate::keys::PREFIXED_FEATURE as FEATURE;
use crate::links::rows_of;
use crate::raw::{RawNetwork, Sides};

/// Raises the ids of the second side, which has these `names`, above those of the first.
pub fn separate(
    raw: &mut RawNetwork,
    names: &Interner,
    table: &Table,
    &RecordLayout { ref keys, is_prefixed, .. }: &RecordLayout,
    reading: &mut Reading,
) -> Parsed<()> {
    let is_feature = |side: usize, id: u64| if is_prefixed { id >= FEATURE } else { side == 1 };
    let sided = || raw.link_ends().enumerate().map(|(index, id)| (is_feature(index % 2, id), id));
    let named = raw.nodes.ids.last().filter(|_| raw.numbered_by_name).copied();
    let last_ordinary = sided().filter(|end| !end.0).map(|end| end.1).chain(named).max().unwrap_or(0);
    let features = sided().filter(|end| end.0).map(|end| end.1 & !FEATURE).chain(reading.options.paper_models.first_id);
    let shift = last_ordinary.saturating_add(1).saturating_sub(features.chain(named.and(Some(1))).min().unwrap_or(1));
    if !is_prefixed && raw.link_ends().any(|id| id >= FEATURE / 2) || last_ordinary >= FEATURE / 2 {
        return stop("the ids of a bipartite table must be below 2^62");
    } else if rows_of(&raw.links).any(|row| is_feature(0, row.ids[0]) == is_feature(1, row.ids[1])) {
        return stop("a bipartite link must join an n node and an f node");
    }
    let moved = |side: usize, id: u64| if is_feature(side, id) { (id & !FEATURE) + shift } else { id };
    raw.links.iter_mut().for_each(|chunk| chunk.renumber(|[from, to]| [moved(0, from), moved(1, to)]));
    names.declare(shift, &mut raw.nodes);
    if shift > 0 && !is_prefixed && !raw.numbered_by_name {
        raw.name_by_numbers(|id| if id > last_ordinary { id - shift } else { id });
        raw.numbered_by_name = true;
        reading.description.push(format!("bipartite, the second side's ids raised by {shift}"));
    } else {
        reading.description.push(format!("bipartite, with the second side from id {}", last_ordinary + 1));
    }
    let headings = [0, 1].map(|side| &*table.columns[keys[side].column].heading);
    let has_headings =
        table.has_own_headings() && !is_prefixed && !headings.contains(&"") && headings[0] != headings[1];
    raw.sides = Some(Sides::divided_at(last_ordinary + 1, if has_headings { headings } else { ["source", "target"] }));
    raw.feature_shift = is_prefixed.then_some(shift);
    Ok(())
}
