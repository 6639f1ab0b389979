//! The headings that the columns of a table commonly have. All are in lower case and without punctuation.

use crate::input::values::key;

/// Words for the source and the target. Both headings may have the same text before or after them.
const ENDS: &str = "source-target from-to src-dst src-dest src-tgt src-trg origin-destination origin-dest orig-dest \
    source-destination sender-receiver sender-recipient caller-callee exporter-importer ego-alter citing-cited \
    subject-object id1-id2 start-end pre-post parent-child follower-followee user-friend";
/// Pairs of headings are looked for among this many columns.
const MAX_PAIRED_COLUMNS: usize = 200;

/// The headings of a weight, with the strongest evidence first. The first three leave no doubt.
pub const WEIGHTS: [&str; 10] =
    ["weight", "weights", "edgeweight", "w", "value", "count", "freq", "frequency", "strength", "flow"];
const TIMES: &str = "time timestamp datetime date when t ts unixts year month day hour";
/// The headings of columns that only describe their row.
const LABELS: &str = "id edgeid key networkxkey index unnamed0 label type timeset suid";
/// The words for numbers that do not grow with the strength of a link.
const NO_STRENGTHS: &str = "distance dist km miles length cost rank p pval pvalue fdr sign relation relationship \
    type class group category code color colour layer season episode chapter book period wave week age x y lat \
    latitude lon lng longitude";

fn is_among(list: &str, word: &str) -> bool {
    list.split_whitespace().any(|known| known == word)
}

/// The words of a heading such as `trip_id` or `refYear`.
fn words(heading: &str) -> Vec<String> {
    let mut spaced = String::new();
    for (before, char) in [' '].into_iter().chain(heading.chars()).zip(heading.chars()) {
        spaced.extend((before.is_lowercase() && char.is_uppercase()).then_some(' ').into_iter().chain([char]));
    }
    spaced.split(|char: char| !char.is_alphanumeric()).filter(|word| !word.is_empty()).map(key).collect()
}

pub fn names_weight(heading: &str) -> bool {
    WEIGHTS.contains(&key(heading).as_str())
}

pub fn names_time(heading: &str) -> bool {
    is_among(TIMES, &key(heading))
}

pub fn mentions_time(heading: &str) -> bool {
    words(heading).iter().any(|word| is_among(TIMES, word))
}

/// Whether a heading says that its column holds no quantity, as `label`, `trip_id` and `year` do.
pub fn names_label(heading: &str) -> bool {
    is_among(LABELS, &key(heading)) || names_time(heading) || words(heading).last().is_some_and(|word| word == "id")
}

pub fn mentions_no_strength(heading: &str) -> bool {
    words(heading).iter().any(|word| is_among(NO_STRENGTHS, word))
}

/// Whether labels are only the numbers that R, pandas and MATLAB give to rows and columns without names.
pub fn count_up(labels: &[impl AsRef<str>]) -> bool {
    let number = |label: &str| {
        let digits = ["Var", "V", "X", "Column", "column_"].iter().find_map(|prefix| label.strip_prefix(prefix));
        digits.unwrap_or(label).trim_matches(['[', ',', ']']).parse::<usize>().ok()
    };
    count_up_by(labels, number)
}

/// Whether the numbers that `number` finds in the labels count up from 0 or from 1.
pub fn count_up_by(labels: &[impl AsRef<str>], number: impl Fn(&str) -> Option<usize>) -> bool {
    (0..=1).any(|first| labels.iter().zip(first..).all(|(label, index)| number(label.as_ref()) == Some(index)))
}

/// Finds the headings that differ only in a word for the source and the target, such as `from_city` and `to_city`.
pub fn directed_pairs(headings: &[impl AsRef<str>]) -> Vec<[usize; 2]> {
    pairs_differing_by(headings, ENDS)
}

/// Finds pairs such as `gene1` and `gene2`, or `node_a` and `node_b`. A series such as `day1` to `day3` is no pair.
pub fn numbered_pairs(headings: &[impl AsRef<str>]) -> Vec<[usize; 2]> {
    let series = pairs_differing_by(headings, "1-3");
    let mut pairs = pairs_differing_by(headings, "1-2 a-b");
    pairs.retain(|pair| series.iter().all(|other| other[0] != pair[0]));
    pairs
}

/// Finds the pairs of single letters that name the ends of links in formulas. They could as well be two nodes.
pub fn letter_pairs(headings: &[impl AsRef<str>]) -> Vec<[usize; 2]> {
    let find = |name: &str| headings.iter().position(|heading| heading.as_ref().eq_ignore_ascii_case(name));
    [("u", "v"), ("i", "j")].into_iter().filter_map(|(source, target)| Some([find(source)?, find(target)?])).collect()
}

fn pairs_differing_by(headings: &[impl AsRef<str>], pairs: &str) -> Vec<[usize; 2]> {
    let keys = Vec::from_iter(headings.iter().take(MAX_PAIRED_COLUMNS).map(|heading| key(heading.as_ref())));
    let partner = |source: &str, (first, second): (&str, &str)| {
        // A single character is evidence only beside a word, and not in headings such as `x1` and `x2`.
        let is_stem = |stem: &&str| stem.len() > 2 || first.len() > 1;
        let as_prefix = source.strip_prefix(first).filter(is_stem).map(|stem| format!("{second}{stem}"));
        let as_suffix = source.strip_suffix(first).filter(is_stem).map(|stem| format!("{stem}{second}"));
        as_prefix.into_iter().chain(as_suffix).find_map(|target| keys.iter().position(|key| *key == target))
    };
    let words = Vec::from_iter(pairs.split_whitespace().filter_map(|pair| pair.split_once('-')));
    keys.iter().zip(0..).filter_map(|(key, at)| Some([at, words.iter().find_map(|&it| partner(key, it))?])).collect()
}
