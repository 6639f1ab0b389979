//! [`MinSize`]: the least number of physical nodes that a module may have, and [`Sizes`], which counts them.
//!
//! If there is a largest size too, a larger module will be divided afterwards. It then counts as too small until it has
//! enough nodes for all its parts.

use rustc_hash::FxHashMap;

use crate::csr::Csr;
use crate::error::{Error, Result};
use crate::message::message;
use crate::network::Network;
use crate::options::option;
use crate::search::model::graph::Graph;
use crate::tree::{ROOT, Tree};

pub struct MinSize<'a> {
    pub nodes: u32,
    most: Option<u32>,
    network: &'a Network,
    /// The states of each physical node in ascending order, apart from those that have neither flow nor links.
    states_of: Csr<u32>,
    /// For each state whose connected component has too few nodes, the first state of that component. Such a component
    /// is exempt from the limit, and is kept in one module.
    exempt_with: Vec<Option<u32>>,
    is_frozen: Vec<bool>,
}

impl<'a> MinSize<'a> {
    pub fn new(network: &'a Network, graph: &Graph, nodes: u32, most: Option<u32>) -> Result<Self> {
        let placed = || (0..graph.len()).filter(|&state| !graph.is_isolated(state));
        let pairs = || placed().map(|state| (network.node_of(state) as u32, state as u32));
        let states_of = Csr::group(network.nodes.ids.len(), pairs);
        let mut exempt_with: Vec<Option<u32>> = (0..graph.len() as u32).map(Some).collect();
        let mut is_reached = vec![false; states_of.len()];
        for first in placed() {
            let (mut size, mut states, mut pending) = (0, Vec::new(), vec![network.node_of(first)]);
            while let Some(node) = pending.pop() {
                if !std::mem::replace(&mut is_reached[node], true) {
                    size += 1;
                    states.extend_from_slice(states_of.row(node));
                    let edges = states_of.row(node).iter().flat_map(|&state| graph.edges.rows().row(state as usize));
                    let neighbours = edges.map(|edge| network.node_of(edge.node as usize));
                    pending.extend(neighbours.filter(|&other| !is_reached[other]));
                }
            }
            if size >= nodes && lack(size, nodes, most) > 0 {
                return Err(Error::of_options(message!(
                    "{} and {} cannot both hold, because no such modules add up to the {} nodes that are connected with {}",
                    option::min_module_size.with(nodes),
                    option::max_module_size.with(most.unwrap_or(size)),
                    size,
                    network.nodes.label(network.node_of(first)).into_owned()
                )));
            }
            for state in states {
                exempt_with[state as usize] = (size < nodes).then_some(first as u32);
            }
        }
        let is_frozen = (0..graph.len()).map(|state| graph.has_load(state)).collect();
        Ok(Self { nodes, most, network, states_of, exempt_with, is_frozen })
    }

    pub fn is_exempt(&self, state: u32) -> bool {
        self.exempt_with[state as usize].is_some()
    }

    /// The states of the same physical node.
    pub fn siblings(&self, state: u32) -> &[u32] {
        self.states_of.row(self.network.node_of(state as usize))
    }

    /// The homes that the states have once each exempt component is in one module.
    pub fn with_whole_components(&self, home: &[u32]) -> Vec<u32> {
        let leader = |state: usize| self.exempt_with[state].filter(|_| !self.is_frozen[state]).unwrap_or(state as u32);
        (0..home.len()).map(|state| home[leader(state) as usize]).collect()
    }

    /// Whether a state has neither flow nor links.
    fn is_isolated(&self, state: u32) -> bool {
        self.siblings(state).binary_search(&state).is_err()
    }

    /// Puts each isolated state in a module that its physical node is in already, which costs nothing. If the node has
    /// only such states, it is a component of its own, and they share one module.
    pub fn with_isolated_states_placed(&self, mut tree: Tree) -> Tree {
        let mut hosts: Vec<Option<u32>> = self.states_of.iter().map(|states| states.first().copied()).collect();
        for state in (0..tree.home.len() as u32).filter(|&state| self.is_isolated(state)) {
            let host = *hosts[self.network.node_of(state as usize)].get_or_insert(state);
            if !self.is_frozen[state as usize] {
                tree.home[state as usize] = tree.home[host as usize];
            }
        }
        tree.pruned()
    }

