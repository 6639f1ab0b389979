//! The base class of `Infomap`, so that a call for each link goes through no Python code.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::Arc;

use infomap::{Error, Monitor, Options};
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyTuple};
use rustc_hash::FxHashSet;

use crate::analysis::{Scanned, scan};
use crate::background::{in_background, with_series};
use crate::errors::ArgumentError;
use crate::flags::Flags;
use crate::map::Map;
use crate::table::Table;
use crate::tally::Tally;
use crate::values::{Id, Row, Weight};

#[pyclass(subclass, module = "infomap_rs._native")]
#[derive(Default)]
pub struct Network {
    /// A running search shares this network. A change then copies it first, so the search is not affected.
    shared: Arc<infomap::Network>,
    /// The number of changes so far, by which Python knows whether a cached map is out of date.
    #[pyo3(get, name = "_revision")]
    revision: u64,
    tally: Option<Tally>,
}

/// How many ids a kind of link has, and how it is added.
struct Kind {
    width: usize,
    add: fn(&mut infomap::Network, [u64; 4], f64),
}

impl Kind {
    fn named(name: &str) -> PyResult<Self> {
        Ok(match name {
            "plain" => Self { width: 2, add: |to, [a, b, ..], weight| to.add_link(a, b, weight) },
            "intra" => Self { width: 3, add: |to, [a, b, c, _], weight| to.add_intra_link(a, b, c, weight) },
            "inter" => Self { width: 3, add: |to, [a, b, c, _], weight| to.add_inter_link(a, b, c, weight) },
            "multilayer" => {
                Self { width: 4, add: |to, [a, b, c, d], weight| to.add_multilayer_link((a, b), (c, d), weight) }
            }
            _ => return Err(ArgumentError::new_err(format!("{name} is not a kind of link"))),
        })
    }
}

impl Network {
    #[inline]
    fn edit(&mut self) -> &mut infomap::Network {
        self.revision += 1;
        self.tally = None;
        Arc::make_mut(&mut self.shared)
    }

    /// Works on a copy, so that an error or Ctrl-C leaves the network as it was.
    fn read(
        &mut self,
        py: Python,
        accumulate: bool,
        flags: &Flags,
        read: impl FnOnce(&mut infomap::Network, &Options, &Monitor) -> Result<(), Error> + Send + 'static,
    ) -> PyResult<()> {
        let before = if accumulate { self.shared.clone() } else { Arc::default() };
        self.shared = in_background(py, &flags.flags, move |flags, monitor| {
            let mut network = Arc::unwrap_or_clone(before);
            read(&mut network, flags.options(), monitor)?;
            Ok(Arc::new(network))
        })?;
        self.edit();
        Ok(())
    }

    fn add_all(&mut self, kind: &Kind, rows: impl IntoIterator<Item = Row>) {
        let network = self.edit();
        for row in rows {
            (kind.add)(network, row.ids, row.weight);
        }
    }
}

#[pymethods]
impl Network {
    /// Ignores its arguments, which are meant for the Python subclass.
    #[new]
    #[pyo3(signature = (*_args, **_keywords))]
    fn new(_args: &Bound<PyTuple>, _keywords: Option<&Bound<PyDict>>) -> Self {
        Self::default()
    }

    /// Adds a link between nodes, or between states if any are declared. Repeated links add up.
    #[pyo3(signature = (source_id, target_id, weight = Weight(1.0)))]
    fn add_link(&mut self, source_id: Id, target_id: Id, weight: Weight) {
        let tally = self.tally.take().filter(|_| weight.0 > 0.0);
        self.edit().add_link(source_id.0, target_id.0, weight.0);
        self.tally = tally.map(|tally| tally.with_link(source_id.0, target_id.0));
    }

    /// Adds a node, which need not have links. Its weight counts with `to_nodes` and `use_node_weights_as_flow`.
    #[pyo3(signature = (node_id, name = None, teleportation_weight = None))]
    fn add_node(&mut self, node_id: Id, name: Option<&str>, teleportation_weight: Option<Weight>) {
        let (tally, network) = (self.tally.take(), self.edit());
        network.add_node(node_id.0, "");
        if let Some(name) = name {
            network.set_name(node_id.0, name);
        }
        if let Some(weight) = teleportation_weight {
            network.set_node_weight(node_id.0, weight.0);
        }
        self.tally = tally.map(|tally| tally.with_node(node_id.0));
    }

