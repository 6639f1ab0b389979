//! A finished map, which the Python classes `Result` and `Infomap` read from.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::{Arc, OnceLock};

use infomap::{Format, Groups, Statistics};
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyDict, PyTuple};

use crate::background::in_background;
use crate::errors::{ArgumentError, InfomapError};
use crate::flags::{Flags, WrittenMap};
use crate::rows::{self, ChangeRows, RoleRow, ScanNodeRow, SupportRow};
use crate::tree::{Leaves, Tree, depth};

#[pyclass(frozen, module = "infomap_rs._native")]
pub struct Map {
    map: infomap::Map,
    /// The flags of the map's run, which give the number of threads and the options for writing files.
    flags: Py<Flags>,
    /// The cached trees, indexed by [`Leaves::states`] and then by [`Leaves::with_crossings`].
    trees: [[OnceLock<Arc<Tree>>; 2]; 2],
    statistics: OnceLock<Statistics>,
    groups: OnceLock<Groups>,
}

type ValidationRow<'a> = (Option<usize>, usize, f64, Option<f64>, &'a str);

impl Map {
    pub fn new(map: infomap::Map, flags: Py<Flags>) -> Self {
        Self { map, flags, trees: Default::default(), statistics: OnceLock::new(), groups: OnceLock::new() }
    }

    pub fn inner(&self) -> &infomap::Map {
        &self.map
    }

    /// Computes a value once. No lock is held meanwhile, because a thread that waited for it would be holding the GIL.
    fn cached<'a, T: Send + 'static>(
        &self,
        py: Python,
        cache: &'a OnceLock<T>,
        compute: impl FnOnce(&infomap::Map) -> T + Send + 'static,
    ) -> PyResult<&'a T> {
        if let Some(value) = cache.get() {
            return Ok(value);
        }
        let map = self.map.clone();
        let value = in_background(py, &self.flags.get().flags, move |_, _| Ok(compute(&map)))?;
        Ok(cache.get_or_init(|| value))
    }

    pub fn tree(&self, py: Python, leaves: Leaves) -> PyResult<&Arc<Tree>> {
        let states = leaves.states || !self.map.is_overlapping();
        let cache = &self.trees[usize::from(states)][usize::from(leaves.with_crossings)];
        self.cached(py, cache, move |map| Tree::new(map, leaves).into())
    }

    pub fn plain_tree(&self, py: Python, states: bool) -> PyResult<&Arc<Tree>> {
        self.tree(py, Leaves { states, with_crossings: false })
    }

    fn statistics(&self, py: Python) -> PyResult<&Statistics> {
        self.cached(py, &self.statistics, infomap::Map::statistics)
    }

    /// Returns the tree, and the id and index of each leaf in order of increasing id.
    fn leaves_by_id(&self, py: Python, states: bool) -> PyResult<(&Tree, Vec<(u64, usize)>)> {
        if self.map.has_states() && !states {
            return Err(InfomapError::new_err(
                "a physical node can be in several modules of a network with states, layers or paths; \
                 pass states=True, or walk the nodes",
            ));
        }
        if self.map.is_overlapping() && !states {
            return Err(InfomapError::new_err(
                "with overlapping=True a node can be in several modules; walk the nodes, or pass states=True for the \
                 partition without overlap",
            ));
        }
        let tree = self.plain_tree(py, true)?;
        let leaves = tree.entries.iter().enumerate().filter(|(_, entry)| entry.is_leaf);
        let mut leaves: Vec<_> = leaves.map(|(index, entry)| (entry.state_id, index)).collect();
        leaves.sort_unstable();
        Ok((tree, leaves))
    }
}

#[pymethods]
impl Map {
    /// Restores a map that was pickled.
    #[new]
    fn from_bytes(py: Python, bytes: Vec<u8>, flags: Py<Flags>) -> PyResult<Self> {
        let map = in_background(py, &flags.get().flags, move |_, _| infomap::Map::from_bytes(&bytes))?;
        Ok(Self::new(map, flags))
    }

