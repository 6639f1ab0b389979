//! Reads GraphML and GEXF, which differ in little but their words. The nodes of nested graphs, such as the groups of
//! yEd, are added to the outer graph. Times are ignored, so all links of a dynamic graph are read together.

use rustc_hash::FxHashMap;

use super::{Graph, xml};
use crate::input::{Parsed, Reading, Text};
use crate::raw::RawNetwork;

pub fn read(text: &mut Text, is_gexf: bool, reading: &mut Reading) -> Parsed<RawNetwork> {
    let mut graph = Graph { weights_are_optional: is_gexf, ..Graph::new(reading.options) };
    let word = |of_graphml, of_gexf| if is_gexf { of_gexf } else { of_graphml };
    // The name of each attribute by its id. In GEXF, the attributes of edges have ids of their own.
    let mut names: [FxHashMap<String, String>; 2] = Default::default();
    // The open nodes, and whether each open graph declares its edges to be directed.
    let (mut nodes, mut are_directed) = (Vec::new(), Vec::new());
    xml::walk(text, |element, around| {
        let (text, line) = (&*element.text, Some(element.line));
        graph.graphs += usize::from(element.name() == "graph" && around.len() == 1 && !element.is_closed);
        match (element.name(), element.is_closed, around) {
            _ if graph.graphs > 1 => {}
            ("NodeLabel", true, _) => {
                if let Some(&node) = nodes.last() {
                    graph.node_attributes.set(node, "label", text.trim());
                }
            }
            // Programs put their own XML inside <data>, and may use any names in it.
            _ if around.iter().any(|outer| outer.name() == "data") => {}
            ("key" | "attribute", false, [.., list]) => {
                let (id, is_of_edges) = (element.required("id")?, list.says("class", "edge")? == Some(true));
                let name = element.attribute(word("attr.name", "title"))?.unwrap_or(id.clone());
                names[usize::from(is_of_edges)].insert(id.into(), name.into());
            }
            ("default", true, [.., list, key]) if key.name() == word("key", "attribute") => {
                let name = key.attribute(word("attr.name", "title"))?.unwrap_or(key.required("id")?);
                let subject = if is_gexf { list.attribute("class")? } else { key.attribute("for")? };
                let applies_to = |kind| [kind, "all"].contains(&subject.as_deref().unwrap_or(word("all", "node")));
                if applies_to("edge") {
                    graph.add_value(None, &name, text, line);
                }
                if applies_to("node") {
                    graph.node_attributes.set_default(&name, text);
                }
            }
            ("graph", false, _) => are_directed.push(element.says(word("edgedefault", "defaultedgetype"), "directed")?),
            ("graph", true, _) => _ = are_directed.pop(),
            ("node", false, _) => {
                let node = graph.add_node(&element.required("id")?);
                if let Some(label) = element.attribute("label")?.filter(|_| is_gexf) {
                    graph.node_attributes.set(node, "label", &label);
                }
                nodes.push(node);
            }
            ("node", true, _) => _ = nodes.pop(),
            ("edge", false, _) => {
                let own = element.attribute(word("directed", "type"))?;
                let own = own.map(|value| ["true", "1", "directed"].contains(&&*value));
                let ends = [element.attribute("source")?, element.attribute("target")?];
                let is_directed = own.or(are_directed.last().copied().flatten()) == Some(true);
                graph.add_link(ends.each_ref().map(Option::as_deref), is_directed)?;
                if let Some(weight) = element.attribute("weight")?.filter(|_| is_gexf) {
                    graph.describe_link("weight", &weight, line);
                }
            }
            ("data", true, [.., owner]) | ("attvalue", true, [.., owner, _])
                if matches!(owner.name(), "node" | "edge") =>
            {
                // GEXF 1.0 has `id` where later versions have `for`.
                let id = element.required(word("key", "for")).or_else(|fault| element.required("id").or(Err(fault)))?;
                let value = if is_gexf { element.required("value")? } else { text.into() };
                let name = names[usize::from(is_gexf && owner.name() == "edge")].get(&*id).map_or(&*id, String::as_str);
                match nodes.last().filter(|_| owner.name() == "node") {
                    Some(&node) => graph.node_attributes.set(node, name, &value),
                    None => graph.describe_link(name, &value, line),
                }
            }
            ("hyperedge", ..) => return Err("hyperedges are not read; link a node to the members of each".into()),
            _ => {}
        }
        Ok(())
    })?;
    graph.finish(word("GraphML", "GEXF"), word("name", "label"), reading)
}
