//! GML: nested lists of `key value`.

use std::borrow::Cow;

use super::Graph;
use crate::input::ReadOptions;
use crate::input::text::{Fault, excerpt};
use crate::limits;
use crate::network::{Draft, Remarks};
use crate::syntax::{entity, replace_entities};

const NAMED_ENTITIES: [(&str, char); 5] =
    [("&quot;", '"'), ("&amp;", '&'), ("&lt;", '<'), ("&gt;", '>'), ("&apos;", '\'')];

/// Words, brackets and strings, each a slice of the text.
struct Tokens<'a>(&'a str);

impl<'a> Iterator for Tokens<'a> {
    type Item = &'a str;

    fn next(&mut self) -> Option<&'a str> {
        let mut text = self.0.trim_start();
        while text.starts_with('#') {
            text = text.split_once('\n').map_or("", |(_, rest)| rest.trim_start());
        }
        let len = match text.as_bytes().first()? {
            b'[' | b']' => Some(1),
            b'"' => text[1..].find('"').map(|at| at + 2),
            _ => text.find(|char: char| char.is_whitespace() || "[]\"".contains(char)),
        };
        let token;
        (token, self.0) = text.split_at(len.unwrap_or(text.len()));
        Some(token)
    }
}

/// Whether `graph [` comes first, or after a few entries such as `Creator`.
pub fn starts(body: &str) -> bool {
    let tokens: Vec<&str> = Tokens(body).take(10).collect();
    let mut entries = tokens.as_chunks().0.iter().take_while(|[key, _]| key.chars().all(char::is_alphabetic));
    entries.any(|[key, value]| key.eq_ignore_ascii_case("graph") && *value == "[")
}

fn text_of(token: &str) -> Cow<'_, str> {
    let named = |text: &str| {
        NAMED_ENTITIES.iter().find(|(name, _)| text.starts_with(name)).map(|&(name, char)| (char, name.len()))
    };
    replace_entities(token.trim_matches('"'), |text| entity(text).or_else(|| named(text)))
}

pub fn read(body: &str, options: &ReadOptions, remarks: &mut Remarks) -> Result<Draft, Fault> {
    let (mut graph, mut tokens) = (Graph::new(options), Tokens(body));
    // The keys of the open lists, and the entries of the open node or edge.
    let (mut open, mut entries): (Vec<&str>, Vec<[&str; 2]>) = Default::default();
    let mut is_directed = None;
    while let Some(key) = tokens.next() {
        let in_first_graph = graph.graphs == 1 && open.first().is_some_and(|key| key.eq_ignore_ascii_case("graph"));
        if key == "]" {
            let list = open.pop().ok_or_else(|| Fault::at(key, "this `]` closes nothing"))?;
            if in_first_graph && open.len() == 1 {
                add(&mut graph, list, &entries).map_err(|problem| Fault::at(list, problem))?;
                entries.clear();
            }
            continue;
        }
        if !key.starts_with(|char: char| char.is_alphabetic() || char == '_') {
            return Err(Fault::at(key, format!("expected a key, and not {}", excerpt(key, 40))));
        }
        match tokens
            .next()
            .filter(|&value| value != "]")
            .ok_or_else(|| Fault::at(key, format!("{} has no value", excerpt(key, 40))))?
        {
            "[" if open.len() == limits::NESTING => {
                return Err(Fault::at(key, format!("lists are nested more than {} deep", limits::NESTING)));
            }
            "[" => {
                graph.graphs += usize::from(open.is_empty() && key.eq_ignore_ascii_case("graph"));
                open.push(key);
            }
            value if in_first_graph && open.len() == 1 && key.eq_ignore_ascii_case("directed") => {
                is_directed = Some(value != "0")
            }
            value if in_first_graph && open.len() == 2 => entries.push([key, value]),
            _ => {}
        }
    }
    if let Some(list) = open.last() {
        return Err(Fault::at(list, format!("the file is cut off: `{} [` is not closed", excerpt(list, 40))));
    }
    // `directed` may stand anywhere, and without it a graph is undirected.
    (graph.has_directed, graph.has_undirected) = (is_directed == Some(true), is_directed != Some(true));
    graph.finish("GML", "label", remarks)
}

fn add(graph: &mut Graph, list: &str, entries: &[[&str; 2]]) -> Result<(), String> {
    let required = |wanted: &str| {
        let entry = entries.iter().find(|[key, _]| key.eq_ignore_ascii_case(wanted));
        entry.map(|[_, value]| text_of(value)).ok_or_else(|| format!("the {list} has no {wanted}"))
    };
    if list.eq_ignore_ascii_case("node") {
        let node = graph.add_node(&required("id")?);
        for [key, value] in entries {
            graph.describe_node(node, key, &text_of(value));
        }
    } else if list.eq_ignore_ascii_case("edge") {
        let link = graph.add_link(&required("source")?, &required("target")?, None);
        let is_structure =
            |key: &str| ["source", "target", "root_index"].iter().any(|known| known.eq_ignore_ascii_case(key));
        for [key, value] in entries.iter().filter(|[key, _]| !is_structure(key)) {
            graph.describe_link(Some(link), key, &text_of(value), value);
        }
    }
    Ok(())
}
