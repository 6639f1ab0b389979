//! The iterator over a tree, and the [`TreeNode`]s that it yields, which are views of the tree's entries.

use std::sync::Arc;

use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::PyTuple;

use crate::map::Map;
use crate::tree::{Entry, Leaves, Tree, depth};

/// A tree, with its modules numbered at one level.
#[pyclass(frozen, module = "infomap_rs._native")]
pub struct View {
    map: Py<Map>,
    states: bool,
    level: u32,
    tree: Arc<Tree>,
    module_ids: Vec<u32>,
}

#[pymethods]
impl View {
    #[new]
    fn new(map: Bound<Map>, states: bool, level: u32) -> PyResult<Self> {
        let tree = map.get().plain_tree(map.py(), states)?.clone();
        let module_ids = tree.module_ids(map.get().inner(), level);
        Ok(Self { map: map.unbind(), states, level, module_ids, tree })
    }

    fn __getnewargs__(&self) -> (&Py<Map>, bool, u32) {
        (&self.map, self.states, self.level)
    }
}

#[pyclass(module = "infomap_rs._native")]
pub struct Walk {
    view: Py<View>,
    wanted: fn(&Entry) -> bool,
    next: usize,
}

#[pyfunction]
pub fn walk(map: Bound<Map>, part: &str, level: i64, states: bool) -> PyResult<Walk> {
    let wanted: fn(&Entry) -> bool = match part {
        "leaves" => |entry| entry.is_leaf,
        "leaf modules" => |entry| entry.holds_leaves,
        _ => |_| true,
    };
    Ok(Walk { view: Py::new(map.py(), View::new(map, states, depth(level))?)?, wanted, next: 0 })
}

#[pymethods]
impl Walk {
    fn __iter__(this: PyRef<Self>) -> PyRef<Self> {
        this
    }

    /// The depth of the deepest node in the tree.
    #[pyo3(name = "maxTreeDepth")]
    fn max_tree_depth(&self) -> u32 {
        self.view.get().tree.levels()
    }

    fn __next__(&mut self, py: Python) -> Option<TreeNode> {
        let index = self.next + self.view.get().tree.entries[self.next..].iter().position(self.wanted)?;
        self.next = index + 1;
        Some(TreeNode { view: self.view.clone_ref(py), index })
    }
}

/// A module or a leaf of a map. It stays valid for as long as it is kept.
#[pyclass(frozen, module = "infomap_rs")]
pub struct TreeNode {
    view: Py<View>,
    index: usize,
}

impl TreeNode {
    fn entry(&self) -> &Entry {
        &self.view.get().tree.entries[self.index]
    }

    /// The enter and exit flows.
    fn crossings(&self, py: Python) -> PyResult<(f64, f64)> {
        let leaves = Leaves { states: self.view.get().states, with_crossings: self.entry().is_leaf };
        let tree = self.view.get().map.get().tree(py, leaves)?;
        Ok((tree.entries[self.index].enter_flow, tree.entries[self.index].exit_flow))
    }
}

#[pymethods]
impl TreeNode {
    /// Restores a node that was pickled. The nodes of one walk share their view, so it is stored only once.
    #[new]
    fn new(view: Py<View>, index: usize) -> Self {
        Self { view, index }
    }

    fn __getnewargs__(&self) -> (&Py<View>, usize) {
        (&self.view, self.index)
    }

    /// The id of the physical node, or 0 for a module.
    #[getter]
    fn node_id(&self) -> u64 {
        self.entry().node_id
    }

    /// The id of the state, or 0 for a module. In a first-order network this is the id of the node.
    #[getter]
    fn state_id(&self) -> u64 {
        self.entry().state_id
    }

    /// The id of the layer, or 0 for a module or in a network without layers.
    #[getter]
    fn layer_id(&self) -> u64 {
        self.entry().layer_id
    }

