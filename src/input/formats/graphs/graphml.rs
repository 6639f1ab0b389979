//! Reads GraphML. The nodes of nested graphs, such as the groups of yEd, are added to the outer graph.

use rustc_hash::FxHashMap;

use super::{Element, Graph, Visitor, xml};
use crate::input::{Parsed, Reading, Text};
use crate::message::Message;
use crate::raw::RawNetwork;

#[derive(Default)]
struct Reader {
    graph: Graph,
    /// The name of the attribute that each key stands for.
    keys: FxHashMap<String, String>,
    /// For each open graph, whether it declares its edges to be directed.
    are_directed: Vec<bool>,
    nodes: Vec<usize>,
}

pub fn read(stream: &mut Text, reading: &mut Reading) -> Parsed<RawNetwork> {
    let mut reader = Reader { graph: Graph::new(reading.options), ..Reader::default() };
    xml::walk(stream, &mut reader)?;
    reader.graph.finish("GraphML", "name", reading)
}

/// Whether an element is inside `<data>`, where programs put their own XML and may use any element names.
fn is_foreign(around: &[Element]) -> bool {
    around.iter().any(|element| element.name() == "data")
}

impl Visitor for Reader {
    fn open(&mut self, element: &Element, around: &[Element]) -> Result<(), Message> {
        self.graph.graphs += usize::from(element.name() == "graph" && around.len() == 1);
        match element.name() {
            _ if self.graph.graphs > 1 || is_foreign(around) => {}
            "key" => {
                let id = element.required("id")?;
                let name = element.attribute("attr.name")?.unwrap_or(id.clone());
                self.keys.insert(id.into(), name.into());
            }
            "graph" => self.are_directed.push(element.attribute("edgedefault")?.is_some_and(|kind| kind == "directed")),
            "node" => self.nodes.push(self.graph.add_node(&element.required("id")?)),
            "edge" => {
                let own = element.attribute("directed")?.map(|directed| directed == "true" || directed == "1");
                let is_directed = own.unwrap_or(self.are_directed.last() == Some(&true));
                self.graph.add_link(element.ends()?.each_ref().map(Option::as_deref), is_directed)?;
            }
            "hyperedge" => return Err("hyperedges are not read; write each as a node linked to its members".into()),
            _ => {}
        }
        Ok(())
    }

    fn close(&mut self, element: &Element, around: &[Element]) -> Result<(), Message> {
        let Some(parent) = around.last().filter(|_| self.graph.graphs <= 1) else { return Ok(()) };
        let name_of = |key: &str| self.keys.get(key).map_or(key, String::as_str).to_owned();
        let name = |element: &Element, key| element.required(key).map(|key| name_of(&key));
        let (text, line) = (&element.text, Some(element.line));
        match (element.name(), parent.name(), self.nodes.last()) {
            ("NodeLabel", _, Some(&node)) => self.graph.node_attributes.set(node, "label", text.trim()),
            _ if is_foreign(around) => {}
            ("graph", ..) => _ = self.are_directed.pop(),
            ("node", ..) => _ = self.nodes.pop(),
            ("data", "node", Some(&node)) => self.graph.node_attributes.set(node, &name(element, "key")?, text),
            ("data", "edge", _) => self.graph.describe_link(&name(element, "key")?, text, line),
            ("default", "key", _) => {
                let (name, subject) = (name(parent, "id")?, parent.attribute("for")?.unwrap_or("all".into()));
                if subject == "edge" || subject == "all" {
                    self.graph.add_value(None, &name, text, line);
                }
                if subject == "node" || subject == "all" {
                    self.graph.node_attributes.set_default(&name, text);
                }
            }
            _ => {}
        }
        Ok(())
    }
}
