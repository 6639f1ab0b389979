//! The tables of a map, as the tuples that `infomap_rs/_rows.py` names.

use infomap::{Change, Changes, Map, ModuleChanges, NodeRole, State};

pub type SupportRow<'a> = (u64, Option<&'a str>, u32, f64, Option<bool>, Option<f64>, u64, Option<u64>);
pub type RoleRow = (u64, u32, f64, f64, f64);
pub type ScanNodeRow<'a> = (u64, Option<&'a str>, Vec<Option<u32>>, u32, Option<f64>, u64, Option<u64>);
type ChangeRow<'a> = (&'a str, &'static str, &'a [u32], &'a [u32], Option<&'a str>, Option<&'a str>, Option<u64>);
/// The changes of the nodes, and those of the modules on each level.
pub type ChangeRows<'a> = (Vec<ChangeRow<'a>>, Vec<(usize, usize, usize, usize)>);

/// Each state in the order of the map, with the number of its top module.
fn states(map: &Map) -> Vec<(State<'_>, u32)> {
    let (mut states, mut pending) = (Vec::new(), vec![map.root()]);
    while let Some(module) = pending.pop() {
        let top = module.path().first().copied().unwrap_or(1);
        states.extend(module.states().map(|state| (state, top)));
        pending.extend(Vec::from_iter(module.submodules()).into_iter().rev());
    }
    states
}

pub fn support(map: &Map) -> Vec<SupportRow<'_>> {
    let rows = states(map).into_iter();
    rows.map(|(it, top)| (it.node, it.name, top, it.flow, it.is_in_core(), it.support(), it.id, it.layer)).collect()
}

pub fn scan_nodes(map: &Map) -> Vec<ScanNodeRow<'_>> {
    let rows = states(map).into_iter();
    rows.filter_map(|(it, top)| Some((it.node, it.name, it.scanned_modules()?, top, it.stability(), it.id, it.layer)))
        .collect()
}

pub fn roles(map: &Map, level: Option<usize>) -> Vec<RoleRow> {
    let row = |role: NodeRole| (role.node, role.module, role.centrality, role.participation, role.within_module_z);
    map.roles(level).into_iter().map(row).collect()
}

pub fn changes(changes: &Changes) -> ChangeRows<'_> {
    fn of_node(Change { name, kind, from, to, layer, side, state, .. }: &Change) -> ChangeRow<'_> {
        (name, kind.name(), from, to, layer.as_deref(), side.as_deref(), *state)
    }
    let of_level = |level: &ModuleChanges| (level.appeared, level.vanished, level.split, level.merged);
    (changes.nodes.iter().map(of_node).collect(), changes.modules.iter().map(of_level).collect())
}
