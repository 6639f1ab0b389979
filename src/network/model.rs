//! [`Network`]: the one representation of a network that all later stages use.

use std::borrow::Cow;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::identities::{Identities, Lead, StateIdentity, StateKey, States};
use super::naming::Naming;
use super::packed::PackedLinks;
use super::relaxation::Relaxation;
use crate::links::Link;
use crate::raw::{Attributes, Sides};

/// What the input itself implies about the direction of its links.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub enum Direction {
    #[default]
    UndirectedByDefault,
    DirectedByDefault,
    /// The states were built from layers or from links. If those links were undirected, they have already been
    /// added in both directions.
    AlwaysDirected,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Network {
    pub nodes: Identities,
    pub naming: Arc<Naming>,
    pub attributes: Arc<Attributes>,
    /// This is `None` in a first-order network, where each node is its own state.
    pub states: Option<States>,
    pub links: PackedLinks,
    /// Whether `links` is known to hold each link only at its lower end, as [`Links::undirected`] makes it.
    pub is_undirected: bool,
    /// The links between layers, if they are stored in factored form.
    pub relaxation: Option<Relaxation>,
    /// The id from which nodes are features, if they give their flow to the other side by default.
    pub first_feature: Option<u64>,
    /// The offset that was added to the ids which the file wrote as `f1`, `f2` and so on.
    pub feature_shift: Option<u64>,
    pub direction: Direction,
    /// The states whose out-links were made up because they had none. The walker does not teleport to them.
    pub completed_states: Vec<u32>,
    /// Where the paths lead from the nodes that have no state.
    pub leads: Vec<Lead>,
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

    /// The number of links that take memory. It is less than [`Self::link_count`] if some are in factored form.
    pub fn stored_link_count(&self) -> u64 {
        (self.links.count() + self.relaxation.as_ref().map_or(0, |relaxation| relaxation.targets.items().len())) as u64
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

    /// The label of a state: the nodes that it remembers if it was built from paths, and otherwise the label of its
    /// node.
    pub fn state_label(&self, state: usize) -> Cow<'_, str> {
        let states = self.states.as_ref().filter(|states| states.named_by_history);
        let history = states.and_then(|states| states.identities.names.get(state));
        history.map_or_else(|| self.nodes.label(self.node_of(state)), Cow::from)
    }

    /// Whether the input gave the ids of the states, which are then what the user knows them by.
    pub fn has_given_states(&self) -> bool {
        self.states.as_ref().is_some_and(|states| states.known_by == StateKey::GivenId)
    }

    /// Identifies a state across networks. This must not be called on a lumped network.
    pub fn identity(&self, state: usize) -> StateIdentity {
        let within_layer = match &self.states {
            Some(states) if states.known_by == StateKey::GivenId => states.identities.ids[state],
            Some(states) if !states.history.is_empty() => states.history[state],
            _ => self.nodes.ids[self.node_of(state)],
        };
        StateIdentity { layer: self.layer_of(state).unwrap_or(0), within_layer }
    }

    /// Whether the states are named by the nodes that they remember.
    pub fn has_histories(&self) -> bool {
        self.states.as_ref().is_some_and(|states| states.named_by_history)
    }

    pub fn has_layers(&self) -> bool {
        self.layer_of(0).is_some()
    }

    /// Whether the links were made by coupling layers, rather than all being given.
    pub fn has_coupled_layers(&self) -> bool {
        self.has_layers() && self.direction == Direction::AlwaysDirected
    }

    /// The weight that the input gave to a state. By default it is 1 for each original state that this one stands for.
    pub fn state_weight(&self, state: usize) -> f64 {
        let lumped = self.states.as_ref().and_then(|states| states.lumped.get(state));
        self.state_identities().weight(state).unwrap_or(lumped.map_or(1.0, |&count| count.into()))
    }

    pub fn sides(&self) -> Option<&Sides> {
        self.naming.sides.as_ref()
    }

    /// Whether a node is on the second side of a bipartite network.
    pub fn is_feature(&self, node: usize) -> bool {
        self.sides().is_some_and(|sides| sides.of(self.nodes.ids[node]) == 1)
    }

    /// Whether the network has two sides and no states, so that the flow of one side can be moved to the other.
    pub fn is_plain_bipartite(&self) -> bool {
        self.sides().is_some() && self.states.is_none()
    }

    /// The name by which the input knows a node, or else its id.
    pub fn key_of(&self, node: usize) -> Cow<'_, str> {
        self.naming.replaced_names.get(&self.nodes.ids[node]).map_or_else(|| self.nodes.label(node), Cow::from)
    }

    /// Whether each state is an end of any link.
    pub fn linked_states(&self) -> Vec<bool> {
        let mut linked = vec![false; self.state_count()];
        for (source, link) in self.links.entries() {
            linked[source as usize] = true;
            linked[link.target as usize] = true;
        }
        if let Some(relaxation) = &self.relaxation {
            for (state, is_linked) in linked.iter_mut().enumerate() {
                *is_linked |= !relaxation.targets_of(state).is_empty();
            }
            for link in relaxation.targets.items() {
                linked[link.target as usize] = true;
            }
        }
        linked
    }

    /// The out-links of a state, including those that are stored in factored form.
    pub fn out_links(&self, state: usize) -> Vec<Link> {
        let own = self.links.row(state);
        match &self.relaxation {
            Some(relaxation) => relaxation.expand(state, own),
            None => own.collect(),
        }
    }
}
