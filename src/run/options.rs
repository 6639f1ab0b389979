//! [`Options`]: all that bears on a map, as plain data.

use std::path::PathBuf;

use crate::flow::Model;
use crate::input::Format;
use crate::network::MatchNodes;
use crate::search::SearchOptions;

/// A group for each node: its module in a starting map, or its category in metadata.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Groups {
    /// A `.clu`, `.tree` or `.ftree` file.
    File(PathBuf),
    /// Pairs of an id and a group. The ids are those of states, if there are states, except that
    /// metadata for layers or paths names physical nodes.
    Listed(Vec<(u64, u64)>),
}

/// What a bootstrap replicate varies.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Resample {
    /// Each path's count is redrawn from a Poisson distribution with that mean.
    Paths,
    /// The same for each link's weight, which must be a count.
    Links,
    /// Only the seed, which shows what the search leaves open.
    Seeds,
}

/// How to read and cluster a network. Start from [`Options::default`], and set the fields that you need.
///
/// Each field is named after the command's flag, and `None` means the default that `infomap --help` gives.
/// An option that is set but cannot apply gets a warning.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// Overrides the detected format.
    pub input_format: Option<Format>,
    /// Overrides the detected encoding of a network file, by a name such as `windows-1251` or `shift_jis`.
    pub encoding: Option<String>,
    /// Overrides the detected separator of a table. A space stands for any run of white space.
    pub separator: Option<char>,
    /// Whether a table has a header.
    pub header: Option<bool>,
    /// The characters that start a comment in a table. If this is empty, none does.
    pub comment: Option<String>,
    /// Whether `"` quotes a table's cells, rather than being a character like any other.
    pub quotes: Option<bool>,
    /// A table's source, target, weight and layer columns, in that order or each as `role=column`. A column is a
    /// name in the header, or a number from 1.
    pub columns: Vec<String>,
    /// Cuts a table's timestamped links into layers of this length, such as `1d` or `300`.
    pub time_window: Option<String>,
    /// Reads a table's nodes as names, even where they look like numbers.
    pub node_names: bool,
    /// Whether weights mark decimals with a comma. Detected if absent.
    pub decimal_comma: Option<bool>,
    /// Drops input rows with a weight below this, negative ones included.
    pub weight_threshold: Option<f64>,
    /// Drops links whose weight is empty, `NA` or NaN, and warns of their number.
    pub skip_missing: bool,
    /// Drops links from a node to itself.
    pub no_self_links: bool,
    /// Drops nodes with a higher id, and their links. 0 keeps all.
    pub node_limit: Option<u64>,
    /// The map to start from.
    pub cluster_data: Option<Groups>,
    /// Puts nodes that the starting map leaves out in a neighbour's module.
    pub assign_to_neighbouring_module: bool,
    /// Keeps undirected links in the direction that they were given, for writing the network out.
    pub(crate) keep_link_order: bool,
    /// Makes a node of every id from this up to the largest, as the paper's Infomap did.
    pub(crate) first_id: Option<u64>,

    /// The nodes that a state built from paths remembers.
    pub markov_order: Option<usize>,
    /// Chooses that number by cross-validation instead: `--markov-order auto`.
    pub choose_markov_order: bool,
    /// Whether each path of names ends in a count.
    pub weighted_paths: bool,
    /// What the nodes of several files are matched by.
    pub match_nodes: Option<MatchNodes>,
    /// The probability of a step in any layer.
    pub multilayer_relax_rate: Option<f64>,
    /// Relaxes only this many layer ids up or down. Negative for no limit.
    pub multilayer_relax_limit: Option<i64>,
    /// The same, upwards only.
    pub multilayer_relax_limit_up: Option<i64>,
    /// The same, downwards only.
    pub multilayer_relax_limit_down: Option<i64>,
    /// Relaxes to layers by how alike the node's links are there.
    pub multilayer_relax_by_jsd: bool,
    /// Makes state ids that match between networks with layers up to this id.
    pub matchable_multilayer_ids: Option<u64>,
    /// The most links that coupling layers, or steps that remembering paths, may create.
    pub max_expansion: Option<u64>,
    /// Merges the states of a node that have the same out-link distribution.
    pub lump_states: bool,
    /// Goes on merging states down to this many.
    pub max_states: Option<usize>,
    /// Chooses that number by cross-validation instead: `--max-states auto`.
    pub choose_max_states: bool,

    /// Whether links are directed. This wins over `flow_model`.
    pub directed: bool,
    /// How flow follows from links. The input decides if absent.
    pub flow_model: Option<Model>,
    /// The teleportation rate of directed flow.
    pub teleportation_probability: Option<f64>,
    /// Codes the teleportation steps too.
    pub recorded_teleportation: bool,
    /// Teleports to nodes by their weights, rather than to links.
    pub to_nodes: bool,
    /// Takes the node weights, normalized, as node flow.
    pub use_node_weights_as_flow: bool,
    /// The most steps of the power iteration. 0 for no cap.
    pub max_flow_iterations: Option<usize>,
    /// The fewest steps of the power iteration.
    pub min_flow_iterations: Option<usize>,
    /// The iteration stops when a step changes the flow by no more than this.
    pub flow_tolerance: Option<f64>,
    /// Scales link flows. Above 1 gives larger modules.
    pub markov_time: Option<f64>,
    /// Uses a longer Markov time in sparse parts of the network.
    pub variable_markov_time: bool,
    /// From 0, to scale that time by local degree, to 1, by its logarithm.
    pub variable_markov_damping: Option<f64>,
    /// The smallest local scale.
    pub variable_markov_min_scale: Option<f64>,
    /// Adds a fully connected prior network.
    pub regularized: bool,
    /// Scales the prior.
    pub regularization_strength: Option<f64>,
    /// Leaves flow on the feature nodes of a bipartite network.
    pub skip_adjust_bipartite_flow: bool,
    /// In a directed bipartite network, teleports only between ordinary nodes.
    pub bipartite_teleportation: bool,

    /// Categories of nodes, which are coded too.
    pub meta_data: Option<Groups>,
    /// How often a node's category is coded, per step.
    pub meta_data_rate: Option<f64>,
    /// Weights all nodes' categories equally, not by flow.
    pub meta_data_unweighted: bool,
    /// Corrects for the entropy that small samples underestimate.
    pub entropy_corrected: bool,
    /// Scales that correction.
    pub entropy_correction_strength: Option<f64>,
    /// Pays one bit for each top module more or fewer than this. 0 for no preference.
    pub preferred_number_of_modules: Option<usize>,
    /// Keeps the modules found even if one module is shorter.
    pub prefer_modular_solution: bool,
    /// Keeps a top module that wraps most of the flow, however little it saves.
    pub shortest_code: bool,

    /// Finds one level of modules, and not a hierarchy.
    pub two_level: bool,
    /// How many trials to keep the best of. The default is 1.
    pub trials: u32,
    /// The number of the first trial, from 0.
    pub trial_offset: u32,
    /// The same network, options and seed give the same map. The default is 123.
    pub seed: u64,
    /// Does not search, but only scores the starting map.
    pub no_infomap: bool,
    /// Stops after ten trials without progress, so that `trials` is a cap.
    pub converge: bool,
    /// The most sweeps over the nodes of a level. 0 for no limit.
    pub core_loop_limit: Option<usize>,
    /// The most levels of aggregation. 0 for no limit.
    pub core_level_limit: Option<usize>,
    /// The most iterations of the two-level search. 0 for no limit.
    pub tune_iteration_limit: Option<usize>,
    /// The bits that a sweep must save for another to follow.
    pub core_loop_codelength_threshold: Option<f64>,
    /// The fraction of the codelength that tuning must save to go on.
    pub tune_iteration_relative_threshold: Option<f64>,
    /// 1 skips the repair, 2 also keeps the supermodules as first found, and 3 also skips submodules.
    pub fast_hierarchical_solution: u8,

    /// How many resampled networks to cluster too, to find the cores of the modules. The default is 0.
    pub bootstrap: u32,
    /// What those vary. Paths if there are any, and otherwise links, if absent.
    pub resample: Option<Resample>,
    /// The share of the replicates in which a core must lie within one module.
    pub confidence: Option<f64>,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            input_format: None,
            encoding: None,
            separator: None,
            header: None,
            comment: None,
            quotes: None,
            columns: Vec::new(),
            time_window: None,
            node_names: false,
            decimal_comma: None,
            weight_threshold: None,
            skip_missing: false,
            no_self_links: false,
            node_limit: None,
            cluster_data: None,
            assign_to_neighbouring_module: false,
            keep_link_order: false,
            first_id: None,
            markov_order: None,
            choose_markov_order: false,
            weighted_paths: false,
            match_nodes: None,
            multilayer_relax_rate: None,
            multilayer_relax_limit: None,
            multilayer_relax_limit_up: None,
            multilayer_relax_limit_down: None,
            multilayer_relax_by_jsd: false,
            matchable_multilayer_ids: None,
            max_expansion: None,
            lump_states: false,
            max_states: None,
            choose_max_states: false,
            directed: false,
            flow_model: None,
            teleportation_probability: None,
            recorded_teleportation: false,
            to_nodes: false,
            use_node_weights_as_flow: false,
            max_flow_iterations: None,
            min_flow_iterations: None,
            flow_tolerance: None,
            markov_time: None,
            variable_markov_time: false,
            variable_markov_damping: None,
            variable_markov_min_scale: None,
            regularized: false,
            regularization_strength: None,
            skip_adjust_bipartite_flow: false,
            bipartite_teleportation: false,
            meta_data: None,
            meta_data_rate: None,
            meta_data_unweighted: false,
            entropy_corrected: false,
            entropy_correction_strength: None,
            preferred_number_of_modules: None,
            prefer_modular_solution: false,
            shortest_code: false,
            two_level: false,
            trials: 1,
            trial_offset: 0,
            seed: SearchOptions::default().seed,
            no_infomap: false,
            converge: false,
            core_loop_limit: None,
            core_level_limit: None,
            tune_iteration_limit: None,
            core_loop_codelength_threshold: None,
            tune_iteration_relative_threshold: None,
            fast_hierarchical_solution: 0,
            bootstrap: 0,
            resample: None,
            confidence: None,
        }
    }
}

impl Options {
    pub(crate) fn lumps(&self) -> bool {
        self.lump_states || self.max_states.is_some() || self.choose_max_states
    }
}
