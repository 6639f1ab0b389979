//! Infomap's JSON network format.

use std::io::BufReader;

use serde::{Deserialize, Deserializer};
use serde_json::value::RawValue;

use super::maps::Subject;
use crate::input::assignments::Assignments;
use crate::input::contents::Contents;
use crate::input::decode::stream::Stream;
use crate::input::decode::text::{Location, ParseError};
use crate::input::options::ReadOptions;
use crate::input::values::numbers::parse_id;
use crate::limits;
use crate::links::{LinkChunk, Row};
use crate::message::{Message, message};
use crate::options::option;
use crate::raw::RawNetwork;
use crate::syntax::number;

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct File {
    format: Option<String>,
    version: Option<String>,
    #[serde(rename = "type", default)]
    kind: Kind,
    directed: Option<bool>,
    bipartite_start_id: Option<Id>,
    multilayer: Option<Coupling>,
    #[serde(default)]
    nodes: Vec<Node>,
    #[serde(default)]
    states: Vec<Node>,
    edges: Vec<Edge>,
}

#[derive(Deserialize, Default, PartialEq, Clone, Copy)]
#[serde(rename_all = "lowercase")]
enum Kind {
    #[default]
    Standard,
    Bipartite,
    State,
    Multilayer,
}

#[derive(Deserialize, PartialEq, Clone, Copy)]
#[serde(rename_all = "kebab-case")]
enum Coupling {
    Full,
    Intra,
    IntraInter,
}

#[derive(Deserialize)]
struct Node {
    id: Id,
    node: Option<Id>,
    name: Option<String>,
    weight: Option<f64>,
    meta: Option<serde_json::Value>,
    path: Option<Vec<Id>>,
}

#[derive(Deserialize)]
struct Edge {
    source: Id,
    target: Id,
    #[serde(default)]
    weight: Weight,
    #[serde(default)]
    layers: Box<[Id]>,
}

enum Weight {
    Positive(f64),
    /// Any other weight is kept as text, because parsing would turn a tiny number into zero unnoticed.
    Written(Box<str>),
}

impl Default for Weight {
    fn default() -> Self {
        Self::Positive(1.0)
    }
}

impl<'de> Deserialize<'de> for Weight {
    fn deserialize<D: Deserializer<'de>>(source: D) -> Result<Self, D::Error> {
        let value = Box::<RawValue>::deserialize(source)?;
        let written = value.get().trim_matches('"');
        Ok(number(written).filter(|&weight| weight > 0.0).map_or_else(|| Self::Written(written.into()), Self::Positive))
    }
}

/// A whole number, which may also be written as `10.0` or `"10"`.
#[derive(Clone, Copy, PartialEq)]
struct Id(u64);

impl<'de> Deserialize<'de> for Id {
    fn deserialize<D: Deserializer<'de>>(source: D) -> Result<Self, D::Error> {
        let written = Box::<RawValue>::deserialize(source)?;
        parse_id(written.get().trim_matches('"')).map(Self).map_err(serde::de::Error::custom)
    }
}

