//! Computes how a random walker moves through a network. The result is a [`FlowGraph`], and each flow model has its own
//! function.

mod bipartite;
mod closed_form;
mod directed;
mod entropy_rate;
mod graph;
mod guess;
mod markov_time;
mod options;
mod physical;
mod regularized;
mod relax_to_self;
mod walk;

use std::sync::Arc;

#[cfg(feature = "mpi")]
pub use directed::iterate_part;
pub use graph::FlowGraph;
pub use options::FlowOptions;
pub use walk::{Convergence, RankOnePart};

use crate::csr::Csr;
use crate::error::{Error, Result};
use crate::links::Link;
use crate::network::{Network, PackedLinks};
use crate::options::FlowModel;
use walk::{Walk, state_weights};

impl FlowGraph {
    pub fn new(shared: Arc<Network>, options: &FlowOptions) -> Result<Self> {
        let network = &*shared;
        let model = options.model_for(network);
        let must_pool = model == FlowModel::Undirected && !network.is_undirected;
        let undirected_links = must_pool.then(|| PackedLinks::from(network.links.unpacked().undirected()));
        let links = undirected_links.as_ref().unwrap_or(&network.links);
        let count = network.state_count();
        let walk = match (model, options.regularization) {
            (FlowModel::Precomputed, _) => closed_form::precomputed(network)?,
            _ if network.link_count() == 0 => {
                Walk { state_flow: vec![1.0 / count as f64; count], scale: vec![0.0; count], ..Walk::default() }
            }
            (FlowModel::Undirected, None) => closed_form::undirected(links),
            (FlowModel::Undirected, Some(strength)) => regularized::undirected(network, links, strength, options),
            (FlowModel::Directed, Some(strength)) => regularized::directed(network, strength, options),
            (FlowModel::Directed, None) if options.bipartite_teleportation && network.is_plain_bipartite() => {
                bipartite::two_step(network, options)?
            }
            (FlowModel::Directed, None) => directed::with_teleportation(network, options)?,
            (FlowModel::Undirdir | FlowModel::Outdirdir | FlowModel::Rawdir, _) => closed_form::raw(links),
            (FlowModel::DirectedStep, _) => closed_form::directed_step(links),
        };
        options.cancellation.check()?;
        let Walk { state_flow, scale, teleportation, convergence } = walk;
        let mut flow = Self {
            network: shared.clone(),
            model,
            state_flow,
            undirected_links,
            scale,
            unit_time_scale: None,
            layer_change_factors: Vec::new(),
            rank_one_flows: Csr::default(),
            convergence,
        };
        let adjusts = options.moves_feature_flow.unwrap_or(network.first_feature.is_some());
        if (adjusts || options.bipartite_teleportation) && network.is_plain_bipartite() {
            bipartite::move_flow_off_features(&mut flow, options)?;
        }
        if options.weights_as_flow {
            flow.state_flow = state_weights(network)?;
        }
        if options.relax_to_self && network.has_coupled_layers() {
            relax_to_self::reroute(&mut flow);
        }
        markov_time::stretch(&mut flow, options);
        flow.rank_one_flows = relaxation_flows(&flow);
        if !teleportation.is_empty() {
            flow.rank_one_flows.push_row(teleportation);
        }
        if !flow.state_flow.iter().chain(&flow.scale).all(|value| value.is_finite()) {
            return Err(Error::of_input("the link weights are too far apart in magnitude for a flow to be computed"));
        }
        Ok(flow)
    }
}

fn relaxation_flows(flow: &FlowGraph) -> Csr<RankOnePart> {
    let Some(relaxation) = &flow.network.relaxation else { return Csr::default() };
    let sent = |(state, &history): (usize, &u32)| {
        (
            history,
            RankOnePart {
                state: state as u32,
                sent: flow.link_flow(state, Link { target: 0, weight: relaxation.rate }),
                fraction: 0.0,
            },
        )
    };
    let received =
        |(history, link): (u32, &Link)| (history, RankOnePart { state: link.target, sent: 0.0, fraction: link.weight });
    let mut rank_one_flows = Csr::group(relaxation.targets.len(), || {
        relaxation.history_of.iter().enumerate().map(sent).chain(relaxation.targets.entries().map(received))
    });
    rank_one_flows.merge_repeats(|part| part.state, |sum, part| sum.fraction += part.fraction);
    rank_one_flows
}
