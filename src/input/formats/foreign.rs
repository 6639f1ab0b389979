//! Recognizes unsupported text formats that could be mistaken for a table, and tells the user how to convert each.

use crate::input::decode::text::content_lines;
use crate::input::values::dictionaries::is_dictionary;
use crate::syntax::first_word;

const EXPORT: &str = "export it as GraphML, Pajek or an edge list";

/// If the text is in such a format, returns its name and how to convert it.
pub fn kind(body: &str) -> Option<String> {
    let first = content_lines(body).next()?;
    let starts = |prefixes: &[&str]| prefixes.iter().any(|prefix| first.starts_with(prefix));
    let squeezed: String =
        first.chars().take(20).filter(|char| !" ,".contains(*char)).flat_map(char::to_lowercase).collect();
    let (name, remedy) = if starts(&["<?xml", "<graph", "<gexf", "<!DOCTYPE", "<!doctype", "<html"]) {
        ("HTML, or XML that is neither GraphML nor GEXF", EXPORT)
    } else if starts(&["graph ", "digraph ", "strict "])
        && first.contains('{')
        && !first.contains("{'")
        && !first.ends_with("{}")
    {
        ("Graphviz DOT", EXPORT)
    } else if starts(&["[{"]) || first == "[" {
        ("a JSON list, and not an object with nodes and links", EXPORT)
    } else if starts(&["nodedef>"]) {
        ("GDF", EXPORT)
    } else if squeezed.starts_with("dln=") || squeezed == "dl" {
        ("UCINET DL", EXPORT)
    } else if starts(&["(tlp "]) {
        ("Tulip", EXPORT)
    } else if is_printed_list(first) {
        ("printed lists or tuples", "pipe it in with `tr -d '[]()' < FILE | infomap - OUT_DIR`")
    } else if is_multiline_adjacency_list(body) {
        ("NetworkX's multiline adjacency list", "write it with `write_edgelist` instead")
    } else if is_dimacs(body) {
        ("DIMACS", "pipe it in with `sed -n 's/^[ae] //p' FILE | infomap - OUT_DIR`")
    } else {
        return None;
    };
    Some(format!("{name}; {remedy}"))
}

/// Whether a line looks like a printed Python list or tuple, such as `(1, 2)` or `[[0, 1, 0],`.
fn is_printed_list(line: &str) -> bool {
    let inside = line.trim_start_matches(['(', '[']).trim_end_matches([',', ' ']).strip_suffix([')', ']']);
    line.starts_with(['(', '['])
        && inside.is_some_and(|inside| inside.contains(", ") && !inside.contains(['(', '[', ')', ']']))
}

/// Such a list has a line `node count` for each node, followed by a line `neighbour {attributes}` for each link.
fn is_multiline_adjacency_list(body: &str) -> bool {
    let mut rests = content_lines(body).map(|line| first_word(line).1).skip_while(|&rest| rest == "0");
    rests.next().is_some_and(|count| count.parse::<u64>().is_ok()) && rests.next().is_some_and(is_dictionary)
}

fn is_dimacs(body: &str) -> bool {
    let problem =
        content_lines(body).take(1000).find(|line| *line != "c" && !line.starts_with("c ")).unwrap_or_default();
    matches!(problem.split_whitespace().collect::<Vec<_>>()[..], ["p", "edge" | "col" | "sp", _, _])
}
