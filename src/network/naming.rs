//! [`Naming`]: how the user knows the nodes, the sides and the layers of a network.

use rustc_hash::{FxHashMap, FxHashSet};
use serde::{Deserialize, Serialize};

use crate::input::stem;
use crate::raw::{LayerIds, LayerNames, RawNetwork, Sides};

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Naming {
    /// Whether the ids of the nodes were made up, so that only their names identify them.
    pub numbered_by_name: bool,
    /// The names that the input has for the nodes to which a node table gave others, by id.
    pub replaced_names: FxHashMap<u64, String>,
    pub sides: Option<Sides>,
    pub layers: LayerNames,
    /// The id of the node for each row or vertex of the input, or `None` for a row that was dropped. This is empty if
    /// the input has its nodes in the order of their ids, or does not list them all.
    pub input_order: Vec<Option<u64>>,
}

/// The names of the layers. If each is a file, those without a name are called after their files. Names that only
/// repeat the ids are left out.
pub fn layer_names(raw_networks: &[RawNetwork]) -> LayerNames {
    let mut names = raw_networks[0].layer_names.clone();
    let files = Vec::from_iter((1..).zip(raw_networks).filter_map(|(id, raw)| Some((id, raw.file.as_deref()?))));
    let are_distinct = FxHashSet::from_iter(files.iter().map(|(_, file)| stem(file))).len() == files.len();
    for (id, file) in files.into_iter().filter(|_| raw_networks.len() > 1) {
        let name = if are_distinct { stem(file).into() } else { file.with_file_name(stem(file)) };
        names.by_id.entry(id).or_insert_with(|| name.display().to_string());
    }
    if names.ids == LayerIds::Given && names.by_id.iter().all(|(id, name)| *name == id.to_string()) {
        names.by_id.clear();
    }
    names
}

/// The declared nodes in their order, with a gap for each row that was dropped.
pub fn input_order(raw: &RawNetwork) -> Vec<Option<u64>> {
    if raw.dropped_rows.is_empty() && raw.nodes.ids.iter().is_sorted() {
        return Vec::new();
    }
    let (mut ids, mut dropped) = (raw.nodes.ids.iter().copied(), raw.dropped_rows.iter().peekable());
    let rows = 0..raw.nodes.ids.len() + raw.dropped_rows.len();
    rows.map(|row| if dropped.next_if_eq(&&row).is_some() { None } else { ids.next() }).collect()
}
