//! [`Tree`]: the modules and leaves of a map in one depth-first list, which Python objects can refer to by index.

use infomap::{Map, Module, State};
use rustc_hash::FxHashMap;

/// A module, or a leaf: a state, or a physical node's part in a module.
#[derive(Clone, Default)]
pub struct Entry {
    /// The root is its own parent.
    pub parent: usize,
    pub depth: u32,
    pub child_index: u32,
    /// The last number of its path.
    pub number: u32,
    pub child_count: u32,
    pub codelength: f64,
    pub is_leaf: bool,
    pub holds_leaves: bool,
    pub node_id: u64,
    pub state_id: u64,
    pub layer_id: u64,
    pub name: Option<Box<str>>,
    pub state_name: Option<Box<str>>,
    pub flow: f64,
    pub enter_flow: f64,
    pub exit_flow: f64,
}

/// Selects what the leaves of a tree are, and what is computed for them.
#[derive(Clone, Copy)]
pub struct Leaves {
    pub states: bool,
    /// Whether their enter and exit flows are filled in, which takes a pass over the links.
    pub with_crossings: bool,
}

pub struct Tree {
    pub entries: Vec<Entry>,
}

impl Tree {
    pub fn new(map: &Map, leaves: Leaves) -> Self {
        let mut entries = Vec::new();
        let mut pending = vec![(map.root(), Entry::default())];
        while let Some((module, place)) = pending.pop() {
            let own = entries.len();
            let child = |index: usize| Entry {
                parent: own,
                depth: place.depth + 1,
                child_index: index as u32,
                number: index as u32 + 1,
                ..Entry::default()
            };
            // A place without states may have a module of its own, which a tree of states leaves out.
            let holds_states =
                |module: &Module| module.states().next().is_some() || module.submodules().next().is_some();
            let submodules = Vec::from_iter(module.submodules().filter(|it| !leaves.states || holds_states(it)));
            entries.push(Entry {
                holds_leaves: submodules.is_empty(),
                number: module.path().last().copied().unwrap_or(0),
                codelength: module.codelength(),
                flow: module.flow(),
                enter_flow: module.enter_flow(),
                exit_flow: module.exit_flow(),
                ..place.clone()
            });
            if map.is_overlapping() && !leaves.states {
                add_physical_nodes(&mut entries, module, leaves, child);
            } else {
                add_states(&mut entries, module, leaves, map.has_states(), child);
            }
            entries[own].child_count = (entries.len() - own - 1 + submodules.len()) as u32;
            for (index, submodule) in submodules.into_iter().enumerate().rev() {
                pending.push((submodule, child(index)));
            }
        }
        if leaves.states && map.is_overlapping() && !map.has_states() {
            sum_flows_of_leaves(&mut entries);
        }
        Self { entries }
    }

    /// The depth of the deepest leaf.
    pub fn levels(&self) -> u32 {
        self.entries.iter().map(|entry| entry.depth).max().unwrap_or(0)
    }

    /// For each entry, the number of the module that holds it at `level`. A module above that level gets
    /// the number of the first module inside it.
    pub fn module_ids(&self, map: &Map, level: u32) -> Vec<u32> {
        let numbers = if level == 0 { vec![1] } else { map.module_numbers(Some(level as usize)) };
        let mut count = 0;
        let mut ids = Vec::with_capacity(self.entries.len());
        for entry in &self.entries {
            if entry.is_module_at(level) {
                count += 1;
            }
            let is_above = !entry.is_leaf && !entry.holds_leaves && entry.depth < level;
            ids.push(numbers[if is_above { count } else { count - 1 }]);
        }
        ids
    }

    /// The numbers that lead from the root to an entry.
    pub fn path(&self, mut index: usize) -> Vec<u32> {
        let mut path = Vec::new();
        while index != 0 {
            path.push(self.entries[index].number);
            index = self.entries[index].parent;
        }
        path.reverse();
        path
    }
}

impl Entry {
    /// Whether this is a module at `level`, or a bottom module above that level.
    pub fn is_module_at(&self, level: u32) -> bool {
        !self.is_leaf && (self.depth == level || self.depth < level && self.holds_leaves)
    }

    fn with_state(self, state: State, leaves: Leaves) -> Self {
        Self {
            is_leaf: true,
            node_id: state.node,
            state_id: state.id,
            layer_id: state.layer.unwrap_or(0),
            flow: state.flow,
            enter_flow: if leaves.with_crossings { state.enter_flow() } else { 0.0 },
            exit_flow: if leaves.with_crossings { state.exit_flow() } else { 0.0 },
            ..self
        }
    }
}

fn add_states(
    entries: &mut Vec<Entry>,
    module: Module,
    leaves: Leaves,
    higher_order: bool,
    child: impl Fn(usize) -> Entry,
) {
    let names: FxHashMap<u64, &str> = module.nodes().filter_map(|node| Some((node.id, node.name?))).collect();
    for (index, state) in module.states().enumerate() {
        entries.push(Entry {
            name: names.get(&state.node).map(|&name| name.into()),
            state_name: state.name.filter(|_| higher_order).map(Box::from),
            ..child(index).with_state(state, leaves)
        });
    }
}

/// A physical node has the summed flows of its states in the module, and the ids of the largest. A node that has only
/// joined the module by overlap has no state there.
fn add_physical_nodes(entries: &mut Vec<Entry>, module: Module, leaves: Leaves, child: impl Fn(usize) -> Entry) {
    let mut index_of = FxHashMap::default();
    for (index, node) in module.nodes().enumerate() {
        index_of.insert(node.id, entries.len());
        let name = node.name.map(Box::from);
        entries.push(Entry {
            is_leaf: true,
            node_id: node.id,
            state_id: node.id,
            name,
            flow: node.flow,
            ..child(index)
        });
    }
    for state in Vec::from_iter(module.states()).into_iter().rev() {
        let (node, part) = (&mut entries[index_of[&state.node]], Entry::default().with_state(state, leaves));
        (node.state_id, node.layer_id) = (part.state_id, part.layer_id);
        node.enter_flow += part.enter_flow;
        node.exit_flow += part.exit_flow;
    }
}

/// Gives each module the flow of its leaves, which differs from its own if overlap was added to the map.
fn sum_flows_of_leaves(entries: &mut [Entry]) {
    entries.iter_mut().filter(|entry| !entry.is_leaf).for_each(|module| module.flow = 0.0);
    for index in (1..entries.len()).rev() {
        entries[entries[index].parent].flow += entries[index].flow;
    }
}

/// Converts a level to a depth. A negative level means the bottom of the tree.
pub fn depth(level: i64) -> u32 {
    u32::try_from(level).unwrap_or(u32::MAX)
}
