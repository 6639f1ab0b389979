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
use crate::input::decode::stream::Stream;
use crate::input::decode::text::{Location, ParseError};
use crate::input::options::ReadOptions;
use crate::input::reading::Reading;
use crate::message::message;
use crate::raw::RawNetwork;
use crate::syntax::excerpt;

type Object = IndexMap<String, Value>;

#[derive(Deserialize)]
struct File {
    directed: Option<bool>,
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
            let value = names
                .iter()
                .find_map(|name| object.shift_remove(*name))
                .filter(|value| !value.is_null() && value != "")?;
            Some(text_of(value.get("id").or(value.get("name")).unwrap_or(&value)).into())
        };
        let ends = [end(["source", "from"]), end(["target", "to"])];
        let is_simple = |(_, value): &(String, Value)| !value.is_array() && !value.is_object();
        let attributes =
            object.into_iter().filter(is_simple).map(|(name, value)| [name.into(), text_of(&value).into()]);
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

pub fn read(stream: &mut Stream, options: &ReadOptions, reading: &mut Reading) -> Result<RawNetwork, ParseError> {
    let file: File = serde_json::from_reader(BufReader::new(&mut *stream))
        .map_err(|error| Location::line(error.line().max(1)).fault(format!("not a node-link JSON network: {error}")))?;
    let mut graph = Graph::new(options);
    for (node, key) in file.nodes.iter().zip(keys_of_nodes(&file)?) {
        let index = graph.add_node(&key);
        let id_as_name = node.id.as_ref().filter(|id| text_of(id) != key);
        graph.node_attributes.set(index, "name", &node.name.as_ref().or(id_as_name).map(text_of).unwrap_or_default());
        for (attribute, value) in node.attributes.iter().filter(|(_, value)| !value.is_null()) {
            graph.node_attributes.set(index, attribute, &text_of(value));
        }
    }
    for (index, link) in file.links.iter().enumerate() {
        let added = graph.add_link(link.ends.each_ref().map(Option::as_deref), file.directed);
        added.map_err(|problem| ParseError::whole(message!("links[{}]: {}", index, problem)))?;
        for [name, value] in &link.attributes {
            graph.describe_link(name, value, Location::Nowhere);
        }
    }
    graph.finish("node-link JSON", "name", reading)
}

/// The text by which the links refer to each node.
fn keys_of_nodes(file: &File) -> Result<Vec<Cow<'_, str>>, ParseError> {
    if file.nodes.is_empty() {
        return Ok(Vec::new());
    }
    let by_id: Option<Vec<Cow<str>>> = file.nodes.iter().map(|node| node.id.as_ref().map(text_of)).collect();
    let by_name = file.nodes.iter().map(|node| node.name.as_ref().map(text_of)).collect();
    let by_position = Some((0..file.nodes.len()).map(|index| index.to_string().into()).collect());
    let mut first_unknown = None;
    for keys in [by_id, by_name, by_position].into_iter().flatten() {
        let known: FxHashSet<&str> = keys.iter().map(|key| &**key).collect();
        match file.links.iter().flat_map(|link| link.ends.iter().flatten()).find(|end| !known.contains(&***end)) {
            Some(unknown) => _ = first_unknown.get_or_insert(unknown),
            None => return Ok(keys),
        }
    }
    let unknown = excerpt(first_unknown.map_or("", |end| end), 40);
    Err(ParseError::whole(format!("a link has the end {unknown:?}, which is not in the list of nodes")))
}
