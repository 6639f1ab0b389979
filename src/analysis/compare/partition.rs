//! [`Partition`]: the parts of a map that a comparison needs, taken from a file or from a run.

use std::borrow::Cow;
use std::collections::hash_map::Entry;
use std::fmt;
use std::path::{Path, PathBuf};

use indexmap::IndexSet;
use rustc_hash::FxHashMap;

use crate::error::{Error, Result};
use crate::input::{Subject, file_beside, full_path, lists_previous_nodes, read_map, read_map_text};
use crate::map::{Map, Support};
use crate::network::Network;
use crate::raw::Names;
use crate::syntax::HISTORY_ARROW;
use crate::tree::{ROOT, Tree};

/// A map's modules, to [`compare`](crate::compare) with those of others.
#[derive(Clone)]
pub struct Partition {
    pub(super) title: String,
    /// No leaf is directly in the root.
    pub(super) tree: Tree,
    pub(super) leaves: Vec<Leaf>,
    /// The name of each leaf, unless it merely repeats the id.
    pub(super) names: Names,
    /// Whether the map lists a name for each leaf, as a tree does and a `.clu` file does not.
    pub(super) lists_names: bool,
    pub(super) has_states: bool,
    /// Whether the `layer` of each leaf holds the node that it came from.
    has_previous_nodes: bool,
    /// Whether the leaves are physical nodes, and some node is in several modules.
    pub(super) overlaps: bool,
    /// The file that the map was read from, as it was named.
    file: Option<PathBuf>,
    /// The full paths of all files that were read to make the map.
    pub(super) input_files: Vec<PathBuf>,
}

#[derive(Clone, Copy, Default)]
pub struct Leaf {
    pub node: u64,
    /// A state's layer, or the node that it came from.
    pub layer: u64,
    pub state: u64,
    pub flow: f64,
    /// One bit for each of the first 64 levels, which is set if the leaf is outside the core of its module on that
    /// level.
    pub outside_cores: u64,
}

/// This value in `layer` keeps the feature nodes `f1`, `f2` and so on apart from the ordinary nodes with the same
/// numbers.
const FEATURES: u64 = u64::MAX;

impl Partition {
    /// Reads a `.tree`, `.ftree`, `.stree` or `.clu` file of any Infomap. For a map that was made with the option
    /// `overlapping`, this reads the `_partition` file beside it.
    ///
    /// # Errors
    ///
    /// If the file is unreadable or malformed.
    pub fn read(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        let (text, source) = read_map_text(path)?;
        let mut own = Self {
            file: Some(path.into()),
            input_files: Vec::from_iter(IndexSet::from([path, &source].map(full_path))),
            ..Self::empty(&path.display().to_string())
        };
        let (mut modules, mut index_of_node) = (FxHashMap::default(), FxHashMap::default());
        read_map(&text, |row| {
            // In a map without modules, all nodes are put in one module.
            let labels = if row.path.is_empty() { &[""] } else { &row.path[..] };
            let home = labels.iter().fold(ROOT, |parent, &label| {
                *modules.entry((parent, label)).or_insert_with(|| own.tree.add_module(parent))
            });
            let core_marks = row.core_marks.bytes().filter(|mark| !mark.is_ascii_digit()).take(row.path.len());
            let mut leaf = Leaf {
                flow: row.flow.unwrap_or(1.0).max(0.0),
                outside_cores: bits(core_marks.map(|mark| mark == b';')),
                ..Leaf::default()
            };
            match row.subject {
                Subject::Node(id) | Subject::Bare(id) => leaf.node = id,
                Subject::Feature(id) => (leaf.layer, leaf.node) = (FEATURES, id),
                Subject::Keyed { key, node } => (leaf.layer, leaf.node) = (key, node),
                Subject::State { id, node, layer } => {
                    (leaf.state, leaf.node, leaf.layer) = (id, node.unwrap_or(id), layer.unwrap_or(0))
                }
            }
            if matches!(row.subject, Subject::Keyed { .. } | Subject::State { .. }) {
                own.has_states = true;
            } else {
                match index_of_node.entry((leaf.layer, leaf.node)) {
                    Entry::Vacant(position) => drop(position.insert(own.leaves.len())),
                    Entry::Occupied(position) => {
                        own.overlaps |= own.tree.home[*position.get()] != home;
                        own.leaves[*position.get()].flow += leaf.flow;
                        return;
                    }
                }
            }
            own.lists_names |= row.name.is_some();
            let name = row.name.as_deref().unwrap_or_default();
            // The paper's Infomap writes the name of a state in a layer as `name | layer`.
            let without_layer =
                name.rsplit_once(" | ").filter(|(_, layer)| own.has_states && layer.parse() == Ok(leaf.layer));
            own.push(leaf, without_layer.map_or(name, |(name, _)| name), home);
        })?;
        if lists_previous_nodes(&text.body) {
            own.name_states_by_history();
        }
        Ok(own)
    }

