//! Reads node-link JSON, as NetworkX and D3 write it.
//!
//! A link can refer to its ends by their `id`, by their `name`, or by their position in the list of nodes. The file
//! does not say which, so the first of these is used under which every end is a node.

use std::borrow::Cow;
use std::io::BufReader;

use indexmap::IndexMap;
use rustc_hash::FxHashSet;
use serde::{Deserialize, Deserializer};
use serde_json::Value;

use super::Graph;
use crate::input::{ParseError, Parsed, Reading, Text};
use crate::message::message;
use crate::raw::RawNetwork;

type Object = IndexMap<String, Value>;

#[derive(Deserialize)]
struct File {
    #[serde(default)]
    directed: bool,
    #[serde(default)]
    nodes: Vec<Node>,
    #[serde(alias = "edges")]
    links: Vec<Link>,
}

#[derive(Deserialize)]
struct Node {
    id: Option<Value>,
    name: Option<Value>,
    #[serde(flatten)]
    attributes: Object,
}

/// A link, with only the attributes that could be weights.
struct Link {
    ends: [Option<Box<str>>; 2],
    attributes: Box<[[Box<str>; 2]]>,
}

impl<'de> Deserialize<'de> for Link {
    fn deserialize<D: Deserializer<'de>>(source: D) -> Result<Self, D::Error> {
        let mut object = Object::deserialize(source)?;
        // D3's force layout replaces each end by the whole node.
        let mut end = |names: [&str; 2]| {
            let value = names.iter().find_map(|it| object.shift_remove(*it)).filter(|it| !it.is_null() && it != "")?;
            Some(text_of(value.get("id").or(value.get("name")).unwrap_or(&value)).into())
        };
        let ends = [end(["source", "from"]), end(["target", "to"])];
        let is_simple = |(_, value): &(String, Value)| !value.is_array() && !value.is_object();
        let attributes = object.into_iter().filter(is_simple).map(|(name, it)| [name.into(), text_of(&it).into()]);
        Ok(Self { ends, attributes: attributes.collect() })
    }
}

fn text_of(value: &Value) -> Cow<'_, str> {
    value.as_str().map_or_else(|| value.to_string().into(), Cow::from)
}

/// Whether JSON that begins with `start` is node-link JSON, and not Infomap's own. Infomap's may name its format last.
pub fn fits(start: &str, is_whole: bool) -> bool {
    let has = |key: &str| start.contains(&format!("\"{key}\""));
    !has("infomap-network") && (has("multigraph") || has("links") || is_whole && !has("format") && has("nodes"))
}

pub fn read(stream: &mut Text, reading: &mut Reading) -> Parsed<RawNetwork> {
    let file: File = serde_json::from_reader(BufReader::new(&mut *stream))
        .map_err(|error| ParseError::at(error.line().max(1), format!("not a node-link JSON network: {error}")))?;
    let mut graph = Graph::new(reading.options);
    for (node, key) in file.nodes.iter().zip(keys_of_nodes(&file)) {
        let index = graph.add_node(&key);
        let id_as_name = node.id.as_ref().filter(|id| text_of(id) != key);
        graph.node_attributes.set(index, "name", &node.name.as_ref().or(id_as_name).map(text_of).unwrap_or_default());
        for (attribute, value) in node.attributes.iter().filter(|(_, value)| !value.is_null()) {
            graph.node_attributes.set(index, attribute, &text_of(value));
        }
    }
    for (index, link) in file.links.iter().enumerate() {
        let added = graph.add_link(link.ends.each_ref().map(Option::as_deref), file.directed);
        added.map_err(|problem| message!("links[{}]: {}", index, problem))?;
        link.attributes.iter().for_each(|[name, value]| graph.describe_link(name, value, None));
    }
    graph.finish("node-link JSON", "name", reading)
}

/// The text by which the links refer to each node. If no way fits all links, the first that is possible is returned.
fn keys_of_nodes(file: &File) -> Vec<Cow<'_, str>> {
    let by_id: Option<Vec<Cow<str>>> = file.nodes.iter().map(|node| node.id.as_ref().map(text_of)).collect();
    let by_name = file.nodes.iter().map(|node| node.name.as_ref().map(text_of)).collect();
    let by_position = Some((0..file.nodes.len()).map(|index| index.to_string().into()).collect());
    let misses_an_end = |keys: &Vec<Cow<str>>| {
        let known = FxHashSet::from_iter(keys.iter().map(|key| &**key));
        file.links.iter().flat_map(|link| link.ends.iter().flatten()).any(|end| !known.contains(&**end))
    };
    [by_id, by_name, by_position].into_iter().flatten().min_by_key(misses_an_end).unwrap_or_default()
}
