//! How a random walker uses a network: [`FlowGraph`], computed by one function per flow model.

mod bipartite;
mod directed;
mod entropy_rate;
mod guess;
mod markov_time;
mod regularized;

use std::sync::Arc;

pub use directed::Convergence;
#[cfg(feature = "mpi")]
pub use directed::iterate_part;
pub use markov_time::VariableTime;

use crate::csr::Rows;
use crate::error::{Error, Result};
use crate::network::{Direction, Link, Network, PackedLinks};
use crate::prefetch::prefetch;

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

/// A state's part in a relay, which carries `sent` of one state times `share` of another between
/// every two of its states. Teleportation is one relay, and each history of factored layers another.
#[derive(Clone, Copy, Debug, Default)]
pub struct RelayPart {
    pub state: u32,
    pub sent: f64,
    pub share: f64,
}

/// What a flow model gives.
#[derive(Default)]
struct Walk {
    state_flow: Vec<f64>,
    /// The flow per unit of weight on each state's out-links, or one for all.
    scale: Vec<f64>,
    teleportation: Vec<RelayPart>,
    convergence: Option<Convergence>,
}

pub struct FlowGraph {
    pub network: Arc<Network>,
    pub model: Model,
    pub state_flow: Vec<f64>,
    /// The network's links, folded, if the model is undirected and they were not already.
    folded_links: Option<PackedLinks>,
    scale: Vec<f64>,
    /// `scale` before Markov time stretched it, if it did.
    unit_time_scale: Option<Vec<f64>>,
    pub relays: Rows<RelayPart>,
    pub convergence: Option<Convergence>,
}

impl FlowGraph {
    pub fn new(shared: Arc<Network>, options: &FlowOptions) -> Result<Self> {
        let network = &*shared;
        let model = options.model_for(network);
        let must_fold = model == Model::Undirected && !network.folded;
        let folded_links = must_fold.then(|| PackedLinks::from(network.links.unpacked().folded()));
        let links = folded_links.as_ref().unwrap_or(&network.links);
        let count = network.state_count();
        let walk = match (model, options.regularization) {
            (Model::Precomputed, _) => precomputed(network)?,
            _ if network.link_count() == 0 => {
                Walk { state_flow: vec![1.0 / count as f64; count], scale: vec![0.0; count], ..Walk::default() }
            }
            (Model::Undirected, None) => undirected(links),
            (Model::Undirected, Some(strength)) => regularized::undirected(network, links, strength, options),
            (Model::Directed, Some(strength)) => regularized::directed(network, strength, options),
            (Model::Directed, None) if options.bipartite_teleportation && network.first_feature.is_some() => {
                bipartite::two_step(network, options)?
            }
            (Model::Directed, None) => directed::with_teleportation(network, options)?,
            (Model::Undirdir | Model::Outdirdir | Model::Rawdir, _) => raw(links),
            (Model::DirectedStep, _) => directed_step(links),
        };
        let Walk { state_flow, scale, teleportation, convergence } = walk;
        let mut flow = Self {
            network: shared.clone(),
            model,
            state_flow,
            folded_links,
            scale,
            unit_time_scale: None,
            relays: Rows::default(),
            convergence,
        };
        if network.first_feature.is_some() && (options.bipartite_teleportation || !options.keep_feature_flow) {
            bipartite::move_flow_off_features(&mut flow, options)?;
        }
        if options.weights_as_flow {
            flow.state_flow = state_weights(network)?;
        }
        markov_time::stretch(&mut flow, options);
        flow.relays = relaxed_relays(&flow);
        if !teleportation.is_empty() {
            flow.relays.push_row(teleportation);
        }
        if !flow.state_flow.iter().chain(&flow.scale).all(|value| value.is_finite()) {
            return Err(Error::Input("the weights are too far apart to compute a flow from".into()));
        }
        Ok(flow)
    }

    /// The network's links, folded if the model is undirected. Flows are not stored per link.
    #[inline]
    pub fn links(&self) -> &PackedLinks {
        self.folded_links.as_ref().unwrap_or(&self.network.links)
    }

    pub fn is_directed(&self) -> bool {
        self.model != Model::Undirected
    }

    /// The flow along one of `links`. An undirected link carries this much in each direction.
    #[inline]
    pub fn link_flow(&self, source: usize, link: Link) -> f64 {
        self.scaled(&self.scale, source, link)
    }

    /// [`Self::link_flow`] at Markov time 1.
    pub fn unit_time_flow(&self, source: usize, link: Link) -> f64 {
        self.scaled(self.unit_time_scale.as_ref().unwrap_or(&self.scale), source, link)
    }

