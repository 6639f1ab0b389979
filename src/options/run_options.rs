//! [`Options`]: the declaration of every option that affects a map.
//!
//! The first paragraph of each doc comment is the option's help text. There, the keyword of another option in backticks
//! is shown as its flag.

use std::path::PathBuf;

use super::choices::{
    DECIMAL_MARKS, DecimalMark, FLOW_MODELS, FlowModel, Groups, INPUT_FORMATS, InputFormat, KNN_SEARCHES, KnnSearch,
    METRICS, MatchNodes, Metric, NODE_KEYS, RESAMPLED, Resample, YES_OR_NO,
};
use super::declaration::{Declaration, Entry, Field, Relations, declare_options, first_of};
use super::encoding::Encoding;
use super::held_files::HeldFiles;
use super::kinds::*;
use super::paper_models::PaperModels;
use super::roles::Roles;
use super::time_length::TimeLength;
use crate::message::{OptionId, Spelling};

const LENGTH_OF_TIME: Text<TimeLength> =
    Text("LENGTH", "a positive number, alone or with s, min, h, d, w, mo or y", TimeLength::parse);

declare_options! {
    /// How to read and cluster a network. Start from [`Options::default`], and set the fields that you need.
    ///
    /// The fields are named after the command's flags, and `None` means that the option's default applies. An option
    /// that is set but has no effect on the run causes a warning.
    ///
    /// A value such as `auto`, which a field cannot hold, is given with [`Options::set`].
    #[derive(Clone, Debug, PartialEq)]
    #[non_exhaustive]
    pub struct Options {
        section "Input" {
            /// The format of the network files, instead of the detected one.
            input_format: Option<InputFormat> => Choice("FORMAT", INPUT_FORMATS), short('i'), common();
            /// The sheet of an Excel workbook that holds the network, by its name or by its number from 1. It is needed
            /// if several sheets have data.
            sheet: Option<String> => Text("SHEET", "the name or the number of a sheet", parse_string);
            /// The text encoding of the network files, such as windows-1251 or shift_jis, instead of the detected one.
            encoding: Option<Encoding> => Text("NAME", "the name of an encoding, such as windows-1251", Encoding::parse);
            /// The character between the cells of a table, instead of the detected one. It can be given by name: space,
            /// tab, comma, semicolon or bar. A space stands for any run of white space.
            separator: Option<char>
                => Text("CHAR", "space, tab, comma, semicolon, bar or one character", parse_separator);
            /// Whether a table starts with a row of column names. By default this is detected.
            header: Option<bool> => Choice("ANSWER", YES_OR_NO);
            /// The characters that start a comment in a table, or none. By default # and % start comments, unless the
            /// line could also be a row of the table.
            ///
            /// In this field, an empty string means that no character starts a comment.
            comment: Option<String> => Text("CHARS", "some characters, or none", parse_comment_characters);
            /// Whether double quotes enclose the cells of a table, rather than being part of names. By default they
            /// do.
            quotes: Option<bool> => Choice("ANSWER", YES_OR_NO);
            /// Which columns of a table hold the source and the target, and optionally the weight and the layer. Give
            /// each by its name in the header, or by its number from 1, as in origin,dest,seats. A single role can also
            /// be assigned, as in weight=3. The roles are source, target, weight, layer, source-layer, target-layer and
            /// time. A log of events is turned into paths by the roles path, time and node, as in
            /// path=user,time=when,node=place. Give time twice for a date and an hour in two columns. In a matrix or
            /// among vectors, node is the column of labels. The role attribute, which may repeat, sets a column aside.
            columns: Roles => RoleList, common();
            /// Divide a cell that lists several sources or targets at this text, such as ; between the authors of a
            /// paper. Each of them gets the link of its row.
            split: Option<String> => Text("TEXT", "the text between the nodes of a cell", parse_string);
            /// A table with a header and a row for each node. It gives the nodes their names, and adds those that have
            /// no links. Its other columns are carried to the outputs as attributes. Rows are matched with nodes by id
            /// or by name.
            node_table: Option<PathBuf> => FilePath, common();
            /// The sheet of a workbook that holds the node table, by its name or by its number from 1. Without
            /// `node_table`, it is a sheet of the network's own workbook.
            node_sheet: Option<String> => Text("SHEET", "the name or the number of a sheet", parse_string);
            /// Read every node of a table as the name that it has, even if it looks like a number, a missing value, a
            /// sum or another spelling of another node.
            node_names: bool => Switch;
            /// Whether weights are written with a decimal point or a decimal comma. The other mark is then read as a
            /// thousands separator. By default this is detected.
            decimal_mark: Option<DecimalMark> => Choice("MARK", DECIMAL_MARKS);
            /// Drop the input rows whose weight is below this value. Negative weights are then dropped instead of being
            /// an error.
            weight_threshold: Option<f64> => Number("WEIGHT", NON_NEGATIVE);
            /// Keep only the K strongest links of each node. That suits correlations and other similarities.
            /// Self-links and negative weights are then dropped. For vectors, this is the number of nearest neighbours
            /// that each item is linked to, and is 10 by default.
            knn: Option<usize> => Number("K", FROM_ONE), common();
            /// Keep only the strongest links, so that this fraction of all pairs of nodes is linked in each layer.
            /// Self-links and negative weights are then dropped, and a node that keeps no link is a module by itself.
            density: Option<f64> => Number("F", POSITIVE_FRACTION);
            /// How the distance between two vectors is measured. By default it is Euclidean.
            metric: Option<Metric> => Choice("METRIC", METRICS);
            /// How the nearest neighbours of vectors are found. By default the search is exact, unless there are over
            /// 50,000 items with over three values each.
            knn_search: Option<KnnSearch> => Choice("SEARCH", KNN_SEARCHES);
            /// Drop the links whose weight is empty, NA or NaN, and report how many there were. Otherwise such links
            /// are an error.
            skip_missing: bool => Switch;
            /// Accept only plain lists of links, and what the file or the options state. Anything that is inferred from
            /// the values of a table, and any warning about the input, is then an error.
            strict: bool => Switch;
            /// Drop the links from a node to itself.
            no_self_links: bool => Switch;
            /// Drop the nodes whose id is above this value, together with their links. The value 0 keeps all nodes.
            node_limit: Option<u64> => Number("ID", FROM_ZERO);
            /// Start the search from the map in this file. It is a .clu, .tree or .ftree file, or a table of nodes and
            /// their modules.
            cluster_data: Option<Groups> => FilePath, short('c'), common();
            /// Update the map in this file to a network that has changed. Modules keep their numbers, and the command
            /// lists the nodes that were added, removed or moved in NAME_changes.csv. The file is of any kind that
            /// `cluster_data` takes.
            update: Option<Groups> => FilePath;
            /// Keep each node where the map of `update` or `cluster_data` has it, and place only the others. Nodes with
            /// one label then share a module, and nodes with different labels never do.
            freeze: bool => Switch;
            /// Put each node that the starting map does not list in the module of a neighbour, instead of in a module
            /// of its own.
            assign_to_neighbouring_module: bool => Switch;
        }

        section "Paths and layers" {
            /// How many nodes of a path a state remembers, or auto. The default is auto, which chooses the order by
            /// cross-validation, but 3grams keep the order 2, and a starting map of states keeps its own.
            markov_order: Option<usize> => Number("M", ORDER), or_auto(), common();
            /// Divide timestamped links or events into layers that each cover this much time. Give a number in the unit
            /// of the timestamps, or a number followed by s, min, h, d, w, mo or y.
            time_window: Option<TimeLength> => LENGTH_OF_TIME;
            /// In an event log, start a new path after any pause that is longer than this. The length is written as for
            /// `time_window`.
            max_gap: Option<TimeLength> => LENGTH_OF_TIME;
            /// How the times of a table are spelt, as a pattern for strftime, such as %d/%m/%Y %H:%M. It is needed if
            /// the column does not show whether the day or the month comes first, and for unusual spellings.
            time_format: Option<String> => Text("PATTERN", "a pattern for strftime", parse_string);
            /// Read the last item on each line of a path file as the number of times that the path was taken.
            weighted_paths: bool => Switch;
            /// Whether the nodes of several files, of a starting map or of metadata are matched by id or by name. By
            /// default they are matched by name if every file has names. Ids that Infomap made up for named nodes are
            /// used only if this asks for them, or if the flows show that they are the same.
            match_nodes: Option<MatchNodes> => Choice("KEY", NODE_KEYS);
            /// Probability that the walker ignores its current layer for one step.
            multilayer_relax_rate: Option<f64> = 0.15 => Number("R", PROBABILITY), common();
            /// Let the walker relax only to layers whose id differs from its own by at most this much. A negative value
            /// means no limit.
            multilayer_relax_limit: Option<i64> => Number("N", INTEGER);
            /// Let the walker relax to layers with a higher id only if the difference is at most this much.
            multilayer_relax_limit_up: Option<i64> => Number("N", INTEGER);
            /// Let the walker relax to layers with a lower id only if the difference is at most this much.
            multilayer_relax_limit_down: Option<i64> => Number("N", INTEGER);
            /// Make the walker prefer the layers in which its node has similar links, as measured by the Jensen-Shannon
            /// divergence.
            multilayer_relax_by_jsd: bool => Switch;
            /// When the walker changes layer, let it first step to the same node in the new layer, and then along a
            /// link there. The flow of the nodes stays the same, but it costs more to separate the states of a node.
            multilayer_relax_to_self: bool => Switch;
            /// Compute each state's id from its node id and layer id, so that state ids agree between networks. The
            /// value is the largest layer id in any of those networks.
            matchable_multilayer_ids: Option<u64> => Number("LAYER", FROM_ZERO);
            /// Stop with an error if coupling the layers would create more links than this, in memory or in a file, or
            /// if building states from paths would store more steps, or vectors would get more links. This guards
            /// against running out of memory or disk.
            max_expansion: Option<u64> = 200_000_000 => Number("N", FROM_ZERO);
            /// Merge the states of a physical node whose out-links have the same distribution. This makes the network
            /// smaller without changing its flow.
            lump_states: bool => Switch;
            /// Merge similar states until only this many remain, raising the entropy rate as little as possible. With
            /// auto, the number is chosen by cross-validation.
            max_states: Option<usize> => Number("N", FROM_ONE), or_auto();
        }

        section "Flow" {
            /// Treat the links as directed. This selects the directed flow model, and takes precedence over
            /// `flow_model`.
            directed: bool => Switch, short('d'), common();
            /// How the flow is derived from the links. With undirected, the walker follows each link in both
            /// directions. With directed, it follows links in their direction, and sometimes jumps to a random place.
            /// With rawdir there is no walk, and the weight of each link is taken as its flow. The models undirdir and
            /// outdirdir give the same flow as rawdir, as they do in Infomap 2.16. With precomputed, the input gives
            /// the flow of each node and of each link as its weight. The default is undirected, unless the input
            /// declares or implies a direction, as GraphML and paths do.
            flow_model: Option<FlowModel> => Choice("MODEL", FLOW_MODELS), short('f'), common();
            /// Probability that the walker in a directed network jumps to a random place instead of following a link.
            teleportation_probability: Option<f64> = 0.15 => Number("P", PROBABILITY), short('p');
            /// Include the teleportation steps in the codelength. By default only steps along links are encoded.
            recorded_teleportation: bool => Switch, short('e');
            /// Teleport to nodes in proportion to their node weights, instead of in proportion to the weights of their
            /// links.
            to_nodes: bool => Switch;
            /// Use the node weights from the input, scaled to sum to 1, as the flow of the nodes.
            use_node_weights_as_flow: bool => Switch;
            /// Stop the power iteration that computes directed flow after this many steps. The value 0 means no limit.
            max_flow_iterations: Option<usize> => Number("N", FROM_ZERO);
            /// Run the power iteration that computes directed flow for at least this many steps.
            min_flow_iterations: Option<usize> = 0 => Number("N", FROM_ZERO);
            /// Stop the power iteration when one step changes the flow by no more than this in total.
            flow_tolerance: Option<f64> = 1e-15 => Number("X", NON_NEGATIVE);
            /// The scale of the modules: higher values give larger ones. The flow on every link is multiplied by this
            /// factor. With auto, the time is chosen by how well the top modules predict held-out links.
            markov_time: Option<f64> = 1.0 => Number("T", FACTOR), or_auto(), common();
            /// Use a longer Markov time in the sparse parts of the network, so that they are not split into many small
            /// modules.
            variable_markov_time: bool => Switch;
            /// How the variable Markov time measures local density. At 0 it uses a node's effective degree, and at 1
            /// the logarithm of that degree.
            variable_markov_damping: Option<f64> = 1.0 => Number("Q", FACTOR), requires(ids::variable_markov_time);
            /// The lowest local density that the variable Markov time takes into account. This limits the Markov time
            /// in the sparsest parts.
            variable_markov_min_scale: Option<f64> = 1.0
                => Number("S", POSITIVE_FACTOR), requires(ids::variable_markov_time);
            /// Add a weak, fully connected prior network. This reduces overfitting when many links are unobserved.
            regularized: bool => Switch;
            /// Multiply the weights of the prior network by this factor.
            regularization_strength: Option<f64> = 1.0 => Number("X", FACTOR), requires(ids::regularized);
            /// In two-mode data, move the flow of the second side to the first, which gives larger modules. This is the
            /// default only for the bipartite formats of the C++ Infomap.
            adjust_bipartite_flow: bool => Switch;
            /// Keep the flow on both sides, also in the bipartite formats of the C++ Infomap.
            skip_adjust_bipartite_flow: bool => Switch;
            /// In a directed bipartite network, let the walker teleport only between ordinary nodes, and never to a
            /// feature node.
            bipartite_teleportation: bool => Switch;
        }

        section "Objective" {
            /// Also encode the category of each visited node, which favours modules whose nodes share a category. Each
            /// row of the file holds a node id and a category.
            meta_data: Option<Groups> => FilePath;
            /// How many times per step the category is encoded. Higher values give the metadata more influence.
            meta_data_rate: Option<f64> = 1.0 => Number("X", FACTOR);
            /// Give the categories of all nodes equal weight, instead of weighting each by its node's flow.
            meta_data_unweighted: bool => Switch;
            /// Correct the codelength for the bias that makes entropies too low in small samples.
            entropy_corrected: bool => Switch;
            /// Multiply the entropy correction by this factor.
            entropy_correction_strength: Option<f64> = 1.0 => Number("X", FACTOR), requires(ids::entropy_corrected);
            /// Add one bit to the codelength for each top module above or below this number. The value 0 means no
            /// preference.
            preferred_number_of_modules: Option<usize> => Number("K", FROM_ZERO);
            /// Give no module fewer than this many nodes, unless its whole connected component is smaller. The summary
            /// states what that costs in bits.
            min_module_size: Option<usize> => Number("K", FROM_ONE);
            /// Give no bottom module more than this many nodes. In a hierarchy, a larger module is divided into
            /// submodules, and stays as their parent. The summary states what that costs in bits.
            max_module_size: Option<usize> => Number("K", FROM_ONE);
            /// Give the map at most this many levels, counted as in the header of a .tree file, where one level of
            /// modules and their nodes make two. The value 1 has the same effect as 2, and 0 means no limit.
            preferred_number_of_levels: Option<usize> => Number("N", FROM_ZERO);
            /// Report the modules that were found even if a single module would give a shorter code.
            prefer_modular_solution: bool => Switch;
            /// Report the shortest code found, even if one top module holds nearly everything. By default, a top module
            /// with submodules and over half of the flow is dissolved if that lengthens the code by at most 0.5%.
            shortest_code: bool => Switch;
        }

        section "Search" {
            /// Find a single level of modules instead of a hierarchy.
            two_level: bool => Switch, short('2'), common();
            /// Let the nodes of an ordinary network be in several modules. After the search, a node joins each further
            /// module that explains its links better. The codelength remains that of the partition without overlap,
            /// which the command also writes, as NAME_partition.tree or NAME_partition.clu.
            overlapping: bool => Switch, common();
            /// Run this many trials. Each later trial improves the best map so far, so more trials never give a longer
            /// code. The later trials are quick searches, which by themselves give longer codes than the first.
            ///
            /// This field starts as 0, which means that no number is given.
            trials as num_trials: u32 = 1 => Positive("N"), short('N'), common();
            /// The seed of the random numbers. The same network, options and seed give the same map.
            seed: u64 = 123 => Number("N", FROM_ZERO), short('s'), common();
            /// Skip the search, and only compute the codelength of the starting map.
            no_infomap: bool => Switch;
            /// Stop when ten trials in a row have not shortened the code. At most 100 trials are run, unless
            /// `num_trials` gives another limit.
            converge: bool => Switch, excludes(&[ids::trial_offset]);
            /// Go on improving the map with further trials until the search has taken this many seconds. The first
            /// trial always finishes. Without `num_trials`, there is no limit on the number of trials. The summary
            /// gives the number of trials that repeats the result.
            time_limit: Option<f64> => Number("SECONDS", FACTOR), excludes(&[ids::trial_offset]);
            /// The number of the first trial, counted from 0. Give each machine its own offset to spread trials over
            /// several machines.
            trial_offset: u32 = 0 => Number("N", FROM_ZERO);
        }

        section "How sure the map is" {
            /// Test whether the map is better than chance, and how many of its levels are. This holds out some links,
            /// and compares the savings with those of random networks. It does not change the map.
            validate: bool => Switch, common();
            /// Score each level of the map against the groups that this attribute of the nodes gives, such as a column
            /// of the node table. It does not change the map.
            known_groups: Option<String> => Text("COLUMN", "the name of an attribute of the nodes", parse_string);
            /// In a scan, also make one map that agrees best with the maps at all the values. The command writes it in
            /// the formats of `output`, and lists each node's module at every value in NAME_scan_nodes.csv.
            consensus: bool => Switch, needs_system();
            /// Test the modules by clustering this many resampled networks. The command then also writes NAME.stree and
            /// NAME_support.csv, which show the core of each module.
            bootstrap: u32 => Number("B", FROM_ZERO), common();
            /// What each bootstrap replicate resamples. By default it resamples the paths if the input has any, and
            /// otherwise the links. Their weights are redrawn as counts if they are counts. With the value weights,
            /// every weight instead varies by about a third, which suits integers that are not counts.
            resample: Option<Resample> => Choice("WHAT", RESAMPLED), requires(ids::bootstrap);
            /// The fraction of the bootstrap replicates in which the core of a module must stay together.
            confidence: Option<f64> = 0.95 => Number("C", MAJORITY), requires(ids::bootstrap);
        }

        section "Output" {
            /// Name each module by its most distinctive values of this attribute of the nodes, in the page and in
            /// NAME_modules.csv. By default a module is named after its largest nodes.
            label_by: Option<String> => Text("ATTRIBUTE", "the name of an attribute of the nodes", parse_string);
            /// Give the page a view with each node in its place. The places are two numeric attributes of the nodes, as
            /// in longitude,latitude.
            positions: Option<String> => Text("X,Y", "two attributes with a comma between them", parse_string);
        }

        section "Tuning knobs of the C++ search" {
            /// The maximum number of sweeps in which nodes are moved before their modules are aggregated. The value 0
            /// means the most that the search allows, which is 100.
            core_loop_limit: Option<usize> = 10 => Number("N", FROM_ZERO), short('M');
            /// The maximum number of rounds of moving nodes and then aggregating modules into new nodes. The value 0
            /// means no limit.
            core_level_limit: Option<usize> => Number("N", FROM_ZERO), short('L');
            /// The maximum number of iterations of the two-level search. The first iteration finds modules, and the
            /// others tune them. The value 0 means the most that the search allows, which is 100.
            tune_iteration_limit: Option<usize> => Number("N", FROM_ZERO), short('T');
            /// Stop moving nodes when a sweep saves no more than this many bits.
            core_loop_codelength_threshold: Option<f64> = 1e-10 => Number("X", NON_NEGATIVE);
            /// Stop tuning when an iteration saves less than this fraction of the codelength.
            tune_iteration_relative_threshold: Option<f64> = 1e-5 => Number("X", NON_NEGATIVE);
            /// Shorten the multilevel search. Given once, this skips the final repair of the hierarchy. Given twice, it
            /// also keeps the supermodules as they were first found. Given three times, it also skips the search for
            /// submodules.
            fast_hierarchical_solution: u8 => Count, short('F');
            /// With the value 0, ignore `preferred_number_of_levels`. With any other value that limit is strict.
            preferred_number_of_levels_strength: Option<f64> = 1.0
                => Number("X", NON_NEGATIVE), requires(ids::preferred_number_of_levels);
        }

        undeclared {
            /// The options that were set to `auto`.
            pub(crate) auto: Vec<OptionId>,
            /// How errors and warnings spell the options that they mention.
            pub spelling: Spelling,
            pub(crate) paper_models: PaperModels,
            pub(crate) held_files: HeldFiles,
        }
    }
}

