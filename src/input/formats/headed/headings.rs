//! Finds the `*Headings` that divide a file into sections.

use crate::input::{Lines, ParseError, Parsed, Text};
use crate::message::Message;
use crate::syntax::{number, words};

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Kind {
    /// The lines before the first heading.
    #[default]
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

#[derive(Default)]
pub struct Heading {
    pub kind: Kind,
    /// The first word, and the rest of the line.
    pub name: String,
    pub arguments: String,
    pub line: usize,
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

/// The place of the first heading.
fn find(Lines { text, .. }: Lines) -> Option<usize> {
    let starts_line =
        |&star: &usize| matches!(text[..star].bytes().rfind(|it| !b" \t".contains(it)), None | Some(b'\n'));
    memchr::memchr_iter(b'*', text.as_bytes()).find(starts_line)
}

/// The lines up to the next heading.
pub fn body(lines: Lines) -> Lines {
    Lines { text: &lines.text[..find(lines).unwrap_or(lines.text.len())], ..lines }
}

/// Passes the text up to the next heading to `read`, some whole lines at a time.
pub fn read_body(text: &mut Text, mut read: impl FnMut(Lines) -> Parsed<()> + Send) -> Parsed<()> {
    text.read_pieces(Some(find), |lines, _| read(lines).map(|()| 0))
}

impl Heading {
    /// Returns the first heading, and the lines after it.
    pub fn first(lines: Lines) -> Option<(Self, Lines)> {
        let lines = lines.after(find(lines)?);
        let line = lines.text.split_inclusive('\n').next()?;
        let name_end = line[1..].find(|char: char| !char.is_alphanumeric()).map_or(line.len(), |at| at + 1);
        let (name, rest) = line.split_at(name_end);
        let heading = Self { kind: kind_of(name), name: name.into(), arguments: rest.into(), line: lines.first };
        Some((heading, lines.after(line.len())))
    }

    pub fn fault(&self, problem: impl Into<Message>) -> ParseError {
        ParseError::at(self.line, problem).quoting(&[&*self.name, &self.arguments].concat())
    }
}

/// Whether a text has a heading. A line that starts with a star may also be a row, so a heading must be followed by
/// nothing but numbers on its line, or by an id on the next. One with an unknown name needs both, and counts only if
/// the file `may_have_unknown` ones.
pub fn has_any(lines: Lines, may_have_unknown: bool) -> bool {
    std::iter::successors(Heading::first(lines), |(_, rest)| Heading::first(*rest)).any(|(heading, rest)| {
        let first_word = rest.content().next().and_then(|line| words(line.text).next());
        let has_ids = first_word.is_some_and(|word| number(word.trim_end_matches(':')).is_some());
        let is_bare = words(&heading.arguments).all(|word| number(word).is_some());
        let could_be_one = may_have_unknown && heading.name != "*";
        if heading.kind == Kind::Unknown { could_be_one && is_bare && has_ids } else { is_bare || has_ids }
    })
}
