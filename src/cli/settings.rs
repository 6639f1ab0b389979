//! [`Settings`]: a checked request, divided into the input of a run, its options, and what to do with its map.

use std::path::{Path, PathBuf};

use super::output_settings::OutputSettings;
use super::request::Request;
use super::threads::Threads;
use crate::error::{Error, Result};
use crate::input::{full_path, stem};
use crate::message::{Message, file, message};
use crate::options::{Format, Options, default, option};
use crate::output::{Destination, File, RunInfo, Target, WriteOptions};
use crate::run::{Input, Source};

/// The name of the output files when the network does not come from a file argument. The C++ package uses the same
/// name.
const UNNAMED: &str = "no-name";

#[derive(Clone, Debug)]
pub struct Settings {
    pub networks: Vec<PathBuf>,
    pub options: Options,
    pub output: OutputSettings,
    pub silent: bool,
    pub verbosity: u8,
    pub threads: Threads,
    /// The command line, for the headers of files.
    pub words: Vec<String>,
    pub title: String,
    /// Warnings about the arguments themselves.
    pub warnings: Vec<Message>,
}

fn refuse<T>(problem: impl Into<Message>) -> Result<T> {
    Err(Error::of_options(problem))
}

impl Settings {
    pub fn resolve(mut request: Request) -> Result<Self> {
        request.reconcile()?;
        refuse_distributed(&request)?;
        Self::with_networks(request)
    }

    #[cfg(feature = "mpi")]
    pub fn resolve_distributed(mut request: Request) -> Result<Self> {
        request.reconcile()?;
        Self::with_networks(request)
    }

    fn with_networks(mut request: Request) -> Result<Self> {
        let (networks, folder) = split_paths(&mut request)?;
        Self::new(request, networks, folder)
    }

    /// Resolves a request whose only path, if it has any, is the output folder. There are no `networks` if a program
    /// supplies its own.
    pub fn resolve_for(mut request: Request, networks: Vec<PathBuf>) -> Result<Self> {
        request.reconcile()?;
        refuse_distributed(&request)?;
        if request.command.print_config_fingerprint {
            let (printing, manifest) = (option::print_config_fingerprint, option::manifest_json);
            request.warnings.push(message!(
                "{} has no effect in a program; {} records the fingerprint",
                printing,
                manifest
            ));
        }
        if let [first, second, ..] = &request.paths[..] {
            let (first, second) = (first.display(), second.display());
            return refuse(format!("expected flags and at most an output folder, but found {first} and {second}"));
        }
        let folder = request.paths.first().cloned();
        Self::new(request, networks, folder)
    }

    fn new(request: Request, networks: Vec<PathBuf>, folder: Option<PathBuf>) -> Result<Self> {
        let output = output_settings(&request, &networks, folder)?;
        let Request { options, command, words, mut warnings, .. } = request;
        if command.print_all_trials && !output.every_trial {
            warnings.push(message!("{} has no effect without several trials", option::print_all_trials));
        }
        options.check()?;
        Ok(Self {
            networks,
            options,
            title: output.name.to_string_lossy().into(),
            output,
            silent: command.silent,
            verbosity: command.verbose,
            threads: Threads::new(command.num_threads),
            words,
            warnings,
        })
    }

    pub fn run_starting_now(&self) -> RunInfo {
        RunInfo {
            program: self.words[0].clone(),
            arguments: self.words[1..].join(" "),
            title: self.title.clone(),
            ..RunInfo::starting_now(self.options.seed, self.options.expected_trials())
        }
    }

    pub fn prints_summary(&self, written: &[(Target, File)]) -> bool {
        !self.silent && !self.output.uses_stdout && !written.iter().any(|(target, _)| target.is_stdout())
    }

    pub fn input(&self) -> Input {
        Input {
            networks: self.networks.iter().cloned().map(Source::File).collect(),
            wants_fingerprints: self.output.wants_fingerprints(),
            keeps_link_order: self
                .output
                .formats
                .iter()
                .any(|format| matches!(format, Format::Network | Format::States)),
            ..Input::default()
        }
    }
}

/// Divides the paths into the networks and the output folder, if there is one.
fn split_paths(request: &mut Request) -> Result<(Vec<PathBuf>, Option<PathBuf>)> {
    let mut networks = request.paths.clone();
    let needs_no_folder =
        request.command.no_file_output || request.command.no_final_output && !request.command.print_all_trials;
    let is_file = |last: &Path| last.exists() && !last.is_dir() && last != Path::new("/dev/null");
    let has_folder = match networks.split_last() {
        None | Some((_, [])) => false,
        Some((last, others)) => !(needs_no_folder && (is_file(last) || is_missing_layer(last, others))),
    };
    let folder = networks.pop_if(|_| has_folder);
    if networks.is_empty() || folder.is_none() && !needs_no_folder {
        return refuse("expected a network file and an output folder: infomap [OPTIONS] NETWORK... OUT_DIR");
    }
    if let Some(folder) = folder.as_ref().filter(|folder| is_missing_layer(folder, &networks)) {
        return Err(Error::of_options(message!(
            "{} does not exist, and looks like a network file rather than an output folder; end it with a slash if it \
             is meant as the folder",
            file(folder.display())
        )));
    }
    if let Some(folder) = folder.as_ref().filter(|folder| needs_no_folder && may_be_mistyped(folder)) {
        request.warnings.push(message!(
            "{} does not exist, and is taken for the output folder rather than for a network",
            file(folder.display())
        ));
    }
    let inputs = networks.iter().chain(request.options.input_files());
    if inputs.filter(|path| *path == Path::new("-")).count() > 1 {
        return refuse("only one input can be read from stdin");
    }
    Ok((networks, folder))
}

