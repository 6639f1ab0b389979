//! Reads GEXF, the format of Gephi. Times are ignored, so all links of a dynamic graph are read together.

use rustc_hash::FxHashMap;

use super::Graph;
use super::xml::{self, Element, Visitor};
use crate::input::decode::stream::Stream;
use crate::input::decode::text::{Location, ParseError};
use crate::input::options::ReadOptions;
use crate::input::reading::Reading;
use crate::message::Message;
use crate::raw::RawNetwork;

struct Reader<'o> {
    graph: Graph<'o>,
    /// The title of each attribute, by its id. The attributes of nodes and of edges have separate ids.
    node_titles: FxHashMap<String, String>,
    edge_titles: FxHashMap<String, String>,
    is_directed: Option<bool>,
    nodes: Vec<usize>,
}

pub fn read(stream: &mut Stream, options: &ReadOptions, reading: &mut Reading) -> Result<RawNetwork, ParseError> {
    let mut reader = Reader {
        graph: Graph::new(options),
        node_titles: FxHashMap::default(),
        edge_titles: FxHashMap::default(),
        is_directed: None,
        nodes: Vec::new(),
    };
    reader.graph.weights_are_optional = true;
    xml::walk(stream, &mut reader)?;
    reader.graph.finish("GEXF", "label", reading)
}

fn is_of_edges(attributes: Option<&Element>) -> Result<bool, Message> {
    attributes.map_or(Ok(false), |attributes| Ok(attributes.attribute("class")?.is_some_and(|class| class == "edge")))
}

impl Reader<'_> {
    fn add_value(&mut self, element: &Element, owner: &Element) -> Result<(), Message> {
        // Version 1.0 has `id` where later ones have `for`.
        let id = element.attribute("for")?.map_or_else(|| element.required("id"), Ok)?;
        let value = element.required("value")?;
        let titles = if owner.name() == "edge" { &self.edge_titles } else { &self.node_titles };
        let title = titles.get(&*id).map_or(&*id, String::as_str);
        match (owner.name(), self.nodes.last()) {
            ("edge", _) => self.graph.describe_link(title, &value, Location::line(element.line)),
            ("node", Some(&node)) => self.graph.node_attributes.set(node, title, &value),
            _ => {}
        }
        Ok(())
    }
}

impl Visitor for Reader<'_> {
    fn open(&mut self, element: &Element, around: &[Element]) -> Result<(), Message> {
        self.graph.graphs += usize::from(element.name() == "graph");
        match element.name() {
            _ if self.graph.graphs > 1 => {}
            "graph" => self.is_directed = element.attribute("defaultedgetype")?.map(|kind| kind == "directed"),
            "attribute" => {
                let id = element.required("id")?;
                let title = element.attribute("title")?.unwrap_or(id.clone());
                let titles = if is_of_edges(around.last())? { &mut self.edge_titles } else { &mut self.node_titles };
                titles.insert(id.into(), title.into());
            }
            "node" => {
                let node = self.graph.add_node(&element.required("id")?);
                self.graph.node_attributes.set(node, "label", &element.attribute("label")?.unwrap_or_default());
                self.nodes.push(node);
            }
            "edge" => {
                let is_directed = element.attribute("type")?.map(|kind| kind == "directed").or(self.is_directed);
                let ends = [element.attribute("source")?, element.attribute("target")?];
                self.graph.add_link(ends.each_ref().map(Option::as_deref), is_directed)?;
                if let Some(weight) = element.attribute("weight")? {
                    self.graph.describe_link("weight", &weight, Location::line(element.line));
                }
            }
            "attvalue" if around.len() > 1 => self.add_value(element, &around[around.len() - 2])?,
            _ => {}
        }
        Ok(())
    }

    fn close(&mut self, element: &Element, around: &[Element]) -> Result<(), Message> {
        match (element.name(), around) {
            _ if self.graph.graphs > 1 => {}
            ("node", _) => _ = self.nodes.pop(),
            ("default", [.., list, attribute]) => {
                let title = attribute.attribute("title")?.or(attribute.attribute("id")?).unwrap_or_default();
                if is_of_edges(Some(list))? {
                    self.graph.set_default(&title, &element.text, Location::line(element.line));
                } else {
                    self.graph.node_attributes.set_default(&title, &element.text);
                }
            }
            _ => {}
        }
        Ok(())
    }
}
