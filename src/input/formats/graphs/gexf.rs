//! Reads GEXF, the format of Gephi. Times are ignored, so all links of a dynamic graph are read together.

use rustc_hash::FxHashMap;

use super::{Element, Graph, Visitor, xml};
use crate::input::{Parsed, Reading, Text};
use crate::message::Message;
use crate::raw::RawNetwork;

#[derive(Default)]
struct Reader {
    graph: Graph,
    /// The title of each attribute of nodes, and of each attribute of edges, by its id.
    titles: [FxHashMap<String, String>; 2],
    is_directed: bool,
    nodes: Vec<usize>,
}

pub fn read(stream: &mut Text, reading: &mut Reading) -> Parsed<RawNetwork> {
    let graph = Graph { weights_are_optional: true, ..Graph::new(reading.options) };
    let mut reader = Reader { graph, ..Reader::default() };
    xml::walk(stream, &mut reader)?;
    reader.graph.finish("GEXF", "label", reading)
}

fn is_of_edges(attributes: Option<&Element>) -> Result<bool, Message> {
    attributes.map_or(Ok(false), |attributes| Ok(attributes.attribute("class")?.is_some_and(|class| class == "edge")))
}

impl Reader {
    fn add_value(&mut self, element: &Element, owner: &Element) -> Result<(), Message> {
        // Version 1.0 has `id` where later ones have `for`.
        let id = element.attribute("for")?.map_or_else(|| element.required("id"), Ok)?;
        let value = element.required("value")?;
        let title = self.titles[usize::from(owner.name() == "edge")].get(&*id).map_or(&*id, String::as_str);
        match (owner.name(), self.nodes.last()) {
            ("edge", _) => self.graph.describe_link(title, &value, Some(element.line)),
            ("node", Some(&node)) => self.graph.node_attributes.set(node, title, &value),
            _ => {}
        }
        Ok(())
    }
}

impl Visitor for Reader {
    fn open(&mut self, element: &Element, around: &[Element]) -> Result<(), Message> {
        self.graph.graphs += usize::from(element.name() == "graph");
        match element.name() {
            _ if self.graph.graphs > 1 => {}
            "graph" => self.is_directed = element.attribute("defaultedgetype")?.is_some_and(|kind| kind == "directed"),
            "attribute" => {
                let id = element.required("id")?;
                let title = element.attribute("title")?.unwrap_or(id.clone());
                self.titles[usize::from(is_of_edges(around.last())?)].insert(id.into(), title.into());
            }
            "node" => {
                let node = self.graph.add_node(&element.required("id")?);
                self.graph.node_attributes.set(node, "label", &element.attribute("label")?.unwrap_or_default());
                self.nodes.push(node);
            }
            "edge" => {
                let is_directed = element.attribute("type")?.map_or(self.is_directed, |kind| kind == "directed");
                self.graph.add_link(element.ends()?.each_ref().map(Option::as_deref), is_directed)?;
                element.attribute("weight")?.inspect(|it| self.graph.describe_link("weight", it, Some(element.line)));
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
                    self.graph.add_value(None, &title, &element.text, Some(element.line));
                } else {
                    self.graph.node_attributes.set_default(&title, &element.text);
                }
            }
            _ => {}
        }
        Ok(())
    }
}
