//! Finds the modules that each module of the page exchanges most flow with.

use indexmap::IndexSet;
use serde::Serialize;

use crate::csr::{Csr, merge_repeats};
use crate::flow::FlowGraph;
use crate::links::Link;
use crate::map::Map;

const MAX_NEIGHBOURS: usize = 8;

/// The flow on a module's links to and from all others, and the most strongly linked of those that the page holds on
/// the same level, each with its part of that flow.
#[derive(Clone, Default, Serialize)]
pub struct Neighbours {
    flow: f32,
    strongest: Vec<(usize, f32)>,
}

/// The neighbours of each of the `kept` modules.
pub fn neighbours(flow: &FlowGraph, map: &Map, kept: &IndexSet<usize>) -> Vec<Neighbours> {
    let mut found = vec![Neighbours::default(); kept.len()];
    let mut place_of = vec![u32::MAX; map.modules.len()];
    kept.iter().zip(0..).for_each(|(&module, place)| place_of[module] = place);
    for level in 1..=kept.iter().map(|&module| map.depth[module]).max().unwrap_or(0) {
        let holders = map.tree.holders_on(level as usize);
        let module_of = Vec::from_iter(map.tree.home.iter().map(|&home| holders[home as usize]));
        let relaxed = relaxed_flows(flow, &module_of);
        let of_link = |(source, link): (u32, Link)| {
            let amount = flow.link_flow(source as usize, link) * flow.directions(source as usize, link);
            ([source, link.target].map(|state| module_of[state as usize]), amount)
        };
        let from_both_ends = || {
            let all = flow.links().entries().map(of_link).chain(relaxed.iter().copied());
            let ends = all.filter(|([a, b], _)| a != b).flat_map(|([a, b], amount)| [(a, b, amount), (b, a, amount)]);
            let own = ends.filter(|&(own, ..)| map.depth[own as usize] == level && place_of[own as usize] != u32::MAX);
            own.map(|(own, other, amount)| (place_of[own as usize], (place_of[other as usize], amount)))
        };
        let mut linked = Csr::group(kept.len(), from_both_ends);
        linked.merge_repeats(|other| other.0, |sum, other| sum.1 += other.1);
        for (own, others) in found.iter_mut().zip(linked.iter()).filter(|(_, others)| !others.is_empty()) {
            let held = others.iter().filter(|other| other.0 != u32::MAX && other.1 > 0.0);
            let mut strongest = Vec::from_iter(held.map(|&(place, amount)| (place as usize, amount as f32)));
            strongest.sort_by(|a, b| b.1.total_cmp(&a.1));
            strongest.truncate(MAX_NEIGHBOURS);
            *own = Neighbours { flow: others.iter().map(|other| other.1).sum::<f64>() as f32, strongest };
        }
    }
    found
}

/// The flow of the relaxed steps between layers, from one module to another. The states of each history are pooled by
/// module first, because their links grow with the square of the number of layers.
fn relaxed_flows(flow: &FlowGraph, module_of: &[u32]) -> Vec<([u32; 2], f64)> {
    let Some(relaxation) = &flow.network.relaxation else { return Vec::new() };
    let pooled = |parts: &mut dyn Iterator<Item = (u32, f64)>| {
        let mut parts = Vec::from_iter(parts.map(|(state, amount)| (module_of[state as usize], amount)));
        let count = merge_repeats(&mut parts, |part| part.0, |sum, part| sum.1 += part.1);
        parts.truncate(count);
        parts
    };
    let sent = |&state: &u32| (state, flow.link_flow(state as usize, Link { target: state, weight: relaxation.rate }));
    let (senders, mut flows) = (Csr::members(&relaxation.history_of, relaxation.targets.len()), Vec::new());
    for (states, targets) in senders.iter().zip(relaxation.targets.iter()) {
        let received = pooled(&mut targets.iter().map(|link| (link.target, link.weight)));
        for (from, amount) in pooled(&mut states.iter().map(sent)) {
            flows.extend(received.iter().map(|&(to, fraction)| ([from, to], amount * fraction)));
        }
    }
    flows
}
