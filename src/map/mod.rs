//! [`Map`]: the result of a search. It is a tree of modules, sorted as output files list them, together with its
//! codelength.

mod agreement;
mod changes;
mod earlier;
mod numbers;
mod overlap;
mod roles;
mod stateless;
mod statistics;
mod succession;
mod support;
mod validation;

use std::cmp::Reverse;
use std::sync::Arc;

pub use agreement::Agreement;
pub use changes::{Change, ChangeKind, Changes, ModuleChanges};
pub use earlier::EarlierMap;
pub use numbers::Numbers;
pub use overlap::Overlap;
pub use roles::{NodeRole, centrality};
pub use statistics::Statistics;
pub use succession::predecessors;
pub use support::{CoreCriteria, Support};
pub use validation::Validation;

use crate::codelength::{Code, ModuleCode, Objective, evaluate};
use crate::csr::{Csr, merge_repeats};
use crate::flow::FlowGraph;
use crate::network::Network;
use crate::tree::{ROOT, Tree};

/// A state, or a physical node with the flow of all its states in one module.
#[derive(Clone, Copy, Debug, Default)]
pub struct Leaf {
    pub index: u32,
    pub flow: f64,
}

#[derive(Clone, Debug)]
pub struct Map {
    /// Modules are numbered depth first, with siblings in order of decreasing flow.
    pub tree: Tree,
    pub modules: Vec<ModuleCode>,
    pub submodules: Csr<u32>,
    /// The position of each module among its siblings, counted from 1.
    pub rank: Vec<u32>,
    /// After an update, the numbers that stand in place of such positions, and what has changed.
    pub numbers: Option<Arc<Numbers>>,
    pub changes: Option<Arc<Changes>>,
    /// For the consensus of a scan, the maps that it was made from.
    pub agreement: Option<Arc<Agreement>>,
    pub depth: Vec<u32>,
    /// The states directly in each module, in order of decreasing flow.
    pub states: Csr<Leaf>,
    /// If nodes can be in several modules, the physical nodes directly in each module, in the same order.
    physical: Option<Csr<Leaf>>,
    /// If overlap or nodes without states were added to a map, that map. The states are in the same modules there.
    partition: Option<Box<Self>>,
    pub codelength: f64,
    pub one_level_codelength: f64,
    /// The parts of those two that are only a penalty for missing a preferred number of modules.
    penalties: [f64; 2],
}

/// A key that sorts by decreasing flow, and treats flows that agree to 12 digits as equal.
fn falling(flow: f64) -> Reverse<u64> {
    Reverse((flow.abs().to_bits() + (1 << 11)) >> 12)
}

fn saved_fraction([bits, one_level]: [f64; 2]) -> f64 {
    if one_level > 1e-12 { 1.0 - bits / one_level } else { 0.0 }
}

impl Map {
    /// `code` is that of the tree, if it is known.
    pub fn new(flow: &FlowGraph, objective: &Objective, tree: &Tree, code: Option<Code>) -> Self {
        let network = &*flow.network;
        let one_level = || evaluate(flow, objective, &Tree::flat(tree.home.len())).length;
        let (code, one_level_codelength) =
            rayon::join(|| code.unwrap_or_else(|| evaluate(flow, objective, tree)), one_level);
        let order = listing_order(tree, &code.modules, contents(network, tree));
        let mut map = Self::in_order(tree, &order, &code, one_level_codelength);
        map.penalties = [tree.top_modules().len(), 1].map(|modules| objective.penalty(modules));
        map.fill(&flow.state_flow, |state| network.node_of(state as usize));
        map.physical =
            network.states.is_some().then(|| merge_leaves(map.states.clone(), |state| network.node_of(state)));
        map
    }

    /// Builds a map without leaves, whose modules are numbered in their [`listing_order`].
    pub fn in_order(tree: &Tree, order: &[u32], code: &Code, one_level_codelength: f64) -> Self {
        let mut number = vec![ROOT; order.len()];
        for (&module, position) in order.iter().zip(0..) {
            number[module as usize] = position;
        }
        let tree = Tree {
            home: tree.home.iter().map(|&module| number[module as usize]).collect(),
            parent: order.iter().map(|&module| number[tree.parent[module as usize] as usize]).collect(),
        };
        let submodules = tree.submodules();
        let mut rank = vec![0; order.len()];
        for (&module, position) in submodules.iter().flat_map(|siblings| siblings.iter().zip(1..)) {
            rank[module as usize] = position;
        }
        let modules = order.iter().map(|&module| code.modules[module as usize]).collect();
        Self {
            depth: tree.depths(),
            tree,
            modules,
            submodules,
            rank,
            numbers: None,
            changes: None,
            agreement: None,
            states: Csr::default(),
            physical: None,
            partition: None,
            codelength: code.length,
            one_level_codelength,
            penalties: [0.0; 2],
        }
    }

