//! Every flag, as it is typed. Help, shell completion and the man page all come from here.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::{ArgAction, CommandFactory, FromArgMatches, Parser, ValueHint};

use super::compat::aliases::{self, Dialect, OlderArgs};
use super::compat::{unsupported, words};
use super::{scope, values};
use crate::flow::Model;
use crate::network::MatchNodes;
use crate::run::Resample;
use crate::{input, output};

/// Reads a command line, which starts with the program's name.
pub fn parse(line: &[OsString], default_dialect: Dialect) -> Result<Args, clap::Error> {
    let (program, arguments) = line.split_at(line.len().min(1));
    let dialect = Dialect::named_in(arguments).unwrap_or(default_dialect);
    // `-2` is a flag, except as the value of another.
    let signed = |arg: clap::Arg| {
        if arg.get_action().takes_values() && !arg.is_positional() { arg.allow_negative_numbers(true) } else { arg }
    };
    let mut command =
        aliases::with_spellings(Args::command().args(unsupported::hidden_args()), dialect).mut_args(signed);
    let words = [program, &words::split(arguments, &command)].concat();
    let matches = command.try_get_matches_from_mut(words)?;
    let mut args = Args::from_arg_matches(&matches)?;
    args.refusal = unsupported::refusal(&matches);
    aliases::translate(&mut args, &matches, dialect);
    if args.search.distributed {
        args.refusal = scope::refusal(&args, &command, &matches);
    }
    Ok(args)
}

/// Finds overlapping, nested modules in network flows by minimizing the map equation.
#[derive(Parser, Debug)]
#[command(
    name = "infomap",
    version,
    override_usage = "infomap [OPTIONS] NETWORK... OUT_DIR\n       infomap merge [OPTIONS] SHARE... OUT_DIR\n       infomap compare [OPTIONS] MAP MAP...\n       infomap scan [OPTIONS] NETWORK... OUT_DIR --vary OPTION=VALUES",
    disable_help_flag = true,
    disable_version_flag = true,
    args_override_self = true,
    max_term_width = 110,
    after_long_help = "Exit status: 0 done, 1 bad arguments, 2 bad input, 3 output failed, 4 out of memory, 130 interrupted."
)]
pub struct Args {
    /// Network files, each a layer, and then the output folder; - is stdin or stdout
    #[arg(value_name = "PATH", value_hint = ValueHint::AnyPath)]
    pub paths: Vec<PathBuf>,
    #[command(flatten, next_help_heading = "Input")]
    pub input: InputArgs,
    #[command(flatten, next_help_heading = "Paths and layers")]
    pub layers: LayerArgs,
    #[command(flatten, next_help_heading = "Flow")]
    pub flow: FlowArgs,
    #[command(flatten, next_help_heading = "Objective")]
    pub objective: ObjectiveArgs,
    #[command(flatten, next_help_heading = "Search")]
    pub search: SearchArgs,
    #[command(flatten, next_help_heading = "How sure the map is")]
    pub analysis: AnalysisArgs,
    #[command(flatten, next_help_heading = "Output")]
    pub output: OutputArgs,
    #[command(flatten, next_help_heading = "Older spellings")]
    pub older: OlderArgs,
    #[command(flatten, next_help_heading = "About")]
    pub about: AboutArgs,
    /// Of an option that is not supported.
    #[arg(skip)]
    pub refusal: Option<String>,
    #[arg(skip)]
    pub warnings: Vec<String>,
}

