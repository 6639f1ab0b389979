//! [`Settings`]: the flags, checked against each other and resolved into each stage's own options.

use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};

use super::args::{Args, FlowArgs, ObjectiveArgs, SearchArgs};
use super::results::OutputSettings;
use crate::error::{Error, Result};
use crate::flow::{FlowOptions, Model, VariableTime};
use crate::input::{ReadOptions, StartOptions};
use crate::network::{AssemblyOptions, LayerOptions};
use crate::output::{Destination, Format, RunInfo, Target};
use crate::search::{Depth, Limits, SearchOptions};

const CONVERGE_CAP: usize = 100;
const THREAD_VARIABLES: [&str; 3] = ["INFOMAP_NUM_THREADS", "SLURM_CPUS_PER_TASK", "OMP_NUM_THREADS"];

pub struct Settings {
    pub networks: Vec<PathBuf>,
    pub read: ReadOptions,
    pub assembly: AssemblyOptions,
    pub flow: FlowOptions,
    pub start: StartOptions,
    pub search: SearchOptions,
    pub output: OutputSettings,
    pub threads: usize,
    pub thread_source: &'static str,
    pub run: RunInfo,
    /// The flags that only make sense once the network is known.
    pub args: Args,
}

fn refuse<T>(problem: &str) -> Result<T> {
    Err(Error::Options(problem.into()))
}

fn unless_zero<T: Default + PartialEq>(value: Option<T>) -> Option<T> {
    value.filter(|value| *value != T::default())
}

impl Settings {
    pub fn resolve(args: Args, command_line: &[OsString]) -> Result<Self> {
        let (networks, folder) = split_paths(&args)?;
        let flow = FlowOptions {
            model: flow_model(&args),
            prior_self_links: !args.input.no_self_links,
            ..flow_options(&args.flow)
        };
        let output = output_settings(&args, &networks, folder)?;
        let (threads, thread_source) = thread_count(args.search.num_threads);
        let search = search_options(&args.search, &args.objective);
        let words: Vec<_> = command_line.iter().map(|word| word.to_string_lossy()).collect();
        let run = RunInfo {
            program: words[0].to_string(),
            arguments: words[1..].join(" "),
            title: output.name.to_string_lossy().into(),
            started: jiff::ZonedDateTime::now().strftime("%Y-%m-%d %H:%M:%S").to_string(),
            seed: search.seed,
            trials_asked: search.trials.end - search.trials.start,
            ..RunInfo::default()
        };
        let input = &args.input;
        if input.columns.len() == 1 || input.columns.len() > 4 {
            return refuse("--columns takes SOURCE,TARGET[,WEIGHT[,LAYER]]");
        }
        let read = ReadOptions {
            format: input.input_format,
            columns: input.columns.clone(),
            node_names: input.node_names,
            decimal_comma: input.decimal_mark,
            weighted_paths: args.layers.weighted_paths,
            negative_weights: input.weight_threshold.is_some(),
        };
        let start = StartOptions {
            two_level: args.search.two_level,
            assign_to_neighbours: input.assign_to_neighbouring_module,
        };
        let assembly = assembly_options(&args, &flow, &output)?;
        Ok(Self { networks, read, assembly, flow, start, search, output, threads, thread_source, run, args })
    }
}

/// The networks, and the output folder if there is one.
fn split_paths(args: &Args) -> Result<(Vec<PathBuf>, Option<PathBuf>)> {
    let mut networks = args.paths.clone();
    let needs_no_folder = args.output.no_file_output || args.output.no_final_output && !args.output.print_all_trials;
    let last_is_network = networks.len() < 2
        || needs_no_folder
            && networks.last().is_some_and(|last| last.exists() && !last.is_dir() && last != Path::new("/dev/null"));
    let folder = if last_is_network { None } else { networks.pop() };
    if networks.is_empty() || folder.is_none() && !needs_no_folder {
        return refuse("expected a network file and an output folder: infomap [OPTIONS] NETWORK... OUT_DIR");
    }
    let inputs = networks.iter().chain(&args.input.cluster_data).chain(&args.objective.meta_data);
    if inputs.filter(|path| *path == Path::new("-")).count() > 1 {
        return refuse("only one input can be read from stdin");
    }
    Ok((networks, folder))
}

