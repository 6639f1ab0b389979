//! The options whose value is one of a few alternatives, and the names by which a user picks each.

use std::fmt;
use std::path::PathBuf;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

/// A format of network files. `docs/formats.md` shows each.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub enum InputFormat {
    /// Pajek's format, with `*Vertices` and sections of links.
    Pajek,
    /// A table of links, between ids or names.
    LinkList,
    /// A multilayer network, with `*Intra`, `*Inter` or `*Multilayer` rows.
    Multilayer,
    /// A memory network, with `*3grams` rows.
    Memory,
    /// A network with a `*States` section. Its links are directed by default.
    Sparse,
    /// A bipartite network, with a `*Bipartite` section or as a table of links.
    Bipartite,
    /// Paths, in a `*Paths` section or as one path of names on each line.
    Paths,
    /// Infomap's JSON network.
    Json,
    /// Matrix Market, in the coordinate or the array form.
    MatrixMarket,
    /// A matrix with all its cells, with or without labels.
    Matrix,
    /// A node and its neighbours on each line.
    AdjacencyList,
    /// Cytoscape's SIF, with rows of the form `node relation node`.
    Sif,
    /// LGL, in which a line `# node` is followed by the neighbours of that node.
    Lgl,
    /// GraphML.
    Graphml,
    /// Gephi's GEXF.
    Gexf,
    /// The Graph Modelling Language.
    Gml,
    /// Node-link JSON, as NetworkX and D3 write it.
    NodeLink,
    /// The graph format of METIS, with or without weights.
    Metis,
    /// A table with a row of numbers for each item. Each item is linked to its nearest neighbours.
    Vectors,
}

/// The character before the decimals of a number.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum DecimalMark {
    /// As in 1.5.
    Point,
    /// As in 1,5.
    Comma,
}

/// How the distance between two vectors is measured.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub enum Metric {
    /// The length of the straight line between them.
    Euclidean,
    /// One minus the cosine of the angle between them, which ignores their lengths.
    Cosine,
    /// One minus Pearson's correlation of their values, which also ignores their means.
    Correlation,
}

impl Metric {
    pub(crate) fn name(self) -> &'static str {
        METRICS.iter().find(|(_, metric)| *metric == self).expect("every metric has a name").0[0]
    }
}

/// How the nearest neighbours of vectors are found.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub enum KnnSearch {
    /// All of them are found, in a time that can grow with the square of the number of items.
    Exact,
    /// At least 98% of them are found.
    Approximate,
}

/// How the flow is derived from the links.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum FlowModel {
    /// The walker follows links in both directions.
    Undirected,
    /// The walker follows links in their direction, and sometimes teleports.
    Directed,
    /// The same flow as `Rawdir`, as in Infomap 2.16.
    Undirdir,
    /// The same flow as `Rawdir`, as in Infomap 2.16.
    Outdirdir,
    /// The link weights, scaled to sum to 1, are the flow.
    Rawdir,
    /// The input gives the flow of nodes and links.
    Precomputed,
    /// The undirected flow, followed by one step along directed links. This is `-t` in the paper's Infomap.
    DirectedStep,
}

impl FlowModel {
    /// Whether the links within layers count in both directions. Coupling the layers then makes the whole network
    /// directed.
    pub(crate) fn doubles_layers(self) -> bool {
        matches!(self, Self::Undirected | Self::Undirdir | Self::DirectedStep)
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Undirected => "undirected",
            Self::Directed => "directed",
            Self::Undirdir | Self::DirectedStep => "undirdir",
            Self::Outdirdir => "outdirdir",
            Self::Rawdir => "rawdir",
            Self::Precomputed => "precomputed",
        }
    }
}

/// How the nodes of different files, layers or maps are matched.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub enum MatchNodes {
    /// Nodes with the same id are the same node.
    Id,
    /// Nodes with the same name are the same node.
    Name,
}

impl MatchNodes {
    /// The way of matching that has this name in the option `match_nodes`, which is `id` or `name`.
    pub fn named(name: &str) -> Option<Self> {
        find_named(NODE_KEYS, name)
    }
}

