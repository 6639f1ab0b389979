//! [`Attribute`]: an attribute of the nodes, with the type and the name that it has in every output.

use std::cmp::Reverse;

use rustc_hash::FxHashMap;

use crate::network::Network;
use crate::raw::{Attributes, Sides};
use crate::syntax::{is_missing, is_zero_padded, number};

/// The names that the outputs give to their own columns, apart from `module_2` and so on.
const OWN_NAMES: [&str; 11] =
    ["node_id", "layer_id", "name", "label", "flow", "path", "module", "modules", "nodes", "enter_flow", "exit_flow"];

#[derive(Clone, Copy, PartialEq)]
pub enum ValueType {
    Integer,
    Number,
    Text,
}

pub struct Attribute<'a> {
    pub name: String,
    pub value_type: ValueType,
    attributes: &'a Attributes,
    index: usize,
    /// The sides of the network and the one that the attribute describes, if no node of the other has a value.
    only_side: Option<(&'a Sides, usize)>,
}

impl<'a> Attribute<'a> {
    pub fn all(network: &'a Network) -> Vec<Self> {
        network.attributes.names().enumerate().map(|(index, name)| Self::new(network, index, name)).collect()
    }

    /// The attribute at this place among [`Self::all`].
    pub fn at(network: &'a Network, index: usize) -> Self {
        Self::new(network, index, network.attributes.names().nth(index).expect("the network has the attribute"))
    }

    fn new(network: &'a Network, index: usize, name: &str) -> Self {
        let attributes = &*network.attributes;
        Self {
            name: free_name(name, network),
            value_type: value_type(attributes.values(index).map(|(_, value)| value)),
            attributes,
            index,
            only_side: network.sides().and_then(|sides| {
                let mut described = attributes.values(index).map(|(id, _)| sides.of(id));
                described.next().filter(|&first| described.all(|side| side == first)).map(|side| (sides, side))
            }),
        }
    }

    /// The value of the node with this id. Among numbers, `NA` is a missing value, but among words it may be a real
    /// one.
    pub fn of(&self, id: u64) -> Option<&'a str> {
        self.attributes.get(self.index, id).filter(|value| self.value_type == ValueType::Text || !is_missing(value))
    }

    /// Counts those of these nodes that could have a value. The others are on a side that the attribute is not about.
    pub fn count_described(&self, ids: impl Iterator<Item = u64>) -> usize {
        ids.filter(|&id| self.only_side.is_none_or(|(sides, side)| sides.of(id) == side)).count()
    }

    /// The values that these nodes have, each with its number of nodes. The commonest comes first, and equally common
    /// values are in alphabetical order.
    pub fn tally(&self, ids: impl Iterator<Item = u64>) -> Vec<(&'a str, usize)> {
        let mut counts = FxHashMap::default();
        ids.filter_map(|id| self.of(id)).for_each(|value| *counts.entry(value).or_insert(0) += 1);
        let mut counts = Vec::from_iter(counts);
        counts.sort_unstable_by_key(|&(value, count)| (Reverse(count), value));
        counts
    }
}

/// Puts `input_` before a name that an output uses for a column of its own.
fn free_name(name: &str, network: &Network) -> String {
    let is_level = name.strip_prefix("module_").is_some_and(|level| level.parse::<usize>().is_ok());
    let is_needed_here = name == "side" && network.sides().is_some() || name == "layer" && network.has_layers();
    if !is_level && !is_needed_here && !OWN_NAMES.contains(&name) {
        return name.into();
    }
    let mut prefixed = format!("input_{name}");
    while network.attributes.names().any(|other| other == prefixed) {
        prefixed.insert_str(0, "input_");
    }
    prefixed
}

/// Codes such as `01004`, and whole numbers that are too long for 64 bits, are text, because a number would lose
/// digits.
fn value_type<'v>(values: impl Iterator<Item = &'v str> + Clone) -> ValueType {
    let known = values.filter(|value| !is_missing(value));
    let is_integer = |value: &str| value.parse::<i64>().is_ok();
    let is_code =
        |value: &str| is_zero_padded(value) || !is_integer(value) && value.bytes().all(|byte| byte.is_ascii_digit());
    if known.clone().next().is_none() || known.clone().any(|value| number(value).is_none() || is_code(value)) {
        ValueType::Text
    } else if known.into_iter().all(is_integer) {
        ValueType::Integer
    } else {
        ValueType::Number
    }
}
