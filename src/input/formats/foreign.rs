//! Recognizes unsupported text formats that could be mistaken for a table, and tells the user how to convert each.

use crate::input::decode::body::Body;
use crate::input::decode::text::content_lines;
use crate::input::values::dictionaries::is_dictionary;
use crate::options::option;
use crate::syntax::{first_word, is_comment};

const EXPORT: &str = "export it as GraphML, Pajek or an edge list";

/// If the text is in such a format, returns its name and how to convert it. A small link list can look like METIS by
/// chance, so that test is skipped if the user has said that the file `is_link_list`.
pub fn kind(body: &Body, is_link_list: bool) -> Option<String> {
    let first = content_lines(body.start()).next()?;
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
        ("JSON of another kind than Infomap's", EXPORT)
    } else if starts(&["nodedef>"]) {
        ("GDF", EXPORT)
    } else if squeezed.starts_with("dln=") || squeezed == "dl" {
        ("UCINET DL", EXPORT)
    } else if starts(&["(tlp "]) {
        ("Tulip", EXPORT)
    } else if is_printed_list(first) {
        ("printed lists or tuples", "pipe it in with `tr -d '[]()' < FILE | infomap - OUT_DIR`")
    } else if is_multiline_adjacency_list(body.start()) {
        ("NetworkX's multiline adjacency list", "write it with `write_edgelist` instead")
    } else if is_dimacs(body.start()) {
        ("DIMACS", "pipe it in with `sed -n 's/^[ae] //p' FILE | infomap - OUT_DIR`")
    } else if !is_link_list && is_metis(body) {
        (
            "METIS",
            "pipe it in with `grep -v '^%' FILE | awk 'NR > 1 { print NR - 1, $0 }' | infomap -i \
             adjacency-list - OUT_DIR`",
        )
    } else {
        return None;
    };
    let as_links = format!(", or give {} if each row is a link", option::input_format.with("link-list"));
    Some(format!("{name}; {remedy}{}", if name == "METIS" { &as_links } else { "" }))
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

/// A METIS file starts with the numbers of nodes and links. Each later line lists the neighbours of one node, without
/// the node itself.
fn is_metis(body: &Body) -> bool {
    let mut lines = body.start().lines().filter(|line| !is_comment(line));
    let counts: Option<Vec<usize>> =
        lines.next().and_then(|line| line.split_whitespace().map(|word| word.parse().ok()).collect());
    let Some(&([nodes @ (3..), links] | [nodes @ (3..), links, 0])) = counts.as_deref() else { return false };
    let lists: Vec<&str> = lines.collect();
    // METIS lists each link from both of its ends.
    let mut are_mirrored = lists.iter().zip(1..).flat_map(|(list, node)| {
        let neighbours = list.split_whitespace().map(|word| word.parse::<usize>().unwrap_or(0));
        let theirs =
            neighbours.filter(move |&other| other != node).filter_map(|other| lists.get(other.wrapping_sub(1)));
        theirs.map(move |list| list.split_whitespace().any(|word| word.parse() == Ok(node)))
    });
    let fits_counts = || {
        lists.len() >= nodes
            && lists[nodes..].iter().all(|list| list.trim().is_empty())
            && lists.iter().flat_map(|list| list.split_whitespace()).count() == links.saturating_mul(2)
    };
    are_mirrored.next() == Some(true) && are_mirrored.take(100).all(|is| is) && (!body.is_whole() || fits_counts())
}