/// The most trials that `converge` runs when no number of trials is given.
const TRIALS_TO_CONVERGE: u32 = 100;

impl Options {
    /// Lets `content` stand in for the file with this name, whether it is read as a network or named by an option.
    ///
    /// ```
    /// let mut options = infomap::Options::default();
    /// options.hold_file("flights.csv", "from,to\nRome,Oslo\n".into());
    /// let mut network = infomap::Network::new();
    /// network.read("flights.csv", &options)?;
    /// assert_eq!(network.name(1), Some("Rome"));
    /// # Ok::<(), infomap::Error>(())
    /// ```
    pub fn hold_file(&mut self, name: impl Into<PathBuf>, content: Vec<u8>) {
        self.held_files.0.insert(name.into(), content.into());
    }

    /// The most trials that a search may run.
    pub(crate) fn trial_limit(&self) -> u32 {
        match self.trials {
            0 if self.time_limit.is_some() => u32::MAX,
            0 if self.converge => TRIALS_TO_CONVERGE,
            0 => defaults::trials,
            given => given,
        }
    }

    /// Whether the search continues the starting map, rather than only beginning there.
    pub(crate) fn keeps_start(&self) -> bool {
        self.update.is_some() || self.freeze
    }

    /// Whether any option asks for states to be merged.
    pub(crate) fn lumps(&self) -> bool {
        self.lump_states || self.max_states.is_some() || self.auto.contains(&ids::max_states)
    }

    /// As in the C++ Infomap, relaxing by similarity takes precedence.
    pub(crate) fn relaxes_to_self(&self) -> bool {
        self.multilayer_relax_to_self && !self.multilayer_relax_by_jsd
    }

    /// The option that keeps only the strongest links, if one is set.
    pub(crate) fn link_selection(&self) -> Option<OptionId> {
        self.knn.map(|_| ids::knn).or(self.density.map(|_| ids::density))
    }

    /// The weight below which links are dropped. If there is none, a negative weight is an error.
    pub(crate) fn lowest_weight(&self) -> Option<f64> {
        self.weight_threshold.or(self.link_selection().map(|_| 0.0))
    }

    /// `directed` takes precedence over `flow_model`, as scripts for the C++ Infomap expect.
    pub(crate) fn requested_flow_model(&self) -> Option<FlowModel> {
        if self.directed { Some(FlowModel::Directed) } else { self.flow_model }
    }
}

/// Several options use the value 0 to mean that they do not apply.
pub fn unless_zero<T: Default + PartialEq>(value: Option<T>) -> Option<T> {
    value.filter(|value| *value != T::default())
}
