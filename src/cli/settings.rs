//! [`Settings`]: the flags, resolved once into a run's input and options, and what to do with its map.

use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};

use super::args::Args;
use super::options::options;
use super::output_settings::OutputSettings;
use super::threads::Threads;
use crate::error::{Error, Result};
use crate::output::{Destination, File, Format, RunInfo, Target, WriteOptions};
use crate::run::{Input, Options, Source};

/// The name of the files of a network that is not one of the arguments, as in the C++ package.
const UNNAMED: &str = "no-name";
const ONLY_A_RUN: &str = "--distributed does not work with a scan, or from a program";
const WITHOUT_MPI: &str = "--distributed needs a build with MPI: install an MPI library and libclang \
    (on Debian: libopenmpi-dev openmpi-bin libclang-dev pkg-config), and then `cargo install --locked --path . --features mpi`";

#[derive(Clone, Debug)]
pub struct Settings {
    pub networks: Vec<PathBuf>,
    pub options: Options,
    pub output: OutputSettings,
    pub silent: bool,
    pub verbosity: u8,
    pub threads: Threads,
    /// The command line, for the headers of files.
    words: Vec<String>,
    pub title: String,
    /// Of the flags themselves.
    pub warnings: Vec<String>,
}

fn refuse<T>(problem: &str) -> Result<T> {
    Err(Error::Options(problem.into()))
}

impl Settings {
    pub fn resolve(mut args: Args, command_line: &[OsString]) -> Result<Self> {
        let (networks, folder) = split_paths(&mut args)?;
        Self::new(args, command_line, networks, folder)
    }

    /// For a network that comes from elsewhere, so that the only path is that of an output folder.
    pub fn resolve_without_network(args: Args, command_line: &[OsString]) -> Result<Self> {
        if let [first, second, ..] = &args.paths[..] {
            let (first, second) = (first.display(), second.display());
            return refuse(&format!("expected flags and at most an output folder, but found {first} and {second}"));
        }
        let folder = args.paths.first().cloned();
        Self::new(args, command_line, Vec::new(), folder)
    }

    fn new(mut args: Args, command_line: &[OsString], networks: Vec<PathBuf>, folder: Option<PathBuf>) -> Result<Self> {
        if let Some(refusal) = &args.refusal {
            return refuse(refusal);
        }
        if args.search.distributed {
            return refuse(if cfg!(feature = "mpi") { ONLY_A_RUN } else { WITHOUT_MPI });
        }
        if args.analysis.vary.is_some() {
            return refuse("--vary is for a scan: infomap scan NETWORK... OUT_DIR --vary OPTION=VALUES");
        }
        let output = output_settings(&args, &networks, folder)?;
        if args.output.print_all_trials && !output.every_trial {
            args.warnings.push("--print-all-trials has no effect without several trials".into());
        }
        let options = options(&args, &output.formats);
        options.check()?;
        Ok(Self {
            networks,
            options,
            title: output.name.to_string_lossy().into(),
            output,
            silent: args.output.silent,
            verbosity: args.output.verbose,
            threads: Threads::new(args.search.num_threads),
            words: command_line.iter().map(|word| word.to_string_lossy().into()).collect(),
            warnings: args.warnings,
        })
    }

    pub fn run_starting_now(&self) -> RunInfo {
        RunInfo {
            program: self.words[0].clone(),
            arguments: self.words[1..].join(" "),
            title: self.title.clone(),
            ..RunInfo::starting_now(self.options.seed, self.options.trials)
        }
    }

    pub fn prints_summary(&self, written: &[(Target, File)]) -> bool {
        !self.silent && !self.output.uses_stdout && !written.iter().any(|(target, _)| target.is_stdout())
    }

    pub fn input(&self) -> Input {
        Input {
            networks: self.networks.iter().cloned().map(Source::File).collect(),
            wants_fingerprints: self.output.shard.is_some(),
            ..Input::default()
        }
    }
}

