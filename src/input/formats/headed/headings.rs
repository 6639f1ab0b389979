//! Splits a file into one [`Section`] for each of its `*Headings`.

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
    pub heading: &'a str,
    pub name: &'a str,
    pub arguments: &'a str,
    pub body: &'a str,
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
pub fn split(body: &str) -> Vec<Section<'_>> {
    let mut sections =
        vec![Section { kind: Kind::Preamble, heading: &body[..0], name: "", arguments: "", body, is_continued: false }];
    let mut start = 0;
    for star in memchr::memchr_iter(b'*', body.as_bytes()) {
        let before = body[..star].trim_end_matches([' ', '\t']);
        if before.is_empty() || before.ends_with('\n') {
            let line = body[star..].split_inclusive('\n').next().unwrap_or_default();
            let name_end = line[1..].find(|char: char| !char.is_alphanumeric()).map_or(line.len(), |at| at + 1);
            let (name, arguments) = line.split_at(name_end);
            let last = sections.len() - 1;
            sections[last].body = &body[start..star];
            start = star + line.len();
            sections.push(Section {
                kind: kind_of(name),
                heading: line,
                name,
                arguments,
                body: &body[start..],
                is_continued: false,
            });
        }
    }
    sections
}

pub fn has_known(body: &str) -> bool {
    split(body)[1..].iter().any(|section| section.kind != Kind::Unknown)
}
