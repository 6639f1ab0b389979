//! The ids, names and other properties that identify physical nodes and states.

use std::borrow::Cow;

use serde::Serialize;

/// Optional names by index, in one buffer.
#[derive(Clone, Debug, Default, Serialize)]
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
    pub(super) fn unnamed(ids: Vec<u64>) -> Self {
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