    /// Names or renames a node, without adding it.
    fn set_name(&mut self, node_id: Id, name: Option<&str>) {
        self.edit().set_name(node_id.0, name.unwrap_or_default());
    }

    /// Returns the name of a node, or `default` if it has none.
    #[pyo3(signature = (node_id, default = None))]
    fn get_name(&self, py: Python, node_id: Id, default: Option<Py<PyAny>>) -> PyResult<Option<Py<PyAny>>> {
        match self.shared.name(node_id.0) {
            Some(name) => Ok(Some(name.into_pyobject(py)?.into_any().unbind())),
            None => Ok(default),
        }
    }

    /// The name of each named node, by id.
    fn get_names(&self) -> BTreeMap<u64, &str> {
        self.shared.names().collect()
    }

    /// Declares a state of a physical node. Links then join states.
    #[pyo3(signature = (state_id, node_id, name = None))]
    fn add_state_node(&mut self, state_id: Id, node_id: Id, name: Option<&str>) {
        self.edit().add_named_state(state_id.0, node_id.0, name.unwrap_or_default());
    }

    /// Adds a link within a layer. Layers are coupled by the relax rate, unless links between them are given.
    #[pyo3(signature = (layer_id, source_node_id, target_node_id, weight = Weight(1.0)))]
    fn add_multilayer_intra_link(&mut self, layer_id: Id, source_node_id: Id, target_node_id: Id, weight: Weight) {
        self.edit().add_intra_link(layer_id.0, source_node_id.0, target_node_id.0, weight.0);
    }

    /// Lets a walker at a node switch layers, and then follow one of the node's links there.
    #[pyo3(signature = (source_layer_id, node_id, target_layer_id, weight = Weight(1.0)))]
    fn add_multilayer_inter_link(&mut self, source_layer_id: Id, node_id: Id, target_layer_id: Id, weight: Weight) {
        self.edit().add_inter_link(source_layer_id.0, node_id.0, target_layer_id.0, weight.0);
    }

    /// Adds a link from one `(layer_id, node_id)` to another.
    #[pyo3(signature = (source_multilayer_node, target_multilayer_node, weight = Weight(1.0)))]
    fn add_multilayer_link(
        &mut self,
        source_multilayer_node: [Id; 2],
        target_multilayer_node: [Id; 2],
        weight: Weight,
    ) {
        let [source, target] = [source_multilayer_node, target_multilayer_node].map(|[layer, node]| (layer.0, node.0));
        self.edit().add_multilayer_link(source, target, weight.0);
    }

    /// In a bipartite network, the id from which nodes are features. Otherwise 0.
    #[getter]
    fn bipartite_start_id(&self) -> u64 {
        self.shared.bipartite_start_id().unwrap_or(0)
    }

    #[setter]
    fn set_bipartite_start_id(&mut self, id: Id) {
        self.edit().set_bipartite_start_id(Some(id.0).filter(|&id| id > 0));
    }

    /// Adds all of the rows, or none if one is bad. The network is not borrowed during the iteration, which may run
    /// Python code that uses it.
    fn _add_rows(this: &Bound<Self>, kind: &str, rows: &Bound<PyAny>) -> PyResult<()> {
        let kind = Kind::named(kind)?;
        let mut read = Vec::new();
        for cells in rows.try_iter()? {
            this.py().check_signals()?;
            read.push(Row::of(&cells?, kind.width)?);
        }
        this.try_borrow_mut()?.add_all(&kind, read);
        Ok(())
    }

    fn _add_arrays(&mut self, kind: &str, ids: &[u8], weights: &[u8]) -> PyResult<()> {
        let kind = Kind::named(kind)?;
        self.add_all(&kind, Row::all_in(ids, weights, kind.width));
        Ok(())
    }

    /// Adds nodes with ids from 0 up.
    fn _add_node_range(&mut self, count: u64) {
        let network = self.edit();
        for id in 0..count {
            network.add_node(id, "");
        }
    }

    /// Names the nodes with ids from `first` up.
    fn _name_range(&mut self, first: u64, names: Vec<String>) {
        let network = self.edit();
        for (id, name) in (first..).zip(&names) {
            network.set_name(id, name);
        }
    }

