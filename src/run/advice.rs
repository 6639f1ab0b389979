//! Suggests options to try when a map is uninformative, because it has one module or leaves nearly all nodes alone.

use crate::flow::FlowGraph;
use crate::map::Map;
use crate::options::{Options, option};

/// A map counts as one module if a bottom module has this fraction of the flow.
const NEARLY_ALL_FLOW: f64 = 0.95;
const NEARLY_ALL_NODES: f64 = 0.8;

pub fn advice(options: &Options, flow: &FlowGraph, map: &Map) -> Option<String> {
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
        Some(format!("{amount} flow is in one module; try {}", ways_to_split(options, flow).join(", ")))
    } else if alone as f64 >= NEARLY_ALL_NODES * visited as f64 {
        Some(format!("nearly all nodes are alone in a module; try {}", ways_to_join(options, flow).join(", ")))
    } else {
        None
    }
}

fn ways_to_split(options: &Options, flow: &FlowGraph) -> Vec<String> {
    let mut ways =
        vec![format!("a lower {}", option::markov_time), format!("{} to drop weak links", option::weight_threshold)];
    if options.knn.is_some() {
        ways[1] = format!("a lower {}", option::knn);
    } else if flow.network.states.is_none() {
        ways.push(format!("{} to keep only each node's strongest links", option::knn));
    }
    if flow.network.has_layers() {
        ways.push(format!("a lower {}", option::multilayer_relax_rate));
    }
    if options.regularized {
        ways.push(format!("a lower {} for {}", option::regularization_strength, option::regularized));
    }
    if !flow.is_directed() {
        ways.push(format!("{} if links have a direction", option::directed));
    }
    ways
}

fn ways_to_join(options: &Options, flow: &FlowGraph) -> Vec<String> {
    let mut ways = vec![format!("a higher {}", option::markov_time)];
    if options.weight_threshold > Some(0.0) {
        ways.push(format!("a lower {}", option::weight_threshold));
    }
    if flow.network.has_layers() {
        ways.push(format!("a higher {}", option::multilayer_relax_rate));
    } else if !options.regularized {
        ways.push(format!("{} if links are missing", option::regularized));
    }
    if !options.no_self_links && flow.links().entries().any(|(source, link)| link.target == source) {
        ways.push(format!("{}", option::no_self_links));
    }
    if options.for_assembly().directed == Some(true) {
        ways.push(format!("leaving out {}", option::directed));
    }
    ways
}