#[derive(clap::Args, Debug)]
pub struct InputArgs {
    /// Override the detected format
    #[arg(short, long, value_name = "FORMAT", value_parser = values::input_format())]
    pub input_format: Option<input::Format>,
    /// Override the detected encoding, such as windows-1251 or shift_jis
    #[arg(long, value_name = "NAME", hide_short_help = true)]
    pub encoding: Option<String>,
    /// Override a table's detected separator: space, tab, comma, semicolon, bar or a character
    #[arg(long, value_name = "SIGN", value_parser = values::separator, hide_short_help = true)]
    pub separator: Option<char>,
    /// Say whether a table has a header
    #[arg(long, value_name = "ANSWER", value_parser = values::is_yes(), hide_short_help = true)]
    pub header: Option<bool>,
    /// The characters that start a comment in a table, or none [default: # and %, unless they start a name]
    #[arg(long, value_name = "CHARS", hide_short_help = true)]
    pub comment: Option<String>,
    /// Say whether " quotes a table's cells
    #[arg(long, value_name = "ANSWER", value_parser = values::is_yes(), hide_short_help = true)]
    pub quotes: Option<bool>,
    /// A table's SOURCE,TARGET[,WEIGHT[,LAYER]] columns, by name or number, or roles such as weight=3
    #[arg(long, value_name = "LIST", value_delimiter = ',', action = ArgAction::Set)]
    pub columns: Vec<String>,
    /// Read a table's nodes as names, even where they look like numbers
    #[arg(long, hide_short_help = true)]
    pub node_names: bool,
    /// Say how weights mark decimals; the other mark then separates thousands
    #[arg(long, value_name = "MARK", value_parser = values::is_comma(), hide_short_help = true)]
    pub decimal_mark: Option<bool>,
    /// Drop input rows with a weight below this, negative ones included
    #[arg(long, value_name = "WEIGHT", hide_short_help = true)]
    pub weight_threshold: Option<f64>,
    /// Drop and count links whose weight is empty or NA
    #[arg(long, hide_short_help = true)]
    pub skip_missing: bool,
    /// Drop links from a node to itself
    #[arg(long, hide_short_help = true)]
    pub no_self_links: bool,
    /// Drop nodes with a higher id, and their links; 0 keeps all
    #[arg(long, value_name = "ID", hide_short_help = true)]
    pub node_limit: Option<u64>,
    /// Start from the map in a .clu, .tree or .ftree file
    #[arg(short, long, value_name = "FILE")]
    pub cluster_data: Option<PathBuf>,
    /// Put nodes that the starting map leaves out in a neighbour's module
    #[arg(long, hide_short_help = true)]
    pub assign_to_neighbouring_module: bool,
}

#[derive(clap::Args, Debug)]
pub struct LayerArgs {
    /// Nodes that a state built from paths remembers, or auto [default: 2]
    #[arg(long, value_name = "M", value_parser = values::count_or_auto)]
    pub markov_order: Option<values::Count>,
    /// Cut timestamped links into layers this long: a number, alone or with s, min, h, d, w, mo or y
    #[arg(long, value_name = "LENGTH", hide_short_help = true)]
    pub time_window: Option<String>,
    /// Each path of names ends in a count
    #[arg(long, hide_short_help = true)]
    pub weighted_paths: bool,
    /// Match the nodes of several files by this [default: name, if all have distinct names]
    #[arg(long, value_name = "KEY", value_parser = values::match_nodes(), hide_short_help = true)]
    pub match_nodes: Option<MatchNodes>,
    /// Probability of a step in any layer [default: 0.15]
    #[arg(long, value_name = "R")]
    pub multilayer_relax_rate: Option<f64>,
    /// Relax only this many layer ids up or down; negative for no limit
    #[arg(long, value_name = "N", hide_short_help = true)]
    pub multilayer_relax_limit: Option<i64>,
    /// Relax only this many layer ids up
    #[arg(long, value_name = "N", hide_short_help = true)]
    pub multilayer_relax_limit_up: Option<i64>,
    /// Relax only this many layer ids down
    #[arg(long, value_name = "N", hide_short_help = true)]
    pub multilayer_relax_limit_down: Option<i64>,
    /// Relax to layers by how alike the node's links are there (Jensen-Shannon)
    #[arg(long, hide_short_help = true)]
    pub multilayer_relax_by_jsd: bool,
    /// Make state ids from node and layer ids, to match between networks with layers up to this id
    #[arg(long, value_name = "LAYER", hide_short_help = true)]
    pub matchable_multilayer_ids: Option<u64>,
    /// The most links that coupling layers, or steps that remembering paths, may create [default: 200000000]
    #[arg(long, value_name = "N", hide_short_help = true)]
    pub max_expansion: Option<u64>,
    /// Merge the states of a node that have the same out-link distribution
    #[arg(long, hide_short_help = true)]
    pub lump_states: bool,
    /// Go on merging states down to this many, or auto, raising the entropy rate as little as possible
    #[arg(long, value_name = "N", value_parser = values::count_or_auto, hide_short_help = true)]
    pub max_states: Option<values::Count>,
}