    pub(crate) fn of_map(
        title: &str,
        network: &Network,
        map: &Map,
        support: Option<&Support>,
        input_files: Vec<PathBuf>,
    ) -> Self {
        let mut own =
            Self { lists_names: true, has_states: network.states.is_some(), input_files, ..Self::empty(title) };
        own.tree.parent = if map.tree.is_flat() { vec![ROOT; 2] } else { map.tree.parent.clone() };
        for (home, state) in map.states.entries() {
            let (index, node) = (state.index as usize, network.node_of(state.index as usize));
            let mut outside: Vec<bool> = map
                .tree
                .path_up(home)
                .map(|module| support.is_some_and(|support| !support.is_in_core(module, state.index)))
                .collect();
            outside.reverse();
            let leaf = Leaf {
                node: network.nodes.ids[node],
                layer: network.layer_of(index).unwrap_or(0),
                state: if own.has_states { network.state_identities().ids[index] } else { 0 },
                flow: state.flow,
                outside_cores: bits(outside.into_iter()),
            };
            own.push(leaf, &network.state_label(index), home.max(1));
        }
        own
    }

    /// Names each state by its previous node and its own, as a `_states` file does. A node that only starts paths has
    /// no row, so only its id is known.
    fn name_states_by_history(&mut self) {
        self.has_previous_nodes = true;
        let labels: FxHashMap<u64, String> =
            self.leaves.iter().enumerate().map(|(index, leaf)| (leaf.node, self.label(index).into())).collect();
        self.names = Names::default();
        for (index, leaf) in self.leaves.iter().enumerate().filter(|_| self.lists_names) {
            let [from, to] = [leaf.layer, leaf.node].map(|id| labels.get(&id).cloned().unwrap_or(id.to_string()));
            self.names.set(index, &format!("{from}{HISTORY_ARROW}{to}"));
        }
    }

