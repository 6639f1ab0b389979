//! Merges states before the search if the options ask for it, and records the entropy rate from before the merging.

use std::sync::Arc;

use serde::Serialize;

use crate::cancellation::Cancellation;
use crate::error::{Error, Result};
use crate::flow::FlowGraph;
use crate::message::message;
use crate::network::{Lumps, Network};
use crate::options::{FlowModel, Options, option};
use crate::output::Lumping;

#[derive(Clone, Copy, Serialize)]
pub struct BeforeLumping {
    pub original_states: usize,
    pub original_entropy_rate: f64,
}

/// The network to search. The other fields are `None` if no lumping was done.
pub struct Lumped {
    pub network: Arc<Network>,
    pub lumping: Option<Lumping>,
    pub before: Option<BeforeLumping>,
}

pub fn lump(network: Network, options: &Options, cancellation: &Cancellation) -> Result<Lumped> {
    if network.states.is_none() || !options.lumps() {
        return Ok(Lumped { network: network.into(), lumping: None, before: None });
    }
    let nodes = network.walked_node_count();
    if options.max_states.is_some_and(|most| most < nodes) {
        return Err(Error::of_options(message!(
            "{} must be at least {}, because each physical node keeps one state",
            option::max_states,
            nodes
        )));
    }
    let flow_options = options.for_flow().cancelled_by(cancellation);
    let directed = flow_options.model_for(&network) != FlowModel::Undirected;
    let mut lumps = Lumps::redundant(&network, directed);
    let mut lumped = Arc::new(lumps.apply(&network, directed, None));
    // Lumping redundant states changes neither the flow nor the entropy rate.
    let flow = FlowGraph::new(lumped.clone(), &flow_options)?;
    let before = BeforeLumping { original_states: network.state_count(), original_entropy_rate: flow.entropy_rate() };
    if let Some(most) = options.max_states.filter(|&most| most < lumps.count) {
        let out_flow = flow.out_flows();
        let further = Lumps::least_lossy(&lumped, directed, &out_flow, most);
        lumped = further.apply(&lumped, directed, Some(&out_flow)).into();
        lumps = lumps.then(&further);
    }
    Ok(Lumped { network: lumped, lumping: Some(Lumping { original: network, lumps }), before: Some(before) })
}
