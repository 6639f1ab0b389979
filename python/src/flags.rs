//! The options of a run, read by the command's own parser.

use std::ffi::OsString;

use infomap::{FlowModel, Groups};
use pyo3::prelude::*;

use crate::errors::raised;
use crate::values::Id;

#[pyclass(frozen, module = "infomap_rs._native")]
pub struct Flags(pub infomap::Flags);

fn listed(pairs: Vec<(Id, u64)>) -> Option<Groups> {
    Some(Groups::Listed(pairs.into_iter().map(|(id, group)| (id.0, group)).collect()))
}

#[pymethods]
impl Flags {
    /// `start` and `metadata`, unless they are empty, take the place of any files that the words name.
    #[new]
    fn new(words: Vec<OsString>, start: Vec<(Id, u64)>, metadata: Vec<(Id, u64)>) -> PyResult<Self> {
        let mut flags = infomap::Flags::parse(words).map_err(raised)?;
        if !start.is_empty() {
            flags.options_mut().cluster_data = listed(start);
        }
        if !metadata.is_empty() {
            flags.options_mut().meta_data = listed(metadata);
        }
        Ok(Self(flags))
    }

    /// `None` if no flow model is named.
    #[getter]
    fn directed(&self) -> Option<bool> {
        let options = self.0.options();
        if options.directed { Some(true) } else { options.flow_model.map(|model| model != FlowModel::Undirected) }
    }

    #[getter]
    fn renumbers_states(&self) -> bool {
        let options = self.0.options();
        options.lump_states
            || options.max_states.is_some()
            || options.choose_max_states
            || options.matchable_multilayer_ids > Some(0)
    }

    #[getter]
    fn columns(&self) -> Vec<String> {
        self.0.options().columns.clone()
    }

    #[getter]
    fn node_names(&self) -> bool {
        self.0.options().node_names
    }

    #[getter]
    fn weighted_paths(&self) -> bool {
        self.0.options().weighted_paths
    }
}