    fn __getnewargs__<'py>(&self, py: Python<'py>) -> (Bound<'py, PyBytes>, &Py<Flags>) {
        (PyBytes::new(py, &py.detach(|| self.map.to_bytes())), &self.flags)
    }

    #[getter]
    fn is_directed(&self) -> bool {
        self.map.is_directed()
    }

    #[getter]
    fn flow_convergence(&self) -> (bool, usize, f64) {
        self.map.flow_convergence().unwrap_or((true, 0, 0.0))
    }

    /// The bits that describe the metadata, and the entropy of the metadata within modules.
    fn metadata_bits(&self, py: Python) -> PyResult<(f64, f64)> {
        let map = self.map.clone();
        in_background(py, &self.flags.get().flags, move |flags, _| {
            let (bits, rate) = (map.metadata_codelength(), flags.options().meta_data_rate.unwrap_or(1.0));
            Ok((bits, if rate > 0.0 { bits / rate } else { 0.0 }))
        })
    }

    #[getter]
    fn codelength(&self) -> f64 {
        self.map.codelength()
    }

    #[getter]
    fn one_level_codelength(&self) -> f64 {
        self.map.one_level_codelength()
    }

    #[getter]
    fn index_codelength(&self) -> f64 {
        if self.map.modules().next().is_some() { self.map.root().codelength() } else { 0.0 }
    }

    #[getter]
    fn trial_codelengths(&self) -> Vec<f64> {
        self.map.trial_codelengths().collect()
    }

    #[getter]
    fn has_states(&self) -> bool {
        self.map.has_states()
    }

    #[getter]
    fn is_overlapping(&self) -> bool {
        self.map.is_overlapping()
    }

    #[getter]
    fn levels(&self, py: Python) -> PyResult<u32> {
        Ok(self.plain_tree(py, true)?.levels())
    }

    #[getter]
    fn state_count(&self, py: Python) -> PyResult<usize> {
        Ok(self.statistics(py)?.states)
    }

    #[getter]
    fn node_count(&self, py: Python) -> PyResult<usize> {
        Ok(self.statistics(py)?.physical_nodes)
    }

    #[getter]
    fn link_count(&self, py: Python) -> PyResult<u64> {
        Ok(self.statistics(py)?.links)
    }

    #[getter]
    fn entropy_rate(&self, py: Python) -> PyResult<f64> {
        Ok(self.statistics(py)?.entropy_rate)
    }

    /// The number of children of the root, which are leaves if there are no modules.
    #[getter]
    fn top_module_count(&self) -> usize {
        self.map.modules().count() + self.map.root().states().count()
    }

    /// The number of top modules that hold more than one state, and less than all.
    #[getter]
    fn non_trivial_top_module_count(&self) -> usize {
        let holds_several = |module: &infomap::Module| module.submodules().count() + module.states().count() > 1;
        if self.top_module_count() > 1 { self.map.modules().filter(holds_several).count() } else { 0 }
    }

    #[getter]
    fn markov_order(&self) -> Option<usize> {
        self.map.markov_order()
    }

    #[getter]
    fn markov_time(&self) -> f64 {
        self.map.markov_time()
    }

    #[getter]
    fn modules_by_level(&self) -> Vec<usize> {
        self.map.modules_by_level()
    }

    #[getter]
    fn unlinked_count(&self, py: Python) -> PyResult<usize> {
        Ok(self.statistics(py)?.nodes_without_links)
    }

    #[getter]
    fn stateless_count(&self, py: Python) -> PyResult<usize> {
        Ok(self.statistics(py)?.nodes_without_states)
    }

    fn known_groups(&self) -> Vec<(usize, usize, f64)> {
        self.map.known_groups().iter().map(|score| (score.level, score.modules, score.ami)).collect()
    }

    fn labels(&self, py: Python, level: i64) -> PyResult<Vec<u32>> {
        let map = self.map.clone();
        in_background(py, &self.flags.get().flags, move |_, _| Ok(map.labels(usize::try_from(level).ok())))
    }

    fn time_candidates(&self) -> Vec<(f64, f64, f64, bool)> {
        let candidates = self.map.time_candidates().iter();
        candidates.map(|one| (one.value, one.bits, one.standard_error, one.is_chosen)).collect()
    }

    fn validation(&self) -> Option<ValidationRow<'_>> {
        let found = self.map.validation()?;
        Some((found.supported_levels, found.levels, found.savings, found.chance_savings, &found.verdict))
    }

    #[getter]
    fn replicates(&self) -> usize {
        self.map.replicates()
    }

    fn candidates(&self) -> Vec<(&str, usize, f64, f64, bool)> {
        let candidates = self.map.candidates().iter();
        candidates.map(|one| (&*one.option, one.value as usize, one.bits, one.standard_error, one.is_chosen)).collect()
    }

    fn cores(&self) -> Vec<(u32, f64, Option<f64>, Option<bool>)> {
        self.map.modules().map(|it| (it.path()[0], it.flow(), it.core_flow(), it.stands_alone())).collect()
    }

    fn written(&self, py: Python) -> PyResult<WrittenMap> {
        self.cached(py, &self.groups, infomap::Map::to_groups).cloned().map(WrittenMap)
    }

    fn roles(&self, py: Python, level: i64) -> PyResult<Vec<RoleRow>> {
        let map = self.map.clone();
        in_background(py, &self.flags.get().flags, move |_, _| Ok(rows::roles(&map, usize::try_from(level).ok())))
    }

    fn changes(&self) -> Option<ChangeRows<'_>> {
        self.map.changes().map(rows::changes)
    }

    fn scan_nodes(&self) -> Vec<ScanNodeRow<'_>> {
        rows::scan_nodes(&self.map)
    }

    fn support(&self) -> Vec<SupportRow<'_>> {
        rows::support(&self.map)
    }

    fn module_flows(&self, py: Python, level: i64) -> PyResult<Vec<f64>> {
        let entries = &self.plain_tree(py, true)?.entries;
        Ok(entries.iter().filter(|entry| entry.is_module_at(depth(level))).map(|entry| entry.flow).collect())
    }

    fn modules<'py>(&self, py: Python<'py>, level: i64, states: bool) -> PyResult<Bound<'py, PyDict>> {
        let (tree, leaves) = self.leaves_by_id(py, states)?;
        let (module_ids, modules) = (tree.module_ids(&self.map, depth(level)), PyDict::new(py));
        for (id, index) in leaves {
            modules.set_item(id, module_ids[index])?;
        }
        Ok(modules)
    }

    fn multilevel_modules<'py>(&self, py: Python<'py>, states: bool) -> PyResult<Bound<'py, PyDict>> {
        let (tree, leaves) = self.leaves_by_id(py, states)?;
        let levels: Vec<Vec<u32>> = (1..tree.levels()).map(|level| tree.module_ids(&self.map, level)).collect();
        let modules = PyDict::new(py);
        for (id, index) in leaves {
            modules.set_item(id, PyTuple::new(py, levels.iter().map(|module_ids| module_ids[index]))?)?;
        }
        Ok(modules)
    }

    fn names(&self, py: Python) -> PyResult<BTreeMap<u64, &str>> {
        let entries = self.plain_tree(py, true)?.entries.iter();
        Ok(entries.filter_map(|entry| Some((entry.node_id, entry.name.as_deref()?))).collect())
    }

    fn state_names(&self, py: Python) -> PyResult<BTreeMap<u64, &str>> {
        let entries = self.plain_tree(py, true)?.entries.iter();
        Ok(entries.filter_map(|entry| Some((entry.state_id, entry.state_name.as_deref()?))).collect())
    }

    fn links(&self, flow: bool) -> Vec<(u64, u64, f64)> {
        self.map.links().map(|link| (link.source, link.target, if flow { link.flow } else { link.weight })).collect()
    }

    fn save(&self, py: Python, format: &str, path: PathBuf, states: bool, level: i64) -> PyResult<()> {
        let format =
            Format::named(format).ok_or_else(|| ArgumentError::new_err(format!("{format} is not a format")))?;
        let (map, mut options) = (self.map.clone(), self.flags.get().flags.write_options());
        options.state_level = states;
        options.clu_level = usize::try_from(level).ok();
        in_background(py, &self.flags.get().flags, move |_, _| map.save(format, &options, path))
    }

    fn html(&self, py: Python) -> PyResult<String> {
        let map = self.map.clone();
        in_background(py, &self.flags.get().flags, move |flags, _| {
            let mut page = Vec::new();
            map.write(Format::Html, &flags.write_options(), &mut page)?;
            Ok(String::from_utf8_lossy(&page).into())
        })
    }
}