#[derive(clap::Args, Debug)]
pub struct FlowArgs {
    /// Links are directed; the same as -f directed
    #[arg(short, long)]
    pub directed: bool,
    /// How flow follows from links
    #[arg(short, long, value_name = "MODEL", value_parser = values::flow_model())]
    pub flow_model: Option<Model>,
    /// Teleportation rate of directed flow [default: 0.15]
    #[arg(short = 'p', long, value_name = "P", hide_short_help = true)]
    pub teleportation_probability: Option<f64>,
    /// Code the teleportation steps too
    #[arg(short = 'e', long, hide_short_help = true)]
    pub recorded_teleportation: bool,
    /// Teleport to nodes by their weights, rather than to links
    #[arg(long, hide_short_help = true)]
    pub to_nodes: bool,
    /// Take the node weights, normalized, as node flow
    #[arg(long, hide_short_help = true)]
    pub use_node_weights_as_flow: bool,
    /// Stop the power iteration after this many steps; 0 for no cap
    #[arg(long, value_name = "N", hide_short_help = true)]
    pub max_flow_iterations: Option<usize>,
    /// Take at least this many steps
    #[arg(long, value_name = "N", hide_short_help = true)]
    pub min_flow_iterations: Option<usize>,
    /// Stop when a step changes the flow by no more than this [default: 1e-15]
    #[arg(long, value_name = "X", hide_short_help = true)]
    pub flow_tolerance: Option<f64>,
    /// Scale link flows; above 1 gives larger modules [default: 1]
    #[arg(long, value_name = "T")]
    pub markov_time: Option<f64>,
    /// Use a longer Markov time in sparse parts of the network
    #[arg(long, hide_short_help = true)]
    pub variable_markov_time: bool,
    /// From 0, to scale by local degree, to 1, by its logarithm [default: 1]
    #[arg(long, value_name = "Q", hide_short_help = true)]
    pub variable_markov_damping: Option<f64>,
    /// The smallest local scale [default: 1]
    #[arg(long, value_name = "S", hide_short_help = true)]
    pub variable_markov_min_scale: Option<f64>,
    /// Add a fully connected prior network, against overfitting to missing links
    #[arg(long, hide_short_help = true)]
    pub regularized: bool,
    /// Scale the prior [default: 1]
    #[arg(long, value_name = "X", hide_short_help = true)]
    pub regularization_strength: Option<f64>,
    /// Leave flow on the feature nodes of a bipartite network
    #[arg(long, hide_short_help = true)]
    pub skip_adjust_bipartite_flow: bool,
    /// In a directed bipartite network, teleport only between ordinary nodes
    #[arg(long, hide_short_help = true)]
    pub bipartite_teleportation: bool,
}