/// The networks, and the output folder if there is one.
fn split_paths(args: &mut Args) -> Result<(Vec<PathBuf>, Option<PathBuf>)> {
    let mut networks = args.paths.clone();
    let needs_no_folder = args.output.no_file_output || args.output.no_final_output && !args.output.print_all_trials;
    let is_file = |last: &Path| last.exists() && !last.is_dir() && last != Path::new("/dev/null");
    let has_folder = match networks.split_last() {
        None | Some((_, [])) => false,
        Some((last, others)) => !(needs_no_folder && (is_file(last) || is_missing_layer(last, others))),
    };
    let folder = networks.pop_if(|_| has_folder);
    if networks.is_empty() || folder.is_none() && !needs_no_folder {
        return refuse("expected a network file and an output folder: infomap [OPTIONS] NETWORK... OUT_DIR");
    }
    if let Some(folder) = &folder
        && (needs_no_folder && may_be_mistyped(folder) || is_missing_layer(folder, &networks))
    {
        args.warnings.push(format!("{} does not exist, and is taken for the output folder", folder.display()));
    }
    let inputs = networks.iter().chain(&args.input.cluster_data).chain(&args.objective.meta_data);
    if inputs.filter(|path| *path == Path::new("-")).count() > 1 {
        return refuse("only one input can be read from stdin");
    }
    Ok((networks, folder))
}

fn may_be_mistyped(last: &Path) -> bool {
    !last.exists() && last != Path::new("-") && !last.to_string_lossy().ends_with(std::path::is_separator)
}

/// Scripts also name a folder after its network, as in `out/a.net`.
fn is_missing_layer(last: &Path, networks: &[PathBuf]) -> bool {
    may_be_mistyped(last)
        && networks.iter().any(|network| network.extension().is_some() && network.extension() == last.extension())
        && networks.iter().all(|network| network.file_name() != last.file_name())
}

fn output_settings(args: &Args, networks: &[PathBuf], folder: Option<PathBuf>) -> Result<OutputSettings> {
    let out = &args.output;
    let flags = [(out.tree, Format::Tree), (out.ftree, Format::Ftree), (out.clu, Format::Clu)];
    let mut formats = out.output.clone();
    formats.extend(flags.into_iter().filter_map(|(given, format)| given.then_some(format)));
    let folder = folder.filter(|_| !out.no_file_output).map(|folder| Target::new(&folder));
    let piped = folder == Some(Target::Stdout);
    // A search is never run for nothing: a network export comes with the tree, unless it is piped.
    if formats.iter().all(|format| format.is_export() && !piped) {
        formats.push(Format::Tree);
    }
    let has_bootstrap = args.analysis.bootstrap > Some(0);
    if has_bootstrap && !piped {
        formats.extend([Format::Stree, Format::Support]);
    } else if !has_bootstrap && formats.iter().any(|format| format.needs_bootstrap()) {
        return refuse("-o stree and support need --bootstrap");
    }
    formats.sort();
    formats.dedup();
    let [summary, timing, shard] =
        [&out.summary_json, &out.timing_json, &args.search.trial_results].map(|path| path.as_deref().map(Target::new));
    let on_stdout =
        [&folder, &summary, &timing, &shard].into_iter().filter(|target| **target == Some(Target::Stdout)).count();
    if on_stdout > 1 || piped && (formats.len() > 1 || out.print_all_trials) {
        return refuse("only one format of one map can go to stdout; give a folder for more");
    }
    let inputs = networks.iter().chain(&args.input.cluster_data).chain(&args.objective.meta_data).cloned();
    Ok(OutputSettings {
        name: out
            .out_name
            .clone()
            .unwrap_or_else(|| networks.first().map_or(UNNAMED.as_ref(), |first| stem(first)).into()),
        destination: Destination {
            inputs: inputs.map(|path| if path == Path::new("-") { "/dev/stdin".into() } else { path }).collect(),
            no_overwrite: out.no_overwrite,
        },
        write_options: WriteOptions {
            state_level: out.state_level,
            clu_level: usize::try_from(out.clu_level.unwrap_or(1)).ok().filter(|&level| level > 0),
            hide_bipartite_nodes: out.hide_bipartite_nodes,
            paper_dialect: args.older.is_paper_dialect(),
        },
        clu_level_given: out.clu_level.is_some(),
        expanded: out.expanded,
        final_map: !out.no_final_output,
        every_trial: out.print_all_trials
            && !args.search.no_infomap
            && (args.search.num_trials > Some(1) || args.search.converge || shard.is_some()),
        uses_stdout: piped || [&summary, &timing, &shard].into_iter().flatten().any(Target::is_stdout),
        folder,
        formats,
        summary,
        timing,
        shard,
    })
}

fn stem(network: &Path) -> &OsStr {
    let compressed = network.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("gz"));
    let unpacked = network.file_stem().filter(|_| compressed).map_or(network, Path::new);
    unpacked.file_stem().filter(|&stem| stem != "-").unwrap_or("stdin".as_ref())
}
