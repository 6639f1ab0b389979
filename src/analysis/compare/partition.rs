//! [`Partition`]: the parts of a map that a comparison needs, taken from a file, from a table or from a run.

use std::fmt;
use std::path::{Path, PathBuf};

use rustc_hash::FxHashMap;

use crate::error::{Error, Result};
use crate::flow::FlowGraph;
use crate::input::{Assignments, Opened, file_beside, read_groups};
use crate::keys::Leaves;
use crate::map::{Map, Support};
use crate::options::{MatchNodes, Options};
use crate::tree::{ROOT, Tree};

/// A map's modules, to [`compare`](crate::compare) with those of others.
#[derive(Clone)]
pub struct Partition {
    pub(super) title: String,
    /// No leaf is directly in the root.
    pub(super) tree: Tree,
    pub(super) leaves: Leaves,
    pub(super) flows: Vec<f64>,
    /// For each leaf, one bit for each of the first 64 levels, which is set if it is outside the core of its module on
    /// that level.
    pub(super) outside_cores: Vec<u64>,
    /// Whether the first leaf could also be the header of a table.
    pub(super) may_have_header: bool,
    /// Whether the leaves are physical nodes, and some node is in several modules.
    pub(super) overlaps: bool,
    /// The file that the map was read from, as it was named.
    file: Option<PathBuf>,
    /// The full paths of all files that were read to make the map.
    pub(super) input_files: Vec<PathBuf>,
}

impl Partition {
    /// Reads a `.tree`, `.ftree`, `.stree` or `.clu` file of any Infomap, or a table of nodes and their groups. For a
    /// map that was made with the option `overlapping`, this reads the `_partition` file beside it.
    ///
    /// # Errors
    ///
    /// If the file is unreadable or malformed.
    pub fn read(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        let rows = read_groups(Opened::new(path, &Options::default())?)?;
        Ok(Self { title: path.display().to_string(), file: Some(path.into()), ..Self::of_rows(rows) })
    }

    /// Says whether the nodes of this map are matched with those of others by id or by name, as the option
    /// `match_nodes` does for a starting map. `None` leaves that to the comparison.
    #[must_use]
    pub fn matched_by(mut self, key: Option<MatchNodes>) -> Self {
        self.leaves.wanted = key;
        self
    }

    pub(crate) fn of_rows(
        Assignments { source, files, mut leaves, may_have_header, details, paths, .. }: Assignments,
    ) -> Self {
        let (mut tree, mut modules, mut leaf_of_node) = (Tree::flat(0), FxHashMap::default(), FxHashMap::default());
        let (has_states, rows) = (leaves.has_states(), std::mem::take(&mut leaves.rows));
        let (mut flows, mut outside_cores, mut overlaps) = (Vec::new(), Vec::new(), false);
        for ((row, path), details) in rows.into_iter().zip(paths.iter()).zip(details) {
            // In a map without modules, all nodes are put in one module.
            let labels = if path.is_empty() { &[0] } else { path };
            let home = labels.iter().fold(ROOT, |parent, &label| {
                *modules.entry((parent, label)).or_insert_with(|| tree.add_module(parent))
            });
            let leaf = if has_states { flows.len() } else { *leaf_of_node.entry(row.node).or_insert(flows.len()) };
            if leaf == flows.len() {
                leaves.rows.push(row);
                tree.home.push(home);
                flows.push(0.0);
                outside_cores.push(details.outside_cores);
            }
            flows[leaf] += details.flow.unwrap_or(1.0).max(0.0);
            overlaps |= tree.home[leaf] != home;
        }
        Self {
            title: source,
            tree,
            leaves,
            flows,
            outside_cores,
            may_have_header,
            overlaps,
            file: None,
            input_files: files,
        }
    }

    pub(crate) fn of_map(
        title: &str,
        flow: &FlowGraph,
        map: &Map,
        support: Option<&Support>,
        input_files: Vec<PathBuf>,
    ) -> Self {
        let outside = |(&home, state): (&u32, u32)| {
            let modules =
                map.tree.path_up(home).filter(|&module| support.is_some_and(|it| !it.is_in_core(module, state)));
            modules.filter_map(|module| 1u64.checked_shl(map.depth[module as usize] - 1)).sum()
        };
        let states = map.tree.home.len();
        Self {
            title: title.into(),
            tree: if map.tree.is_flat() { Tree::two_level(&vec![0; states], 1) } else { map.tree.clone() },
            leaves: flow.network.leaves(&flow.state_flow),
            flows: flow.state_flow.clone(),
            outside_cores: map.tree.home.iter().zip(0..).map(outside).collect(),
            may_have_header: false,
            overlaps: false,
            file: None,
            input_files,
        }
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
        Ok(Self { title: self.title.clone(), ..Self::read(sibling)?.matched_by(self.leaves.wanted) })
    }
}

impl fmt::Debug for Partition {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.debug_struct("Partition")
            .field("title", &self.title)
            .field("leaves", &self.flows.len())
            .finish_non_exhaustive()
    }
}
