//! Looks for signs that a network was misread: names that do not look like names, and links that make no network.
//!
//! These checks look at the result rather than at the text, so they cover every row of every kind of table.

use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use unicode_normalization::UnicodeNormalization;
use xxhash_rust::xxh3::xxh3_64;

use super::columns::sample::fraction;
use super::options::ReadOptions;
use super::reading::Reading;
use super::values::numbers::{has_lost_digits, is_missing_name};
use crate::links::rows_of;
use crate::options::option;
use crate::raw::RawNetwork;
use crate::syntax::{excerpt, number};

/// Fewer links than this can have any shape by chance.
const MIN_TELLING_LINKS: usize = 5;
/// The shape of a network is judged by this many links.
const SAMPLED_LINKS: usize = 1000;
/// If numbers and words each make up more than this fraction of the links' ends, weights or years were probably
/// read as nodes.
const MIXED_NAMES_FRACTION: f64 = 0.2;

/// What makes a network unlikely to be the one that the user meant.
#[derive(Clone, Copy, PartialEq)]
pub enum Oddity {
    /// No two links have a node in common.
    Scattered,
    /// All links have the same source, or all have the same target.
    ConstantEnd,
    NumbersAmongNames,
}

pub fn oddity(raw: &RawNetwork) -> Option<Oddity> {
    let links: Vec<[u64; 2]> = rows_of(&raw.links).take(SAMPLED_LINKS).map(|row| row.ids).collect();
    let distinct = |side: usize| FxHashSet::from_iter(links.iter().map(|link| link[side])).len();
    let is_telling = links.len() >= MIN_TELLING_LINKS;
    let numbers =
        fraction(links.as_flattened(), |&id| raw.numbered_by_name && raw.node_name(id).and_then(number).is_some());
    if is_telling && FxHashSet::from_iter(links.as_flattened()).len() == 2 * links.len() {
        Some(Oddity::Scattered)
    } else if is_telling && distinct(0).min(distinct(1)) == 1 {
        Some(Oddity::ConstantEnd)
    } else {
        (numbers.min(1.0 - numbers) > MIXED_NAMES_FRACTION).then_some(Oddity::NumbersAmongNames)
    }
}

fn names(raw: &RawNetwork) -> impl Iterator<Item = &str> + Clone {
    (0..raw.nodes.ids.len()).filter(|_| raw.numbered_by_name).filter_map(|index| raw.nodes.names.get(index))
}

/// Records an assumption for each kind of name that may not be the name of a node. Missing values can be dropped
/// only if the rows `are_links`.
pub fn question_names(raw: &RawNetwork, are_links: bool, options: &ReadOptions, reading: &mut Reading) {
    let shown = |name: &str| format!("{:?}", excerpt(name, 40));
    if let Some(name) = names(raw).find(|name| has_lost_digits(name)) {
        reading.warnings.push(
            format!(
                "the name {} is a number that has lost digits, so different nodes may have been merged; export the ids \
             again as text",
                shown(name)
            )
            .into(),
        );
    }
    if options.node_names {
        return;
    }
    let mut statements = Vec::new();
    if let Some(name) = names(raw).find(|name| is_missing_name(name)) {
        if are_links {
            reading.offer("drop the links that have a missing value", option::skip_missing.turned_on());
        }
        statements.push(format!("{} is the name of a node, and not a missing value", shown(name)));
    }
    if let Some(name) = find_list(raw) {
        statements
            .push(format!("{} is the name of one node, and not a list; a list needs a row for each link", shown(name)));
    }
    if let Some([first, second]) = find_two_kinds(raw) {
        statements.push(format!(
            "{} and {} are both names of nodes, although only the first is or starts with a number",
            shown(first),
            shown(second)
        ));
    }
    if let Some([first, second]) = find_spellings(raw) {
        statements.push(format!(
            "{} and {} are different nodes, and not two spellings of one",
            shown(first),
            shown(second)
        ));
    }
    for statement in statements {
        reading.assume(statement, option::node_names.turned_on());
    }
}

/// Finds a name that is a printed list, or whose parts all occur elsewhere. Commas are common in real names, so the
/// parts between commas must be whole names, while those between semicolons or bars may also be parts of other names.
fn find_list(raw: &RawNetwork) -> Option<&str> {
    const LIST_MARKS: [char; 2] = [';', '|'];
    let mut suspects = names(raw).filter(|name| name.contains(',') || name.contains(LIST_MARKS)).peekable();
    suspects.peek()?;
    let mut occurrences: FxHashMap<&str, usize> = FxHashMap::default();
    for part in names(raw).flat_map(|name| name.split(LIST_MARKS)) {
        *occurrences.entry(part.trim()).or_default() += 1;
    }
    let occurs = |part: &str, times: usize| occurrences.get(part.trim()).is_some_and(|&count| count >= times);
    suspects.find(|name| match name.contains(LIST_MARKS) {
        true => name.split(LIST_MARKS).all(|part| occurs(part, 2)),
        false => {
            name.starts_with(['[', '{']) && name.ends_with([']', '}']) || name.split(',').all(|part| occurs(part, 1))
        }
    })
}

/// Finds a number and a word among the names. Sources such as `9 alder` are of another kind too if no target is like
/// them, which is what `uniq -c` makes of a link list.
fn find_two_kinds(raw: &RawNetwork) -> Option<[&str; 2]> {
    let is_number = |name: &&str| number(name).is_some();
    if let Some(both) = names(raw).find(is_number).zip(names(raw).find(|name| !is_number(name))) {
        return Some(both.into());
    }
    let is_counted = |name: &str| name.split_once(' ').is_some_and(|(count, _)| number(count).is_some());
    let links =
        rows_of(&raw.links).take(SAMPLED_LINKS).map(|row| row.ids.map(|id| raw.node_name(id).unwrap_or_default()));
    let first = links.clone().next()?;
    links.into_iter().all(|[source, target]| is_counted(source) && !is_counted(target)).then_some(first)
}

/// Finds two names that differ only in case, in a final full stop, or in how Unicode encodes their characters.
fn find_spellings(raw: &RawNetwork) -> Option<[&str; 2]> {
    let mut seen = FxHashMap::with_capacity_and_hasher(names(raw).count(), FxBuildHasher);
    names(raw).find_map(|name| {
        let stem = name.trim_end_matches('.');
        let plain = if stem.is_ascii() {
            stem.to_ascii_lowercase()
        } else {
            stem.nfkc().flat_map(char::to_lowercase).collect()
        };
        Some([seen.insert(xxh3_64(plain.as_bytes()), name)?, name])
    })
}
