//! Recognizes unsupported text formats that could be mistaken for a table, and tells the user how to convert each.

use crate::input::content_lines;
use crate::input::values::is_dictionary;
use crate::syntax::first_word;

const EXPORT: &str = "export it as GraphML, Pajek or an edge list";

/// If the text is in such a format, returns its name and how to convert it.
pub fn kind(body: &str) -> Option<String> {
    let first = content_lines(body).next()?;
    let starts = |prefixes: &[&str]| prefixes.iter().any(|prefix| first.starts_with(prefix));
    let squeezed = first.chars().take(20).filter(|char| !" ,".contains(*char)).collect::<String>().to_lowercase();
    let opens_block = first.contains('{') && !first.contains("{'") && !first.ends_with("{}");
    let is_markup = starts(&["<?xml", "<graph", "<gexf", "<!DOCTYPE", "<!doctype", "<html"]);
    let piped = |command: &str| format!("pipe it in with `{command} | infomap - OUT_DIR`");
    let kinds = [
        (is_markup, "HTML, or XML that is neither GraphML nor GEXF", EXPORT),
        (starts(&["graph ", "digraph ", "strict "]) && opens_block, "Graphviz DOT", EXPORT),
        (starts(&["[{"]) || first == "[", "a JSON list, and not an object with nodes and links", EXPORT),
        (starts(&["nodedef>"]), "GDF", EXPORT),
        (squeezed.starts_with("dln=") || squeezed == "dl", "UCINET DL", EXPORT),
        (starts(&["version https://git-lfs"]), "a pointer of Git LFS", "fetch the file itself with `git lfs pull`"),
        (starts(&["(tlp "]), "Tulip", EXPORT),
        (is_printed_list(first), "printed lists or tuples", &piped("tr -d '[]()' < FILE")),
        (is_multiline_adjacency_list(body), "NetworkX's multiline adjacency list", "write it with `write_edgelist`"),
        (is_dimacs(body), "DIMACS", &piped("sed -n 's/^[ae] //p' FILE")),
    ];
    kinds.into_iter().find(|kind| kind.0).map(|(_, name, remedy)| format!("{name}; {remedy}"))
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
    let problem = content_lines(body).take(1000).find(|line| first_word(line).0 != "c").unwrap_or_default();
    matches!(problem.split_whitespace().collect::<Vec<_>>()[..], ["p", "edge" | "col" | "sp", _, _])
}
