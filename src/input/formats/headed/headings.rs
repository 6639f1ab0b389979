//! Splits a file into one [`Section`] for each of its `*Headings`.

use crate::input::Lines;
use crate::syntax::{number, words};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    /// The lines before the first heading.
    Preamble,
    Network,
    Vertices,
    States,
    Links,
    Lists,
    Matrix,
    Bipartite,
    Intra,
    Inter,
    Multilayer,
    Trigrams,
    Paths,
    /// The parts of a Pajek project that are not networks.
    Skipped,
    /// Notes for human readers, and the `*Contexts` that some versions of Infomap write.
    Notes,
    Unknown,
}

pub struct Section<'a> {
    pub kind: Kind,
    /// The whole line of the heading, its first word, and the rest of that line.
    pub heading: Lines<'a>,
    pub name: &'a str,
    pub arguments: &'a str,
    pub body: Lines<'a>,
    /// Whether the heading of this section was in an earlier block.
    pub is_continued: bool,
}

fn kind_of(name: &str) -> Kind {
    match &name.to_ascii_lowercase()[1..] {
        "network" => Kind::Network,
        "vertices" | "nodes" => Kind::Vertices,
        "states" => Kind::States,
        "edges" | "arcs" | "links" => Kind::Links,
        "edgeslist" | "arcslist" => Kind::Lists,
        "matrix" => Kind::Matrix,
        "bipartite" => Kind::Bipartite,
        "intra" => Kind::Intra,
        "inter" => Kind::Inter,
        "multilayer" | "multiplex" => Kind::Multilayer,
        "3grams" => Kind::Trigrams,
        "paths" => Kind::Paths,
        "partition" | "vector" | "permutation" | "cluster" | "hierarchy" => Kind::Skipped,
        "description" | "date" | "title" | "author" | "authors" | "creator" | "source" | "info" | "comment"
        | "comments" | "note" | "notes" | "contexts" => Kind::Notes,
        _ => Kind::Unknown,
    }
}

/// Splits a text at its headings. The text before the first heading is returned as a section too.
pub fn split(lines: Lines<'_>) -> Vec<Section<'_>> {
    let (text, mut start) = (lines.text, 0);
    let (kind, is_continued) = (Kind::Preamble, false);
    let mut sections = vec![Section { kind, heading: lines, name: "", arguments: "", body: lines, is_continued }];
    for star in memchr::memchr_iter(b'*', text.as_bytes()) {
        let before = text[..star].trim_end_matches([' ', '\t']);
        if before.is_empty() || before.ends_with('\n') {
            let line = text[star..].split_inclusive('\n').next().unwrap_or_default();
            let name_end = line[1..].find(|char: char| !char.is_alphanumeric()).map_or(line.len(), |at| at + 1);
            let (name, arguments) = line.split_at(name_end);
            let last = &mut sections.last_mut().expect("there is a first section").body;
            let heading = last.after(star - start);
            (last.text, start) = (&text[start..star], star + line.len());
            let body = heading.after(line.len());
            sections.push(Section { kind: kind_of(name), heading, name, arguments, body, is_continued });
        }
    }
    sections
}

/// Whether a text has a heading. A line that starts with a star may also be a row, so a heading must be followed by
/// nothing but numbers on its line, or by an id on the next. One with an unknown name needs both, and counts only if
/// the file `may_have_unknown` ones.
pub fn has_any(lines: Lines, may_have_unknown: bool) -> bool {
    split(lines)[1..].iter().any(|section| {
        let first_word = section.body.content().next().and_then(|line| words(line.text).next());
        let has_ids = first_word.is_some_and(|word| number(word.trim_end_matches(':')).is_some());
        let is_bare = words(section.arguments).all(|word| number(word).is_some());
        let could_be_one = may_have_unknown && section.name != "*";
        if section.kind == Kind::Unknown { could_be_one && is_bare && has_ids } else { is_bare || has_ids }
    })
}
