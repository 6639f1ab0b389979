//! The top modules in each layer of a network, as the columns of an alluvial diagram.

use std::collections::{BTreeMap, BTreeSet};

use super::alluvial::{Column, Member};
use crate::output::Report;

/// If there are more layers than this, this many are picked at even intervals.
const MAX_COLUMNS: usize = 60;

/// Returns the columns, and the total number of layers. A lump may span several layers, so a lumped network has no
/// columns.
pub fn layer_columns<'a>(report: &Report<'a>) -> (Vec<Column<'a>>, usize) {
    let (flow, map) = (report.flow, report.map);
    let Some(states) = flow.network.states.as_ref().filter(|_| report.lumping.is_none()) else {
        return (Vec::new(), 0);
    };
    let layers = Vec::from_iter(BTreeSet::from_iter(states.layer.iter().copied()));
    let count = layers.len().min(MAX_COLUMNS);
    let taken = (0..count).map(|column| layers[column * (layers.len() - 1) / (count - 1).max(1)]);
    let mut members: BTreeMap<u64, Vec<Member>> = taken.map(|layer| (layer, Vec::new())).collect();
    let numbers = map.numbers_at(1);
    for (state, layer) in states.layer.iter().enumerate() {
        let (Some(members), node) = (members.get_mut(layer), states.node[state] as usize) else { continue };
        members.push(Member {
            node: states.history.get(state).copied().unwrap_or(node as u64),
            id: Some(flow.network.nodes.ids[node]),
            name: flow.network.nodes.label(node),
            module: numbers[map.tree.home[state] as usize],
            flow: flow.state_flow[state],
            is_in_core: true,
        });
    }
    let column = |(layer, members)| Column { title: flow.network.naming.layers.label(layer).into(), members };
    (members.into_iter().map(column).collect(), layers.len())
}