/// `-d` wins over `-f`, as scripts for the C++ Infomap expect.
fn flow_model(args: &Args) -> Option<Model> {
    let older = &args.older;
    let flags = [
        (args.flow.directed, Model::Directed),
        (older.undirected, Model::Undirected),
        (older.undirdir, Model::Undirdir),
        (older.outdirdir, Model::Outdirdir),
        (older.rawdir, Model::Rawdir),
    ];
    flags.into_iter().find_map(|(given, model)| given.then_some(model)).or(args.flow.flow_model)
}

fn flow_options(args: &FlowArgs) -> FlowOptions {
    let default = FlowOptions::default();
    FlowOptions {
        teleportation: args.teleportation_probability.unwrap_or(default.teleportation),
        record_teleportation: args.recorded_teleportation,
        teleport_to_nodes: args.to_nodes,
        weights_as_flow: args.use_node_weights_as_flow,
        min_iterations: args.min_flow_iterations.unwrap_or(default.min_iterations),
        max_iterations: unless_zero(args.max_flow_iterations),
        tolerance: args.flow_tolerance.unwrap_or(default.tolerance),
        regularization: args.regularized.then(|| args.regularization_strength.unwrap_or(1.0)),
        markov_time: args.markov_time.unwrap_or(default.markov_time),
        variable_time: args.variable_markov_time.then(|| VariableTime {
            damping: args.variable_markov_damping.unwrap_or(1.0),
            min_scale: args.variable_markov_min_scale.unwrap_or(1.0),
        }),
        keep_feature_flow: args.skip_adjust_bipartite_flow,
        bipartite_teleportation: args.bipartite_teleportation,
        ..default
    }
}

fn assembly_options(args: &Args, flow: &FlowOptions, output: &OutputSettings) -> Result<AssemblyOptions> {
    let (layers, default) = (&args.layers, LayerOptions::default());
    let reach = |one_way: Option<i64>| {
        [one_way, layers.multilayer_relax_limit].into_iter().filter_map(|limit| u64::try_from(limit?).ok()).min()
    };
    let lumps = layers.lump_states || layers.max_states.is_some();
    let needs_every_link = lumps
        || flow.variable_time.is_some()
        || args.objective.entropy_corrected
        || args.input.assign_to_neighbouring_module;
    if layers.multilayer_relax_by_jsd && layers.multilayer_relax_rate == Some(1.0) {
        return refuse("--multilayer-relax-by-jsd needs a relax rate below 1");
    }
    Ok(AssemblyOptions {
        directed: flow.model.map(|model| model != Model::Undirected),
        keep_link_order: output.formats.iter().any(|format| matches!(format, Format::Network | Format::States)),
        weight_threshold: args.input.weight_threshold.unwrap_or(0.0),
        drop_self_links: args.input.no_self_links,
        node_limit: unless_zero(args.input.node_limit),
        markov_order: layers.markov_order,
        match_nodes: layers.match_nodes,
        layers: LayerOptions {
            relax_rate: layers.multilayer_relax_rate.unwrap_or(default.relax_rate),
            reach_up: reach(layers.multilayer_relax_limit_up),
            reach_down: reach(layers.multilayer_relax_limit_down),
            by_similarity: layers.multilayer_relax_by_jsd,
            matchable_ids: unless_zero(layers.matchable_multilayer_ids),
            may_factor: !needs_every_link && matches!(flow.model, None | Some(Model::Undirected | Model::Directed)),
            max_expansion: layers.max_expansion.unwrap_or(default.max_expansion).min(crate::limits::LINKS as u64),
        },
    })
}