#[derive(clap::Args, Debug)]
pub struct ObjectiveArgs {
    /// Also code each node's category, from a file of `id category` rows
    #[arg(long, value_name = "FILE", hide_short_help = true)]
    pub meta_data: Option<PathBuf>,
    /// How often the category is coded, per step [default: 1]
    #[arg(long, value_name = "X", hide_short_help = true)]
    pub meta_data_rate: Option<f64>,
    /// Weight all nodes' categories equally, not by flow
    #[arg(long, hide_short_help = true)]
    pub meta_data_unweighted: bool,
    /// Correct for the entropy that small samples underestimate
    #[arg(long, hide_short_help = true)]
    pub entropy_corrected: bool,
    /// Scale that correction [default: 1]
    #[arg(long, value_name = "X", hide_short_help = true)]
    pub entropy_correction_strength: Option<f64>,
    /// Pay one bit for each top module more or fewer than this; 0 for no preference
    #[arg(long, value_name = "K", hide_short_help = true)]
    pub preferred_number_of_modules: Option<usize>,
    /// Keep the modules found even if one module is shorter
    #[arg(long, hide_short_help = true)]
    pub prefer_modular_solution: bool,
    /// Keep a top module that wraps over two thirds of the flow, even if it saves under 0.5%
    #[arg(long, hide_short_help = true)]
    pub shortest_code: bool,
}

#[derive(clap::Args, Debug)]
pub struct SearchArgs {
    /// Find one level of modules, not a hierarchy
    #[arg(short = '2', long)]
    pub two_level: bool,
    /// Keep the best of this many trials [default: 1]
    #[arg(short = 'N', long, value_name = "N")]
    pub num_trials: Option<u32>,
    /// Random seed
    #[arg(short, long, value_name = "N", default_value_t = 123)]
    pub seed: u64,
    /// Threads to use, or auto; results do not depend on it
    #[arg(long, alias = "threads", value_name = "N", value_parser = values::threads)]
    pub num_threads: Option<usize>,
    /// Do not search: only score the starting map
    #[arg(long, hide_short_help = true)]
    pub no_infomap: bool,
    /// Stop after 10 trials without progress; -N is then the cap [default: 100]
    #[arg(long, hide_short_help = true, conflicts_with_all = ["trial_offset", "trial_results"])]
    pub converge: bool,
    /// The most sweeps over the nodes of a level; 0 for no limit [default: 10]
    #[arg(short = 'M', long, value_name = "N", hide_short_help = true)]
    pub core_loop_limit: Option<usize>,
    /// The most levels of aggregation; 0 for no limit
    #[arg(short = 'L', long, value_name = "N", hide_short_help = true)]
    pub core_level_limit: Option<usize>,
    /// The most iterations of the two-level search, of which all but the first tune; 0 for no limit
    #[arg(short = 'T', long, value_name = "N", hide_short_help = true)]
    pub tune_iteration_limit: Option<usize>,
    /// The bits that a sweep must save for another to follow [default: 1e-10]
    #[arg(long, value_name = "X", hide_short_help = true)]
    pub core_loop_codelength_threshold: Option<f64>,
    /// The fraction of the codelength that tuning must save to go on [default: 1e-5]
    #[arg(long, value_name = "X", hide_short_help = true)]
    pub tune_iteration_relative_threshold: Option<f64>,
    /// Skip the final repair; -FF also keeps the supermodules as first found; -FFF also skips submodules
    #[arg(short = 'F', long, action = ArgAction::Count, hide_short_help = true)]
    pub fast_hierarchical_solution: u8,
    /// The number of the first trial, from 0, when trials are spread over machines
    #[arg(long, value_name = "N", hide_short_help = true)]
    pub trial_offset: Option<u32>,
    /// Write this share of the trials to a file, for `infomap merge`
    #[arg(long, value_name = "FILE", hide_short_help = true, conflicts_with = "no_infomap")]
    pub trial_results: Option<PathBuf>,
    /// Spread one link list, in one file or in parts, over the processes that mpirun or srun starts
    #[arg(long, hide_short_help = true)]
    pub distributed: bool,
}

