//! [`NodeAttributes`]: the attributes of the nodes in a graph file, of which one may give the nodes their names.

use indexmap::IndexMap;
use rustc_hash::FxHashSet;

use crate::input::Reading;
use crate::raw::{Attributes, RawNetwork};

/// The attributes that may name a node.
const NAMES: [&str; 3] = ["name", "label", "shared name"];

#[derive(Default)]
pub struct NodeAttributes {
    /// The nodes have no ids yet, so their indices stand in for those.
    by_index: Attributes,
    defaults: IndexMap<String, String>,
}

impl NodeAttributes {
    pub fn set(&mut self, node: usize, attribute: &str, value: &str) {
        let as_name = NAMES.into_iter().find(|name| name.eq_ignore_ascii_case(attribute));
        let (attribute, value) = as_name.map_or((attribute, value.trim()), |name| (name, value));
        self.by_index.set(node as u64, attribute, value);
    }

    /// Records the value that an attribute has on the nodes that do not mention it.
    pub fn set_default(&mut self, attribute: &str, value: &str) {
        self.defaults.insert(attribute.into(), value.trim().into());
    }

    /// Names and describes the nodes of `raw`. `usual_name` is the attribute that the format itself uses for names. It
    /// is preferred if several attributes do equally well.
    pub fn apply(self, usual_name: &str, raw: &mut RawNetwork, reading: &mut Reading) {
        let given = &self.by_index;
        let variety = |attribute: usize| FxHashSet::from_iter(given.values(attribute).map(|(_, value)| value)).len();
        let present = NAMES.iter().rev().filter_map(|&name| Some((given.names().position(|it| it == name)?, name)));
        let best = present.max_by_key(|&(attribute, name)| (variety(attribute), name == usual_name));
        // An attribute that many nodes share is a category, and not a name.
        if let Some((attribute, name)) = best.filter(|&(it, _)| 2 * variety(it) > given.values(it).count()) {
            reading.description.push(format!("names from {name:?}"));
            given.values(attribute).for_each(|(node, value)| raw.nodes.names.set(node as usize, value));
        }
        let mut attributes = Attributes::default();
        for (name, value) in &self.defaults {
            raw.nodes.ids.iter().for_each(|&id| attributes.set(id, name, value));
        }
        for (attribute, name) in given.names().enumerate() {
            let is_name = |(node, value): (u64, &str)| raw.nodes.names.get(node as usize) == Some(value);
            let is_used_up = NAMES.contains(&name) && given.values(attribute).all(is_name);
            let values = given.values(attribute).filter(|_| !is_used_up);
            values.for_each(|(node, value)| attributes.set(raw.nodes.ids[node as usize], name, value));
        }
        raw.attributes = attributes.into();
    }
}
