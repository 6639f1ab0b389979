//! [`NodeTable`]: a table with a row for each node, which names and describes the nodes of a network.

use super::names::Names;

/// The headings of a column that identifies nodes, in lower case and without punctuation. The last three may also
/// stand above the names to show.
pub const NODE_HEADINGS: [&str; 7] = ["id", "nodeid", "node", "vertex", "name", "label", "sharedname"];

pub struct NodeTable {
    /// The file's name, for messages.
    pub source: String,
    pub rows: usize,
    pub columns: Vec<NodeColumn>,
}

#[derive(Default)]
pub struct NodeColumn {
    pub heading: String,
    /// The heading in lower case and without punctuation.
    pub plain_heading: String,
    pub cells: Names,
}
