//! [`RawNetwork`]: the declarations and rows of one file, still with the file's own ids.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::Arc;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;
use serde::{Serialize, Serializer};

use super::attributes::Attributes;
use super::basis::{Basis, Vectors};
use super::layer_names::LayerNames;
use super::names::Names;
use super::sides::Sides;
use crate::csr::Csr;
use crate::links::{LinkChunk, Row, rows_of};
use crate::message::Message;

/// Declared nodes or states, in order of declaration.
#[derive(Clone, Debug, Default, Serialize)]
pub struct Declarations {
    pub ids: IndexSet<u64, FxBuildHasher>,
    pub names: Names,
    weights: Vec<Option<f64>>,
}

impl Declarations {
    /// Declares an id, and returns its index. An id may be declared again, as long as that does not contradict the
    /// first declaration.
    pub fn declare(&mut self, id: u64, name: &str, weight: Option<f64>) -> Result<usize, Message> {
        let (position, _) = self.ids.insert_full(id);
        match self.names.get(position) {
            None => self.names.set(position, name),
            Some(known) if name.is_empty() || name == known => {}
            Some(known) => return Err(format!("id {id} already has the name {known:?}").into()),
        }
        match (self.weight(position), weight) {
            (None, Some(weight)) => self.set_weight(position, weight),
            (Some(known), Some(weight)) if known != weight => {
                return Err(format!("id {id} already has the weight {known}").into());
            }
            _ => {}
        }
        Ok(position)
    }

    pub fn set_weight(&mut self, position: usize, weight: f64) {
        self.weights.resize(self.weights.len().max(position + 1), None);
        self.weights[position] = Some(weight);
    }

    pub fn weight(&self, position: usize) -> Option<f64> {
        self.weights.get(position).copied().flatten()
    }

    pub fn has_weights(&self) -> bool {
        !self.weights.is_empty()
    }
}

#[derive(Clone, Debug, Default, Serialize)]
pub struct Paths {
    pub nodes: Csr<u64>,
    pub weights: Vec<f64>,
    /// The layer of each path. This is empty unless an event log was divided into time windows.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub layers: Vec<u64>,
}

#[derive(Clone, Copy)]
pub struct Path<'a> {
    pub nodes: &'a [u64],
    pub weight: f64,
    pub layer: Option<u64>,
}

impl Paths {
    pub fn push(&mut self, nodes: impl IntoIterator<Item = u64>, weight: f64) {
        self.push_in_layer(None, nodes, weight);
    }

    pub fn push_in_layer(&mut self, layer: Option<u64>, nodes: impl IntoIterator<Item = u64>, weight: f64) {
        self.nodes.push_row(nodes);
        self.weights.push(weight);
        self.layers.extend(layer);
    }

    pub fn iter(&self) -> impl Iterator<Item = Path<'_>> {
        let path = |(index, nodes)| Path { nodes, weight: self.weights[index], layer: self.layers.get(index).copied() };
        self.nodes.iter().enumerate().map(path)
    }

    pub fn have_layers(&self) -> bool {
        !self.layers.is_empty()
    }
}

