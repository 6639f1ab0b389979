//! Infomap's JSON network format.

use std::io::BufReader;

use serde::{Deserialize, Deserializer};
use serde_json::value::RawValue;

use crate::input::values::parse_id;
use crate::input::{Assignments, Contents, Details, ParseError, Parsed, Reading, Subject, Text, stop};
use crate::keys::Subjects;
use crate::limits;
use crate::links::{LinkChunk, Row};
use crate::message::{Message, message};
use crate::options::{Options, option};
use crate::raw::RawNetwork;
use crate::syntax::number;

const MISFIT: &str = "\"layers\" does not fit \"multilayer\": an edge needs two layers under full, one under intra, \
    and under intra-inter either one, or two if it joins a node to itself";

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
    #[serde(default = "one")]
    weight: Weight,
    #[serde(default)]
    layers: Box<[Id]>,
}

/// A weight that is not positive is kept as text, because parsing would turn a tiny number into zero unnoticed.
struct Weight(Result<f64, Box<str>>);

fn one() -> Weight {
    Weight(Ok(1.0))
}

impl<'de> Deserialize<'de> for Weight {
    fn deserialize<D: Deserializer<'de>>(source: D) -> Result<Self, D::Error> {
        let value = Box::<RawValue>::deserialize(source)?;
        let written = value.get().trim_matches('"');
        Ok(Self(number(written).filter(|&weight| weight > 0.0).ok_or_else(|| written.into())))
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

pub fn read(text: &mut Text, name: &str, reading: &mut Reading) -> Parsed<Contents> {
    reading.description.push("JSON".into());
    let remedy = message!("for the JSON of NetworkX or D3, give {}", option::input_format.with("node-link"));
    let file: File = serde_json::from_reader(BufReader::new(text)).map_err(|error| {
        ParseError::at(error.line().max(1), message!("not an Infomap JSON network: {}; {}", error, remedy))
    })?;
    if file.format.as_deref() != Some("infomap-network") || file.version.as_deref() != Some("1.0") {
        return stop(message!(r#"Infomap's JSON needs "format": "infomap-network" and "version": "1.0"; {}"#, remedy));
    } else if file.kind != Kind::State && !file.states.is_empty() {
        return stop(r#""states" needs "type": "state""#);
    }
    let says_directed = (file.directed == Some(true)).then(|| r#""directed": true"#.into());
    let mut raw = RawNetwork { says_directed, links: vec![LinkChunk::default()], ..RawNetwork::default() };
    if file.kind == Kind::Bipartite {
        raw.first_feature = Some(file.bipartite_start_id.ok_or(r#"a bipartite network needs "bipartiteStartId""#)?.0);
    }
    let located = |list: &'static str, index: usize| move |it: Message| message!("{}[{}]: {}", list, index, it);
    let (mut start, mut metadata) = (Assignments::new(name, Subjects::Nodes), Assignments::new(name, Subjects::Nodes));
    for (list, nodes) in [("nodes", &file.nodes), ("states", &file.states)] {
        for (index, node) in nodes.iter().enumerate() {
            let subject = declare(node, list == "states", &mut raw).map_err(located(list, index))?;
            if let Some(path) = &node.path {
                start.push(subject, modules_of(path).map_err(located(list, index))?, Details::default());
            }
            if let Some(category) = &node.meta {
                // The numbers 1 and 1.0 are the same category.
                metadata.push(subject, [category.to_string().trim_end_matches(".0")], Details::default());
            }
        }
    }
    for (index, edge) in file.edges.iter().enumerate() {
        add_edge(edge, &file, reading.options, &mut raw).map_err(located("edges", index))?;
    }
    Ok(Contents { raw, start: start.finished(), metadata: metadata.finished() })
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

fn declare(node: &Node, is_state: bool, raw: &mut RawNetwork) -> Result<Subject<'static>, Message> {
    if node.weight.is_some_and(|weight| weight < 0.0) {
        return Err("the weight is negative".into());
    }
    let (Id(id), name) = (node.id, node.name.as_deref().unwrap_or_default());
    if !is_state {
        return raw.nodes.declare(id, name, node.weight).map(|_| Subject::with_id(id));
    }
    let Id(physical) = node.node.ok_or(r#"a state needs its "node""#)?;
    raw.declare_state(id, physical, name, node.weight)?;
    Ok(Subject { state: Some(id), ..Subject::with_id(physical) })
}

fn add_edge(edge: &Edge, file: &File, options: &Options, raw: &mut RawNetwork) -> Result<(), Message> {
    let (Id(source), Id(target)) = (edge.source, edge.target);
    let weight = edge.weight.0.clone().or_else(|text| options.weight_rules().parse(&text))?;
    if let Some(id) = [source, target].into_iter().find(|id| file.kind == Kind::State && !raw.states.ids.contains(id)) {
        return Err(format!(r#"state {id} is not declared in "states""#).into());
    } else if raw.first_feature.is_some_and(|first| (source < first) == (target < first)) {
        return Err("a bipartite link must join an ordinary node and a feature node".into());
    }
    use Coupling::*;
    match ((file.kind == Kind::Multilayer).then(|| file.multilayer.unwrap_or(Full)), &edge.layers[..]) {
        (None, []) => raw.links[0].push(Row { ids: [source, target], weight }),
        (None, _) => return Err(r#""layers" needs "type": "multilayer""#.into()),
        (Some(Full), &[Id(from), Id(to)]) => raw.multilayer.push(Row { ids: [from, source, to, target], weight }),
        (Some(Intra | IntraInter), &[Id(layer), ref rest @ ..]) if rest.is_empty() || rest == [Id(layer)] => {
            raw.intra.push(Row { ids: [layer, source, target], weight });
        }
        (Some(IntraInter), &[Id(a), Id(b)]) if source == target => raw.inter.push(Row { ids: [a, source, b], weight }),
        _ => return Err(MISFIT.into()),
    }
    Ok(())
}
