//! [`CommandOptions`]: the declaration of the options that say how to carry out a run and what to write.
//!
//! The older spellings are declared here too. `cli/compat/` translates them into today's options.

use std::path::PathBuf;

use super::choices::{DIALECTS, Dialect, Format, OUTPUT_FORMATS};
use super::declaration::{Declaration, Entry, Field, Relations, declare_options, first_of};
use super::kinds::*;
use super::run_options::ids::{
    converge, directed, flow_model, lump_states, max_states, no_infomap, no_self_links, time_limit,
};
use crate::message::OptionId;

declare_options! {
    #[derive(Clone, Debug)]
    pub struct CommandOptions {
        section "Input" {
            /// With 2017, read and write files as the paper's Infomap did. The environment variable INFOMAP_DIALECT
            /// sets the default.
            dialect: Option<Dialect> => Choice("NAME", DIALECTS);
        }

        section "Search" {
            /// How many threads to use, or auto. The map is the same on any number of threads. The default is auto,
            /// which takes INFOMAP_NUM_THREADS, SLURM_CPUS_PER_TASK or OMP_NUM_THREADS from the environment, or else
            /// uses all cores.
            num_threads: Option<usize>
                => Text("N", "auto or a whole number from 1 to 4096", parse_threads), common(), needs_system();
            /// Save the results of this run's trials in a file, called a share. The command "infomap merge" combines
            /// the shares of several machines.
            trial_results: Option<PathBuf> => FilePath, excludes(&[no_infomap, converge, time_limit]), needs_system();
            /// Spread one large link list over the processes that mpirun or srun starts. The list may be split over
            /// several files.
            distributed: bool => Switch, needs_system();
        }

        section "Output" {
            /// The formats to write, separated by commas.
            output: Vec<Format> => ListOf(Choice("LIST", OUTPUT_FORMATS)), short('o'), common();
            /// Write NAME.tree, which lists the path of modules that leads to each node. This is the default format.
            tree: bool => Switch;
            /// Write NAME.ftree, which holds the tree and the flow between the children of each module.
            ftree: bool => Switch;
            /// Write NAME.clu, which lists the top module of each node.
            clu: bool => Switch, common();
            /// The depth of the modules that NAME.clu and NAME_roles.csv list. The value -1 selects the bottom modules.
            clu_level: Option<i32> = 1 => Number("N", FROM_MINUS_ONE);
            /// Also write the states in the layout of the paper's Infomap, in files named NAME_expanded.
            expanded: bool => Switch;
            /// When the map is written to standard output, list the states instead of the physical nodes. With
            /// `overlapping`, list the partition without overlap.
            state_level: bool => Switch, needs_system();
            /// Leave the feature nodes of a bipartite network out of the map's rows. The .ftree and Newick files still
            /// list them.
            hide_bipartite_nodes: bool => Switch;
            /// The NAME of the output files, instead of the input's name.
            out_name: Option<PathBuf> => Text("NAME", "a name for files", parse_file_name), common();
            /// Do not write the map. The output folder may then be left out.
            no_file_output: bool => Switch, short('0'), needs_system();
            /// Do not write the final map, but still write what `print_all_trials` and `trial_results` ask for.
            no_final_output: bool => Switch, needs_system();
            /// Also write the map of each trial, in files named NAME_trial_N. Each trial is then a full search, as good
            /// as a run of its own. That takes longer, and can change the final map.
            print_all_trials: bool => Switch, needs_system();
            /// Stop with an error instead of replacing an existing file.
            no_overwrite: bool => Switch, needs_system();
            /// Write the summary and the statistics of the run to this JSON file. Give - for standard output.
            summary_json: Option<PathBuf> => FilePath, needs_system();
            /// Write the time of each stage and each trial to this JSON file. Give - for standard output.
            timing_json: Option<PathBuf> => FilePath, needs_system();
            /// Add the peak memory of the process to the file of `timing_json`.
            memory_report: bool => Switch, needs_system();
            /// Write a record of the run to this JSON file: the version, the options, a hash of each input and the
            /// names of the outputs. Give - for standard output.
            manifest_json: Option<PathBuf> => FilePath, needs_system();
            /// Print a fingerprint of the options that affect the map, and stop without reading the network.
            print_config_fingerprint: bool => Switch, needs_system();
            /// Print nothing except errors.
            silent: bool => Switch, common();
            /// Also print the result of each trial. Given twice, this prints the time of each stage too.
            verbose: u8 => Count, short('v'), needs_system();
        }

        section "Flow" {
            /// Let the walker follow each link in both directions, even if the input declares a direction.
            undirected: bool => Switch, short('u'), excludes(&[directed, flow_model]);
        }

        section "Older spellings" {
            /// Compute the undirected flow, and then take one step along the directed links.
            undirdir: bool
                => Switch, short('t'), excludes(&[ids::undirected, flow_model, ids::outdirdir, ids::rawdir]);
            /// Use the flow model outdirdir, which takes the weight of each link as its flow, as rawdir does.
            outdirdir: bool => Switch, excludes(&[ids::undirected, flow_model, ids::rawdir]);
            /// Use the flow model rawdir, in which the link weights are the flow.
            rawdir: bool => Switch, short('w'), excludes(&[ids::undirected, flow_model]);
            /// Turn on `multilayer_relax_by_jsd`, with this value as the relax rate. In the dialect of 2017, the layers
            /// are then weighted as the paper's Infomap weighted them.
            multilayer_js_relax_rate: Option<f64> => Number("R", RATE_OR_NEGATIVE);
            /// In the dialect of 2017, read *Multilayer rows as undirected, which is otherwise the default.
            undirected_multilayer: bool => Switch;
            /// Turn each link of an ordinary network into a state that remembers the previous node. In the dialect of
            /// 2017, `overlapping` means this too. Otherwise that option finds better modules.
            with_memory: bool => Switch;
            /// Do the same as `with_memory`, and never let the walker step straight back.
            non_backtracking: bool => Switch;
            /// Keep all states of a physical node in one module.
            hard_partitions: bool => Switch;
            /// In 3grams, link each state that has no out-links to all the states that follow its node.
            complete_dangling_memory_nodes: bool => Switch, excludes(&[lump_states, max_states]);
            /// Write NAME.map, which holds the top modules and the flow between them.
            map: bool => Switch;
            /// Write NAME.rank, which lists the flow of each node.
            node_ranks: bool => Switch;
            /// Write the text file NAME.ftree. The binary format of the paper's Infomap is not supported.
            bftree: bool => Switch;
            /// Write the text file NAME.tree. The binary format of the paper's Infomap is not supported.
            btree: bool => Switch;
            /// Write NAME_flow.net, which is the network in Pajek's format with flows in place of weights.
            flow_network: bool => Switch;
            /// Write NAME.net, which is the network in Pajek's format.
            pajek: bool => Switch;
            /// Write NAME_states.net, which is the network of states.
            print_state_network: bool => Switch;
            /// In the dialect of 2017, count node ids from 0 instead of from 1. Otherwise ids may start anywhere.
            zero_based_numbering: bool => Switch, short('z');
            /// Keep the links from a node to itself. Only the dialect of 2017 drops them by default.
            include_self_links: bool => Switch, short('k'), excludes(&[no_self_links]);
            /// This flag changes nothing, because trials always run in parallel.
            parallel_trials: bool => Switch;
            /// This flag changes nothing, because a single trial can always use several threads.
            inner_parallelization: bool => Switch;
            /// This flag changes nothing, because there is only one style of summary.
            pretty: bool => Switch;
        }

        undeclared {}
    }
}