    #[inline]
    fn scaled(&self, scale: &[f64], source: usize, link: Link) -> f64 {
        link.weight
            * match scale {
                [for_all] => *for_all,
                _ if self.is_directed() => scale[source],
                // Only variable Markov time makes the scales of an undirected link's ends differ.
                _ => scale[source].min(scale[link.target as usize]),
            }
    }

    /// How many times a link's flow counts when both directions are added up.
    pub fn directions(&self, source: usize, link: Link) -> f64 {
        if self.is_directed() || link.target as usize == source { 1.0 } else { 2.0 }
    }

    /// A state's row of `links`, with factored links written out.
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

    /// The sum of all unweighted degrees, a self-link counted once.
    pub fn degree_sum(&self) -> f64 {
        self.links().entries().map(|(source, link)| if link.target == source { 1.0 } else { 2.0 }).sum()
    }
}

fn normalized(mut values: Vec<f64>) -> Vec<f64> {
    let total: f64 = values.iter().sum();
    for value in values.iter_mut() {
        *value /= total;
    }
    values
}

fn state_weights(network: &Network) -> Result<Vec<f64>> {
    let weights: Vec<f64> = (0..network.state_count()).map(|state| network.state_weight(state)).collect();
    if weights.iter().all(|&weight| weight == 0.0) {
        return Err(Error::Input("all node weights are zero".into()));
    }
    Ok(normalized(weights))
}

fn undirected_strengths(links: &PackedLinks) -> Vec<f64> {
    let mut strength = links.out_strengths();
    let mut ahead = links.targets().items().iter().skip(32);
    links.entries().for_each(|(source, link)| {
        if let Some(&target) = ahead.next() {
            prefetch(&strength[target as usize]);
        }
        if link.target != source {
            strength[link.target as usize] += link.weight;
        }
    });
    strength
}

fn in_strengths(links: &PackedLinks, states: usize) -> Vec<f64> {
    let mut strength = vec![0.0; states];
    links.entries().for_each(|(_, link)| strength[link.target as usize] += link.weight);
    strength
}

fn proportional(strength: Vec<f64>) -> Walk {
    let scale = vec![1.0 / strength.iter().sum::<f64>()];
    Walk { state_flow: normalized(strength), scale, ..Walk::default() }
}

fn undirected(folded: &PackedLinks) -> Walk {
    proportional(undirected_strengths(folded))
}

fn raw(links: &PackedLinks) -> Walk {
    proportional(in_strengths(links, links.len()))
}

fn directed_step(links: &PackedLinks) -> Walk {
    let out = links.out_strengths();
    let leaving =
        undirected_strengths(links).into_iter().zip(&out).map(|(all, &out)| if out > 0.0 { all } else { 0.0 });
    let mut scale = normalized(leaving.collect());
    for (scale, &out) in scale.iter_mut().zip(&out).filter(|(_, out)| **out > 0.0) {
        *scale /= out;
    }
    let mut state_flow = vec![0.0; links.len()];
    for (source, link) in links.entries() {
        state_flow[link.target as usize] += scale[source as usize] * link.weight;
    }
    Walk { state_flow, scale, ..Walk::default() }
}

fn precomputed(network: &Network) -> Result<Walk> {
    let states = network.state_identities();
    if let Some(state) = (0..network.state_count()).find(|&state| states.weight(state).is_none()) {
        let id = states.ids[state];
        return Err(Error::Input(format!(
            "-f precomputed needs a flow after each name in *Vertices or *States, and {id} has none"
        )));
    }
    Ok(Walk { state_flow: state_weights(network)?, scale: vec![1.0; network.state_count()], ..Walk::default() })
}

fn relaxed_relays(flow: &FlowGraph) -> Rows<RelayPart> {
    let Some(relaxation) = &flow.network.relaxation else { return Rows::default() };
    let sent = |(state, &history): (usize, &u32)| {
        (
            history,
            RelayPart {
                state: state as u32,
                sent: flow.link_flow(state, Link { target: 0, weight: relaxation.rate }),
                share: 0.0,
            },
        )
    };
    let received =
        |(history, link): (u32, &Link)| (history, RelayPart { state: link.target, sent: 0.0, share: link.weight });
    let mut relays = Rows::group(relaxation.targets.len(), || {
        relaxation.history_of.iter().enumerate().map(sent).chain(relaxation.targets.entries().map(received))
    });
    relays.merge_repeats(|part| part.state, |sum, part| sum.share += part.share);
    relays
}