#[derive(clap::Args, Debug)]
pub struct AnalysisArgs {
    /// Also cluster this many resampled networks, and write NAME.stree and NAME_support.csv
    #[arg(long, value_name = "B")]
    pub bootstrap: Option<u32>,
    /// What those vary [default: paths, if there are any, or else links]
    #[arg(long, value_name = "WHAT", value_parser = values::resample(), hide_short_help = true)]
    pub resample: Option<Resample>,
    /// The share of them in which a module's core must stay together [default: 0.95]
    #[arg(long, value_name = "C", hide_short_help = true)]
    pub confidence: Option<f64>,
    /// For `infomap scan`: an option and its values, as in markov-time=0.5,1,2 or multilayer-relax-rate=0..1/21
    #[arg(long, value_name = "OPTION=VALUES", hide_short_help = true)]
    pub vary: Option<String>,
}

#[derive(clap::Args, Debug)]
pub struct OutputArgs {
    /// Formats to write, separated by commas
    #[arg(short, long, value_name = "LIST", value_delimiter = ',', value_parser = values::output_format())]
    pub output: Vec<output::Format>,
    /// Write NAME.tree, which is the default
    #[arg(long, hide_short_help = true)]
    pub tree: bool,
    /// Write NAME.ftree: the tree, and the links in each module
    #[arg(long, hide_short_help = true)]
    pub ftree: bool,
    /// Write NAME.clu: each node's top module
    #[arg(long)]
    pub clu: bool,
    /// The depth of the modules in the .clu file; -1 for the bottom ones [default: 1]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(i32).range(-1..), hide_short_help = true)]
    pub clu_level: Option<i32>,
    /// Also write states in the layout of the paper's Infomap, as NAME_expanded.*
    #[arg(long, hide_short_help = true)]
    pub expanded: bool,
    /// With - as OUT_DIR, write the rows of states rather than of physical nodes
    #[arg(long, hide_short_help = true)]
    pub state_level: bool,
    /// Leave the feature nodes of a bipartite network out of the map's rows, except in .ftree and Newick
    #[arg(long, hide_short_help = true)]
    pub hide_bipartite_nodes: bool,
    /// Name the files this, not after the input
    #[arg(long, value_name = "NAME")]
    pub out_name: Option<OsString>,
    /// Write no map; OUT_DIR may then be left out
    #[arg(short = '0', long, hide_short_help = true)]
    pub no_file_output: bool,
    /// Write only what --print-all-trials and --trial-results ask for
    #[arg(long, hide_short_help = true)]
    pub no_final_output: bool,
    /// Also write each trial's map, as NAME_trial_N.*
    #[arg(long, hide_short_help = true)]
    pub print_all_trials: bool,
    /// Fail rather than replace a file
    #[arg(long, hide_short_help = true)]
    pub no_overwrite: bool,
    /// Write the summary and statistics as JSON; - for stdout
    #[arg(long, value_name = "FILE", hide_short_help = true)]
    pub summary_json: Option<PathBuf>,
    /// Write the time of each stage and trial as JSON; - for stdout
    #[arg(long, value_name = "FILE", hide_short_help = true)]
    pub timing_json: Option<PathBuf>,
    /// Print nothing but errors
    #[arg(long)]
    pub silent: bool,
    /// Also print each trial; -vv adds the time of each stage
    #[arg(short, long, action = ArgAction::Count, hide_short_help = true)]
    pub verbose: u8,
}

#[derive(clap::Args, Debug)]
pub struct AboutArgs {
    /// Print the main options; -hh or --help prints all
    #[arg(short = 'h', action = ArgAction::Count)]
    pub short_help: u8,
    /// Print all options
    #[arg(long, hide_short_help = true)]
    pub help: bool,
    /// Print the version
    #[arg(short = 'V', long, action = ArgAction::Version)]
    version: (),
    /// Print a completion script for bash, zsh or fish
    #[arg(long, value_name = "SHELL", hide_short_help = true, hide_possible_values = true)]
    pub completion: Option<clap_complete::Shell>,
    /// Print the man page
    #[arg(long, hide_short_help = true)]
    pub man: bool,
}
