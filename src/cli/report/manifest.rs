//! The record of a run that `--manifest-json` writes, by which a result can be checked and repeated.

use std::path::{Path, PathBuf};
use std::time::UNIX_EPOCH;

use serde_json::{Map, Value, json};

use crate::cli::settings::Settings;
use crate::fingerprint::{fingerprint, hexadecimal, hexadecimal_fingerprint};
use crate::input::text_fingerprint;
use crate::options::{Declared, Groups, Options, Shape, option};
use crate::output::{File, RunInfo, Target, VERSION};
use crate::run::Run;

/// The value of every option that affects the map.
fn config(options: &Options) -> Map<String, Value> {
    let declared = options.values().map(|(declaration, value)| (declaration.id.name.into(), value));
    let mut config: Map<String, Value> = declared.collect();
    config.insert(option::trials.name.into(), json!(options.trial_limit()));
    config.insert("first_node_id".into(), json!(options.first_id));
    config.insert("models_of_2017".into(), json!(options.paper_models));
    config.insert(option::print_all_trials.name.into(), json!(options.all_trials_full));
    config
}

/// A fingerprint of the options that differ from their defaults, so that a release with new options keeps it. It leaves
/// out where files are, and which trials are run, so that it is the same on all machines of one job.
pub fn config_fingerprint(options: &Options) -> String {
    let (mut config, defaults) = (config(options), config(&Options::default()));
    let of_trials = [option::trials.name, option::trial_offset.name];
    config.retain(|name, value| *value != defaults[name] && !of_trials.contains(&name.as_str()));
    for file in Options::declarations().filter(|declaration| declaration.syntax.shape == Shape::Path) {
        config.entry(file.id.name).and_modify(|path| *path = true.into());
    }
    config.sort_keys();
    hexadecimal_fingerprint(&config)
}

/// Describes an input. The hash is that of the decoded text, so compression does not change it. A pipe has no size and
/// no time, and a network that a program has built has no path either.
fn describe(path: Option<&Path>, hash: Option<u64>) -> Value {
    let metadata = path.filter(|path| is_regular(path)).and_then(|path| path.metadata().ok());
    let modified = metadata.as_ref().and_then(|metadata| metadata.modified().ok()?.duration_since(UNIX_EPOCH).ok());
    json!({
        "path": path.map(Path::to_string_lossy),
        "size": metadata.map(|metadata| metadata.len()),
        "mtime": modified.map(|time| time.as_secs()),
        "hash": hash.map(hexadecimal),
    })
}

fn is_regular(path: &Path) -> bool {
    path != Path::new("-") && path.is_file()
}

/// Describes a file that an option names. A pipe cannot be read a second time, so it has no hash.
fn describe_file(path: &Path) -> Value {
    describe(Some(path), is_regular(path).then(|| text_fingerprint(path)).flatten())
}

pub fn manifest(settings: &Settings, run: &Run, info: &RunInfo, written: &[(Target, File)]) -> Value {
    let options = &settings.options;
    let network =
        |(index, &hash): (usize, &u64)| describe(settings.networks.get(index).map(PathBuf::as_path), Some(hash));
    let networks: Vec<Value> = run.fingerprints.iter().enumerate().map(network).collect();
    let groups = |groups: &Option<Groups>| match groups {
        None => Value::Null,
        Some(Groups::File(path)) => describe_file(path),
        Some(Groups::Listed(pairs)) => describe(None, Some(fingerprint(pairs))),
    };
    let output = |(target, file): &(Target, File)| {
        let key = file.suffix().trim_start_matches(['.', '_']).replace('.', "_");
        json!({"key": key, "path": if let Target::Path(path) = target { path.to_string_lossy() } else { "-".into() }})
    };
    json!({
        "version": VERSION,
        "command": info.arguments,
        "num_trials": info.trials_run,
        "config": config(options),
        "config_fingerprint": config_fingerprint(options),
        "input": networks.first(),
        "further_inputs": networks.get(1..),
        "cluster_data": groups(&options.cluster_data),
        "meta_data": groups(&options.meta_data),
        "node_table": options.node_table.as_deref().map(describe_file),
        "outputs": Vec::from_iter(written.iter().map(output)),
    })
}
