//! [`FlowOptions`]: the options that the flow models need.

use crate::cancellation::Cancellation;
use crate::network::{Direction, Network};
use crate::options::{FlowModel, Options, default, unless_zero};

#[derive(Clone, Debug)]
pub struct FlowOptions {
    /// This is `None` if the input decides the model.
    pub model: Option<FlowModel>,
    pub teleportation: f64,
    pub record_teleportation: bool,
    pub teleport_to_nodes: bool,
    pub weights_as_flow: bool,
    pub min_iterations: usize,
    pub max_iterations: Option<usize>,
    pub tolerance: f64,
    /// The strength of the prior network, if there is one.
    pub regularization: Option<f64>,
    /// Whether the prior links each state to itself too.
    pub prior_self_links: bool,
    pub markov_time: f64,
    pub variable_time: Option<VariableTime>,
    /// Whether the flow of the second side is moved to the first. This is `None` if the format of the input decides.
    pub moves_feature_flow: Option<bool>,
    pub bipartite_teleportation: bool,
    pub relax_to_self: bool,
    pub cancellation: Cancellation,
}

impl Default for FlowOptions {
    fn default() -> Self {
        Options::default().for_flow()
    }
}

impl FlowOptions {
    pub fn cancelled_by(self, cancellation: &Cancellation) -> Self {
        Self { cancellation: cancellation.clone(), ..self }
    }

    pub fn model_for(&self, network: &Network) -> FlowModel {
        match (self.model, network.direction) {
            (None, Direction::UndirectedByDefault) => FlowModel::Undirected,
            (None, _) => FlowModel::Directed,
            (Some(model), Direction::AlwaysDirected) if model.doubles_layers() => FlowModel::Directed,
            (Some(model), _) => model,
        }
    }
}

/// Gives the sparse parts of a network a longer Markov time than the dense ones.
#[derive(Clone, Copy, Debug)]
pub struct VariableTime {
    /// From 0, where a node's local scale is its effective degree, to 1, where it is the logarithm.
    pub damping: f64,
    pub min_scale: f64,
}

impl Options {
    pub(crate) fn for_flow(&self) -> FlowOptions {
        FlowOptions {
            model: self.requested_flow_model(),
            prior_self_links: !self.no_self_links,
            teleportation: self.teleportation_probability.unwrap_or(default::teleportation_probability),
            record_teleportation: self.recorded_teleportation,
            teleport_to_nodes: self.to_nodes,
            weights_as_flow: self.use_node_weights_as_flow,
            min_iterations: self.min_flow_iterations.unwrap_or(default::min_flow_iterations),
            max_iterations: unless_zero(self.max_flow_iterations),
            tolerance: self.flow_tolerance.unwrap_or(default::flow_tolerance),
            regularization: self
                .regularized
                .then(|| self.regularization_strength.unwrap_or(default::regularization_strength)),
            markov_time: self.markov_time.unwrap_or(default::markov_time),
            variable_time: self.variable_markov_time.then(|| VariableTime {
                damping: self.variable_markov_damping.unwrap_or(default::variable_markov_damping),
                min_scale: self.variable_markov_min_scale.unwrap_or(default::variable_markov_min_scale),
            }),
            moves_feature_flow: (self.adjust_bipartite_flow || self.skip_adjust_bipartite_flow)
                .then_some(self.adjust_bipartite_flow),
            bipartite_teleportation: self.bipartite_teleportation,
            relax_to_self: self.relaxes_to_self(),
            cancellation: Cancellation::default(),
        }
    }
}
