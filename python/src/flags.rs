//! The options of a run, set by name on the library. Strings of flags go through the command's parser.

use std::ffi::OsString;
use std::sync::Arc;

use infomap::{Error, ErrorKind, FlagsBuilder, FlowModel, Groups, Spelling};
use pyo3::prelude::*;
use pyo3::types::PyList;

use crate::errors::raised;
use crate::table::Table;
use crate::values::Id;

#[pyclass(frozen, module = "infomap_rs._native")]
pub struct Flags {
    pub flags: infomap::Flags,
    /// The settings are kept so that the flags of a result can be pickled with it.
    settings: Py<PyList>,
    node_table: Option<Py<Table>>,
}

/// A map in the form that the option `update` takes.
#[pyclass(frozen, module = "infomap_rs._native")]
pub struct WrittenMap(pub Groups);

impl Flags {
    /// The network together with the node table of these flags, if they have one.
    pub fn applied_to(&self, mut network: Arc<infomap::Network>) -> Arc<infomap::Network> {
        if let Some(table) = &self.node_table {
            Arc::make_mut(&mut network).set_node_table(Some(table.get().0.clone()));
        }
        network
    }
}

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
    /// If `start` or `metadata` is not empty, it replaces any file that the settings name for that purpose. The same
    /// goes for `update`.
    #[new]
    #[pyo3(signature = (settings, start, metadata, node_table = None, update = None))]
    fn new(
        settings: Bound<PyList>,
        start: Vec<(Id, u64)>,
        metadata: Vec<(Id, u64)>,
        node_table: Option<Py<Table>>,
        update: Option<Bound<WrittenMap>>,
    ) -> PyResult<Self> {
        let mut builder = infomap::Flags::builder(Spelling::Keyword);
        for setting in settings.extract::<Vec<Setting>>()? {
            builder = setting.add_to(builder).map_err(raised)?;
        }
        let mut flags = builder.build().map_err(raised)?;
        if !start.is_empty() {
            flags.options_mut().cluster_data = listed(start);
        }
        if !metadata.is_empty() {
            flags.options_mut().meta_data = listed(metadata);
        }
        if let Some(earlier) = update {
            flags.options_mut().update = Some(earlier.get().0.clone());
        }
        Ok(Self { flags, settings: settings.unbind(), node_table })
    }

    /// Whether the options ask for directed links, or `None` if they name no flow model.
    #[getter]
    fn directed(&self) -> Option<bool> {
        let options = self.flags.options();
        if options.directed { Some(true) } else { options.flow_model.map(|model| model != FlowModel::Undirected) }
    }

    #[getter]
    fn renumbers_states(&self) -> bool {
        let options = self.flags.options();
        options.lump_states
            || options.max_states.is_some()
            || options.is_auto("max_states")
            || options.matchable_multilayer_ids > Some(0)
    }

    /// Whether an option asks for an array to be read as a table.
    #[getter]
    fn describes_table(&self) -> bool {
        let options = self.flags.options();
        options.input_format.is_some()
            || !options.columns.is_empty()
            || options.time_window.is_some()
            || options.node_names
    }

    #[getter]
    fn has_columns(&self) -> bool {
        !self.flags.options().columns.is_empty()
    }

    /// Whether the order of the layers matters.
    #[getter]
    fn has_relax_limit(&self) -> bool {
        let options = self.flags.options();
        let limits =
            [options.multilayer_relax_limit, options.multilayer_relax_limit_up, options.multilayer_relax_limit_down];
        limits.into_iter().flatten().any(|limit| limit >= 0)
    }

    /// Whether no option drops nodes or links.
    #[getter]
    fn keeps_all_links(&self) -> bool {
        let options = self.flags.options();
        let selects_links = options.weight_threshold.is_some() || options.knn.is_some() || options.density.is_some();
        !selects_links && options.node_limit.is_none() && !options.no_self_links
    }

    #[getter]
    fn weighted_paths(&self) -> bool {
        self.flags.options().weighted_paths
    }

    fn __getnewargs__(&self) -> (&Py<PyList>, Vec<u64>, Vec<u64>) {
        (&self.settings, Vec::new(), Vec::new())
    }
}

/// Fails unless some Infomap has an option of this name.
#[pyfunction]
pub fn check_option_name(name: &str) -> PyResult<()> {
    match infomap::Flags::builder(Spelling::Keyword).set(name, true) {
        Err(error) if error.kind() == ErrorKind::UnknownOption => Err(raised(error)),
        _ => Ok(()),
    }
}
