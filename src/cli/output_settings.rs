//! Works out which files a run writes, and their names.

use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};

use crate::error::Result;
use crate::message::{Message, message};
use crate::network::Network;
use crate::options::{Format, Options, option};
use crate::output::{Destination, File, Holding, SixDigits, Target, WriteOptions, stated_codelength};
use crate::run::{IgnoredOptions, Run};

#[derive(Clone, Debug)]
pub struct OutputSettings {
    pub folder: Option<Target>,
    pub name: OsString,
    pub formats: Vec<Format>,
    pub write_options: WriteOptions,
    pub clu_level_given: bool,
    pub expanded: bool,
    pub final_map: bool,
    pub every_trial: bool,
    pub summary: Option<Target>,
    pub timing: Option<Target>,
    pub reports_memory: bool,
    pub manifest: Option<Target>,
    pub share: Option<Target>,
    /// Whether a result is written to standard output. In that case nothing else is printed there.
    pub uses_stdout: bool,
    pub destination: Destination,
}

pub fn target_in(folder: &Path, name: &OsStr, suffix: &str) -> Target {
    let mut name = name.to_owned();
    name.push(suffix);
    Target::Path(folder.join(name))
}

impl OutputSettings {
    pub fn is_piped(&self) -> bool {
        self.folder == Some(Target::Stdout)
    }

    /// The files that are written beside those of the map.
    pub fn reports(&self) -> impl Iterator<Item = &Target> {
        [&self.summary, &self.timing, &self.manifest, &self.share].into_iter().flatten()
    }

    pub fn wants_fingerprints(&self) -> bool {
        self.share.is_some() || self.manifest.is_some()
    }

    /// Warnings about the output flags that have no effect on the files of this network.
    pub fn ignored_flags(&self, network: &Network, adds_overlap: bool, options: &Options) -> Vec<Message> {
        let higher_order = network.states.is_some();
        let mut ignored = IgnoredOptions::default();
        if network.sides().is_none() {
            ignored.note(
                option::hide_bipartite_nodes,
                self.write_options.hide_bipartite_nodes,
                "unless the network is bipartite",
            );
        }
        if !higher_order {
            ignored.note(option::expanded, self.expanded, "on a first-order network");
        }
        if !((higher_order || adds_overlap) && self.is_piped()) {
            ignored.note(
                option::state_level,
                self.write_options.state_level,
                "unless a higher-order or overlapping map goes to stdout",
            );
        }
        if !self.formats.iter().any(|format| matches!(format, Format::Clu | Format::Roles)) {
            ignored.note(
                option::clu_level,
                self.clu_level_given,
                message!("without {} or the format roles", option::clu),
            );
        }
        // Without a folder, a program writes the files that it wants later.
        if self.folder.is_some() && !self.formats.contains(&Format::Html) {
            ignored.note(option::positions, options.positions.is_some(), "without the format html");
            let is_unused = options.label_by.is_some() && !self.formats.contains(&Format::Modules);
            ignored.note(option::label_by, is_unused, "without the format html or modules");
        }
        ignored.warnings
    }

    pub fn files(&self, run: &Run) -> Vec<File> {
        let network = &run.flow.network;
        let mut files: Vec<File> =
            self.formats.iter().flat_map(|format| format.files(network, run.adds_overlap())).collect();
        let mut expanded = Vec::new();
        if self.expanded && network.states.is_some() {
            let wants = |format| self.formats.contains(&format);
            if wants(Format::Map) {
                expanded.push(File::physical(Format::ExpandedMap));
            }
            if wants(Format::Tree) || !wants(Format::Clu) {
                expanded.push(File::physical(Format::ExpandedTree));
            }
            if wants(Format::Clu) || !self.is_piped() {
                expanded.push(File::physical(Format::ExpandedClu));
            }
        }
        if self.is_piped() {
            let state_level = files.get(1).filter(|_| self.write_options.state_level);
            return vec![*expanded.first().or(state_level).unwrap_or(&files[0])];
        }
        files.extend(expanded);
        if run.lumping.is_some() {
            files.push(File::physical(Format::Lumps));
        }
        files
    }

    /// The targets for the files of one trial, or for those of the final map if `trial` is `None`.
    pub fn targets(&self, files: &[File], trial: Option<u64>) -> Vec<(Target, File)> {
        let infix = trial.map_or(String::new(), |number| format!("_trial_{}", number + 1));
        let is_of_trial = |format: Format| self.every_trial && !format.is_export() && !format.needs_bootstrap();
        let wanted = |file: &&File| if trial.is_some() { is_of_trial(file.format) } else { self.final_map };
        let target = |file: &File| match self.folder.as_ref()? {
            Target::Stdout => Some((Target::Stdout, *file)),
            Target::Path(folder) => Some((target_in(folder, &self.name, &format!("{infix}{}", file.suffix())), *file)),
        };
        files.iter().filter(wanted).filter_map(target).collect()
    }

    /// The files of an earlier map that stay beside the `written` ones. A file whose header states the new map's
    /// `codelength` is taken to hold the same map.
    pub fn outdated_files(&self, written: &[File], codelength: f64) -> Vec<PathBuf> {
        let others = Vec::from_iter(File::all_of_maps().filter(|file| !written.contains(file)));
        let existing = self.targets(&others, None).into_iter().filter_map(|(target, _)| target.existing_file());
        let (bits, inputs) = (Some(SixDigits(codelength).to_string()), &self.destination.inputs);
        let is_of_earlier_run = |file: &PathBuf| match Holding::of(file) {
            Holding::Result => stated_codelength(file) != bits,
            holding => holding == Holding::Report && file.extension().is_some_and(|extension| extension == "html"),
        };
        existing.filter(|file| !inputs.contains(file) && is_of_earlier_run(file)).collect()
    }

    /// Checks, before the search, that every file that the run may produce can be written.
    pub fn prepare(&self, files: &[File], options: &Options) -> Result<()> {
        // Under a time limit, the files of the later trials are checked as they are written.
        let trials = options.for_search().trials.take(options.expected_trials().unwrap_or(1) as usize);
        let maps = trials.take_while(|_| self.every_trial).map(Some).chain([None]);
        let targets: Vec<Target> =
            maps.flat_map(|trial| self.targets(files, trial)).map(|(target, _)| target).collect();
        let reports: Vec<Target> = self.reports().cloned().collect();
        self.destination.prepare_with_reports(&targets, &reports)
    }
}