    /// Adds the tree's leaves, which have these `flows`, to their modules. `tie` orders leaves of equal flow.
    pub fn fill<K: Ord>(&mut self, flows: &[f64], tie: impl Fn(u32) -> K + Sync) {
        let leaf = |index: usize| (self.tree.home[index], Leaf { index: index as u32, flow: flows[index] });
        self.states = Csr::group_numbered(self.modules.len(), flows.len(), leaf);
        self.states.edit_rows(|leaves| {
            leaves.sort_by_key(|leaf| (falling(leaf.flow), tie(leaf.index)));
            leaves.len()
        });
    }

    /// The physical nodes directly in each module, in order of decreasing flow.
    pub fn nodes(&self) -> &Csr<Leaf> {
        self.physical.as_ref().unwrap_or(&self.states)
    }

    /// Whether a physical node can be in several modules.
    pub fn can_overlap(&self) -> bool {
        self.physical.is_some()
    }

    /// Whether overlap was added to this map after the search.
    pub fn has_added_overlap(&self) -> bool {
        self.partition.as_ref().is_some_and(|partition| !partition.can_overlap())
    }

    /// The map that the search found and that the codelength belongs to, without any added overlap or nodes.
    pub fn partition(&self) -> &Self {
        self.partition.as_deref().unwrap_or(self)
    }

    /// The depth of the deepest leaf.
    pub fn levels(&self) -> usize {
        self.depth.iter().max().map_or(1, |&depth| depth as usize + 1)
    }

    /// The levels that have modules, counted from 1. A map without modules counts as having one.
    pub fn module_levels(&self) -> std::ops::Range<usize> {
        1..self.levels().max(2)
    }

    /// The number of modules on each of those levels. A bottom module also counts on the levels below it.
    pub fn modules_by_level(&self) -> Vec<usize> {
        let mut counts = vec![0; self.module_levels().len()];
        for (module, &depth) in self.depth.iter().enumerate().skip(usize::from(!self.tree.is_flat())) {
            let levels = if self.submodules.row(module).is_empty() { usize::MAX } else { 1 };
            counts.iter_mut().skip(depth.saturating_sub(1) as usize).take(levels).for_each(|count| *count += 1);
        }
        counts
    }

    /// The number of children of the root.
    pub fn top_modules(&self) -> usize {
        self.submodules.row(0).len() + self.states.row(0).len()
    }

    /// The codelength and the one-level codelength, without any penalty.
    pub fn unpenalized(&self) -> [f64; 2] {
        [self.codelength - self.penalties[0], self.one_level_codelength - self.penalties[1]]
    }

    /// The fraction of the one-level codelength that the modules save.
    pub fn savings(&self) -> f64 {
        saved_fraction(self.unpenalized())
    }

    /// The savings as the formats of the C++ Infomap give them, which is with the penalties.
    pub fn penalized_savings(&self) -> f64 {
        saved_fraction([self.codelength, self.one_level_codelength])
    }

    pub fn numbered(mut self, numbers: Numbers) -> Self {
        self.numbers = Some(numbers.into());
        self.partition.iter_mut().for_each(|partition| partition.numbers = self.numbers.clone());
        self
    }

    /// The number of a module among its siblings.
    pub fn number(&self, module: usize) -> u32 {
        self.numbers.as_ref().map_or(self.rank[module], |numbers| numbers.in_parent[module])
    }

    /// The number of the submodule or the leaf that has this `rank` in a module.
    pub fn number_of_child(&self, module: usize, rank: u32) -> u32 {
        self.submodules.row(module).get(rank as usize - 1).map_or(rank, |&child| self.number(child as usize))
    }

    /// The numbers that lead from the root to a module.
    pub fn path(&self, module: usize) -> Vec<u32> {
        let mut path: Vec<u32> = self.tree.path_up(module as u32).map(|module| self.number(module as usize)).collect();
        path.reverse();
        path
    }

    /// For each module, the number of the module that holds it at `level`. Bottom modules above that level get numbers
    /// too.
    pub fn numbers_at(&self, level: usize) -> Vec<u32> {
        let Some(numbers) = &self.numbers else { return self.positions_at(level) };
        self.tree.holders_on(level).into_iter().map(|holder| numbers.at(level)[holder as usize]).collect()
    }

