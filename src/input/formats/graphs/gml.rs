//! Reads GML, which consists of nested lists of keys and values.

use std::borrow::Cow;
use std::io::BufRead;

use super::Graph;
use crate::input::{ParseError, Parsed, Reading, Text};
use crate::limits;
use crate::message::Message;
use crate::raw::RawNetwork;
use crate::syntax::excerpt;

/// Splits a text into words, brackets and quoted strings.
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

struct Token {
    text: String,
    line: usize,
}

impl Token {
    fn is(&self, word: &str) -> bool {
        self.text.eq_ignore_ascii_case(word)
    }

    fn fault(&self, problem: impl Into<Message>) -> ParseError {
        ParseError::at(self.line, problem)
    }
}

fn next_token(stream: &mut Text) -> Option<Token> {
    // A token at the end of a block may continue in the next block.
    let (len, after) = loop {
        let mut tokens = Tokens(stream.rest().text);
        let (len, after) = (tokens.next().map(str::len), tokens.0.len());
        if len.is_some() && after > 0 || !stream.extend() {
            break (len?, after);
        }
    };
    stream.consume(stream.rest().text.len() - after - len);
    let token = Token { text: stream.rest().text[..len].into(), line: stream.line };
    stream.consume(len);
    Some(token)
}

/// Whether the text starts with `graph [`, possibly after a few entries such as `Creator`.
pub fn starts(body: &str) -> bool {
    let tokens: Vec<&str> = Tokens(body).take(10).collect();
    let mut entries = tokens.as_chunks().0.iter().take_while(|[key, _]| key.chars().all(char::is_alphabetic));
    entries.any(|[key, value]| key.eq_ignore_ascii_case("graph") && *value == "[")
}

/// GML writes characters outside ASCII as the entities of HTML, such as `&ouml;`.
fn text_of(token: &str) -> Cow<'_, str> {
    html_escape::decode_html_entities(token.trim_matches('"'))
}

pub fn read(stream: &mut Text, reading: &mut Reading) -> Parsed<RawNetwork> {
    let mut graph = Graph::new(reading.options);
    // The keys of the open lists, and the entries of the open node or edge.
    let (mut open, mut entries): (Vec<Token>, Vec<[Token; 2]>) = Default::default();
    let mut is_directed = false;
    while let Some(key) = next_token(stream) {
        let in_first_graph = graph.graphs == 1 && open.first().is_some_and(|key| key.is("graph"));
        if key.is("]") {
            let list = open.pop().ok_or_else(|| key.fault("this `]` closes nothing"))?;
            if in_first_graph && open.len() == 1 {
                add(&mut graph, &list, &entries).map_err(|problem| list.fault(problem))?;
                entries.clear();
            }
            continue;
        }
        if !key.text.starts_with(|char: char| char.is_alphabetic() || char == '_') {
            return Err(key.fault(format!("expected a key, and not {}", excerpt(&key.text, 40))));
        }
        let value = next_token(stream).filter(|value| !value.is("]"));
        let value = value.ok_or_else(|| key.fault(format!("{} has no value", excerpt(&key.text, 40))))?;
        if value.is("[") {
            if open.len() == limits::NESTING {
                return Err(key.fault(format!("lists are nested more than {} deep", limits::NESTING)));
            }
            graph.graphs += usize::from(open.is_empty() && key.is("graph"));
            open.push(key);
        } else if in_first_graph && open.len() == 1 && key.is("directed") {
            is_directed = !value.is("0");
        } else if in_first_graph && open.len() == 2 {
            entries.push([key, value]);
        }
    }
    if let Some(list) = open.last() {
        return Err(list.fault(format!("the file is cut off: `{} [` is not closed", excerpt(&list.text, 40))));
    }
    // The key `directed` may appear anywhere in the graph, and without it the graph is undirected.
    graph.are_directed.fill(is_directed);
    graph.finish("GML", "label", reading)
}

fn add(graph: &mut Graph, list: &Token, entries: &[[Token; 2]]) -> Result<(), Message> {
    let value_of = |wanted: &str| entries.iter().find(|[key, _]| key.is(wanted)).map(|[_, value]| text_of(&value.text));
    if list.is("node") {
        let node = graph.add_node(&value_of("id").ok_or("the node has no id")?);
        for [key, value] in entries.iter().filter(|[key, _]| !key.is("id") && !key.is("root_index")) {
            graph.node_attributes.set(node, &key.text, &text_of(&value.text));
        }
    } else if list.is("edge") {
        graph.add_link([value_of("source").as_deref(), value_of("target").as_deref()], false)?;
        let is_structure = |key: &Token| ["source", "target", "root_index"].iter().any(|known| key.is(known));
        for [key, value] in entries.iter().filter(|[key, _]| !is_structure(key)) {
            graph.describe_link(&key.text, &text_of(&value.text), Some(value.line));
        }
    }
    Ok(())
}
