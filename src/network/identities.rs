//! The ids, names and other properties that identify physical nodes and states.

use std::borrow::Cow;

use serde::{Deserialize, Serialize};

/// An optional name for each index, all stored in one buffer.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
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
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Identities {
    /// The ids, in increasing order.
    pub ids: Vec<u64>,
    pub names: Names,
    /// This is empty if no weight was given.
    pub weights: Vec<Option<f64>>,
}

impl Identities {
    pub(super) fn unnamed(ids: Vec<u64>) -> Self {
        Self { ids, ..Self::default() }
    }

    pub fn index(&self, id: u64) -> Option<usize> {
        self.ids.binary_search(&id).ok()
    }

    /// The name if there is one, and otherwise the id.
    pub fn label(&self, index: usize) -> Cow<'_, str> {
        self.names.get(index).map_or_else(|| self.ids[index].to_string().into(), Cow::from)
    }

    pub fn weight(&self, index: usize) -> Option<f64> {
        self.weights.get(index).copied().flatten()
    }
}

/// What distinguishes the states of one physical node from each other.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub enum StateKey {
    /// An id from the input.
    GivenId,
    /// An id that was generated while the network was built.
    #[default]
    BuiltId,
    Layer,
    PreviousNode,
}

/// The properties of the states of a higher-order network.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct States {
    pub identities: Identities,
    pub known_by: StateKey,
    /// Whether the names were made from the nodes that each state remembers.
    pub named_by_history: bool,
    /// The index of each state's physical node.
    pub node: Vec<u32>,
    /// The layer of each state. This is empty in a network without layers.
    pub layer: Vec<u64>,
    /// The id of the node that each state was reached from. This is empty unless `known_by` is `PreviousNode`.
    pub previous: Vec<u64>,
    /// A hash of the ids of the nodes that each state remembers. This is empty unless the states are named by their
    /// history.
    pub history: Vec<u64>,
    /// The number of original states that each state stands for. This is empty unless states were lumped.
    pub lumped: Vec<u32>,
}

/// Identifies a state across networks that are built from different rows, such as bootstrap replicates, which number
/// their states differently.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct StateIdentity {
    pub layer: u64,
    /// The state's id if the input gave one, or else the hash of its history, or else the id of its node.
    pub within_layer: u64,
}
