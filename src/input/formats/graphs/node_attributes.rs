//! [`NodeAttributes`]: the attributes of the nodes in a graph file, of which one may give the nodes their names.

use indexmap::IndexMap;
use rustc_hash::FxHashSet;

use crate::input::reading::Reading;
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
        self.by_index.set(
            node as u64,
            as_name.unwrap_or(attribute),
            if as_name.is_some() { value } else { value.trim() },
        );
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
        let present =
            NAMES.iter().rev().filter_map(|&name| Some((given.names().position(|known| known == name)?, name)));
        let best = present.max_by_key(|&(attribute, name)| (variety(attribute), name == usual_name));
        // An attribute that many nodes share is a category, and not a name.
        if let Some((attribute, name)) =
            best.filter(|&(attribute, _)| 2 * variety(attribute) > given.values(attribute).count())
        {
            reading.description.push(format!("names from {name:?}"));
            given.values(attribute).for_each(|(node, value)| raw.nodes.names.set(node as usize, value));
        }
        let mut attributes = Attributes::default();
        for (name, value) in &self.defaults {
            raw.nodes.ids.iter().for_each(|&id| attributes.set(id, name, value));
        }
        for (attribute, name) in given.names().enumerate() {
            let is_name = |(node, value): (u64, &str)| raw.nodes.names.get(node as usize) == Some(value);
            if !(NAMES.contains(&name) && given.values(attribute).all(is_name)) {
                given
                    .values(attribute)
                    .for_each(|(node, value)| attributes.set(raw.nodes.ids[node as usize], name, value));
            }
        }
        raw.attributes = attributes.into();
    }
}
