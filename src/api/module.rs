//! The parts of a [`Map`]: modules, and the nodes and states in them.

use super::map::Map;
use crate::codelength::ModuleCode;
use crate::map::Leaf;
use crate::tree::ROOT;

/// A module, which holds either submodules or nodes.
#[derive(Clone, Copy, Debug)]
pub struct Module<'a> {
    map: &'a Map,
    index: usize,
}

impl<'a> Module<'a> {
    fn code(self) -> ModuleCode {
        self.map.inner().modules[self.index]
    }

    /// The numbers that lead from the root to this module, as in a `.tree` file, so that the first is that of the top
    /// module. They are ranks by flow from 1, unless the map was updated. The path of the root is empty.
    pub fn path(self) -> Vec<u32> {
        self.map.inner().path(self.index)
    }

    /// The fraction of the total flow that is in the module.
    pub fn flow(self) -> f64 {
        self.code().flow
    }

    /// The flow into the module.
    pub fn enter_flow(self) -> f64 {
        self.code().enter
    }

    /// The flow out of the module.
    pub fn exit_flow(self) -> f64 {
        self.code().exit
    }

    /// The bits per step that the module's own codebook costs, without those of its submodules.
    pub fn codelength(self) -> f64 {
        self.code().length
    }

    /// After a bootstrap, the fraction of the total flow that is in the module's core. For the root, this is the sum
    /// over the top modules, without the tiny cores that are not counted if the weights are not counts.
    pub fn core_flow(self) -> Option<f64> {
        Some(self.map.support()?.core_flows[self.index])
    }

    /// After a bootstrap, whether this is a top module whose core the replicates keep apart from the other cores.
    pub fn stands_alone(self) -> Option<bool> {
        Some(self.map.support()?.stands_alone[self.index])
    }

    /// The modules directly inside this one, in order of decreasing flow.
    pub fn submodules(self) -> impl Iterator<Item = Module<'a>> {
        self.map.inner().submodules.row(self.index).iter().map(move |&index| Self { index: index as usize, ..self })
    }

    /// The physical nodes directly inside this module, in order of decreasing flow. If the map
    /// [is overlapping](Map::is_overlapping), a node may also be in other modules.
    pub fn nodes(self) -> impl Iterator<Item = Node<'a>> {
        let all = &self.map.network().nodes;
        let node = |leaf: &Leaf| Node {
            id: all.ids[leaf.index as usize],
            name: all.names.get(leaf.index as usize),
            flow: leaf.flow,
        };
        self.map.inner().nodes().row(self.index).iter().map(node)
    }

    /// The states directly inside this module, in order of decreasing flow. In a first-order network, each node is one
    /// state.
    pub fn states(self) -> impl Iterator<Item = State<'a>> {
        let network = self.map.network();
        let all = network.state_identities();
        let state = move |leaf: &Leaf| State {
            id: all.ids[leaf.index as usize],
            node: network.nodes.ids[network.node_of(leaf.index as usize)],
            layer: network.layer_of(leaf.index as usize),
            name: all.names.get(leaf.index as usize),
            flow: leaf.flow,
            map: self.map,
            index: leaf.index,
        };
        self.map.inner().states.row(self.index).iter().map(state)
    }
}

/// The part of a physical node that lies in one module.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Node<'a> {
    /// The node's id in the network.
    pub id: u64,
    /// The node's name, if it has one.
    pub name: Option<&'a str>,
    /// The node's flow in this module.
    pub flow: f64,
}

/// A state of a physical node. It is in exactly one module.
#[derive(Clone, Copy, Debug)]
pub struct State<'a> {
    /// The state's id. States that are built from layers or paths get their ids when the network is built.
    pub id: u64,
    /// The id of the state's physical node.
    pub node: u64,
    /// The state's layer, if the network has layers.
    pub layer: Option<u64>,
    /// The state's own name, if it has one. A state that is built from paths is named after the nodes that it
    /// remembers.
    pub name: Option<&'a str>,
    /// The state's fraction of the total flow.
    pub flow: f64,
    map: &'a Map,
    index: u32,
}

impl State<'_> {
    /// After a bootstrap, whether the state is in the core of its top module.
    pub fn is_in_core(self) -> Option<bool> {
        let tree = &self.map.inner().tree;
        let top = tree.path_up(tree.home[self.index as usize]).last()?;
        Some(self.map.support()?.is_in_core(top, self.index))
    }

    /// After a bootstrap, the mean fraction of its top module's core that the replicates put in the same module as this
    /// state. The fraction is measured in flow.
    pub fn support(self) -> Option<f64> {
        Some(self.map.support()?.of_state[self.index as usize])
    }

    /// In the consensus map of a scan, the state's top module at each value, under the numbers of this map. It is
    /// `None` at a value whose network lacks the state.
    pub fn scanned_modules(self) -> Option<Vec<Option<u32>>> {
        let modules = self.map.inner().agreement.as_ref()?.modules.iter();
        Some(modules.map(|modules| Some(modules[self.index as usize]).filter(|&number| number > 0)).collect())
    }

    /// In the consensus map of a scan, the fraction of the values at which the state is in its top module.
    pub fn stability(self) -> Option<f64> {
        Some(self.map.inner().agreement.as_ref()?.stability(self.index as usize))
    }

    /// The flow from other states to this one. The first call on a map takes a pass over its links.
    pub fn enter_flow(self) -> f64 {
        self.map.state_code(self.index).enter
    }

    /// The flow from this state to others. The first call on a map takes a pass over its links.
    pub fn exit_flow(self) -> f64 {
        self.map.state_code(self.index).exit
    }
}

impl Map {
    /// The name of a layer, if it has one: the value in its column, the start of its time window, or the name of its
    /// file without the extension.
    pub fn layer_name(&self, layer: u64) -> Option<&str> {
        self.network().naming.layers.get(layer)
    }

    /// In two-mode data, what the input calls the side of the node with this id.
    pub fn side_of(&self, node: u64) -> Option<&str> {
        Some(self.network().sides()?.heading_of(node))
    }

    /// The bottom modules that hold the physical node with this id, each with the node's flow in it, in the order of
    /// the map.
    ///
    /// A node is in exactly one module, unless the map [is overlapping](Self::is_overlapping). An id that is not in
    /// the network is in none. The first call on a map takes a pass over all nodes, and later calls are fast.
    pub fn modules_of(&self, node: u64) -> impl Iterator<Item = (Module<'_>, f64)> {
        let memberships = self.network().nodes.index(node).map_or(&[][..], |index| self.memberships(index));
        memberships.iter().map(|&(index, flow)| (Module { map: self, index: index as usize }, flow))
    }

    /// The top modules, in order of decreasing flow.
    pub fn modules(&self) -> impl Iterator<Item = Module<'_>> {
        self.root().submodules()
    }

    /// The module that holds the top modules. With `no_infomap` and no starting map, it holds the nodes themselves.
    pub fn root(&self) -> Module<'_> {
        Module { map: self, index: ROOT as usize }
    }
}
