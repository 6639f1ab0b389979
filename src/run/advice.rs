//! What to try when a map says nothing: one module, or nearly all nodes alone.

use super::options::Options;
use crate::flow::FlowGraph;
use crate::map::Map;

/// A map is one module if a module without submodules has this share of the flow.
const NEARLY_ALL_FLOW: f64 = 0.95;
const NEARLY_ALL_NODES: f64 = 0.8;

pub fn advice(options: &Options, flow: &FlowGraph, map: &Map) -> Option<String> {
    // Nodes without flow are alone whatever the options, or are the features of a bipartite network.
    let (mut visited, mut alone, mut largest) = (0, 0, 0.0f64);
    for leaves in map.nodes().iter() {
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

fn ways_to_split(options: &Options, flow: &FlowGraph) -> Vec<&'static str> {
    let mut ways = vec!["a lower --markov-time", "--weight-threshold to drop weak links"];
    if flow.network.has_layers() {
        ways.push("a lower --multilayer-relax-rate");
    }
    if options.regularized {
        ways.push("a lower --regularization-strength for --regularized");
    }
    if !flow.is_directed() {
        ways.push("-d if links have a direction");
    }
    ways
}

fn ways_to_join(options: &Options, flow: &FlowGraph) -> Vec<&'static str> {
    let mut ways = vec!["a higher --markov-time"];
    if options.weight_threshold > Some(0.0) {
        ways.push("a lower --weight-threshold");
    }
    if flow.network.has_layers() {
        ways.push("a higher --multilayer-relax-rate");
    } else if !options.regularized {
        ways.push("--regularized if links are missing");
    }
    if !options.no_self_links && flow.links().entries().any(|(source, link)| link.target == source) {
        ways.push("--no-self-links");
    }
    if options.for_assembly().directed == Some(true) {
        ways.push("leaving out -d");
    }
    ways
}
