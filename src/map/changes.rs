//! [`Changes`]: how an updated map differs from the earlier one.

use serde::{Deserialize, Serialize};

/// What happened to a node in an update.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum ChangeKind {
    /// The earlier map does not list it.
    Added,
    /// It is no longer in the network.
    Removed,
    /// It is in a module with another number, on a level that both maps have for it.
    Moved,
}

impl ChangeKind {
    /// The word for it in a `_changes.csv` file.
    pub fn name(self) -> &'static str {
        match self {
            Self::Added => "added",
            Self::Removed => "removed",
            Self::Moved => "moved",
        }
    }
}

/// A node that an update has added, removed or moved. In a network with states, it is a state.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Change {
    /// The name that a `.tree` file has for it.
    pub name: String,
    /// What happened to it.
    pub kind: ChangeKind,
    /// The path of its bottom module in the earlier map. This is empty if it was added.
    pub from: Vec<u32>,
    /// The path of its bottom module in the updated map. This is empty if it was removed.
    pub to: Vec<u32>,
    /// The name or else the id of its layer, if it is in one.
    pub layer: Option<String>,
    /// The heading of its side, if that is known.
    pub side: Option<String>,
    /// The id of the state, if the network's input gives such ids.
    pub state: Option<u64>,
}

/// How many modules of one level an update has brought or ended.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct ModuleChanges {
    /// New modules in which most nodes were added.
    pub appeared: usize,
    /// Old modules that have ended, and of which most nodes were removed.
    pub vanished: usize,
    /// The other new modules, which have split off from old ones.
    pub split: usize,
    /// The other modules that have ended, which have merged into the remaining ones.
    pub merged: usize,
}

/// How an updated map differs from the earlier one.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Changes {
    /// The added and the moved nodes in the order of the map, followed by the removed ones.
    pub nodes: Vec<Change>,
    /// The changes on each level that both maps have, from the top down.
    pub modules: Vec<ModuleChanges>,
}

impl Changes {
    /// The number of nodes to which this has happened.
    pub fn count(&self, kind: ChangeKind) -> usize {
        self.nodes.iter().filter(|change| change.kind == kind).count()
    }
}
