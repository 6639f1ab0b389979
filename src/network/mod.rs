//! The one model of a network: states, the physical nodes they belong to, and weighted links.
//!
//! Readers fill a [`Draft`], which [`assemble`] turns into a [`Network`].

mod assemble;
mod editing;
mod layer_order;
mod layers;
mod link_chunk;
mod lumping;
mod lumps;
mod matching;
mod memory;
mod numbering;
mod packed;
mod raw;
mod state_ids;
mod variable_order;

use std::borrow::Cow;

#[cfg(feature = "mpi")]
pub use assemble::direction_warning;
pub use assemble::{AssemblyOptions, assemble, settle};
pub use layers::{LayerOptions, Relaxation};
pub use link_chunk::{Piece, Row, rows_of};
pub use lumps::Lumps;
pub use matching::MatchNodes;
pub use memory::{USUAL_ORDER, history_hash};
#[cfg(feature = "mpi")]
pub use numbering::Numbering;
pub use packed::PackedLinks;
pub use raw::{Draft, Paths, Roster};

use crate::csr::Rows;

/// Packed, because padding would add a third to the largest array of a run.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[repr(C, packed(4))]
pub struct Link {
    pub target: u32,
    pub weight: f64,
}

/// Each state's out-links, sorted by target, without repeats.
pub type Links = Rows<Link>;

impl Links {
    /// Collects `(source, link)` pairs, adding up repeated links.
    pub fn collect<I>(sources: usize, pairs: impl Fn() -> I + Sync) -> Self
    where
        I: Iterator<Item = (u32, Link)>,
    {
        let mut links = Self::group(sources, pairs);
        links.merge_repeats(|link| link.target, |sum, link| sum.weight += link.weight);
        links
    }

    /// Every link once, from its lower end, with both directions added up.
    pub fn folded(&self) -> Self {
        Self::collect(self.len(), || self.entries().map(|(source, &link)| link.folded(source)))
    }

    /// Every link in both directions, and a self-link once.
    pub fn both_ways(&self) -> Self {
        let proper = || self.entries().filter(|(source, link)| link.target != *source);
        let reversed = || proper().map(|(source, link)| link.reversed(source));
        Self::collect(self.len(), || self.entries().map(|(source, &link)| (source, link)).chain(reversed()))
    }

    pub fn out_strengths(&self) -> Vec<f64> {
        self.iter().map(|row| row.iter().fold(0.0, |sum, link| sum + link.weight)).collect()
    }
}

impl Link {
    pub fn reversed(self, source: u32) -> (u32, Self) {
        (self.target, Self { target: source, ..self })
    }

    fn folded(self, source: u32) -> (u32, Self) {
        (source.min(self.target), Self { target: source.max(self.target), ..self })
    }
}

/// Optional names by index, in one buffer.
#[derive(Clone, Debug, Default)]
pub struct Names {
    text: String,
    spans: Vec<(usize, usize)>,
}

impl Names {
    pub fn get(&self, index: usize) -> Option<&str> {
        let &(start, end) = self.spans.get(index)?;
        (start < end).then(|| &self.text[start..end])
    }

    pub fn set(&mut self, index: usize, name: &str) {
        if !name.is_empty() {
            self.spans.resize(self.spans.len().max(index + 1), (0, 0));
            self.spans[index] = (self.text.len(), self.text.len() + name.len());
            self.text.push_str(name);
        }
    }
}

/// The ids, names and weights of the physical nodes, or of the states.
#[derive(Clone, Debug, Default)]
pub struct Identities {
    /// In rising order.
    pub ids: Vec<u64>,
    pub names: Names,
    /// Empty if no weight was given.
    pub weights: Vec<Option<f64>>,
}

impl Identities {
    fn unnamed(ids: Vec<u64>) -> Self {
        Self { ids, ..Self::default() }
    }

    pub fn index(&self, id: u64) -> Option<usize> {
        self.ids.binary_search(&id).ok()
    }

    /// The name, or else the id.
    pub fn label(&self, index: usize) -> Cow<'_, str> {
        self.names.get(index).map_or_else(|| self.ids[index].to_string().into(), Cow::from)
    }

    pub fn weight(&self, index: usize) -> Option<f64> {
        self.weights.get(index).copied().flatten()
    }
}

/// What tells the states of one physical node apart.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum StateKey {
    /// An id from the input.
    GivenId,
    /// An id made up while building the network.
    #[default]
    BuiltId,
    Layer,
    PreviousNode,
}

