//! Describes the states of a [`Network`] by their keys, so that the rows of a file can be matched with them.

use std::collections::BTreeSet;

use super::model::Network;
use crate::keys::{Ids, Key, Keys, Leaf, Leaves, Subjects};
use crate::raw::LayerIds;

impl Network {
    /// A leaf for each state, which has this flow.
    pub fn leaves(&self, state_flow: &[f64]) -> Leaves {
        let origin = |is_made_up| Keys::new(if is_made_up { Ids::MadeUp } else { Ids::UsersOwn });
        let (naming, states) = (&self.naming, self.states.as_ref());
        let (mut nodes, mut layers) = (origin(naming.numbered_by_name), origin(naming.layers.ids != LayerIds::Given));
        nodes.feature_shift = self.feature_shift;
        nodes.reserve(self.nodes.ids.len());
        for (node, &id) in self.nodes.ids.iter().enumerate() {
            let (shown, side) =
                (self.nodes.names.get(node).unwrap_or_default(), self.sides().map(|it| it.heading_of(id)));
            let (name, other_name) = naming.replaced_names.get(&id).map_or((shown, ""), |own| (own, shown));
            nodes.push(Key { id: Some(id), name, other_name, side: side.unwrap_or_default() });
            nodes.add_flow(node, 0.0);
        }
        let layer_ids = Vec::from_iter(BTreeSet::from_iter(states.into_iter().flat_map(|states| &states.layer)));
        for &&id in &layer_ids {
            layers.push(Key { id: Some(id), name: naming.layers.get(id).unwrap_or_default(), ..Key::default() });
        }
        let mut leaf = |(state, &flow): (usize, &f64)| {
            let (node, layer) =
                (self.node_of(state), self.layer_of(state).and_then(|id| layer_ids.binary_search(&&id).ok()));
            nodes.add_flow(node, flow);
            layer.inspect(|&layer| layers.add_flow(layer, flow));
            Leaf {
                node: node as u32,
                layer: layer.map(|layer| layer as u32),
                state: states.map(|states| states.identities.ids[state]),
                previous: states.and_then(|states| states.previous.get(state).copied()),
            }
        };
        let rows = state_flow.iter().enumerate().map(&mut leaf).collect();
        let histories = self.has_histories().then(|| self.state_identities().names.clone());
        let subjects = if self.has_given_states() { Subjects::GivenStates } else { Subjects::Nodes };
        Leaves { nodes, layers, rows, histories, subjects, wanted: None }
    }
}
