//! Reads GraphML. The nodes of nested graphs, such as the groups of yEd, are added to the outer graph.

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
    /// The name of the attribute that each key stands for.
    keys: FxHashMap<String, String>,
    /// For each open graph, whether it declares its edges to be directed.
    are_directed: Vec<Option<bool>>,
    nodes: Vec<usize>,
}

pub fn read(stream: &mut Stream, options: &ReadOptions, reading: &mut Reading) -> Result<RawNetwork, ParseError> {
    let mut reader =
        Reader { graph: Graph::new(options), keys: FxHashMap::default(), are_directed: Vec::new(), nodes: Vec::new() };
    xml::walk(stream, &mut reader)?;
    reader.graph.finish("GraphML", "name", reading)
}

impl Reader<'_> {
    fn attribute_of(&self, key: &str) -> String {
        self.keys.get(key).map_or(key, String::as_str).into()
    }
}

/// Whether an element is inside `<data>`, where programs put their own XML and may use any element names.
fn is_foreign(around: &[Element]) -> bool {
    around.iter().any(|element| element.name() == "data")
}

impl Visitor for Reader<'_> {
    fn open(&mut self, element: &Element, around: &[Element]) -> Result<(), Message> {
        self.graph.graphs += usize::from(element.name() == "graph" && around.len() == 1);
        if self.graph.graphs > 1 || is_foreign(around) {
            return Ok(());
        }
        match element.name() {
            "key" => {
                let id = element.required("id")?;
                let name = element.attribute("attr.name")?.unwrap_or(id.clone());
                self.keys.insert(id.into(), name.into());
            }
            "graph" => self.are_directed.push(element.attribute("edgedefault")?.map(|kind| kind == "directed")),
            "node" => self.nodes.push(self.graph.add_node(&element.required("id")?)),
            "edge" => {
                let own = element.attribute("directed")?.map(|directed| directed == "true" || directed == "1");
                let is_directed = own.or(self.are_directed.last().copied().flatten());
                let ends = [element.attribute("source")?, element.attribute("target")?];
                self.graph.add_link(ends.each_ref().map(Option::as_deref), is_directed)?;
            }
            "hyperedge" => {
                return Err("hyperedges are not read; write each as a node, with links to its members".into());
            }
            _ => {}
        }
        Ok(())
    }

    fn close(&mut self, element: &Element, around: &[Element]) -> Result<(), Message> {
        let Some(parent) = around.last().filter(|_| self.graph.graphs <= 1) else { return Ok(()) };
        match (element.name(), parent.name(), self.nodes.last()) {
            ("NodeLabel", _, Some(&node)) => self.graph.node_attributes.set(node, "label", element.text.trim()),
            _ if is_foreign(around) => {}
            ("graph", ..) => _ = self.are_directed.pop(),
            ("node", ..) => _ = self.nodes.pop(),
            ("data", "node", Some(&node)) => {
                self.graph.node_attributes.set(node, &self.attribute_of(&element.required("key")?), &element.text)
            }
            ("data", "edge", _) => {
                let name = self.attribute_of(&element.required("key")?);
                self.graph.describe_link(&name, &element.text, Location::line(element.line));
            }
            ("default", "key", _) => {
                let name = self.attribute_of(&parent.required("id")?);
                let subject = parent.attribute("for")?.unwrap_or("all".into());
                if subject == "edge" || subject == "all" {
                    self.graph.set_default(&name, &element.text, Location::line(element.line));
                }
                if subject == "node" || subject == "all" {
                    self.graph.node_attributes.set_default(&name, &element.text);
                }
            }
            _ => {}
        }
        Ok(())
    }
}
