//! Reads the rows of `.clu`, `.tree`, `.ftree` and `.stree` files from any version of Infomap.

use std::borrow::Cow;
use std::path::{Path, PathBuf};

use crate::error::{Error, Result};
use crate::input::values::parse_id;
use crate::input::{Document, Lines, content_lines, read_text};
use crate::limits;
use crate::message::Message;
use crate::syntax::{OVERLAP_COMMENT, PARTITION_INFIX, number, unescape, words};

/// The node or state that a row refers to.
#[derive(Clone, Copy, Debug)]
pub enum Subject {
    Node(u64),
    /// A feature node, by the number after its `f`.
    Feature(u64),
    State {
        id: u64,
        node: Option<u64>,
        layer: Option<u64>,
    },
    /// A node and its layer or previous node, as `--expanded` writes them.
    Keyed {
        key: u64,
        node: u64,
    },
    /// A single id in a file without a header. It is a state id if the network's input gave state ids, and otherwise a
    /// node id.
    Bare(u64),
}

pub struct MapRow<'a> {
    pub subject: Subject,
    /// The labels of the row's modules, from the top down.
    pub path: Vec<&'a str>,
    pub name: Option<Cow<'a, str>>,
    pub flow: Option<f64>,
    /// The row's path as it is written. In an `.stree` file, a `;` follows each module whose core the row is not in.
    pub core_marks: &'a str,
    pub line: usize,
}

/// What the ids in a file are, according to its header.
#[derive(Clone, Copy, PartialEq)]
enum Columns {
    Unknown,
    Nodes,
    States,
    KeyAndNode,
    StateAndNode,
}

impl Columns {
    fn of(body: &str) -> Self {
        let from_comment = |line: &str| {
            let names = Vec::from_iter(line.trim_matches(['#', ':', ' ', '\t', '\r']).split_whitespace());
            match names.strip_prefix(&["path", "flow", "name"]).unwrap_or(&names) {
                ["layer" | "previous", "node", ..] => Some(Self::KeyAndNode),
                ["state", "node", ..] => Some(Self::StateAndNode),
                ["state_id", ..] => Some(Self::States),
                ["physical", "level"] | ["node", "cluster", ..] => Some(Self::Nodes),
                _ => None,
            }
        };
        header(body).find_map(from_comment).unwrap_or(Self::Unknown)
    }

    fn subject(self, ids: &[u64]) -> Result<Subject, Message> {
        Ok(match (self, ids) {
            (_, []) => return Err("the row is cut off: it has no node id".into()),
            (Self::Unknown, &[id]) => Subject::Bare(id),
            (Self::Nodes, &[id, ..]) => Subject::Node(id),
            (Self::KeyAndNode, &[key, node, ..]) => Subject::Keyed { key, node },
            (_, &[id, ..]) => Subject::State { id, node: ids.get(1).copied(), layer: ids.get(2).copied() },
        })
    }
}

fn header(body: &str) -> impl Iterator<Item = &str> {
    body.lines().take_while(|line| line.starts_with('#'))
}

/// Whether the header says that each state is given by its previous node and its own.
pub fn lists_previous_nodes(body: &str) -> bool {
    header(body).any(|line| line.contains(" previous node"))
}

/// Reads the text of a map. If overlap was added to that map, this reads its partition from the file beside it
/// instead. Also returns the path of the file that the text is from.
pub fn read_map_text(path: &Path) -> Result<(Document, PathBuf)> {
    partition_of(read_text(path)?, path)
}

/// Does the same as [`read_map_text`] for a text that has been read from this `path`.
pub fn partition_of(text: Document, path: &Path) -> Result<(Document, PathBuf)> {
    if !header(&text.body).any(|line| line.trim_end() == OVERLAP_COMMENT) {
        return Ok((text, path.into()));
    }
    let Some(partition) = file_beside(path, PARTITION_INFIX) else {
        let problem = "this map has overlapping modules, and only its partition can be scored or compared";
        return Err(Error::in_file(&text.name, format!("{problem}; give the {PARTITION_INFIX} file of the same run")));
    };
    Ok((read_text(&partition)?, partition))
}

/// The file whose name is that of `file` with an infix before the extension, if there is one.
pub fn file_beside(file: &Path, infix: &str) -> Option<PathBuf> {
    let mut name = file.file_stem()?.to_owned();
    name.push(format!("{infix}."));
    name.push(file.extension()?);
    Some(file.with_file_name(name)).filter(|sibling| sibling.is_file())
}

/// Parses an id such as `n1` or `f1`, which is how the paper's Infomap writes the two sides of a bipartite network.
fn sided(cell: &str) -> Option<Subject> {
    let id = parse_id(cell.strip_prefix(['n', 'f'])?).ok()?;
    Some(if cell.starts_with('f') { Subject::Feature(id) } else { Subject::Node(id) })
}

