//! Separates the sides of a bipartite table, each of which has its own names, or numbers its nodes from 1 as in KONECT.

use crate::input::values::{FEATURE, Interner};
use crate::input::{Parsed, Reading, stop};
use crate::links::rows_of;
use crate::raw::RawNetwork;

/// Raises the ids of the second side, which has these `names`, above those of the first. Returns the lowest id that a
/// node of the second side can then have.
pub fn separate(raw: &mut RawNetwork, names: &Interner, prefixed: bool, reading: &mut Reading) -> Parsed<u64> {
    let is_feature = |side: usize, id: u64| if prefixed { id >= FEATURE } else { side == 1 };
    let sided = || raw.link_ends().enumerate().map(|(index, id)| (is_feature(index % 2, id), id));
    let last_ordinary = sided().filter(|end| !end.0).map(|end| end.1).max().unwrap_or(0);
    let features = sided().filter(|end| end.0).map(|end| end.1 & !FEATURE).chain(reading.options.paper_models.first_id);
    let shift = last_ordinary.saturating_add(1).saturating_sub(features.min().unwrap_or(1));
    if !prefixed && raw.link_ends().any(|id| id >= FEATURE / 2) || last_ordinary >= FEATURE / 2 {
        return stop("the ids of a bipartite table must be below 2^62");
    } else if rows_of(&raw.links).any(|row| is_feature(0, row.ids[0]) == is_feature(1, row.ids[1])) {
        return stop("a bipartite link must join an n node and an f node");
    }
    let moved = |side: usize, id: u64| if is_feature(side, id) { (id & !FEATURE) + shift } else { id };
    raw.links.iter_mut().for_each(|chunk| chunk.renumber(|[from, to]| [moved(0, from), moved(1, to)]));
    names.declare(shift, &mut raw.nodes);
    raw.feature_shift = prefixed.then_some(shift);
    reading.description.push(format!("bipartite, the second side's ids raised by {shift}"));
    Ok(last_ordinary + 1)
}
