//! [`scan`] and its result.

use std::io::Write;
use std::path::PathBuf;

use web_time::Instant;

use super::map::Map;
use super::monitor::Monitor;
use super::network::Network;
use crate::analysis::{self, AnalysisResults, Consensus, ScanRow, ScanTable};
use crate::error::{Error, Result};
use crate::options::Options;
use crate::output::RunInfo;
use crate::run::{Input, RunResult};

/// What [`scan`] found.
#[derive(Clone, Debug)]
pub struct Scan {
    table: ScanTable,
    consensus: Option<Map>,
    input_files: Vec<PathBuf>,
}

/// Clusters a network once for each of the `points`, in parallel. A point is a value of the varied `option`, together
/// with the complete options for that value. The name `option` is only used as a label.
///
/// ```
/// use infomap::{Monitor, Network, Options, scan};
///
/// let mut network = Network::new();
/// network.read("examples/fig3a.net", &Options::default())?;
/// let points = [0.4, 0.8].map(|rate| {
///     let mut options = Options::default();
///     options.multilayer_relax_rate = Some(rate);
///     (rate, options)
/// });
/// let found = scan(&network, "relax rate", &points, &Monitor::default())?;
/// assert_eq!(found.rows().iter().map(|row| row.top_modules).collect::<Vec<_>>(), [2, 1]);
/// # Ok::<(), infomap::Error>(())
/// ```
///
/// # Errors
///
/// As for [`cluster_with`](crate::cluster_with), or if there are no points.
pub fn scan(network: &Network, option: &str, points: &[(f64, Options)], monitor: &Monitor) -> Result<Scan> {
    let first = points.first().map_or_else(Options::default, |(_, options)| options.clone());
    let (started, info, listener) =
        (Instant::now(), RunInfo::starting_now(first.seed, None), monitor.observer(first.spelling));
    let run = |input| analysis::scan(Input { keeps_link_order: false, ..input }, option, points, &listener);
    let (table, consensus) = network.input(&first).and_then(run).map_err(|error| error.spelt(first.spelling))?;
    let input_files = network.input_files(&first);
    let consensus = consensus.map(|Consensus { run, map, choices }| {
        let (seconds, interruption) = (started.elapsed().as_secs_f64(), table.interruption());
        let info = RunInfo { title: "Consensus".into(), seconds, interruption, ..info };
        let findings = AnalysisResults { choices, ..AnalysisResults::default() };
        Map::new(run, RunResult::without_trials(map), findings, info, listener.into_warnings(), input_files.clone())
    });
    Ok(Scan { table, consensus, input_files })
}

impl Scan {
    /// One row for each value, in the order of the values. A cancelled scan has the rows that had finished.
    pub fn rows(&self) -> &[ScanRow] {
        &self.table.rows
    }

    /// The map that agrees best with those at all the values, if the option `consensus` was set. Its
    /// [states](crate::State::stability) know their modules at each value.
    pub fn consensus(&self) -> Option<&Map> {
        self.consensus.as_ref()
    }

    /// The files that were read, for [`save_report`](crate::save_report).
    pub fn input_files(&self) -> &[PathBuf] {
        &self.input_files
    }

    /// Writes a self-contained page that plots the rows under this title, and marks where the map hardly changes.
    ///
    /// # Errors
    ///
    /// If `out` fails.
    pub fn write_html(&self, title: &str, mut out: impl Write) -> Result<()> {
        self.table.write_page(title, &mut out).map_err(|error| Error::of_output("the plot", error))
    }
}
