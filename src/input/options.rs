//! [`ReadOptions`]: the options that the readers need.

use encoding_rs::Encoding;

use super::roles::Roles;
use super::table::cells::Separator;
use super::values::numbers::WeightRules;
use super::values::time::Window;

/// A format of network files. `docs/formats.md` shows each.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Format {
    /// `*Vertices`, and sections of links.
    Pajek,
    /// A table of links, between ids or names.
    LinkList,
    /// `*Intra`, `*Inter` or `*Multilayer`.
    Multilayer,
    /// `*3grams`.
    Memory,
    /// `*States`, with links that are directed by default.
    Sparse,
    /// `*Bipartite`.
    Bipartite,
    /// `*Paths`, or a path of names on each line.
    Paths,
    /// Infomap's JSON network.
    Json,
    /// Matrix Market, of coordinates or an array.
    MatrixMarket,
    /// A matrix with all its cells, with or without labels.
    Matrix,
    /// A node and its neighbours on each line.
    AdjacencyList,
    /// Cytoscape's `node relation node`.
    Sif,
    /// `# node`, and then its neighbours.
    Lgl,
    /// GraphML.
    Graphml,
    /// Gephi's GEXF.
    Gexf,
    /// The Graph Modelling Language.
    Gml,
}

#[derive(Clone, Debug, Default)]
pub struct ReadOptions {
    /// Absent where the content decides.
    pub format: Option<Format>,
    pub encoding: Option<&'static Encoding>,
    pub separator: Option<Separator>,
    pub header: Option<bool>,
    /// The characters that start comments, whatever follows them.
    pub comment: Option<String>,
    pub quotes: Option<bool>,
    pub columns: Roles,
    pub time_window: Option<Window>,
    /// Takes a table's nodes as names, even where they look like ids.
    pub node_names: bool,
    pub weighted_paths: bool,
    /// The id from which each side of a bipartite table counts, whichever ids it uses.
    pub first_id: Option<u64>,
    pub weights: WeightRules,
    /// Whether self-links will be dropped, so that they need no warning.
    pub drop_self_links: bool,
}

/// A warning for each of the `flags` that is given.
pub fn ignored_flags(flags: &[(&str, bool)]) -> impl Iterator<Item = String> {
    let given = flags.iter().filter(|(_, is_given)| *is_given);
    given.map(|(flag, _)| format!("{flag} has no effect on a file of this format"))
}
