//! Suggests options to try when a map is uninformative, because it has one module or leaves nearly all nodes alone.

use crate::flow::FlowGraph;
use crate::map::Map;
use crate::message::{Message, message};
use crate::options::{Options, option};

/// A map counts as one module if a bottom module has this fraction of the flow.
const NEARLY_ALL_FLOW: f64 = 0.95;
const NEARLY_ALL_NODES: f64 = 0.8;

pub fn advice(options: &Options, flow: &FlowGraph, map: &Map) -> Option<Message> {
    // Nodes without flow are not counted. They are either alone under any options, or the features of a bipartite
    // network.
    let (mut visited, mut alone, mut largest) = (0, 0, 0.0f64);
    for leaves in map.partition().nodes().iter() {
        let count = leaves.iter().filter(|leaf| leaf.flow > 0.0).count();
        visited += count;
        alone += usize::from(count == 1);
        largest = largest.max(leaves.iter().map(|leaf| leaf.flow).sum());
    }
    if largest >= NEARLY_ALL_FLOW {
        let amount = if largest > 1.0 - 1e-9 { "all" } else { "nearly all" };
        Some(message!("{} flow is in one module; try {}", amount, Message::join(ways_to_split(options, flow), ", ")))
    } else if alone as f64 >= NEARLY_ALL_NODES * visited as f64 {
        Some(message!(
            "nearly all nodes are alone in a module; try {}",
            Message::join(ways_to_join(options, flow), ", ")
        ))
    } else {
        None
    }
}

fn ways_to_split(options: &Options, flow: &FlowGraph) -> Vec<Message> {
    let (network, mut ways) = (&flow.network, vec![message!("a lower {}", option::markov_time)]);
    let mut weights = network.links.entries().map(|(_, link)| link.weight);
    let weights_differ = weights.next().is_some_and(|first| weights.any(|weight| weight != first));
    if let Some(selection) = options.link_selection() {
        ways.push(message!("a lower {}", selection));
    } else if weights_differ && network.states.is_none() && options.markov_order.is_none() {
        ways.push(message!("{} to keep only each node's strongest links", option::knn));
    }
    if network.has_layers() {
        ways.push(message!("a lower {}", option::multilayer_relax_rate));
    }
    if options.regularized {
        ways.push(message!("a lower {} for {}", option::regularization_strength, option::regularized));
    }
    ways
}

fn ways_to_join(options: &Options, flow: &FlowGraph) -> Vec<Message> {
    let mut ways = vec![message!("a higher {}", option::markov_time)];
    ways.extend(options.density.map(|_| message!("a higher {}", option::density)));
    if options.weight_threshold > Some(0.0) {
        ways.push(message!("a lower {}", option::weight_threshold));
    }
    if flow.network.has_layers() {
        ways.push(message!("a higher {}", option::multilayer_relax_rate));
    } else if !options.regularized {
        ways.push(message!("{} if links are missing", option::regularized));
    }
    if !options.no_self_links && flow.links().entries().any(|(source, link)| link.target == source) {
        ways.push(option::no_self_links.into());
    }
    if options.for_assembly().directed == Some(true) {
        ways.push(message!("leaving out {}", option::directed));
    }
    ways
}
