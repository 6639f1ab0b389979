//! Turns a [`Map`] into bytes and back, so that it can be sent to another process or kept in a cache.

use std::path::PathBuf;

use super::map::Map;
use crate::analysis::AnalysisResults;
use crate::error::{Error, Result};
use crate::map::Numbers;
use crate::options::Options;
use crate::output::VERSION;
use crate::run::{Run, RunResult};

/// A path need not be valid text, but Serde can store such a path only on Unix and Windows.
#[cfg(any(unix, windows))]
type StoredPath = std::ffi::OsString;
#[cfg(not(any(unix, windows)))]
type StoredPath = PathBuf;

impl Map {
    /// The whole map with its network, in a form that only [`from_bytes`](Self::from_bytes) of this version can read.
    /// To keep a map for longer, [`save`](Self::save) it in one of the formats.
    pub fn to_bytes(&self) -> Vec<u8> {
        let (parts, run, map) = (&*self.0, &self.0.run, self.inner().partition());
        let Options { markov_time, max_expansion, max_module_size, overlapping, spelling, .. } = run.options;
        let inputs = Vec::from_iter(parts.inputs.iter().map(|path| StoredPath::from(path.as_os_str())));
        let snapshot = (
            VERSION,
            (markov_time, max_expansion, max_module_size, overlapping, spelling),
            (&run.flow, &run.objective, &run.lumping, run.presentation),
            (&map.tree, &map.modules, map.codelength, &parts.found.trials),
            (&self.inner().numbers, &self.inner().changes, &self.inner().agreement),
            (&parts.validation, &parts.support, &parts.choices, &parts.scores),
            (&parts.info, &parts.warnings, inputs),
        );
        postcard::to_stdvec(&snapshot).expect("every part of a map has a known length")
    }

    /// Restores a map from the result of [`to_bytes`](Self::to_bytes). The bytes are trusted not to have been altered.
    ///
    /// # Errors
    ///
    /// [`InvalidInput`](crate::ErrorKind::InvalidInput) if the bytes are cut off, or were made by another version.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
        let damaged = |error| Error::of_input(format!("the stored map is damaged: {error}"));
        let (version, rest): (&str, _) = postcard::take_from_bytes(bytes).map_err(damaged)?;
        if version != VERSION {
            return Err(Error::of_input(format!(
                "the map was stored by version {version}, and only that version can restore it; let it write \
                 a .tree file"
            )));
        }
        let (
            settings,
            (flow, objective, lumping, presentation),
            (tree, modules, codelength, trials),
            (numbers, changes, agreement),
            (validation, support, choices, scores),
            (info, warnings, inputs),
        ) = postcard::from_bytes::<(_, _, _, (Option<Numbers>, _, _), _, (_, _, Vec<StoredPath>))>(rest)
            .map_err(damaged)?;
        let (markov_time, max_expansion, max_module_size, overlapping, spelling) = settings;
        let options =
            Options { markov_time, max_expansion, max_module_size, overlapping, spelling, ..Options::default() };
        let run = Run { presentation, ..Run::restored(options, flow, objective, lumping) };
        // Measuring the sorted tree adds in another order, which would change the last digits.
        let mut map = run.map(&tree);
        (map.modules, map.codelength) = (modules, codelength);
        let mut map = numbers.into_iter().fold(run.completed(map), crate::map::Map::numbered);
        (map.changes, map.agreement) = (changes, agreement);
        let found = RunResult { trials, ..RunResult::without_trials(map) };
        let findings = AnalysisResults { choices, validation, support, scores, replicates: Vec::new() };
        Ok(Self::new(run, found, findings, info, warnings, inputs.iter().map(PathBuf::from).collect()))
    }
}