fn may_be_mistyped(last: &Path) -> bool {
    !last.exists() && last != Path::new("-") && !last.to_string_lossy().ends_with(std::path::is_separator)
}

/// Whether the last path looks like a network file that does not exist, rather than like a new folder. A folder that
/// has the same name as a network is not suspicious, because scripts often use names such as `out/a.net`.
fn is_missing_layer(last: &Path, networks: &[PathBuf]) -> bool {
    may_be_mistyped(last)
        && networks.iter().any(|network| network.extension().is_some() && network.extension() == last.extension())
        && networks.iter().all(|network| network.file_name() != last.file_name())
}

fn output_settings(request: &Request, networks: &[PathBuf], folder: Option<PathBuf>) -> Result<OutputSettings> {
    let Request { options, command: out, .. } = request;
    let flags = [(out.tree, Format::Tree), (out.ftree, Format::Ftree), (out.clu, Format::Clu)];
    let mut formats = out.output.clone();
    formats.extend(flags.into_iter().filter_map(|(given, format)| given.then_some(format)));
    let folder = folder.filter(|_| !out.no_file_output).map(|folder| Target::new(&folder));
    let piped = folder == Some(Target::Stdout);
    // If only the network was asked for, the tree is written too, so that the search is not wasted. A pipe can take
    // only one file.
    if formats.iter().all(|format| format.is_export() && !piped) {
        formats.push(Format::Tree);
    }
    let has_bootstrap = options.bootstrap > 0;
    if has_bootstrap && !piped {
        formats.extend([Format::Stree, Format::Support]);
    } else if !has_bootstrap && formats.iter().any(|format| format.needs_bootstrap()) {
        return refuse(message!("the formats stree and support need {}", option::bootstrap));
    }
    if options.update.is_some() && !piped {
        formats.push(Format::Changes);
    } else if options.update.is_none() && formats.contains(&Format::Changes) {
        return refuse(message!("the format changes needs {}", option::update));
    }
    if options.consensus && !piped {
        formats.push(Format::ScanNodes);
    } else if !options.consensus && formats.contains(&Format::ScanNodes) {
        return refuse(message!("the format scan-nodes needs a scan with {}", option::consensus));
    }
    formats.sort();
    formats.dedup();
    if out.memory_report && out.timing_json.is_none() {
        return refuse(message!("{} needs {}, whose file it adds to", option::memory_report, option::timing_json));
    }
    let [summary, timing, manifest, share] =
        [&out.summary_json, &out.timing_json, &out.manifest_json, &out.trial_results]
            .map(|path| path.as_deref().map(Target::new));
    let on_stdout = [&folder, &summary, &timing, &manifest, &share]
        .into_iter()
        .filter(|target| **target == Some(Target::Stdout))
        .count();
    if on_stdout > 1 || piped && (formats.len() > 1 || out.print_all_trials) {
        return refuse("only one format of one map can go to stdout; give a folder for more");
    }
    Ok(OutputSettings {
        name: out
            .out_name
            .clone()
            .map_or_else(|| networks.first().map_or(UNNAMED.as_ref(), |first| stem(first)).into(), Into::into),
        destination: Destination {
            inputs: networks.iter().chain(options.input_files()).map(|path| full_path(path)).collect(),
            no_overwrite: out.no_overwrite,
            replaces_pajek: request.write_options.paper_dialect,
        },
        write_options: WriteOptions {
            state_level: out.state_level,
            clu_level: usize::try_from(out.clu_level.unwrap_or(default::clu_level)).ok().filter(|&level| level > 0),
            hide_bipartite_nodes: out.hide_bipartite_nodes,
            ..request.write_options
        },
        clu_level_given: out.clu_level.is_some(),
        expanded: out.expanded,
        final_map: !out.no_final_output,
        every_trial: out.print_all_trials
            && !options.no_infomap
            && (options.trial_limit() > 1 || options.converge || share.is_some()),
        uses_stdout: piped || [&summary, &timing, &manifest, &share].into_iter().flatten().any(Target::is_stdout),
        folder,
        formats,
        summary,
        timing,
        reports_memory: out.memory_report,
        manifest,
        share,
    })
}

fn refuse_distributed(request: &Request) -> Result<()> {
    let problem = if cfg!(feature = "mpi") {
        "does not work with a scan, or when Infomap is called from a program"
    } else {
        "needs a build with MPI. Install an MPI library and libclang (on Debian: libopenmpi-dev openmpi-bin \
         libclang-dev pkg-config), and then run `cargo install --locked --path . --features mpi`"
    };
    if request.command.distributed { refuse(message!("{} {}", option::distributed, problem)) } else { Ok(()) }
}