/// Assigns a group to each node: its module in a starting map, or its category in metadata.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Groups {
    /// A `.clu`, `.tree` or `.ftree` file, or a table of nodes and their groups.
    File(PathBuf),
    /// Pairs of an id and a group. In a network with states the ids are state ids, except that metadata for layers or
    /// paths refers to physical nodes.
    Listed(Vec<(u64, u64)>),
    /// Pairs of the name or the id of a node and its group. They are matched as the rows of a table are, but a number
    /// that fits both ways is a name.
    Named(Vec<(String, String)>),
    /// The group of each node, in the order of their ids. A node whose group is `None` counts as not listed.
    InOrder(Vec<Option<String>>),
    /// The result of a run, from [`Map::to_groups`](crate::Map::to_groups).
    Map(WrittenMap),
}

/// A map with all that its files would say.
#[derive(Clone, PartialEq)]
pub struct WrittenMap {
    pub(crate) nodes: Arc<str>,
    pub(crate) states: Option<Arc<str>>,
}

impl fmt::Debug for WrittenMap {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.debug_struct("WrittenMap").finish_non_exhaustive()
    }
}

/// What each bootstrap replicate resamples.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub enum Resample {
    /// Each path's count is redrawn from a Poisson distribution whose mean is that count.
    Paths,
    /// Each link's weight is redrawn from a Poisson distribution whose mean is that weight. If the network is
    /// unweighted, or its weights are not integers, this is the same as `Weights`.
    Links,
    /// The network stays the same and only the seed changes, which shows how much the search itself varies.
    Seeds,
    /// Each weight is multiplied by a random factor with the mean 1 and the standard deviation 0.32. This suits weights
    /// that are not counts.
    Weights,
}

/// The formats in which a map or its network can be written. `docs/output.md` shows each.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[non_exhaustive]
pub enum Format {
    /// `.tree`: each node's path of modules.
    Tree,
    /// `.ftree`: the tree, and the links in each module.
    Ftree,
    /// `.clu`: each node's module at one depth.
    Clu,
    /// `.nwk`: the tree in Newick's notation.
    Newick,
    /// `.json`: the run, its nodes and its modules.
    Json,
    /// `.csv`: the rows of the tree.
    Csv,
    /// `.html`: a self-contained page that draws the map.
    Html,
    /// The network in Pajek's format, with any states as nodes.
    Network,
    /// The network with a `*States` section.
    States,
    /// The network in Pajek's format, with flows in place of weights.
    Flow,
    /// The tree of states, in the layout of the paper's Infomap.
    ExpandedTree,
    /// The modules of states, in the layout of the paper's Infomap.
    ExpandedClu,
    /// The links within and between layers, as `*Multilayer` rows.
    Multilayer,
    /// The lump that each original state went to.
    Lumps,
    /// `.graphml`: the network, with each node's modules and flow.
    Graphml,
    /// `.map`, of the paper's Infomap: the top modules, their nodes, and the flow between them.
    Map,
    /// The same as `Map`, but listing states instead of physical nodes.
    ExpandedMap,
    /// `.rank`, of the paper's Infomap: the flow of each node.
    Rank,
    /// `.stree`: the tree, with a mark wherever a row is outside the core of a module. This needs a bootstrap.
    Stree,
    /// `_support.csv`: whether each state is in the core of its top module, and its support.
    Support,
    /// `_modules.csv`: a row for each module, with its name, its size and its flows.
    Modules,
    /// `_nodes.csv`: a row for each physical node in each module that holds it, with the node's attributes.
    Nodes,
    /// `_layers.csv`: a row for each node in each layer, with the layer's name and the node's attributes.
    Layers,
    /// `_roles.csv`: a row for each physical node in each module that holds it, with its [`NodeRole`](crate::NodeRole).
    Roles,
    /// `_changes.csv`: a row for each [`Change`](crate::Change) of an update.
    Changes,
    /// `_scan_nodes.csv`: the modules of each node in the scan that a consensus map was made from.
    ScanNodes,
}

impl Format {
    /// The format that has this name in the command's option `--output`, such as `tree` or `graphml`.
    pub fn named(name: &str) -> Option<Self> {
        find_named(OUTPUT_FORMATS, name)
    }
}

