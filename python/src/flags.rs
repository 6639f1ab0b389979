//! The options of a run, set by name on the library. Strings of flags go through the command's parser.

use std::ffi::OsString;

use infomap::{Error, FlagsBuilder, FlowModel, Groups, Spelling};
use pyo3::prelude::*;

use crate::errors::raised;
use crate::values::Id;

#[pyclass(frozen, module = "infomap_rs._native")]
pub struct Flags(pub infomap::Flags);

/// The `Setting` of `infomap_rs/_options.py`.
#[derive(FromPyObject)]
enum Setting {
    Switch(String, bool),
    Text(String, OsString),
    Number(String, f64),
    Words(Vec<OsString>),
}

impl Setting {
    fn add_to(self, builder: FlagsBuilder) -> Result<FlagsBuilder, Error> {
        match self {
            Self::Text(name, folder) if name == "out_dir" => Ok(builder.output_folder(folder)),
            Self::Switch(name, value) => builder.set(&name, value),
            Self::Text(name, value) => builder.set(&name, value),
            Self::Number(name, value) => builder.set(&name, value),
            Self::Words(words) => builder.words(words),
        }
    }
}

fn listed(pairs: Vec<(Id, u64)>) -> Option<Groups> {
    Some(Groups::Listed(pairs.into_iter().map(|(id, group)| (id.0, group)).collect()))
}

#[pymethods]
impl Flags {
    /// If `start` or `metadata` is not empty, it replaces any file that the settings name for that purpose.
    #[new]
    fn new(settings: Vec<Setting>, start: Vec<(Id, u64)>, metadata: Vec<(Id, u64)>) -> PyResult<Self> {
        let mut builder = infomap::Flags::builder(Spelling::Keyword);
        for setting in settings {
            builder = setting.add_to(builder).map_err(raised)?;
        }
        let mut flags = builder.build().map_err(raised)?;
        if !start.is_empty() {
            flags.options_mut().cluster_data = listed(start);
        }
        if !metadata.is_empty() {
            flags.options_mut().meta_data = listed(metadata);
        }
        Ok(Self(flags))
    }

    /// Whether the options ask for directed links, or `None` if they name no flow model.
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
