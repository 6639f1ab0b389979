//! Reads bipartite tables in which both sides number their nodes from 1, as in KONECT and in the paper's Infomap.

use crate::input::decode::text::ParseError;
use crate::input::reading::Reading;
use crate::input::values::numbers::parse_id;
use crate::links::rows_of;
use crate::message::message;
use crate::options::option;
use crate::raw::RawNetwork;

/// Marks the `f` ids of the paper-era bipartite format until they can be renumbered.
const FEATURE: u64 = 1 << 63;

/// The id of a cell such as `n1` or `f1`.
pub fn prefixed_id(cell: &str) -> Option<u64> {
    let id = parse_id(cell.strip_prefix(['n', 'f'])?).ok()?;
    Some(id.min(FEATURE / 2) | if cell.starts_with('f') { FEATURE } else { 0 })
}

/// Raises the ids of the second side above those of the first. Returns the lowest id that a node of the second side can
/// then have.
pub fn separate(
    raw: &mut RawNetwork,
    prefixed: bool,
    first_id: Option<u64>,
    reading: &mut Reading,
) -> Result<u64, ParseError> {
    if raw.numbered_by_name {
        return Err(ParseError::whole(message!(
            "a bipartite table needs numbered nodes; without {} it is an ordinary network",
            option::input_format.with("bipartite")
        )));
    }
    let is_feature = |side: usize, id: u64| if prefixed { id >= FEATURE } else { side == 1 };
    let sided = || raw.link_ends().enumerate().map(|(index, id)| (is_feature(index % 2, id), id));
    let last_ordinary = sided().filter(|end| !end.0).map(|end| end.1).max().unwrap_or(0);
    let lowest_feature = sided().filter(|end| end.0).map(|end| end.1 & !FEATURE).chain(first_id).min().unwrap_or(1);
    if !prefixed && raw.link_ends().any(|id| id >= FEATURE / 2) || last_ordinary >= FEATURE / 2 {
        return Err(ParseError::whole("the ids of a bipartite table must be below 2^62"));
    }
    let shift = (last_ordinary + 1).saturating_sub(lowest_feature);
    if rows_of(&raw.links).any(|row| is_feature(0, row.ids[0]) == is_feature(1, row.ids[1])) {
        return Err(ParseError::whole("a bipartite link must join an n node and an f node"));
    }
    let moved = |side: usize, id: u64| if is_feature(side, id) { (id & !FEATURE) + shift } else { id };
    for chunk in &mut raw.links {
        chunk.renumber(|[from, to]| [moved(0, from), moved(1, to)]);
    }
    raw.feature_shift = prefixed.then_some(shift);
    reading.description.push(format!("bipartite, the second side's ids raised by {shift}"));
    Ok(last_ordinary + 1)
}