    fn _add_path(&mut self, nodes: Vec<Id>, weight: Weight) {
        self.edit().add_path(nodes.into_iter().map(|node| node.0), weight.0);
    }

    fn _set_state_id(&mut self, layer: Id, node: Id, id: Id) {
        self.edit().set_state_id(layer.0, node.0, id.0);
    }

    fn _set_layer_name(&mut self, layer: Id, name: &str) {
        self.edit().set_layer_name(layer.0, name);
    }

    fn _set_attribute(&mut self, name: &str, values: Vec<(Id, String)>) {
        let network = self.edit();
        values.iter().for_each(|(id, value)| network.set_attribute(id.0, name, value));
    }

    fn _add_layer(&mut self, layer: &Self) {
        self.edit().add_layer((*layer.shared).clone());
    }

    fn _remove_links(&mut self, links: Vec<(Id, Id)>) -> usize {
        let doomed: FxHashSet<(u64, u64)> = links.into_iter().map(|(source, target)| (source.0, target.0)).collect();
        self.edit().remove_links(|source, target| doomed.contains(&(source, target)))
    }

    fn _set_directed(&mut self) {
        self.edit().set_directed();
    }

    fn _read(&mut self, py: Python, path: PathBuf, accumulate: bool, flags: &Flags) -> PyResult<()> {
        self.read(py, accumulate, flags, move |network, options, monitor| network.read_with(path, options, monitor))
    }

    fn _read_table(&mut self, py: Python, table: &Table, flags: &Flags) -> PyResult<()> {
        let table = table.0.clone();
        self.read(py, true, flags, move |network, options, monitor| network.read_table(&table, options, monitor))
    }

    /// Returns the map, and the summary that the command would print.
    fn _cluster(this: &Bound<Self>, flags: Py<Flags>, series: &Bound<PyAny>) -> PyResult<(Map, String)> {
        let network = flags.get().applied_to(this.try_borrow()?.shared.clone());
        let (map, summary) = with_series(series, &flags.get().flags, move |flags, monitor| {
            let mut summary = Vec::new();
            Ok((flags.cluster(&network, monitor, &mut summary)?, summary))
        })?;
        Ok((Map::new(map, flags), String::from_utf8_lossy(&summary).into()))
    }

    fn _scan(
        this: &Bound<Self>,
        flags: Py<Flags>,
        option: String,
        points: Vec<(f64, Bound<Flags>)>,
        series: &Bound<PyAny>,
    ) -> PyResult<Scanned<Map>> {
        let network = flags.get().applied_to(this.try_borrow()?.shared.clone());
        let points: Vec<_> =
            points.iter().map(|(value, flags)| (*value, flags.get().flags.options().clone())).collect();
        let (rows, gains, page, consensus) =
            with_series(series, &flags.get().flags, move |_, monitor| scan(&network, &option, &points, monitor))?;
        Ok((rows, gains, page, consensus.map(|map| Map::new(map, flags))))
    }

    /// Computes the flow without searching, and returns a map without modules. It writes no files and issues no
    /// warnings.
    fn _survey(this: &Bound<Self>, flags: Py<Flags>) -> PyResult<Map> {
        let network = flags.get().applied_to(this.try_borrow()?.shared.clone());
        let mut options = flags.get().flags.options().clone();
        (options.no_infomap, options.cluster_data, options.meta_data) = (true, None, None);
        (options.bootstrap, options.known_groups) = (0, None);
        (options.update, options.freeze, options.consensus) = (None, false, false);
        let map = in_background(this.py(), &flags.get().flags, move |_, _| infomap::cluster(&network, &options))?;
        Ok(Map::new(map, flags))
    }

    /// Keeps count of the nodes and links from now on, for as long as only `add_link` and `add_node` add to them.
    fn _start_tally(&mut self, survey: &Map) {
        self.tally = Some(Tally::of(survey.inner()));
    }

    /// The numbers of nodes and links, if they are being counted.
    fn _tally(&self) -> Option<(usize, usize)> {
        self.tally.as_ref().map(Tally::counts)
    }

    fn _is_empty(&self) -> bool {
        self.shared.is_empty()
    }
}