    /// Gives each exempt component a top module of its own, unless it has a module to itself.
    pub fn with_exempt_components_apart(&self, mut tree: Tree) -> Tree {
        let component = |state: u32| match self.siblings(state).first() {
            Some(&host) => self.exempt_with[host as usize].map(|first| self.network.node_of(first as usize)),
            None => Some(self.network.node_of(state as usize)),
        };
        let (mut first_in, mut is_mixed) = (vec![None; tree.module_count()], vec![false; tree.module_count()]);
        for (&home, state) in tree.home.iter().zip(0..) {
            is_mixed[home as usize] |= *first_in[home as usize].get_or_insert(component(state)) != component(state);
        }
        let mut modules = FxHashMap::default();
        for state in (0..tree.home.len()).filter(|&state| !self.is_frozen[state]) {
            if let Some(own) = component(state as u32).filter(|_| is_mixed[tree.home[state] as usize]) {
                tree.home[state] = *modules.entry(own).or_insert_with(|| tree.add_module(ROOT));
            }
        }
        tree.pruned()
    }

    /// A state in a module that is too small, if there is one.
    pub fn find_fault(&self, tree: &Tree) -> Option<usize> {
        let sizes = Sizes::new(self, tree);
        tree.home.iter().position(|&home| sizes.shortfall(home) > 0)
    }

    pub fn holds_in(&self, tree: &Tree) -> bool {
        self.find_fault(tree).is_none() && self.with_whole_components(&tree.home) == tree.home
    }
}

/// The number of nodes that a module of this size lacks.
fn lack(size: u32, least: u32, most: Option<u32>) -> u32 {
    let parts = most.map_or(1, |most| size.div_ceil(most).max(1));
    parts.saturating_mul(least).saturating_sub(size)
}

#[derive(Clone, Copy, Default)]
struct Size {
    nodes: u32,
    /// The number of states that are not exempt.
    bound_states: u32,
}

/// The sizes of the bottom modules of a tree, while its states move.
pub struct Sizes<'a> {
    min: &'a MinSize<'a>,
    of_module: Vec<Size>,
    /// In a higher-order network, the number of states that each physical node has in each module.
    states_in: FxHashMap<(u32, u32), u32>,
    /// The number of nodes that all modules together lack.
    pub total_shortfall: u64,
}

impl<'a> Sizes<'a> {
    pub fn new(min: &'a MinSize<'a>, tree: &Tree) -> Self {
        let of_module = vec![Size::default(); tree.module_count()];
        let mut sizes = Self { min, of_module, states_in: FxHashMap::default(), total_shortfall: 0 };
        tree.home.iter().zip(0..).for_each(|(&home, state)| sizes.count(state, home, 1));
        sizes
    }

    /// The number of nodes that a module lacks.
    pub fn shortfall(&self, module: u32) -> u32 {
        let size = self.of_module[module as usize];
        if size.bound_states > 0 { lack(size.nodes, self.min.nodes, self.min.most) } else { 0 }
    }

    /// Whether a module would still be large enough without one of its states.
    pub fn can_spare(&self, module: u32, state: u32) -> bool {
        let key = (module, self.min.network.node_of(state as usize) as u32);
        let has_sibling = self.states_in.get(&key).is_some_and(|&states| states > 1);
        lack(self.of_module[module as usize].nodes - u32::from(!has_sibling), self.min.nodes, self.min.most) == 0
    }

    /// Whether a module would lack no more with one further node, as it may if that calls for another part.
    pub fn can_take(&self, module: u32) -> bool {
        let [now, then] = [0, 1].map(|more| self.of_module[module as usize].nodes + more);
        lack(then, self.min.nodes, self.min.most) <= lack(now, self.min.nodes, self.min.most)
    }

    /// Whether a module is small only because all its states are exempt.
    pub fn is_exempt(&self, module: u32) -> bool {
        let size = self.of_module[module as usize];
        size.bound_states == 0 && size.nodes < self.min.nodes
    }

    /// Counts the arrival of a state in a module if `change` is 1, and its departure if `change` is -1. An isolated
    /// state does not make a module larger, because it is placed afterwards. Under a largest size, no exempt one does.
    pub fn count(&mut self, state: u32, module: u32, change: i32) {
        self.of_module.resize(self.of_module.len().max(module as usize + 1), Size::default());
        if self.min.is_exempt(state) && (self.min.most.is_some() || self.min.is_isolated(state)) {
            return;
        }
        self.total_shortfall -= u64::from(self.shortfall(module));
        let mut changes_nodes = true;
        if let Some(states) = &self.min.network.states {
            let count = self.states_in.entry((module, states.node[state as usize])).or_default();
            let before = std::mem::replace(count, count.wrapping_add_signed(change));
            changes_nodes = before == 0 || *count == 0;
        }
        let size = &mut self.of_module[module as usize];
        size.nodes = size.nodes.wrapping_add_signed(change * i32::from(changes_nodes));
        size.bound_states = size.bound_states.wrapping_add_signed(change * i32::from(!self.min.is_exempt(state)));
        self.total_shortfall += u64::from(self.shortfall(module));
    }
}