/// What a higher-order network knows about its states.
#[derive(Clone, Debug, Default)]
pub struct States {
    pub identities: Identities,
    pub known_by: StateKey,
    /// Whether the names were made from the nodes that each state remembers.
    pub named_by_history: bool,
    /// The index of each state's physical node.
    pub node: Vec<u32>,
    /// Empty without layers.
    pub layer: Vec<u64>,
    /// The id of the node visited before. Empty unless the states are known by it.
    pub previous: Vec<u64>,
    /// A hash of the ids of the nodes that each state remembers. Empty unless it is named by them.
    pub history: Vec<u64>,
    /// How many original states each one stands for. Empty unless lumped.
    pub lumped: Vec<u32>,
}

/// What makes a state the same one in networks that are built from other rows, and so number their states otherwise.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct StateIdentity {
    pub layer: u64,
    /// The state's given id, its history, or else its node's id.
    pub within_layer: u64,
}

/// What the input itself implies about the direction of its links.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Direction {
    #[default]
    UndirectedByDefault,
    DirectedByDefault,
    /// Coupled layers, whose links have already been doubled if they were undirected.
    AlwaysDirected,
}

#[derive(Clone, Debug, Default)]
pub struct Network {
    pub nodes: Identities,
    /// Absent in a first-order network, where each node is its own state.
    pub states: Option<States>,
    pub links: PackedLinks,
    /// Whether `links` is known to be [`Links::folded`].
    pub folded: bool,
    /// Further links, in factored form.
    pub relaxation: Option<Relaxation>,
    /// In a bipartite network, the id at which feature nodes start.
    pub first_feature: Option<u64>,
    /// As in the [`Draft`].
    pub feature_shift: Option<u64>,
    pub direction: Direction,
}

impl Network {
    pub fn state_count(&self) -> usize {
        self.links.len()
    }

    pub fn link_count(&self) -> u64 {
        match &self.relaxation {
            Some(relaxation) => relaxation.expanded_count(),
            None => self.links.count() as u64,
        }
    }

    pub fn state_identities(&self) -> &Identities {
        self.states.as_ref().map_or(&self.nodes, |states| &states.identities)
    }

    #[inline]
    pub fn node_of(&self, state: usize) -> usize {
        self.states.as_ref().map_or(state, |states| states.node[state] as usize)
    }

    pub fn layer_of(&self, state: usize) -> Option<u64> {
        self.states.as_ref()?.layer.get(state).copied()
    }

    /// The nodes that a state remembers, if it was built from paths, or else the label of its node.
    pub fn state_label(&self, state: usize) -> Cow<'_, str> {
        let states = self.states.as_ref().filter(|states| states.named_by_history);
        let history = states.and_then(|states| states.identities.names.get(state));
        history.map_or_else(|| self.nodes.label(self.node_of(state)), Cow::from)
    }

    /// Not for a lumped network.
    pub fn identity(&self, state: usize) -> StateIdentity {
        let within_layer = match &self.states {
            Some(states) if states.known_by == StateKey::GivenId => states.identities.ids[state],
            Some(states) if !states.history.is_empty() => states.history[state],
            _ => self.nodes.ids[self.node_of(state)],
        };
        StateIdentity { layer: self.layer_of(state).unwrap_or(0), within_layer }
    }

    pub fn has_layers(&self) -> bool {
        self.layer_of(0).is_some()
    }

    /// The given weight of a state, or else 1 for each state that it stands for.
    pub fn state_weight(&self, state: usize) -> f64 {
        let lumped = self.states.as_ref().and_then(|states| states.lumped.get(state));
        self.state_identities().weight(state).unwrap_or(lumped.map_or(1.0, |&count| count.into()))
    }

    pub fn is_feature(&self, node: usize) -> bool {
        self.first_feature.is_some_and(|first| self.nodes.ids[node] >= first)
    }

    /// A state's out-links, with the factored ones written out.
    pub fn out_links(&self, state: usize) -> Vec<Link> {
        let own = self.links.row(state);
        match &self.relaxation {
            Some(relaxation) => relaxation.expand(state, own),
            None => own.collect(),
        }
    }
}

/// What the user should hear about the input, short of an error.
#[derive(Clone, Debug, Default)]
pub struct Remarks {
    /// How the input was understood, for the summary.
    pub reading: Vec<String>,
    pub warnings: Vec<String>,
}