    /// The number of each module at `level`, in the order of the map.
    pub fn numbers_in_order(&self, level: usize) -> Vec<u32> {
        let (numbers, modules) = (self.numbers_at(level), self.tree.modules_on(level));
        if modules.is_empty() { vec![1] } else { modules.into_iter().map(|module| numbers[module as usize]).collect() }
    }

    /// Does the same as [`Self::numbers_at`], but always counts the modules from 1, in the order of the map.
    pub fn positions_at(&self, level: usize) -> Vec<u32> {
        let mut numbers = vec![1; self.modules.len()];
        let mut count = 0;
        for (module, parent) in self.tree.descending() {
            let depth = self.depth[module] as usize;
            count += u32::from(depth == level || depth < level && self.submodules.row(module).is_empty());
            numbers[module] = if depth > level { numbers[parent] } else { count };
        }
        numbers
    }

    /// The physical nodes of each module at `level`, in order of decreasing flow. The rows are in the order of the map.
    pub fn nodes_at(&self, level: usize) -> Csr<Leaf> {
        merge_leaves(self.unsorted_at(self.nodes(), level), |node| node)
    }

    /// For each physical node, the position from 1 of the module at `level` that has most of its flow.
    pub fn main_modules(&self, level: usize) -> Vec<u32> {
        let count = self.nodes().items().iter().map(|leaf| leaf.index as usize + 1).max().unwrap_or(0);
        let mut main = vec![(0, f64::NEG_INFINITY); count];
        for (module, leaf) in self.nodes_at(level).entries() {
            if leaf.flow > main[leaf.index as usize].1 {
                main[leaf.index as usize] = (module + 1, leaf.flow);
            }
        }
        main.into_iter().map(|(module, _)| module).collect()
    }

    /// The states of each module at `level`, in order of decreasing flow. The rows are in the order of the map.
    pub fn states_at(&self, level: usize) -> Csr<Leaf> {
        let mut states = self.unsorted_at(&self.states, level);
        states.edit_rows(|leaves| {
            leaves.sort_by_key(|leaf| falling(leaf.flow));
            leaves.len()
        });
        states
    }

    fn unsorted_at(&self, leaves: &Csr<Leaf>, level: usize) -> Csr<Leaf> {
        let numbers = self.positions_at(level);
        let count = numbers.last().map_or(1, |&last| last as usize);
        Csr::group(count, || leaves.entries().map(|(module, &leaf)| (numbers[module as usize] - 1, leaf)))
    }
}

/// Replaces the leaves of each row by their physical nodes, and adds up the flows of each node.
fn merge_leaves(mut rows: Csr<Leaf>, node_of: impl Fn(usize) -> usize + Sync) -> Csr<Leaf> {
    rows.edit_rows(|leaves| {
        for leaf in leaves.iter_mut() {
            leaf.index = node_of(leaf.index as usize) as u32;
        }
        let len = merge_repeats(leaves, |leaf| leaf.index, |sum, leaf| sum.flow += leaf.flow);
        leaves[..len].sort_by_key(|leaf| falling(leaf.flow));
        len
    });
    rows
}

/// Returns a key that breaks ties between modules of equal flow: their sorted physical nodes, and then their first
/// state.
fn contents(network: &Network, tree: &Tree) -> impl Fn(&u32) -> (Vec<u32>, Option<u32>) + Sync {
    let (submodules, states) = (tree.submodules(), Csr::members(&tree.home, tree.module_count()));
    move |&module| {
        let (mut found, mut pending) = (Vec::new(), vec![module]);
        while let Some(module) = pending.pop() {
            found.extend(states.row(module as usize));
            pending.extend(submodules.row(module as usize));
        }
        let first_state = found.iter().copied().min();
        for state in found.iter_mut() {
            *state = network.node_of(*state as usize) as u32;
        }
        found.sort_unstable();
        found.dedup();
        (found, first_state)
    }
}

/// Lists the modules depth first, with siblings in order of decreasing flow and then of `tie`.
pub fn listing_order<K: Ord>(tree: &Tree, codes: &[ModuleCode], tie: impl Fn(&u32) -> K + Sync) -> Vec<u32> {
    let key = |&module: &u32| falling(codes[module as usize].flow);
    let mut children = tree.submodules();
    children.edit_rows(|siblings| {
        siblings.sort_by_key(key);
        for tied in siblings.chunk_by_mut(|a, b| key(a) == key(b)) {
            tied.sort_by_cached_key(&tie);
        }
        siblings.len()
    });
    let (mut order, mut pending) = (Vec::with_capacity(codes.len()), vec![ROOT]);
    while let Some(module) = pending.pop() {
        order.push(module);
        pending.extend(children.row(module as usize).iter().rev());
    }
    order
}
