//! The record of a run that `--manifest-json` writes, by which a result can be checked and repeated.

use std::path::{Path, PathBuf};
use std::time::UNIX_EPOCH;

use serde_json::{Value, json};

use crate::cli::fingerprints::{config, config_fingerprint, fingerprint_of_file, is_regular};
use crate::cli::settings::Settings;
use crate::fingerprint::{fingerprint, hexadecimal};
use crate::options::Groups;
use crate::output::{File, RunInfo, Target, VERSION};
use crate::run::Run;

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

/// Describes a file that an option names.
fn describe_file(path: &Path) -> Value {
    describe(Some(path), fingerprint_of_file(path))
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
        Some(Groups::Named(pairs)) => describe(None, Some(fingerprint(pairs))),
        Some(Groups::InOrder(groups)) => describe(None, Some(fingerprint(groups))),
        Some(Groups::Map(map)) => describe(None, Some(fingerprint(&(&map.nodes, &map.states)))),
    };
    let output = |(target, file): &(Target, File)| {
        let key = file.suffix().trim_start_matches(['.', '_']).replace('.', "_");
        json!({"key": key, "path": if let Target::Path(path) = target { path.to_string_lossy() } else { "-".into() }})
    };
    json!({
        "version": VERSION,
        "command": info.arguments,
        "num_trials": info.trials_run,
        "config": config(options, settings.output.every_trial),
        "config_fingerprint": config_fingerprint(settings),
        "input": networks.first(),
        "further_inputs": networks.get(1..),
        "cluster_data": groups(&options.cluster_data),
        "update": groups(&options.update),
        "meta_data": groups(&options.meta_data),
        "node_table": options.node_table.as_deref().map(describe_file),
        "outputs": Vec::from_iter(written.iter().map(output)),
    })
}
