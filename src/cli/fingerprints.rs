//! Fingerprints of the options of a run. They are derived from the declarations, so a new option counts by itself.

use std::path::Path;

use serde_json::{Map, Value, json};

use super::settings::Settings;
use crate::fingerprint::hexadecimal_fingerprint;
use crate::input::content_fingerprint;
use crate::options::{Declared, Options, Shape, option};
use crate::output::{File, WriteOptions};
use crate::run::Run;

/// The value of every option that affects the map. Writing the map of `every_trial` affects it too.
pub fn config(options: &Options, every_trial: bool) -> Map<String, Value> {
    let mut config: Map<_, _> = options.values().map(|(declared, value)| (declared.id.name.into(), value)).collect();
    config.insert(option::trials.name.into(), json!(options.trial_limit()));
    config.extend(options.paper_models.entries());
    config.insert(option::print_all_trials.name.into(), json!(every_trial));
    config
}

/// The options that differ from their defaults, so that a release with new options keeps the fingerprints. Those that
/// say which trials are run are left out, and `of_path` replaces each path, so that all machines of a job agree.
fn common_to_all_machines(
    options: &Options,
    every_trial: bool,
    of_path: impl Fn(&Path) -> Value,
) -> Map<String, Value> {
    let (mut config, defaults) = (config(options, every_trial), config(&Options::default(), false));
    let of_trials = [option::trials.name, option::trial_offset.name];
    config.retain(|name, value| *value != defaults[name] && !of_trials.contains(&name.as_str()));
    for file in Options::declarations().filter(|declaration| declaration.syntax.shape == Shape::Path) {
        config.entry(file.id.name).and_modify(|path| *path = of_path(path.as_str().unwrap_or_default().as_ref()));
    }
    config.sort_keys();
    config
}

/// The fingerprint of the manifest, which does not depend on any file.
pub fn config_fingerprint(settings: &Settings) -> String {
    hexadecimal_fingerprint(&common_to_all_machines(&settings.options, settings.output.every_trial, |_| true.into()))
}

/// The fingerprint that shares must have in common to be merged. It covers the options, the content of the files that
/// they name, and the `files` that the share carries.
pub fn fingerprint_of_options(run: &Run, write_options: &WriteOptions, files: &[File]) -> String {
    // Each share has its own number of replicates.
    let options = Options { bootstrap: run.options.bootstrap.min(1), ..run.options.clone() };
    let config = common_to_all_machines(&options, false, |path| fingerprint_of_file(path).into());
    // A pipe or a program's list has no file to read again, so what the run has made of them counts too.
    let given = (&run.start.tree, &run.objective, &run.flow.network.nodes, &run.flow.network.attributes);
    hexadecimal_fingerprint(&(config, given, write_options, Vec::from_iter(files.iter().map(|file| file.suffix()))))
}

pub fn is_regular(path: &Path) -> bool {
    path != Path::new("-") && path.is_file()
}

/// A pipe cannot be read a second time, so it has no fingerprint.
pub fn fingerprint_of_file(path: &Path) -> Option<u64> {
    is_regular(path).then(|| content_fingerprint(path)).flatten()
}
