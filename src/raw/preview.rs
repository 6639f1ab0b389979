//! Describes the rows of a [`RawNetwork`] in words, so that a user can check how a file was read.

use super::network::{Path, RawNetwork};
use crate::links::rows_of;
use crate::syntax::excerpt;

/// A longer name is cut to this many characters, and a longer path to this many nodes.
const MAX_CHARACTERS: usize = 40;
const MAX_NODES: usize = 6;

impl RawNetwork {
    pub fn node_name(&self, id: u64) -> Option<&str> {
        self.nodes.names.get(self.nodes.ids.get_index_of(&id)?)
    }

    /// How a message refers to a node: by its name in quotes if it has one, and otherwise by its id.
    pub fn node_label(&self, id: u64) -> String {
        label(self.node_name(id), id)
    }

    /// Describes each link or path that has no missing value, as in `"Oslo" → "Rome" with weight 2`.
    pub fn described_rows(&self) -> impl Iterator<Item = String> {
        let end = |id: u64| if self.has_states() { format!("state {id}") } else { self.node_label(id) };
        let in_layer = move |node: u64, layer: u64| {
            format!("{} in layer {}", end(node), label(self.layer_names.get(layer), layer))
        };
        let links = rows_of(&self.links).map(move |row| (row.ids.map(end).to_vec(), row.weight));
        let intra =
            self.intra.iter().map(move |row| (vec![end(row.ids[1]), in_layer(row.ids[2], row.ids[0])], row.weight));
        let multilayer = self.multilayer.iter().map(move |row| {
            let [from, source, to, target] = row.ids;
            (vec![in_layer(source, from), in_layer(target, to)], row.weight)
        });
        let paths = self.paths.iter().map(move |Path { nodes, weight, layer }| {
            let spell = |(index, &id): (usize, &u64)| match layer {
                Some(layer) if index == 0 => in_layer(id, layer),
                _ => end(id),
            };
            let shown = nodes.iter().take(MAX_NODES).enumerate().map(spell);
            (shown.chain((nodes.len() > MAX_NODES).then(|| "…".into())).collect(), weight)
        });
        let rows = links.chain(intra).chain(multilayer).chain(paths).filter(|(_, weight)| !weight.is_nan());
        rows.map(|(nodes, weight): (Vec<String>, f64)| {
            let number = format!("{weight:?}");
            format!("{} with weight {}", nodes.join(" → "), number.trim_end_matches(".0"))
        })
    }
}

fn label(name: Option<&str>, id: u64) -> String {
    name.map_or_else(|| id.to_string(), |name| format!("{:?}", excerpt(name, MAX_CHARACTERS)))
}
