//! Flow in bipartite networks.
//!
//! The nodes of one side are *features*, which connect the ordinary nodes but are not themselves of interest. In
//! the formats of the C++ Infomap, and elsewhere if the user asks for it, the flow of the features is moved to the
//! ordinary nodes, so that only visits to those are encoded. The flow on links is doubled to match, since one step
//! between ordinary nodes takes two links.

use super::directed::{Stepper, iterate};
use super::graph::FlowGraph;
use super::options::FlowOptions;
use super::walk::{Walk, normalized};
use crate::error::{Error, Result};
use crate::message::message;
use crate::network::Network;
use crate::options::option;

/// Computes the flow of a walk that steps to a feature node and back, and teleports only between ordinary nodes.
pub fn two_step(network: &Network, options: &FlowOptions) -> Result<Walk> {
    let stepper = Stepper::new(network);
    let pull =
        |node: usize| if options.teleport_to_nodes { network.state_weight(node) } else { stepper.out_strength[node] };
    let targets = normalized(
        (0..network.state_count()).map(|node| if network.is_feature(node) { 0.0 } else { pull(node) }).collect(),
    );
    let both_steps = |flow: &[f64]| {
        let out = stepper.scale(flow.iter().copied());
        let back = stepper.scale(stepper.arrivals(&out).into_iter());
        (out, back)
    };
    let (flow, convergence) = iterate(None, &targets, options, |flow, arrived| {
        stepper.pull(&both_steps(flow).1, arrived);
        for flow in arrived.iter_mut() {
            *flow *= 1.0 - options.teleportation;
        }
    });
    let (out, back) = both_steps(&flow);
    let returned = stepper.arrivals(&back);
    let total: f64 = returned.iter().sum();
    if total.is_nan() || total <= 0.0 {
        return Err(Error::of_input(message!(
            "{} needs links both to and from the feature nodes",
            option::bipartite_teleportation
        )));
    }
    let scale = out.iter().zip(&back).map(|(out, back)| (out + back) / total).collect();
    Ok(Walk { state_flow: normalized(returned), scale, teleportation: Vec::new(), convergence: Some(convergence) })
}

pub fn move_flow_off_features(flow: &mut FlowGraph, options: &FlowOptions) -> Result<()> {
    let network = flow.network.clone();
    let mut visits = flow.state_flow.clone();
    // The directed two-step walk has already counted the visits to ordinary nodes. With other flow models, the option
    // for bipartite teleportation leaves the node flow unchanged, as it does in the C++ Infomap.
    if !options.bipartite_teleportation {
        for (source, link) in flow.links().entries() {
            let source = source as usize;
            let ordinary = if network.is_feature(source) { link.target as usize } else { source };
            visits[ordinary] += flow.link_flow(source, link) * flow.directions(source, link);
        }
        for node in (0..visits.len()).filter(|&node| network.is_feature(node)) {
            visits[node] = 0.0;
        }
    }
    if visits.iter().all(|&visits| visits == 0.0) {
        return Err(Error::of_input("no flow reaches the ordinary nodes of the bipartite network"));
    }
    flow.state_flow = normalized(visits);
    for scale in &mut flow.scale {
        *scale *= 2.0;
    }
    Ok(())
}
