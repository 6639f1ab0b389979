//! Recognizes whether an existing file holds a network or a map, so that no report is written over it.

use std::path::Path;

use super::formats::graphs::xml;
use super::{Content, Opened, content_lines};
use crate::options::Options;
use crate::syntax::{number, words};

/// A network or a map in JSON has a list under one of these keys. No report has.
const JSON_LISTS: [&str; 3] = ["\"nodes\"", "\"links\"", "\"edges\""];

/// Judges a file by its first block. Reports are in JSON or HTML, so anything else is taken to hold data, unless it is
/// empty or a single line of words.
pub fn holds_network_or_map(path: &Path) -> bool {
    let Ok(Content::Text(mut text)) = Opened::new(path, &Options::default()).map(|opened| opened.content) else {
        return true;
    };
    let Ok(()) = text.load() else { return true };
    let start = text.rest().text.trim_start();
    let is_note = |line: &str| words(line).all(|word| number(word).is_none() && !word.contains([',', ';', '[']));
    match start.chars().next() {
        Some('{') => JSON_LISTS.iter().any(|key| has_list(start, key)),
        Some('<') => xml::root(start).is_none_or(|root| root != "html"),
        _ => content_lines(start).count() > 1 || !content_lines(start).all(is_note),
    }
}

fn has_list(json: &str, key: &str) -> bool {
    let mut values = json.split(key).skip(1).filter_map(|rest| rest.trim_start().strip_prefix(':'));
    values.any(|value| value.trim_start().starts_with('['))
}
