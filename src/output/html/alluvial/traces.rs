//! [`Trace`]: the module of one node or state in each column, by which the page names and follows those that move.

use indexmap::IndexMap;
use serde::Serialize;

use super::columns::{Column, ranked};

/// The page holds about this many modules of nodes, which limits the nodes if there are many columns.
const MAX_CELLS: usize = 500_000;
const MAX_TRACES: usize = 60_000;

/// An id as text, a name, the mean fraction of a column's flow, and the module in each column. That is 0 where the node
/// is absent, and negative where it is outside the core.
#[derive(Serialize)]
pub struct Trace(String, String, f32, Vec<i64>);

/// The traces of the `wanted` nodes and of the largest others, with the largest first. Also returns how many are left
/// out.
pub fn traces(columns: &[Column], wanted: &[u64]) -> (Vec<Trace>, usize) {
    let totals = Vec::from_iter(columns.iter().map(|column| column.total() * columns.len() as f64));
    let flows = columns
        .iter()
        .zip(&totals)
        .flat_map(|(column, total)| column.members.iter().map(move |it| (it.node, it.flow / total)));
    let (all, most) = (ranked(flows), MAX_TRACES.min(MAX_CELLS / columns.len()));
    let kept = all.iter().enumerate().filter(|(rank, (node, _))| *rank < most || wanted.binary_search(node).is_ok());
    let blank = |flow: f64| Trace(String::new(), String::new(), flow as f32, vec![0; columns.len()]);
    let mut traces: IndexMap<u64, Trace> = kept.map(|(_, &(node, flow))| (node, blank(flow))).collect();
    for (index, column) in columns.iter().enumerate() {
        for member in &column.members {
            let Some(Trace(id, name, _, modules)) = traces.get_mut(&member.node) else { continue };
            if name.is_empty() {
                (*id, *name) = (member.id.map(|id| id.to_string()).unwrap_or_default(), member.name.to_string());
            }
            modules[index] = i64::from(member.module) * if member.is_in_core { 1 } else { -1 };
        }
    }
    let left_out = all.len() - traces.len();
    (traces.into_values().collect(), left_out)
}