    /// The name of a leaf, or else the id of its node.
    pub(super) fn label(&self, index: usize) -> Cow<'_, str> {
        self.names.get(index).map_or_else(|| self.leaves[index].node.to_string().into(), Cow::from)
    }

    /// What tells a leaf apart from the others with its label.
    pub(super) fn layer_beside_label(&self, index: usize) -> u64 {
        if self.has_previous_nodes { 0 } else { self.leaves[index].layer }
    }

    pub(super) fn has_names(&self) -> bool {
        (0..self.leaves.len()).any(|index| self.names.get(index).is_some())
    }

    /// Whether the leaves are states that are named by the nodes that they remember.
    pub(super) fn has_histories(&self) -> bool {
        self.has_states && (0..self.leaves.len()).any(|index| self.label(index).contains(HISTORY_ARROW))
    }

    /// The name of a leaf's physical node. A state that was built from paths is named by its history, which ends with
    /// that node.
    pub(super) fn node_name(&self, position: usize) -> Option<&str> {
        let name = self.names.get(position)?;
        if self.has_states { name.rsplit(HISTORY_ARROW).next() } else { Some(name) }
    }

    fn empty(title: &str) -> Self {
        Self {
            title: title.into(),
            tree: Tree::flat(0),
            leaves: Vec::new(),
            names: Names::default(),
            lists_names: false,
            has_states: false,
            has_previous_nodes: false,
            overlaps: false,
            file: None,
            input_files: Vec::new(),
        }
    }

    fn push(&mut self, leaf: Leaf, name: &str, home: u32) {
        if name != itoa::Buffer::new().format(leaf.node) {
            self.names.set(self.leaves.len(), name);
        }
        self.leaves.push(leaf);
        self.tree.home.push(home);
    }

    /// Reads the same map with states as its leaves, from the file that the same run wrote beside this one.
    pub(super) fn of_states(&self) -> Result<Self> {
        let beside = |infix: &str| file_beside(self.file.as_ref()?, infix);
        let Some(sibling) = beside("_states").or_else(|| beside("_expanded")) else {
            return Err(Error::in_file(
                &self.title,
                "nodes are in several modules, so their states must be compared; give the _states file of the same run",
            ));
        };
        Ok(Self { title: self.title.clone(), ..Self::read(sibling)? })
    }

    /// Converts this map of physical nodes to the states of another map. Each state goes in the module of its node, and
    /// nodes without states are kept as they are. `indices` has the leaf of this map for each of those states.
    pub(super) fn spread_over(&self, other: &Self, indices: Vec<Option<usize>>) -> Self {
        // The flow and the number of each node's states.
        let mut totals = vec![(0.0, 0); self.leaves.len()];
        for (&position, state) in indices.iter().zip(&other.leaves) {
            if let Some(position) = position {
                totals[position] = (totals[position].0 + state.flow, totals[position].1 + 1);
            }
        }
        let mut spread = Self {
            has_states: true,
            lists_names: other.lists_names,
            has_previous_nodes: other.has_previous_nodes,
            ..Self::empty(&self.title)
        };
        spread.tree.parent = self.tree.parent.clone();
        for (index, (position, &state)) in indices.into_iter().zip(&other.leaves).enumerate() {
            let Some(position) = position else { continue };
            let (node, (flow, count)) = (self.leaves[position], totals[position]);
            let fraction = if flow > 0.0 { state.flow / flow } else { 1.0 / f64::from(count) };
            let leaf = Leaf { flow: fraction * node.flow, outside_cores: node.outside_cores, ..state };
            spread.push(leaf, other.names.get(index).unwrap_or_default(), self.tree.home[position]);
        }
        for position in (0..self.leaves.len()).filter(|&position| totals[position].1 == 0) {
            spread.push(self.leaves[position], self.names.get(position).unwrap_or_default(), self.tree.home[position]);
        }
        spread
    }

    /// The physical nodes of this map's states, without modules, and the index of each state's node among them.
    pub(super) fn physical_nodes(&self) -> (Self, Vec<usize>) {
        let mut nodes = Self { lists_names: self.lists_names, ..Self::empty(&self.title) };
        let mut index_of_id = FxHashMap::default();
        let index_of_node = |(index, state): (usize, &Leaf)| {
            *index_of_id.entry(state.node).or_insert_with(|| {
                nodes.push(
                    Leaf { node: state.node, ..Leaf::default() },
                    self.node_name(index).unwrap_or_default(),
                    ROOT,
                );
                nodes.leaves.len() - 1
            })
        };
        let indices = self.leaves.iter().enumerate().map(index_of_node).collect();
        (nodes, indices)
    }
}

fn bits(flags: impl Iterator<Item = bool>) -> u64 {
    flags.zip(0..u64::BITS).map(|(flag, position)| u64::from(flag) << position).sum()
}

impl fmt::Debug for Partition {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.debug_struct("Partition")
            .field("title", &self.title)
            .field("leaves", &self.leaves.len())
            .finish_non_exhaustive()
    }
}
