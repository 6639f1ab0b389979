//! [`Assignments`]: the rows of a starting map, of metadata, or of a map to compare.

use std::collections::BTreeMap;
use std::path::PathBuf;

use rustc_hash::FxHashMap;

use super::values::Interner;
use crate::csr::Csr;
use crate::keys::{ById, Key, Keys, Leaf, Leaves, Subjects};
use crate::options::MatchNodes;

/// Rows that each give a node or a state either a path of modules or a category.
#[derive(Clone, Debug, Default)]
pub struct Assignments {
    pub source: String,
    /// The full paths of the files that were read.
    pub files: Vec<PathBuf>,
    pub leaves: Leaves,
    /// Whether the first row could also be a header, which only the nodes that it is matched with can show.
    pub may_have_header: bool,
    pub details: Vec<Details>,
    pub paths: Csr<u64>,
    pub labels: Interner,
    pub stated: Stated,
    /// The index of each node, and of each layer, by its id or else by its side and its name. It is needed only
    /// while rows are added.
    pub indices: [(ById, FxHashMap<Box<str>, u32>); 2],
}

/// What only some files say about the whole map. An update needs it.
#[derive(Clone, Debug, Default)]
pub struct Stated {
    /// The codelength, if the file has all levels of the map that it belongs to.
    pub codelength: Option<f64>,
    /// Whether the rows are the physical nodes of a map that has states too.
    pub is_physical: bool,
    /// For levels below the top, the numbers of their modules in the order of the paths.
    pub numbers_on_levels: BTreeMap<usize, Vec<u32>>,
    /// For a table with several levels, each row's label on all of them. Those number the modules of a whole level.
    pub levels: Option<Csr<u64>>,
    /// The name and the module of each place that has no state, and is in a top module.
    pub stateless: Vec<(String, String)>,
}

/// What only some files say about a row.
#[derive(Clone, Copy, Debug, Default)]
pub struct Details {
    pub line: Option<usize>,
    pub flow: Option<f64>,
    /// One bit for each of the first 64 levels, which is set if the row is outside the core of its module there.
    pub outside_cores: u64,
}

/// The node or the state that a row refers to.
#[derive(Clone, Copy, Default)]
pub struct Subject<'a> {
    pub node: Key<'a>,
    pub layer: Option<Key<'a>>,
    pub state: Option<u64>,
    pub previous: Option<u64>,
}

impl Subject<'_> {
    pub fn with_id(id: u64) -> Self {
        Self { node: Key { id: Some(id), ..Key::default() }, ..Self::default() }
    }
}

impl Assignments {
    pub fn new(source: &str, subjects: Subjects) -> Self {
        Self { source: source.into(), leaves: Leaves { subjects, ..Leaves::default() }, ..Self::default() }
    }

    /// Prepares for about this many rows. None may have been added yet.
    pub fn expecting(mut self, rows: usize) -> Self {
        self.indices[0].0 = ById::for_count(rows);
        self.leaves.rows.reserve(rows);
        self.leaves.nodes.reserve(rows);
        self.details.reserve(rows);
        self.paths = Csr::with_capacity(rows, rows);
        self
    }

    pub fn push<L: AsRef<str>>(&mut self, subject: Subject, path: impl IntoIterator<Item = L>, details: Details) {
        self.paths.push_row(path.into_iter().map(|label| self.labels.id(label.as_ref())));
        self.push_without_path(subject, details);
    }

    /// Adds a row that has the same path as the one before.
    pub fn push_beside_last(&mut self, subject: Subject, details: Details) {
        let last = self.paths.span(self.paths.len() - 1);
        self.paths.push_with(|labels| labels.extend_from_within(last));
        self.push_without_path(subject, details);
    }

    fn push_without_path(&mut self, subject: Subject, details: Details) {
        let Self { leaves: Leaves { nodes, layers, rows, .. }, indices: [of_nodes, of_layers], .. } = self;
        let index_in = |keys: &mut Keys, (by_id, by_name): &mut (ById, FxHashMap<_, _>), key: Key| {
            let add = || keys.push(key) as u32;
            let index = match key.id {
                Some(id) => by_id.get(id).unwrap_or_else(add),
                None => *by_name.entry([key.side, "\0", key.name].concat().into()).or_insert_with(add),
            };
            key.id.inspect(|&id| by_id.set(id, index));
            details.flow.inspect(|&flow| keys.add_flow(index as usize, flow));
            index
        };
        let Subject { node, layer, state, previous } = subject;
        let (node, layer) = (index_in(nodes, of_nodes, node), layer.map(|layer| index_in(layers, of_layers, layer)));
        rows.push(Leaf { node, layer, state, previous });
        self.details.push(details);
    }

    pub fn matched_by(mut self, wanted: Option<MatchNodes>) -> Self {
        self.leaves.wanted = wanted;
        self
    }

    /// Ends the adding of rows. Returns `None` if there are none.
    pub fn finished(self) -> Option<Self> {
        (!self.details.is_empty()).then(|| Self { indices: Default::default(), ..self })
    }
}