#[derive(Clone, Debug, Default, Serialize)]
pub struct RawNetwork {
    /// The file's name, for messages.
    pub source: String,
    /// The file that was read, and the name of its sheet if it is a workbook.
    #[serde(skip)]
    pub file: Option<PathBuf>,
    #[serde(skip)]
    pub sheet: Option<String>,
    pub nodes: Declarations,
    /// Whether the reader numbered the nodes, because the file has only names, or numbers each side by itself.
    pub numbered_by_name: bool,
    /// Whether the nodes are the rows of a matrix or of vectors, and the reader numbered them in their order.
    pub numbered_by_row: bool,
    /// The indices of the rows of vectors that are no nodes, because they have a missing value.
    pub dropped_rows: Vec<usize>,
    #[serde(skip)]
    pub basis: Basis,
    pub sides: Option<Sides>,
    /// The analyses copy a network many times, and all copies share its attributes.
    #[serde(skip)]
    pub attributes: Arc<Attributes>,
    pub states: Declarations,
    /// The node id of each declared state, and its layer if the file gives layers.
    pub state_nodes: Vec<u64>,
    pub state_layers: Vec<u64>,
    /// Rows of a source and a target, in the chunks that were parsed in parallel.
    pub links: Vec<LinkChunk<2>>,
    /// The indices in `links` of the chunks whose rows stand for both directions, as those of a symmetric matrix do.
    pub two_way_chunks: Vec<usize>,
    /// Rows of a layer, a source and a target.
    pub intra: Vec<Row<3>>,
    /// Rows of a source layer, a node and a target layer.
    pub inter: Vec<Row<3>>,
    /// Rows of a source layer, a source, a target layer and a target.
    pub multilayer: Vec<Row<4>>,
    pub layer_names: LayerNames,
    #[serde(serialize_with = "as_pairs")]
    pub chosen_ids: ChosenIds,
    pub paths: Paths,
    /// Items with coordinates, until they have been linked to their nearest neighbours.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub vectors: Option<Vectors>,
    /// Whether the paths are 3grams, which fix the Markov order at 2.
    pub trigrams: bool,
    /// The number of matrix cells that were dropped because they had no value. In other formats, such links are kept
    /// with the weight NaN until they are counted.
    pub missing_cells: usize,
    /// The id from which nodes are features, which give their flow to the other side.
    pub first_feature: Option<u64>,
    /// The offset that was added to the ids which the file wrote as `f1`, `f2` and so on.
    pub feature_shift: Option<u64>,
    pub directed_by_default: bool,
    /// What declares the links to be directed, such as `*Arcs`, in a format whose direction the C++ Infomap does not
    /// follow. A warning quotes it if the user names no flow model.
    pub says_directed: Option<String>,
}

impl RawNetwork {
    pub fn declare_state(&mut self, id: u64, node: u64, name: &str, weight: Option<f64>) -> Result<usize, Message> {
        let position = self.states.declare(id, name, weight)?;
        match self.state_nodes.get(position) {
            None => self.state_nodes.push(node),
            Some(&known) if known == node => {}
            Some(known) => return Err(format!("state {id} already belongs to node {known}").into()),
        }
        Ok(position)
    }

    pub fn add_two_way_links(&mut self, chunks: Vec<LinkChunk<2>>) {
        self.two_way_chunks.extend(self.links.len()..self.links.len() + chunks.len());
        self.links.extend(chunks);
        // A program adds its links to the last chunk, so that chunk must not be a two-way one.
        self.links.push(LinkChunk::default());
    }

    /// Follows what a file declares for each of its links. If some are directed, the others lead both ways.
    pub fn declare_directions(&mut self, are_directed: &[bool]) {
        self.directed_by_default |= are_directed.contains(&true);
        if are_directed.contains(&true) && are_directed.contains(&false) {
            let of_kind = |is_directed| {
                rows_of(&self.links).zip(are_directed).filter(move |row| *row.1 == is_directed).map(|row| row.0)
            };
            let [one_way, two_way] = [true, false].map(|is_directed| of_kind(is_directed).collect());
            self.links = vec![one_way];
            self.add_two_way_links(vec![two_way]);
        }
    }

    /// Adds the reverse row of each link that stands for both directions.
    pub fn spell_out_two_way_links(&mut self) {
        for position in std::mem::take(&mut self.two_way_chunks) {
            let proper = self.links[position].rows().filter(|row| row.ids[0] != row.ids[1]);
            let reversed = proper.map(|row| Row { ids: [row.ids[1], row.ids[0]], ..row }).collect();
            self.links.push(reversed);
        }
    }

    /// Makes these the sides of the network, if every link joins them, and returns whether that is so.
    pub fn divide(&mut self, sides: Sides) -> bool {
        let intra = self.intra.iter().map(|row| [row.ids[1], row.ids[2]]);
        let mut ends = rows_of(&self.links).map(|row| row.ids).chain(intra);
        let do_all_cross = !self.has_states() && ends.all(|[from, to]| sides.of(from) != sides.of(to));
        if do_all_cross {
            self.sides = Some(sides);
        }
        do_all_cross
    }

