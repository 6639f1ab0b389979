//! The places that paths visit, but that have no state, because they only start paths or lie only on short ones.
//!
//! Such a place has no flow and takes no part in the search. The network keeps it as a node, together with where its
//! paths lead, so that the finished map can list it.

use super::identities::{Identities, Lead, Reached, StateIdentity};
use super::memory::history_hash;
use super::model::Network;
use super::numbering::Numbering;
use crate::raw::RawNetwork;

impl Network {
    /// Whether each node has any state.
    pub fn have_states(&self) -> Vec<bool> {
        let mut have_states = vec![self.states.is_none(); self.nodes.ids.len()];
        self.states.iter().flat_map(|states| &states.node).for_each(|&node| have_states[node as usize] = true);
        have_states
    }

    /// The number of nodes that have any state.
    pub fn walked_node_count(&self) -> usize {
        self.have_states().into_iter().filter(|&has_states| has_states).count()
    }

    /// Removes the nodes that have no state, apart from the places on the paths of these raw networks.
    pub(super) fn keeping_places_of(mut self, raw_networks: &[RawNetwork], order: usize) -> Self {
        if !self.have_states().contains(&false) {
            return self;
        }
        let mut is_kept = self.have_states();
        for &id in raw_networks.iter().flat_map(|raw| raw.paths.nodes.items()) {
            is_kept[self.nodes.index(id).expect("each place is a node")] = true;
        }
        let kept = Numbering::new((0..is_kept.len() as u64).filter(|&node| is_kept[node as usize]).collect(), &[]);
        self.states.iter_mut().flat_map(|states| &mut states.node).for_each(|node| *node = kept.index((*node).into()));
        let all = self.nodes;
        self.nodes = Identities::unnamed(kept.ids.iter().map(|&node| all.ids[node as usize]).collect());
        for (index, &node) in kept.ids.iter().enumerate() {
            self.nodes.names.set(index, all.names.get(node as usize).unwrap_or_default());
            self.nodes.weights.extend(all.weights.get(node as usize));
        }
        Self { leads: self.leads_of(raw_networks, order), ..self }
    }

    fn leads_of(&self, raw_networks: &[RawNetwork], order: usize) -> Vec<Lead> {
        let (have_states, mut leads) = (self.have_states(), Vec::new());
        let index = |&id: &u64| self.nodes.index(id).expect("each place is a node");
        for (path, file) in
            raw_networks.iter().zip(1..).flat_map(|(raw, file)| raw.paths.iter().map(move |it| (it, file)))
        {
            // Every later node of a path has a state.
            let start = &path.nodes[..path.nodes.len().min(order)];
            for (at, node) in start.iter().map(index).enumerate().filter(|&(_, node)| !have_states[node]) {
                let reached = if path.nodes.len() > order {
                    let layer = if self.has_layers() { path.layer.unwrap_or(file) } else { 0 };
                    Some(Reached::State(StateIdentity { layer, within_layer: history_hash(start.iter().copied()) }))
                } else {
                    let mut others = start[at..].iter().chain(start[..at].iter().rev()).map(index);
                    others.find(|&other| have_states[other]).map(|other| Reached::Node(other as u32))
                };
                leads.extend(reached.map(|reached| (node as u32, reached, path.weight)));
            }
        }
        leads
    }
}
