//! The public interface. It wraps the types of the stages, so that those can change without breaking any program.

mod map;
mod module;
mod monitor;
mod network;
mod scan;
mod snapshot;
mod table;

use std::path::{Path, PathBuf};

use web_time::Instant;

pub use map::{Link, Map};
pub use module::{Module, Node, State};
pub use monitor::{Event, Monitor};
pub use network::Network;
pub use scan::{Scan, scan};
pub use table::{Cell, Table};

use crate::analysis::Study;
use crate::error::{Error, Result};
use crate::options::Options;
use crate::output::{Destination, RunInfo, Target};

/// Finds the modules of a network, on the threads of the current rayon pool.
///
/// # Errors
///
/// [`InvalidInput`](crate::ErrorKind::InvalidInput) if the network is empty, has a negative or non-finite weight, links
/// an undeclared state, declares one id in two ways, or mixes links, layers and paths.
/// [`InvalidOptions`](crate::ErrorKind::InvalidOptions) if an option is out of range or does not fit the network.
pub fn cluster(network: &Network, options: &Options) -> Result<Map> {
    cluster_with(network, options, &Monitor::default())
}

/// Does the same as [`cluster`], with a [`Monitor`] that follows the run and can cancel it.
///
/// # Errors
///
/// The errors of [`cluster`], and [`Cancelled`](crate::ErrorKind::Cancelled) if the run is cancelled before any trial
/// has finished. A run that is cancelled later returns the best map so far, assessed by the replicates that have
/// finished.
pub fn cluster_with(network: &Network, options: &Options, monitor: &Monitor) -> Result<Map> {
    let (started, info) = (Instant::now(), RunInfo::starting_now(options.seed, options.expected_trials()));
    let (listener, spelling) = (monitor.observer(options.spelling), options.spelling);
    let spelt = |error: Error| error.spelt(spelling);
    let study =
        Study::prepare(network.input(options).map_err(spelt)?, options.clone(), false, &listener).map_err(spelt)?;
    let (found, findings) = study.search(&listener).map_err(spelt)?;
    let (seconds, trials_run) = (started.elapsed().as_secs_f64(), found.trials.len());
    let interruption = study.interruption(&found, &findings);
    let info = RunInfo { title: "Map".into(), seconds, trials_run, interruption, ..info };
    let inputs = network.input_files(&study.run.options);
    Ok(Map::new(study.run, found, findings, info, listener.into_warnings(), inputs))
}

/// Saves a report, such as the page of a [`Scan`] or a [`Comparison`](crate::Comparison), as the command would. An
/// existing file is replaced only once the new one is complete, and missing folders are created.
///
/// # Errors
///
/// If the file cannot be written, is one of the `inputs` that the report was made from, or exists and is no earlier
/// report.
pub fn save_report(report: &[u8], path: impl AsRef<Path>, inputs: &[PathBuf]) -> Result<()> {
    let (destination, target) = (Destination::guarding(inputs.to_vec()), Target::Path(path.as_ref().into()));
    destination.prepare_with_reports(&[], std::slice::from_ref(&target))?;
    destination.write(&[(target, ())], |(), out| out.write_all(report))
}
