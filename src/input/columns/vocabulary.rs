//! The names that the columns of a table commonly have.

use crate::input::values::names::{is_weight_name, key};

/// Names of source and target columns, in lower case and without punctuation, with the strongest evidence first.
const ENDPOINT_NAMES: [(&str, &str); 21] = [
    ("source", "target"),
    ("from", "to"),
    ("src", "dst"),
    ("src", "dest"),
    ("src", "tgt"),
    ("src", "trg"),
    ("origin", "destination"),
    ("origin", "dest"),
    ("orig", "dest"),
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
    ("subject", "object"),
];
/// These could as well be the names of two nodes, so they need other evidence, such as a named weight.
const WEAK_ENDPOINT_NAMES: [(&str, &str); 4] = [("u", "v"), ("i", "j"), ("v1", "v2"), ("x1", "x2")];
/// Pairs of names are looked for among this many columns.
const MAX_PAIRED_COLUMNS: usize = 200;
pub const TIMES: [&str; 7] = ["time", "timestamp", "datetime", "date", "when", "t", "year"];
/// Names of the column that tells the paths of an event log apart. Each may also end in `id`.
pub const WALKERS: [&str; 12] = [
    "session", "trip", "journey", "case", "path", "user", "visitor", "customer", "person", "patient", "device",
    "animal",
];
pub const LAYERS: [&str; 2] = ["layer", "layerid"];
pub const LAYER_PAIRS: [(&str, &str); 4] =
    [("sourcelayer", "targetlayer"), ("fromlayer", "tolayer"), ("layerfrom", "layerto"), ("layer1", "layer2")];

/// Finds the source and target columns, if `cells` contains known names for them.
pub fn find_endpoint_columns(cells: &[impl AsRef<str>], takes_weak_names: bool) -> Option<[usize; 2]> {
    let keys: Vec<String> = cells.iter().map(|cell| key(cell.as_ref())).collect();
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

/// Finds the pairs of names that differ only in a word for the source and the target, such as `from_city` and
/// `to_city`. The source comes first in each pair.
pub fn directed_pairs(names: &[impl AsRef<str>]) -> Vec<[usize; 2]> {
    pairs_differing_by(names, &ENDPOINT_NAMES)
}

/// Finds the [`directed_pairs`], followed by pairs such as `protein1` and `protein2`, or `gene_a` and `gene_b`. A
/// series such as `day1`, `day2` and `day3` is not a pair.
pub fn paired_columns(names: &[impl AsRef<str>]) -> Vec<[usize; 2]> {
    let series = pairs_differing_by(names, &[("1", "3")]);
    let mut numbered = pairs_differing_by(names, &[("1", "2"), ("a", "b")]);
    numbered.retain(|pair| series.iter().all(|other| other[0] != pair[0]));
    [directed_pairs(names), numbered].concat()
}

fn pairs_differing_by(names: &[impl AsRef<str>], words: &[(&str, &str)]) -> Vec<[usize; 2]> {
    let keys: Vec<String> = names.iter().take(MAX_PAIRED_COLUMNS).map(|name| key(name.as_ref())).collect();
    let partner = |source: &str, (first, second): (&str, &str)| {
        // A single character is evidence only beside a word, and not in names such as `x1` and `x2`.
        let is_stem = |stem: &&str| stem.len() > 2 || first.len() > 1;
        let as_prefix = source.strip_prefix(first).filter(is_stem).map(|stem| format!("{second}{stem}"));
        let as_suffix = source.strip_suffix(first).filter(is_stem).map(|stem| format!("{stem}{second}"));
        as_prefix.into_iter().chain(as_suffix).find_map(|target| keys.iter().position(|key| *key == target))
    };
    let pair = |(source, key): (usize, &String)| Some([source, words.iter().find_map(|&words| partner(key, words))?]);
    keys.iter().enumerate().filter_map(pair).collect()
}