fn search_options(args: &SearchArgs, objective: &ObjectiveArgs) -> SearchOptions {
    let default = Limits::default();
    let first = u64::from(args.trial_offset.unwrap_or(0));
    let count = args.num_trials.unwrap_or(if args.converge { CONVERGE_CAP } else { 1 });
    SearchOptions {
        seed: args.seed,
        trials: first..first + count as u64,
        converge: args.converge,
        depth: match args.fast_hierarchical_solution {
            _ if args.two_level => Depth::TwoLevel,
            0 => Depth::Full,
            1 => Depth::Unrepaired,
            2 => Depth::KeptLevels,
            _ => Depth::Supermodules,
        },
        limits: Limits {
            sweeps: args.core_loop_limit.unwrap_or(default.sweeps),
            levels: unless_zero(args.core_level_limit).unwrap_or(default.levels),
            iterations: unless_zero(args.tune_iteration_limit).unwrap_or(default.iterations),
            sweep_threshold: args.core_loop_codelength_threshold.unwrap_or(default.sweep_threshold),
            tune_threshold: args.tune_iteration_relative_threshold.unwrap_or(default.tune_threshold),
        },
        prefer_modular: objective.prefer_modular_solution,
        shortest_code: objective.shortest_code,
        ..SearchOptions::default()
    }
}

fn output_settings(args: &Args, networks: &[PathBuf], folder: Option<PathBuf>) -> Result<OutputSettings> {
    let out = &args.output;
    let flags = [
        (out.tree, Format::Tree),
        (out.ftree, Format::Ftree),
        (out.clu, Format::Clu),
        (args.older.pajek, Format::Network),
        (args.older.print_state_network, Format::States),
    ];
    let mut formats = out.output.clone();
    formats.extend(flags.into_iter().filter_map(|(given, format)| given.then_some(format)));
    let folder = folder.filter(|_| !out.no_file_output).map(|folder| Target::new(&folder));
    let piped = folder == Some(Target::Stdout);
    // A search is never run for nothing: a network export comes with the tree, unless it is piped.
    if formats.iter().all(|format| format.is_export() && !piped) {
        formats.push(Format::Tree);
    }
    formats.sort();
    formats.dedup();
    let [summary, timing, share] =
        [&out.summary_json, &out.timing_json, &args.search.trial_results].map(|path| path.as_deref().map(Target::new));
    let on_stdout =
        [&folder, &summary, &timing, &share].into_iter().filter(|target| **target == Some(Target::Stdout)).count();
    if on_stdout > 1 || piped && (formats.len() > 1 || out.print_all_trials) {
        return refuse("only one format of one map can go to stdout; give a folder for more");
    }
    let inputs = networks.iter().chain(&args.input.cluster_data).chain(&args.objective.meta_data).cloned();
    Ok(OutputSettings {
        name: out.out_name.clone().unwrap_or_else(|| stem(&networks[0]).into()),
        destination: Destination {
            inputs: inputs.map(|path| if path == Path::new("-") { "/dev/stdin".into() } else { path }).collect(),
            no_overwrite: out.no_overwrite,
        },
        clu_level: usize::try_from(out.clu_level.unwrap_or(1)).ok().filter(|&level| level > 0),
        expanded: out.expanded,
        state_level: out.state_level,
        hide_features: out.hide_bipartite_nodes,
        final_map: !out.no_final_output,
        every_trial: out.print_all_trials
            && !args.search.no_infomap
            && (args.search.num_trials > Some(1) || args.search.converge || share.is_some()),
        uses_stdout: on_stdout > 0,
        folder,
        formats,
        summary,
        timing,
        share,
    })
}

fn stem(network: &Path) -> &OsStr {
    let compressed = network.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("gz"));
    let unpacked = network.file_stem().filter(|_| compressed).map_or(network, Path::new);
    unpacked.file_stem().filter(|&stem| stem != "-").unwrap_or("stdin".as_ref())
}

/// The number of threads, and what it was taken from.
fn thread_count(asked: Option<usize>) -> (usize, &'static str) {
    // OMP_NUM_THREADS may list a count for each level of nesting.
    let from_variable =
        |name| Some((super::values::threads(std::env::var(name).ok()?.split(',').next()?.trim()).ok()?, name));
    let given = asked
        .map(|threads| (threads, "--num-threads"))
        .into_iter()
        .chain(THREAD_VARIABLES.into_iter().filter_map(from_variable))
        .find(|&(threads, _)| threads > 0);
    given.unwrap_or_else(|| (std::thread::available_parallelism().map_or(1, usize::from), "hardware"))
}
