//! Finds a table's header, and knows what its columns are commonly called.

use super::cells::{Fields, Separator};
use crate::input::ReadOptions;
use crate::input::text::number;

/// A header is looked for this far down.
const TITLE_ROWS: usize = 20;

/// Header names, in lower case and without punctuation, from the most telling to the least.
const ENDS: [(&str, &str); 19] = [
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
/// These could as well be the names of two nodes, so they need a named weight or numbered rows below.
const WEAK_ENDS: [(&str, &str); 4] = [("u", "v"), ("i", "j"), ("v1", "v2"), ("x1", "x2")];
pub const WEIGHTS: [&str; 10] =
    ["weight", "weights", "edgeweight", "w", "value", "count", "freq", "frequency", "strength", "flow"];
pub const LAYERS: [&str; 2] = ["layer", "layerid"];
pub const LAYER_PAIRS: [(&str, &str); 4] =
    [("sourcelayer", "targetlayer"), ("fromlayer", "tolayer"), ("layerfrom", "layerto"), ("layer1", "layer2")];
pub const NEVER_WEIGHTS: [&str; 13] =
    ["", "id", "edgeid", "key", "index", "unnamed0", "label", "type", "time", "timestamp", "date", "year", "timeset"];

pub fn key(name: &str) -> String {
    name.chars().filter(|char| char.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

pub fn looks_numeric(cell: &str) -> bool {
    number(cell).is_some() || cell.contains(',') && number(&cell.replace('.', "").replace(',', ".")).is_some()
}

/// The source and target columns, if `fields` name them.
pub fn find_ends(fields: &Fields, rows_are_numbered: bool) -> Option<(usize, usize)> {
    let keys: Vec<String> = fields.iter().map(|field| key(field)).collect();
    let find = |name: &str| {
        let spelled = |pattern: &str| keys.iter().position(|key| *key == pattern.replace('*', name));
        ["*", "*id", "*node", "*nodeid", "node*", "*name"].into_iter().find_map(spelled)
    };
    let weighted = keys
        .iter()
        .enumerate()
        .any(|(place, key)| WEIGHTS.contains(&key.as_str()) || place > 1 && ["v3", "x3"].contains(&key.as_str()));
    let weak = if weighted || rows_are_numbered { &WEAK_ENDS[..] } else { &[] };
    ENDS.iter().chain(weak).find_map(|(source, target)| find(source).zip(find(target)))
}

/// NumPy writes its header as a comment. Other comments are prose, so this one counts only where
/// going by place would misread the rows below it.
pub fn commented_header<'a>(
    body: &'a str,
    (data, first_row): &(&str, Fields),
    separator: Separator,
) -> Option<Fields<'a>> {
    let comment = body[..body.len() - data.len()].lines().last()?.strip_prefix('#')?;
    let names = separator.split(comment).ok().filter(|names| names.len() == first_row.len())?;
    let (source, target) = find_ends(&names, false)?;
    (source.max(target) > 1 || names.iter().any(|name| LAYERS.contains(&key(name).as_str()))).then_some(names)
}

/// The places among `rows` of the header, if any, and of the first data.
pub fn find_header(rows: &[(&str, Fields)], options: &ReadOptions, starts_with_sizes: bool) -> (Option<usize>, usize) {
    let filled = |fields: &Fields| fields.iter().filter(|field| !field.is_empty()).count();
    let has_numbers = |fields: &Fields| fields.iter().any(|field| looks_numeric(field));
    let wanted: Vec<String> = options
        .columns
        .iter()
        .filter(|name| !name.is_empty() && name.parse::<usize>().is_err())
        .map(|name| name.trim().to_lowercase())
        .collect();
    let is_numbered = |fields: &Fields| fields.len() > 1 && fields.iter().take(2).all(|field| looks_numeric(field));
    let names_columns = |(at, (_, fields)): (usize, &(&str, Fields))| {
        let numbered = rows.get(at + 1).is_some_and(|row| is_numbered(&row.1));
        let recurs =
            |column: usize| rows[at + 1..].iter().any(|row| row.1 != *fields && row.1.contains(&fields[column]));
        let named = find_ends(fields, numbered).is_some_and(|(source, target)| !(recurs(source) && recurs(target)));
        if wanted.is_empty() {
            named && !has_numbers(fields)
        } else {
            fields.iter().any(|field| wanted.contains(&field.to_lowercase()))
        }
    };
    let usual_width = rows.last().map_or(0, |row| filled(&row.1));
    let is_title = |fields: &Fields| !is_numbered(fields) && (filled(fields) != usual_width || !has_numbers(fields));
    let named = rows.iter().enumerate().take(TITLE_ROWS).position(names_columns);
    if let Some(at) = named.filter(|&at| !wanted.is_empty() || rows[..at].iter().all(|row| is_title(&row.1))) {
        return (Some(at), at + 1);
    }
    let first =
        rows.iter().take(TITLE_ROWS).position(|(_, fields)| filled(fields) > 1 || has_numbers(fields)).unwrap_or(0);
    // Any other header shows by words above columns of numbers, or by an empty cell above an index.
    let wordy = rows.iter().skip(first).take(TITLE_ROWS).take_while(|(_, fields)| !has_numbers(fields)).count();
    let below = rows.get(first + wordy..).unwrap_or_default();
    let numeric_column = |column: usize| {
        2 * below.iter().filter(|row| row.1.get(column).is_some_and(|cell| looks_numeric(cell))).count() > below.len()
    };
    let numbered = numeric_column(0) && numeric_column(1);
    let is_titled = || rows[first..first + wordy - 1].iter().all(|row| filled(&row.1) != usual_width);
    let names_nodes =
        || rows[first].1.iter().take(2).any(|cell| !cell.is_empty() && below.iter().any(|row| row.1.contains(cell)));
    if wordy == 1 && (0..rows[first].1.len()).any(numeric_column) && !names_nodes()
        || wordy > 1 && numbered && is_titled()
    {
        let at = first + wordy - 1;
        let fits = below.iter().any(|row| row.1.len() == rows[at].1.len());
        return (fits.then_some(at), at + 1);
    }
    match rows.get(first) {
        Some((_, fields))
            if fields.len() > 2
                && fields[0].is_empty()
                && rows[first + 1..].iter().all(|row| looks_numeric(&row.1[0])) =>
        {
            (Some(first), first + 1)
        }
        _ => (None, first + usize::from(starts_with_sizes)),
    }
}
