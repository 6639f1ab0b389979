//! [`FlowOptions`]: the options that the flow models need.

use crate::network::{Direction, Network};

/// How flow follows from links.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Model {
    /// Links are walked both ways.
    Undirected,
    /// Links are walked one way, with teleportation.
    Directed,
    /// The same flow as `Rawdir`, as in Infomap 2.16.
    Undirdir,
    /// The same flow as `Rawdir`, as in Infomap 2.16.
    Outdirdir,
    /// Link weights, normalized, are the flow.
    Rawdir,
    /// The input gives the flow of nodes and links.
    Precomputed,
    /// One directed step from the undirected flow: `-t`, as in the paper's Infomap.
    DirectedStep,
}

impl Model {
    /// Whether the links in layers count in both directions, before coupling makes a directed network of them.
    pub(crate) fn doubles_layers(self) -> bool {
        matches!(self, Self::Undirected | Self::Undirdir | Self::DirectedStep)
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Undirected => "undirected",
            Self::Directed => "directed",
            Self::Undirdir | Self::DirectedStep => "undirdir",
            Self::Outdirdir => "outdirdir",
            Self::Rawdir => "rawdir",
            Self::Precomputed => "precomputed",
        }
    }
}

#[derive(Clone, Debug)]
pub struct FlowOptions {
    /// Absent where the input decides.
    pub model: Option<Model>,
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
    pub keep_feature_flow: bool,
    pub bipartite_teleportation: bool,
}

impl Default for FlowOptions {
    fn default() -> Self {
        Self {
            model: None,
            teleportation: 0.15,
            record_teleportation: false,
            teleport_to_nodes: false,
            weights_as_flow: false,
            min_iterations: 0,
            max_iterations: None,
            tolerance: 1e-15,
            regularization: None,
            prior_self_links: true,
            markov_time: 1.0,
            variable_time: None,
            keep_feature_flow: false,
            bipartite_teleportation: false,
        }
    }
}

impl FlowOptions {
    pub fn model_for(&self, network: &Network) -> Model {
        match (self.model, network.direction) {
            (None, Direction::UndirectedByDefault) => Model::Undirected,
            (None, _) => Model::Directed,
            (Some(model), Direction::AlwaysDirected) if model.doubles_layers() => Model::Directed,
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
