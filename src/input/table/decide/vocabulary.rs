//! The names that the columns of a table commonly have.

use crate::input::table::cells::Cells;
use crate::input::values::names::{is_weight_name, key};

/// Names of source and target columns, in lower case and without punctuation, with the strongest evidence first.
const ENDPOINT_NAMES: [(&str, &str); 19] = [
    ("source", "target"),
    ("from", "to"),
    ("src", "dst"),
    ("src", "dest"),
    ("src", "tgt"),
    ("src", "trg"),
    ("origin", "destination"),
    ("origin", "dest"),
    ("source", "destination"),
    ("sender", "receiver"),
    ("sender", "recipient"),
    ("node1", "node2"),
    ("nodea", "nodeb"),
    ("vertex1", "vertex2"),
    ("id1", "id2"),
    ("ego", "alter"),
    ("citing", "cited"),
    ("var1", "var2"),
    ("start", "end"),
];
/// These could as well be the names of two nodes, so they need other evidence, such as a named weight.
const WEAK_ENDPOINT_NAMES: [(&str, &str); 4] = [("u", "v"), ("i", "j"), ("v1", "v2"), ("x1", "x2")];
pub const TIMES: [&str; 7] = ["time", "timestamp", "datetime", "date", "when", "t", "year"];
pub const LAYERS: [&str; 2] = ["layer", "layerid"];
pub const LAYER_PAIRS: [(&str, &str); 4] =
    [("sourcelayer", "targetlayer"), ("fromlayer", "tolayer"), ("layerfrom", "layerto"), ("layer1", "layer2")];

/// Finds the source and target columns, if `cells` contains known names for them.
pub fn find_endpoint_columns(cells: &Cells, takes_weak_names: bool) -> Option<[usize; 2]> {
    let keys: Vec<String> = cells.iter().map(|cell| key(cell)).collect();
    let find = |name: &str| {
        let spelt = |(before, after): (&str, &str)| {
            keys.iter().position(|key| key.strip_prefix(before).and_then(|rest| rest.strip_suffix(after)) == Some(name))
        };
        [("", ""), ("", "id"), ("", "node"), ("", "nodeid"), ("node", ""), ("", "name")].into_iter().find_map(spelt)
    };
    let is_weight =
        |(index, key): (usize, &String)| is_weight_name(key) || index > 1 && ["v3", "x3"].contains(&key.as_str());
    let weak = if takes_weak_names || keys.iter().enumerate().any(is_weight) { &WEAK_ENDPOINT_NAMES[..] } else { &[] };
    ENDPOINT_NAMES.iter().chain(weak).find_map(|(source, target)| Some([find(source)?, find(target)?]))
}

/// Whether two names differ as `protein1` and `protein2` do, or `gene_a` and `gene_b`.
pub fn are_paired_names(first: &str, second: &str) -> bool {
    let [first, second] = [first, second].map(key);
    let differ_by = |(a, b): (&str, &str)| {
        first.strip_suffix(a).is_some_and(|stem| stem.len() > 2 && second.strip_suffix(b) == Some(stem))
            || first.strip_prefix(a).is_some_and(|stem| stem.len() > 2 && second.strip_prefix(b) == Some(stem))
    };
    [("1", "2"), ("a", "b"), ("from", "to"), ("source", "target"), ("src", "dst")].into_iter().any(differ_by)
}