/// Which version of Infomap a command line was written for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Dialect {
    Current,
    /// The version that the paper of 2017 describes.
    Paper,
}

#[cfg(feature = "cli")]
impl Dialect {
    pub fn named(name: &str) -> Option<Self> {
        find_named(DIALECTS, name)
    }
}

/// The alternatives of an option. Each has its main name first, followed by any other accepted names.
pub type Names<T> = &'static [(&'static [&'static str], T)];

/// The alternative that has this name.
pub fn find_named<T: Copy>(alternatives: Names<T>, name: &str) -> Option<T> {
    alternatives.iter().find(|(names, _)| names.contains(&name)).map(|&(_, value)| value)
}

pub const INPUT_FORMATS: Names<InputFormat> = &[
    (&["pajek"], InputFormat::Pajek),
    (&["link-list", "csv", "tsv"], InputFormat::LinkList),
    (&["multilayer", "multiplex"], InputFormat::Multilayer),
    (&["memory", "3gram"], InputFormat::Memory),
    (&["sparse", "states"], InputFormat::Sparse),
    (&["bipartite"], InputFormat::Bipartite),
    (&["paths"], InputFormat::Paths),
    (&["json"], InputFormat::Json),
    (&["matrix"], InputFormat::Matrix),
    (&["adjacency-list", "adjlist"], InputFormat::AdjacencyList),
    (&["sif"], InputFormat::Sif),
    (&["lgl"], InputFormat::Lgl),
    (&["graphml"], InputFormat::Graphml),
    (&["gexf"], InputFormat::Gexf),
    (&["gml"], InputFormat::Gml),
    (&["matrix-market", "mtx"], InputFormat::MatrixMarket),
    (&["node-link"], InputFormat::NodeLink),
    (&["metis"], InputFormat::Metis),
    (&["vectors"], InputFormat::Vectors),
];

pub const METRICS: Names<Metric> =
    &[(&["euclidean"], Metric::Euclidean), (&["cosine"], Metric::Cosine), (&["correlation"], Metric::Correlation)];

pub const KNN_SEARCHES: Names<KnnSearch> =
    &[(&["exact"], KnnSearch::Exact), (&["approximate"], KnnSearch::Approximate)];

pub const OUTPUT_FORMATS: Names<Format> = &[
    (&["tree"], Format::Tree),
    (&["ftree"], Format::Ftree),
    (&["clu"], Format::Clu),
    (&["newick"], Format::Newick),
    (&["json"], Format::Json),
    (&["csv"], Format::Csv),
    (&["modules"], Format::Modules),
    (&["nodes"], Format::Nodes),
    (&["layers"], Format::Layers),
    (&["roles"], Format::Roles),
    (&["html"], Format::Html),
    (&["graphml"], Format::Graphml),
    (&["network"], Format::Network),
    (&["states"], Format::States),
    (&["flow"], Format::Flow),
    (&["changes"], Format::Changes),
    (&["scan-nodes"], Format::ScanNodes),
    (&["stree"], Format::Stree),
    (&["support"], Format::Support),
];

pub const FLOW_MODELS: Names<FlowModel> = &[
    (&["undirected"], FlowModel::Undirected),
    (&["directed"], FlowModel::Directed),
    (&["undirdir"], FlowModel::Undirdir),
    (&["outdirdir"], FlowModel::Outdirdir),
    (&["rawdir"], FlowModel::Rawdir),
    (&["precomputed"], FlowModel::Precomputed),
];

pub const NODE_KEYS: Names<MatchNodes> = &[(&["id"], MatchNodes::Id), (&["name"], MatchNodes::Name)];

pub const RESAMPLED: Names<Resample> = &[
    (&["paths"], Resample::Paths),
    (&["links"], Resample::Links),
    (&["weights"], Resample::Weights),
    (&["seeds"], Resample::Seeds),
];

pub const DIALECTS: Names<Dialect> = &[(&["current"], Dialect::Current), (&["2017"], Dialect::Paper)];

pub const YES_OR_NO: Names<bool> = &[(&["yes"], true), (&["no"], false)];

pub const DECIMAL_MARKS: Names<DecimalMark> = &[(&["point"], DecimalMark::Point), (&["comma"], DecimalMark::Comma)];
