//! Recognizes whether an existing file holds a network or a map, so that no report is written over it.

use std::io::Cursor;
use std::path::Path;

use super::decode::blocks::Blocks;
use super::decode::text::content_lines;
use super::detect;
use super::formats::graphs::{gml, xml};
use super::formats::{maps, matrix_market};
use super::reading::Reading;
use crate::options::Options;

/// How the maps begin that Infomap writes but does not read: the tables in CSV, the paper's `.map`, and Newick.
const MAP_BEGINNINGS: [&str; 5] = ["path,flow,name,", "path,name,nodes,", "node_id,name,flow,", "# modules:", "(("];
/// A network or a map in JSON has a list under one of these keys. No report has.
const JSON_LISTS: [&str; 3] = ["\"nodes\"", "\"links\"", "\"edges\""];

/// Judges a file by its first block. A table counts as a network if it can be read with the default options or with
/// the given ones, which are those of the files that it may have been listed with.
pub fn holds_network_or_map(path: &Path, options: &Options) -> bool {
    let first_block = Blocks::open(path).ok().and_then(|mut blocks| blocks.next_block().ok());
    let Some(text) = first_block else { return false };
    let start = text.body.trim_start();
    match start.chars().next() {
        Some('{') => JSON_LISTS.iter().any(|key| has_list(start, key)),
        Some('<') if xml::root(start).is_some() => {
            matches!(xml::root(start).as_deref(), Some("graphml" | "gexf"))
        }
        _ => {
            let is_map = maps::describes_itself(start) || MAP_BEGINNINGS.iter().any(|text| start.starts_with(text));
            let has_signature = gml::starts(start) || matrix_market::banner(start).is_some();
            is_map
                || has_signature
                || [options, &Options::default()].iter().any(|options| reads(&text.name, start, options))
        }
    }
}

fn has_list(json: &str, key: &str) -> bool {
    let mut values = json.split(key).skip(1).filter_map(|rest| rest.trim_start().strip_prefix(':'));
    values.any(|value| value.trim_start().starts_with('['))
}

/// Whether a text can be read as a network, if bad weights are overlooked. A single line of words is taken for a note,
/// although it could be one link.
fn reads(name: &str, text: &str, options: &Options) -> bool {
    let lenient = Options { weight_threshold: Some(0.0), skip_missing: true, ..options.clone() }.for_reading();
    let blocks = Blocks::new(name.into(), Box::new(Cursor::new(text.to_owned())), None);
    let contents = blocks.ok().and_then(|mut blocks| detect::read(&mut blocks, &lenient, &mut Reading::default()).ok());
    contents.is_some_and(|contents| {
        let is_note = contents.raw.numbered_by_name && content_lines(text).count() == 1;
        contents.raw.row_count() > 0 && !is_note
    })
}
