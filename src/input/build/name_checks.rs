//! Looks for cells that are not the name of one node, although they stand in the place of one.

use rustc_hash::FxHashMap;
use xxhash_rust::xxh3::xxh3_64;

use crate::input::quoted;
use crate::input::values::{Interner, Value, is_missing_name};
use crate::message::{Message, message};
use crate::options::{Options, option};
use crate::syntax::plain_spelling;

/// Large collections of real names always have a few odd ones. More than one in this many is a fault of the table.
const RARE: usize = 100;

/// A name such as `NA` counts as missing, unless the user has said that all names are real.
pub fn is_missing_key(cell: &Value, is_named: bool, options: &Options) -> bool {
    match cell {
        Value::Text(text) if is_named => !options.node_names && is_missing_name(text),
        _ => cell.is_missing(),
    }
}

/// The end of the message for a missing name, if the cell has a text that could be meant as one.
pub fn or_as_name(cell: &Value) -> Message {
    let remedy = message!("; if {} is a name, give {}", quoted(&cell.text()), option::node_names);
    if matches!(cell, Value::Text(_)) { remedy } else { Message::default() }
}

/// Refuses names that are lists of other names, or other spellings of them.
pub fn check_names(names: &Interner, options: &Options) -> Result<(), Message> {
    let names = Vec::from_iter(names.names().map(|(_, name)| name).filter(|_| !options.node_names));
    let (lists, spellings) = (lists(&names), spellings(&names));
    let problem = if RARE * lists.len() > names.len() {
        let mark = [";", "|"].into_iter().find(|mark| lists[0].contains(mark)).unwrap_or(",");
        let remedy = match lists[0].starts_with(['[', '{']) {
            true => "give each link a row of its own".into(),
            false => message!("divide such cells with {}", option::split.with(mark)),
        };
        message!("{} looks like a list of nodes; {}", quoted(lists[0]), remedy)
    } else if RARE * spellings.len() > names.len() {
        message!("{} and {} look like one node; spell it in one way", quoted(spellings[0][0]), quoted(spellings[0][1]))
    } else {
        return Ok(());
    };
    Err(message!("{}, or give {} if every name is meant as it stands", problem, option::node_names))
}

/// Finds the names that are printed lists, or whose parts all occur elsewhere. Commas are common in real names, so the
/// parts between commas must be whole names, while those between semicolons or bars may also be parts of other names.
fn lists<'n>(names: &[&'n str]) -> Vec<&'n str> {
    const LIST_MARKS: [char; 2] = [';', '|'];
    let mut suspects = Vec::from_iter(names.iter().copied().filter(|name| name.contains([',', ';', '|'])));
    let mut occurrences: FxHashMap<&str, usize> = FxHashMap::default();
    for part in names.iter().filter(|_| !suspects.is_empty()).flat_map(|name| name.split(LIST_MARKS)) {
        *occurrences.entry(part.trim()).or_default() += 1;
    }
    let occurs = |part: &str, times: usize| occurrences.get(part.trim()).is_some_and(|&count| count >= times);
    let is_printed = |name: &str| name.starts_with(['[', '{']) && name.ends_with([']', '}']);
    suspects.retain(|name| match name.contains(LIST_MARKS) {
        true => name.split(LIST_MARKS).all(|part| occurs(part, 2)),
        false => is_printed(name) || name.split(',').all(|part| occurs(part, 1)),
    });
    suspects
}

/// Finds the names that are only other spellings of each other.
fn spellings<'n>(names: &[&'n str]) -> Vec<[&'n str; 2]> {
    let mut seen = FxHashMap::default();
    let twins = |&name: &&'n str| Some([seen.insert(xxh3_64(plain_spelling(name).as_bytes()), name)?, name]);
    names.iter().filter_map(twins).collect()
}