    /// The name of the physical node, or its id if it has no name. It is `None` for a module.
    #[getter]
    fn name(&self, py: Python) -> PyResult<Py<PyAny>> {
        match self.entry() {
            Entry { name: None, is_leaf: true, node_id, .. } => node_id.into_py_any(py),
            Entry { name, .. } => name.as_deref().into_py_any(py),
        }
    }

    /// The bits per step that the module's own codebook costs, or 0 for a leaf.
    #[getter]
    fn codelength(&self) -> f64 {
        self.entry().codelength
    }

    /// The number of submodules or leaves directly inside this module, or 0 for a leaf.
    #[getter]
    fn child_degree(&self) -> u32 {
        self.entry().child_count
    }

    /// The name of the state if it has one, and otherwise the same as `name`.
    #[getter]
    fn state_name(&self, py: Python) -> PyResult<Py<PyAny>> {
        self.entry().state_name.as_deref().map_or_else(|| self.name(py), |name| name.into_py_any(py))
    }

    /// The name of the layer, or its id if it has no name. It is `None` for a module.
    #[getter]
    fn layer(&self, py: Python) -> PyResult<Py<PyAny>> {
        let id = Some(self.entry().layer_id).filter(|_| self.entry().is_leaf);
        let name = id.and_then(|id| self.view.get().map.get().inner().layer_name(id));
        name.map_or_else(|| id.into_py_any(py), |name| name.into_py_any(py))
    }

    /// In two-mode data, the heading of the node's side. Otherwise it is `None`.
    #[getter]
    fn side(&self) -> Option<&str> {
        self.view.get().map.get().inner().side_of(self.entry().node_id).filter(|_| self.entry().is_leaf)
    }

    /// The number of this entry's module, at the depth that the iteration was asked for.
    #[getter]
    fn module_id(&self) -> u32 {
        self.view.get().module_ids[self.index]
    }

    /// The numbers that lead here from the root. They are ranks from 1, unless the map was updated.
    #[getter]
    fn path<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyTuple>> {
        PyTuple::new(py, self.view.get().tree.path(self.index))
    }

    /// The depth in the tree, which is 0 for the root and 1 for the top modules.
    #[getter]
    fn depth(&self) -> u32 {
        self.entry().depth
    }

    /// The position among its siblings, counted from 0.
    #[getter]
    fn child_index(&self) -> u32 {
        self.entry().child_index
    }

    /// Whether this is a node or a state, rather than a module.
    #[getter]
    fn is_leaf(&self) -> bool {
        self.entry().is_leaf
    }

    /// Whether it is a module without submodules.
    #[getter]
    fn is_leaf_module(&self) -> bool {
        self.entry().holds_leaves
    }

    /// Whether it holds the whole map.
    #[getter]
    fn is_root(&self) -> bool {
        self.index == 0
    }

    /// The fraction of the total flow that is in this node or module.
    #[getter]
    fn flow(&self) -> f64 {
        self.entry().flow
    }

    /// The flow into this node or module.
    #[getter]
    fn enter_flow(&self, py: Python) -> PyResult<f64> {
        Ok(self.crossings(py)?.0)
    }

    /// The flow out of this node or module.
    #[getter]
    fn exit_flow(&self, py: Python) -> PyResult<f64> {
        Ok(self.crossings(py)?.1)
    }

    /// The node itself, for programs that read `data.flow`, `data.enter_flow` or `data.exit_flow`.
    #[getter]
    fn data(this: Py<Self>) -> Py<Self> {
        this
    }

    /// The bits per step that the rest of the module would save if this node had no codeword.
    #[getter]
    fn modular_centrality(&self) -> f64 {
        let all = self.view.get().tree.entries[self.entry().parent].flow;
        let rest = all - self.entry().flow;
        if rest > 0.0 { -rest * (rest / all).log2() } else { 0.0 }
    }

    fn __repr__(&self, py: Python) -> PyResult<String> {
        let Entry { is_leaf, node_id, flow, .. } = self.entry();
        let id = if *is_leaf { format!(", node_id={node_id}") } else { String::new() };
        Ok(format!("TreeNode(path={}{id}, flow={flow})", self.path(py)?))
    }
}
