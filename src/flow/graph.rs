//! [`FlowGraph`]: a network together with the flow on its states and links.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::walk::{Convergence, RankOnePart};
use crate::csr::Csr;
use crate::links::Link;
use crate::network::{Network, PackedLinks};
use crate::options::FlowModel;

#[derive(Serialize, Deserialize)]
pub struct FlowGraph {
    pub network: Arc<Network>,
    pub model: FlowModel,
    pub state_flow: Vec<f64>,
    /// Each link stored once at its lower end, if the model is undirected and the network's own links are not in that
    /// form.
    pub(super) undirected_links: Option<PackedLinks>,
    pub(super) scale: Vec<f64>,
    /// The values that `scale` had before a Markov time other than 1 was applied.
    pub(super) unit_time_scale: Option<Vec<f64>>,
    /// For each state, a further factor on the flow of its links to other layers. This is empty unless steps between
    /// layers were rerouted, as `relax_to_self.rs` describes.
    pub(super) layer_change_factors: Vec<f64>,
    pub rank_one_flows: Csr<RankOnePart>,
    pub convergence: Option<Convergence>,
}

impl FlowGraph {
    /// The links of the network, each listed once if the model is undirected. Their flows are computed on demand.
    #[inline]
    pub fn links(&self) -> &PackedLinks {
        self.undirected_links.as_ref().unwrap_or(&self.network.links)
    }

    pub fn is_directed(&self) -> bool {
        self.model != FlowModel::Undirected
    }

    /// The flow along one of `links`. An undirected link carries this much in each direction.
    #[inline]
    pub fn link_flow(&self, source: usize, link: Link) -> f64 {
        self.scaled(&self.scale, source, link)
    }

    /// The flow that [`Self::link_flow`] would give at Markov time 1.
    pub fn unit_time_flow(&self, source: usize, link: Link) -> f64 {
        self.scaled(self.unit_time_scale.as_ref().unwrap_or(&self.scale), source, link)
    }

    #[inline]
    fn scaled(&self, scale: &[f64], source: usize, link: Link) -> f64 {
        link.weight
            * match scale {
                [for_all] => *for_all,
                _ if self.is_directed() => scale[source] * self.layer_change_factor(source, link),
                // Only variable Markov time makes the scales of an undirected link's ends differ.
                _ => scale[source].min(scale[link.target as usize]),
            }
    }

    #[inline]
    fn layer_change_factor(&self, source: usize, link: Link) -> f64 {
        let changes_layer = || self.network.layer_of(source) != self.network.layer_of(link.target as usize);
        self.layer_change_factors.get(source).copied().filter(|_| changes_layer()).unwrap_or(1.0)
    }

    /// How many times a link's flow counts when both directions are added up.
    pub fn directions(&self, source: usize, link: Link) -> f64 {
        if self.is_directed() || link.target as usize == source { 1.0 } else { 2.0 }
    }

    /// The out-links of a state, including those that are stored in factored form.
    pub fn out_links(&self, state: usize) -> Vec<Link> {
        if self.network.relaxation.is_some() {
            self.network.out_links(state)
        } else {
            self.links().row(state).collect()
        }
    }

    /// The flow that leaves each state along links, at Markov time 1.
    pub fn out_flows(&self) -> Vec<f64> {
        let mut flows = vec![0.0; self.links().len()];
        for (source, link) in self.links().entries() {
            let flow = self.unit_time_flow(source as usize, link);
            flows[source as usize] += flow;
            flows[link.target as usize] += flow * (self.directions(source as usize, link) - 1.0);
        }
        flows
    }

    /// The sum of the unweighted degrees of all states, in which a self-link counts once.
    pub fn degree_sum(&self) -> f64 {
        self.links().entries().map(|(source, link)| if link.target == source { 1.0 } else { 2.0 }).sum()
    }
}
