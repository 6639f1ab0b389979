//! Gives the nodes or the layers of a [`RawNetwork`] other ids, in all places where they occur.

use super::attributes::Attributes;
use super::network::{Declarations, RawNetwork};

impl RawNetwork {
    /// Renumbers the nodes of a network without states. Different nodes must get different ids. If there are two
    /// sides, the second one then starts at `second_start`.
    pub fn renumber_nodes(&mut self, new_id: impl Fn(u64) -> u64, second_start: Option<u64>) {
        let (nodes, paths) = (std::mem::take(&mut self.nodes), std::mem::take(&mut self.paths));
        self.nodes = renumbered(&nodes, &new_id);
        for path in paths.iter() {
            self.paths.push_in_layer(path.layer, path.nodes.iter().map(|&id| new_id(id)), path.weight);
        }
        self.links.iter_mut().for_each(|chunk| chunk.renumber(|ids| ids.map(&new_id)));
        let intra = self.intra.iter_mut().flat_map(|row| &mut row.ids[1..]);
        let inter = self.inter.iter_mut().map(|row| &mut row.ids[1]);
        let multilayer = self.multilayer.iter_mut().flat_map(|row| row.ids.iter_mut().skip(1).step_by(2));
        let items = self.vectors.iter_mut().flat_map(|vectors| &mut vectors.ids);
        intra.chain(inter).chain(multilayer).chain(items).for_each(|id| *id = new_id(*id));
        let mut attributes = Attributes::default();
        attributes.absorb(&self.attributes, &new_id);
        self.attributes = attributes.into();
        self.sides = self.sides.as_ref().zip(second_start).map(|(sides, start)| sides.starting_at(start));
        self.first_feature = self.first_feature.and(second_start);
    }

    /// Renumbers the named layers. `ids` holds the new id of layer 1, of layer 2, and so on.
    pub fn renumber_layers(&mut self, ids: &[u64]) {
        let new_id = |layer: u64| layer.checked_sub(1).and_then(|at| ids.get(at as usize)).map_or(layer, |&id| id);
        let intra = self.intra.iter_mut().map(|row| &mut row.ids[0]);
        let inter = self.inter.iter_mut().flat_map(|row| row.ids.iter_mut().step_by(2));
        let multilayer = self.multilayer.iter_mut().flat_map(|row| row.ids.iter_mut().step_by(2));
        intra.chain(inter).chain(multilayer).for_each(|layer| *layer = new_id(*layer));
        let names = std::mem::take(&mut self.layer_names.by_id);
        self.layer_names.by_id = names.into_iter().map(|(layer, name)| (new_id(layer), name)).collect();
    }
}

fn renumbered(nodes: &Declarations, new_id: impl Fn(u64) -> u64) -> Declarations {
    let mut all = Declarations::default();
    for (index, &id) in nodes.ids.iter().enumerate() {
        let name = nodes.names.get(index).unwrap_or_default();
        all.declare(new_id(id), name, nodes.weight(index)).expect("the new ids are distinct");
    }
    all
}
