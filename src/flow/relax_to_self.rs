//! Divides each step that changes layer into two: first to the same node in the new layer, and then along the link.
//!
//! The stop between the two is not a visit, so the flow of the states stays as it was. But both steps can cross the
//! border of a module, so the codelength of a map that separates the states of a node changes.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::graph::FlowGraph;
use crate::links::{Link, Links};
use crate::network::{Network, StateIdentity};

/// The network must consist of layers that were coupled by relaxing or by `*Inter` rows. All links that pass through
/// one stop are then in proportion to the stop's own links in its layer, so they only raise the flow on those.
pub fn reroute(flow: &mut FlowGraph) {
    let network = flow.network.clone();
    let count = network.state_count();
    let state_with: FxHashMap<StateIdentity, u32> = (0..count).map(|state| network.identity(state)).zip(0..).collect();
    let (mut links, mut passing, mut own_weight) = (Links::default(), vec![0.0; count], vec![0.0; count]);
    for (source, own_weight) in own_weight.iter_mut().enumerate() {
        let from = network.identity(source);
        links.push_row(network.links.row(source).map(|link| {
            let layer = network.identity(link.target as usize).layer;
            if layer == from.layer {
                *own_weight += link.weight;
                return link;
            }
            let stop = state_with[&StateIdentity { layer, ..from }];
            passing[stop as usize] += flow.link_flow(source, link);
            Link { target: stop, ..link }
        }));
    }
    links.merge_repeats(|link| link.target, |sum, link| sum.weight += link.weight);
    flow.scale.resize(count, flow.scale[0]);
    flow.layer_change_factors = vec![1.0; count];
    for state in (0..count).filter(|&state| passing[state] > 0.0 && own_weight[state] > 0.0) {
        let own_scale = flow.scale[state];
        flow.scale[state] += passing[state] / own_weight[state];
        flow.layer_change_factors[state] = own_scale / flow.scale[state];
    }
    flow.network = Arc::new(Network { links: links.into(), ..Network::clone(&network) });
}