pub fn read(stream: &mut Stream, options: &ReadOptions) -> Result<Contents, ParseError> {
    let file: File = serde_json::from_reader(BufReader::new(&mut *stream)).map_err(|error| {
        let remedy = option::input_format.with("node-link");
        let problem =
            message!("not an Infomap JSON network: {}; for the JSON of NetworkX or D3, give {}", error, remedy);
        Location::line(error.line().max(1)).fault(problem)
    })?;
    if file.format.as_deref() != Some("infomap-network") || file.version.as_deref() != Some("1.0") {
        return Err(ParseError::whole(message!(
            r#"Infomap's JSON needs "format": "infomap-network" and "version": "1.0"; {} reads other JSON"#,
            option::input_format.with("node-link")
        )));
    }
    let says = |directed: bool| (file.directed == Some(directed)).then(|| format!(r#""directed": {directed}"#));
    let mut raw = RawNetwork {
        says_directed: says(true),
        says_undirected: says(false),
        links: vec![LinkChunk::default()],
        ..RawNetwork::default()
    };
    if file.kind == Kind::Bipartite {
        raw.first_feature = Some(
            file.bipartite_start_id.ok_or(ParseError::whole(r#"a bipartite network needs "bipartiteStartId""#))?.0,
        );
    }
    if file.kind != Kind::State && !file.states.is_empty() {
        return Err(ParseError::whole(r#""states" needs "type": "state""#));
    }
    let located = |list: &'static str, index: usize| {
        move |problem: Message| ParseError::whole(message!("{}[{}]: {}", list, index, problem))
    };
    let (mut start, mut metadata) = (Assignments::new(stream.name()), Assignments::new(stream.name()));
    for (list, nodes) in [("nodes", &file.nodes), ("states", &file.states)] {
        for (index, node) in nodes.iter().enumerate() {
            let subject = declare(node, list == "states", &mut raw).map_err(located(list, index))?;
            if let Some(path) = &node.path {
                start.push(subject, modules_of(path).map_err(located(list, index))?);
            }
            if let Some(category) = &node.meta {
                metadata.push(subject, [category.to_string()]);
            }
        }
    }
    for (index, edge) in file.edges.iter().enumerate() {
        add_edge(edge, &file, options, &mut raw).map_err(located("edges", index))?;
    }
    Ok(Contents { raw, start: start.unless_empty(), metadata: metadata.unless_empty() })
}

/// The modules on a path. As in a tree file, the last of several numbers is the node's rank in its module, and is
/// dropped.
fn modules_of(path: &[Id]) -> Result<impl Iterator<Item = String>, Message> {
    let modules = if path.len() > 1 { &path[..path.len() - 1] } else { path };
    if modules.len() >= limits::TREE_DEPTH {
        return Err(format!("the path has more than {} levels", limits::TREE_DEPTH).into());
    }
    Ok(modules.iter().map(|rank| rank.0.to_string()))
}

fn declare(node: &Node, is_state: bool, raw: &mut RawNetwork) -> Result<Subject, Message> {
    if node.weight.is_some_and(|weight| weight < 0.0) {
        return Err("the weight is negative".into());
    }
    let (Id(id), name) = (node.id, node.name.as_deref().unwrap_or_default());
    if !is_state {
        return raw.nodes.declare(id, name, node.weight).map(|_| Subject::Node(id));
    }
    let Id(physical) = node.node.ok_or(r#"a state needs its "node""#)?;
    raw.declare_state(id, physical, name, node.weight)?;
    Ok(Subject::State { id, node: Some(physical), layer: None })
}

fn add_edge(edge: &Edge, file: &File, options: &ReadOptions, raw: &mut RawNetwork) -> Result<(), Message> {
    let (Id(source), Id(target)) = (edge.source, edge.target);
    let weight = match &edge.weight {
        Weight::Positive(weight) => *weight,
        Weight::Written(text) => options.weights.parse(text)?,
    };
    if let Some(id) = [source, target].into_iter().find(|id| file.kind == Kind::State && !raw.states.ids.contains(id)) {
        return Err(format!(r#"state {id} is not declared in "states""#).into());
    }
    if raw.first_feature.is_some_and(|first| (source < first) == (target < first)) {
        return Err("a bipartite link must join an ordinary node and a feature node".into());
    }
    let coupling = (file.kind == Kind::Multilayer).then(|| file.multilayer.unwrap_or(Coupling::Full));
    match (coupling, &edge.layers[..]) {
        (None, []) => raw.links[0].push(Row { ids: [source, target], weight }),
        (None, _) => return Err(r#""layers" needs "type": "multilayer""#.into()),
        (Some(Coupling::Full), &[Id(from), Id(to)]) => {
            raw.multilayer.push(Row { ids: [from, source, to, target], weight })
        }
        (Some(Coupling::Intra | Coupling::IntraInter), &[Id(layer), ref rest @ ..])
            if rest.is_empty() || rest == [Id(layer)] =>
        {
            raw.intra.push(Row { ids: [layer, source, target], weight });
        }
        (Some(Coupling::IntraInter), &[Id(from), Id(to)]) if source == target => {
            raw.inter.push(Row { ids: [from, source, to], weight })
        }
        _ => {
            return Err("\"layers\" does not fit \"multilayer\": an edge needs two layers under full, one \
         under intra, and under intra-inter either one, or two if it joins a node to itself"
                .into());
        }
    }
    Ok(())
}
