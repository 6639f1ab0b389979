//! The ids, names and other properties that identify physical nodes and states.

use std::borrow::Cow;

use serde::{Deserialize, Serialize};

use crate::raw::{Declarations, Names};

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

    /// These `ids`, with the names and weights that were declared for them.
    pub(super) fn declared(declarations: &Declarations, ids: Vec<u64>, index_of: impl Fn(u64) -> Option<u32>) -> Self {
        let mut found = Self::unnamed(ids);
        if declarations.has_weights() {
            found.weights = vec![None; found.ids.len()];
        }
        for (position, &id) in declarations.ids.iter().enumerate() {
            let Some(index) = index_of(id) else { continue };
            found.names.set(index as usize, declarations.names.get(position).unwrap_or_default());
            if let Some(weight) = declarations.weight(position) {
                found.weights[index as usize] = Some(weight);
            }
        }
        found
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
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct StateIdentity {
    pub layer: u64,
    /// The state's id if the input gave one, or else the hash of its history, or else the id of its node.
    pub within_layer: u64,
}

/// Where a path leads from a place without a state.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub enum Reached {
    /// The first state of the path.
    State(StateIdentity),
    /// The index of the nearest node that has states, if the path is too short for a state of its own.
    Node(u32),
}

/// The index of a node without a state, what one of its paths reaches, and the weight of that path.
pub type Lead = (u32, Reached, f64);