fn starts(line: &str, heading: &str) -> bool {
    line.get(..heading.len()).is_some_and(|start| start.eq_ignore_ascii_case(heading))
}

fn starts_pajek(line: &str) -> bool {
    starts(line, "*Vertices") || starts(line, "*Partition")
}

fn is_tree(body: &str) -> bool {
    let first = content_lines(body).find(|line| !line.starts_with('*')).unwrap_or_default();
    let (path, flow) = (words(first).next().and_then(ranks), words(first).nth(1).and_then(number));
    first.contains('"') && path.is_some() && flow.is_some()
}

/// Whether a text is a tree, a Pajek partition, or has the header of a map that Infomap wrote.
pub fn describes_itself(body: &str) -> bool {
    content_lines(body).next().is_some_and(starts_pajek) || is_tree(body) || Columns::of(body) != Columns::Unknown
}

/// Calls `add` with each row. A file without rows is an error.
pub fn read_map<'a>(text: &'a Document, mut add: impl FnMut(MapRow<'a>)) -> Result<()> {
    let (columns, is_tree, mut is_pajek, mut count) = (Columns::of(&text.body), is_tree(&text.body), false, 0);
    let lines = Lines { text: &text.body, first: 1 }.content().filter(|line| words(line.text).next().is_some());
    for line in lines.take_while(|line| !starts(line.text, "*Links")) {
        is_pajek |= starts_pajek(line.text);
        if !starts_pajek(line.text) {
            count += 1;
            let row = if is_tree { tree_row(line, columns) } else { clu_row(line, columns, is_pajek.then_some(count)) };
            add(row.map_err(|problem| line.fault(problem).into_error(&text.name))?);
        }
    }
    if count == 0 { Err(Error::in_file(&text.name, "no rows found")) } else { Ok(()) }
}

/// Splits a path into its ranks. They are separated by `:`, or in an `.stree` file also by `;`.
fn ranks(path: &str) -> Option<Vec<&str>> {
    let ranks = path.strip_suffix(';').unwrap_or(path).split([':', ';']);
    ranks.map(|rank| rank.parse::<u64>().is_ok().then_some(rank)).collect()
}

/// Parses a row of the form `path flow "name" ids`.
fn tree_row(Lines { text, first: line }: Lines<'_>, columns: Columns) -> Result<MapRow<'_>, Message> {
    let parts = text.split_once('"').and_then(|(before, rest)| Some((before, rest.rsplit_once('"')?)));
    let (before, (name, after)) = parts.ok_or("expected `path flow \"name\" id`")?;
    let (core_marks, flow) = (words(before).next().unwrap_or_default(), words(before).nth(1).and_then(number));
    let mut path = ranks(core_marks).ok_or("the path is not numbers between colons")?;
    if path.len() > limits::TREE_DEPTH {
        return Err(format!("the path has {} levels, and the limit is {}", path.len(), limits::TREE_DEPTH).into());
    }
    path.pop();
    let by_ids = || {
        let ids = words(after).map(parse_id).collect::<Result<Vec<_>, _>>()?;
        if columns == Columns::Unknown && ids.len() == 1 { Columns::Nodes } else { columns }.subject(&ids)
    };
    let subject = sided(after.trim()).map_or_else(by_ids, Ok)?;
    Ok(MapRow { subject, path, name: Some(unescape(name)), flow, core_marks, line })
}

/// Parses a row of the form `id module [flow [node [layer]]]`. In Pajek's form a row holds only a module, and
/// `pajek_id` gives the node.
fn clu_row(line: Lines<'_>, columns: Columns, pajek_id: Option<u64>) -> Result<MapRow<'_>, Message> {
    let cells: Vec<&str> = words(line.text).flat_map(|word| word.split(',')).filter(|cell| !cell.is_empty()).collect();
    let of_ids = |ids: &[&str]| columns.subject(&ids.iter().map(|id| parse_id(id)).collect::<Result<Vec<_>, _>>()?);
    let has_two_ids = matches!(columns, Columns::KeyAndNode | Columns::StateAndNode);
    let (subject, module) = match (&cells[..], pajek_id, sided(cells.first().unwrap_or(&""))) {
        (&[module], Some(id), _) => (columns.subject(&[id])?, module),
        (&[first, node, module, ..], ..) if has_two_ids => (of_ids(&[first, node])?, module),
        (&[_, module, ..], _, Some(subject)) if columns == Columns::Nodes => (subject, module),
        (&[id, module, ..], ..) => (of_ids(&[&[id], cells.get(3..).unwrap_or_default()].concat())?, module),
        _ => return Err("the row is cut off: expected an id and a module".into()),
    };
    let flow = cells.get(2 + usize::from(has_two_ids)).copied().and_then(number);
    Ok(MapRow { subject, path: vec![module], name: None, flow, core_marks: "", line: line.first })
}