    /// Takes the sides from the attribute `bipartite` of NetworkX or `type` of igraph, if every node has a logical
    /// value there and every link joins the two.
    pub fn divide_by_attribute(&mut self) {
        let all = self.attributes.clone();
        for (attribute, _) in all.names().enumerate().filter(|(_, name)| ["bipartite", "type"].contains(name)) {
            let is_second = |value: &str| match &*value.to_lowercase() {
                "0" | "false" => Some(false),
                value => ["1", "true"].contains(&value).then_some(true),
            };
            let side_of = |&id: &u64| Some((id, is_second(all.get(attribute, id)?)?));
            let heading = |side| all.values(attribute).map(|it| it.1).find(|value| is_second(value) == Some(side));
            let nodes: Option<Vec<_>> = self.nodes.ids.iter().map(side_of).collect();
            if let (Some(nodes), Some(first), Some(second)) = (nodes, heading(false), heading(true)) {
                self.divide(Sides::of_nodes(nodes, [first, second]));
            }
        }
    }

    /// Declares the ends of the links in the order of their ids. Each that has no name is named by its `own_number`.
    pub fn name_by_numbers(&mut self, own_number: impl Fn(u64) -> u64) {
        let earlier = std::mem::take(&mut self.nodes);
        self.nodes.ids.extend(rows_of(&self.links).flat_map(|row| row.ids));
        self.nodes.ids.sort_unstable();
        let Declarations { ids, names, .. } = &mut self.nodes;
        for (index, &id) in ids.iter().enumerate() {
            let name = earlier.ids.get_index_of(&id).and_then(|at| earlier.names.get(at));
            names.set(index, name.unwrap_or(itoa::Buffer::new().format(own_number(id))));
        }
    }

    pub fn is_empty(&self) -> bool {
        self.row_count() == 0 && self.nodes.ids.is_empty() && !self.has_states()
    }

    pub fn has_states(&self) -> bool {
        !self.state_nodes.is_empty()
    }

    pub fn has_links(&self) -> bool {
        self.links.iter().any(|chunk| !chunk.is_empty())
    }

    pub fn has_layers(&self) -> bool {
        !(self.intra.is_empty() && self.inter.is_empty() && self.multilayer.is_empty())
    }

    pub fn has_paths(&self) -> bool {
        !self.paths.weights.is_empty()
    }

    pub fn is_first_order(&self) -> bool {
        !(self.has_states() || self.has_layers() || self.has_paths())
    }

    pub fn row_count(&self) -> usize {
        let links: usize = self.links.iter().map(LinkChunk::len).sum();
        links + self.intra.len() + self.inter.len() + self.multilayer.len() + self.paths.weights.len()
    }

    /// The number of links, and of nodes in paths. The time of a search follows this number.
    pub fn size(&self) -> usize {
        self.row_count() - self.paths.weights.len() + self.paths.nodes.items().len()
    }

    /// The weights of all rows.
    pub fn weights(&self) -> impl Iterator<Item = f64> {
        let links = rows_of(&self.links).map(|row| row.weight);
        let layered = self.intra.iter().chain(&self.inter).map(|row| row.weight);
        links
            .chain(layered)
            .chain(self.multilayer.iter().map(|row| row.weight))
            .chain(self.paths.weights.iter().copied())
    }

    /// The node ids in all rows except ordinary links, with repeats.
    pub fn higher_order_node_ids(&self) -> impl Iterator<Item = u64> {
        let intra = self.intra.iter().flat_map(|row| [row.ids[1], row.ids[2]]);
        let inter = self.inter.iter().map(|row| row.ids[1]);
        let multilayer = self.multilayer.iter().flat_map(|row| [row.ids[1], row.ids[3]]);
        let rest = self.paths.nodes.items().iter().chain(&self.state_nodes).copied();
        intra.chain(inter).chain(multilayer).chain(rest)
    }

    /// The ids at both ends of all ordinary links, with repeats.
    pub fn link_ends(&self) -> impl Iterator<Item = u64> {
        rows_of(&self.links).flat_map(|row| row.ids)
    }
}

/// The chosen state id for each pair of a layer id and a node id.
pub type ChosenIds = BTreeMap<(u64, u64), u64>;

/// JSON has no maps whose keys are pairs.
fn as_pairs<S: Serializer>(chosen: &ChosenIds, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_seq(chosen)
}
