//! Reads the rows of `.clu`, `.tree`, `.ftree` and `.stree` files from any version of Infomap.

use std::borrow::Cow;
use std::path::{Path, PathBuf};

use crate::error::{Error, Result};
use crate::input::decode::blocks::read_text;
use crate::input::decode::text::{ParseError, Text, content_lines};
use crate::input::values::numbers::parse_id;
use crate::limits;
use crate::message::{Message, file, message};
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
            let names: Vec<&str> =
                line.trim_start_matches('#').trim_end().trim_end_matches(':').split_whitespace().collect();
            match names.strip_prefix(&["path", "flow", "name"]).unwrap_or(&names) {
                ["layer" | "previous", "node", ..] => Some(Self::KeyAndNode),
                ["state", "node", ..] => Some(Self::StateAndNode),
                ["state_id", ..] => Some(Self::States),
                ["physical", "level"] | ["node", "cluster", ..] => Some(Self::Nodes),
                _ => None,
            }
        };
        body.lines().take_while(|line| line.starts_with('#')).find_map(from_comment).unwrap_or(Self::Unknown)
    }

    fn subject(self, ids: &[u64]) -> Result<Subject, Message> {
        Ok(match (self, ids) {
            (_, []) => return Err("the row is cut off: it has no node id".into()),
            (Self::Unknown, &[id]) => Subject::Bare(id),
            (Self::Nodes, &[id, ..]) => Subject::Node(id),
            (Self::KeyAndNode, &[key, node, ..]) => Subject::Keyed { key, node },
            (_, &[id, ref rest @ ..]) => {
                Subject::State { id, node: rest.first().copied(), layer: rest.get(1).copied() }
            }
        })
    }
}

/// Whether the header says that each state is given by its previous node and its own.
pub fn lists_previous_nodes(body: &str) -> bool {
    body.lines().take_while(|line| line.starts_with('#')).any(|line| line.contains(" previous node"))
}

/// Reads the text of a map. If overlap was added to that map, this reads its partition from the file beside it
/// instead. Also returns the path of the file that the text is from.
pub fn read_map_text(path: &Path) -> Result<(Text, PathBuf)> {
    let text = read_text(path)?;
    if !text.body.lines().take_while(|line| line.starts_with('#')).any(|line| line.trim_end() == OVERLAP_COMMENT) {
        return Ok((text, path.into()));
    }
    let Some(partition) = file_beside(path, PARTITION_INFIX) else {
        return Err(Error::of_input(message!(
            "{}: this map has overlapping modules, and only its partition can be scored or compared; give the \
             {} file of the same run",
            file(&text.name),
            PARTITION_INFIX
        )));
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

fn is_tree(body: &str) -> bool {
    let first = content_lines(body).find(|line| !line.starts_with('*')).unwrap_or_default();
    first.contains('"')
        && words(first).next().and_then(ranks).is_some()
        && words(first).nth(1).and_then(number).is_some()
}

/// Whether a text is a tree, a Pajek partition, or has the header of a map that Infomap wrote.
pub fn describes_itself(body: &str) -> bool {
    let is_pajek =
        content_lines(body).next().is_some_and(|first| starts(first, "*Vertices") || starts(first, "*Partition"));
    is_pajek || is_tree(body) || Columns::of(body) != Columns::Unknown
}

/// Calls `add` with each row. A file without rows is an error.
pub fn read_map<'a>(text: &'a Text, mut add: impl FnMut(MapRow<'a>)) -> Result<()> {
    let columns = Columns::of(&text.body);
    let is_tree = is_tree(&text.body);
    let (mut is_pajek, mut count) = (false, 0);
    for (line, number) in text.body.lines().map(str::trim).zip(1..).filter(|(line, _)| words(line).next().is_some()) {
        let row = match line {
            _ if starts(line, "*Links") => break,
            _ if starts(line, "*Vertices") || starts(line, "*Partition") => {
                is_pajek = true;
                continue;
            }
            _ if is_tree => tree_row(line, columns),
            _ => clu_row(line, columns, is_pajek.then_some(count + 1)),
        };
        add(MapRow { line: number, ..row.map_err(|problem| text.error(ParseError::at(line, problem)))? });
        count += 1;
    }
    if count == 0 { Err(text.error(ParseError::whole("no rows found"))) } else { Ok(()) }
}

/// Splits a path into its ranks. They are separated by `:`, or in an `.stree` file also by `;`.
fn ranks(path: &str) -> Option<Vec<&str>> {
    path.strip_suffix(';')
        .unwrap_or(path)
        .split([':', ';'])
        .map(|rank| rank.parse::<u64>().is_ok().then_some(rank))
        .collect()
}

/// Parses a row of the form `path flow "name" ids`.
fn tree_row(line: &str, columns: Columns) -> Result<MapRow<'_>, Message> {
    let (open, close) = line
        .find('"')
        .zip(line.rfind('"'))
        .filter(|(open, close)| open < close)
        .ok_or("expected `path flow \"name\" id`")?;
    let path_text = words(&line[..open]).next().unwrap_or_default();
    let mut path = ranks(path_text).ok_or("the path is not numbers between colons")?;
    if path.len() > limits::TREE_DEPTH {
        return Err(format!("the path has {} levels, and the limit is {}", path.len(), limits::TREE_DEPTH).into());
    }
    path.pop();
    let subject = match sided(line[close + 1..].trim()) {
        Some(subject) => subject,
        None => {
            let ids = words(&line[close + 1..]).map(parse_id).collect::<Result<Vec<_>, _>>()?;
            let columns = if columns == Columns::Unknown && ids.len() == 1 { Columns::Nodes } else { columns };
            columns.subject(&ids)?
        }
    };
    let (name, flow) = (Some(unescape(&line[open + 1..close])), words(&line[..open]).nth(1).and_then(number));
    Ok(MapRow { subject, path, name, flow, core_marks: path_text, line: 0 })
}

/// Parses a row of the form `id module [flow [node [layer]]]`. In Pajek's form a row holds only a module, and
/// `pajek_id` gives the node.
fn clu_row(line: &str, columns: Columns, pajek_id: Option<u64>) -> Result<MapRow<'_>, Message> {
    let cells: Vec<&str> = words(line).flat_map(|word| word.split(',')).filter(|cell| !cell.is_empty()).collect();
    let (subject, module) = match (columns, &cells[..], pajek_id) {
        (_, &[module], Some(id)) => (columns.subject(&[id])?, module),
        (Columns::KeyAndNode | Columns::StateAndNode, &[first, node, module, ..], _) => {
            (columns.subject(&[parse_id(first)?, parse_id(node)?])?, module)
        }
        (_, &[id, module, ref rest @ ..], _) => match sided(id).filter(|_| columns == Columns::Nodes) {
            Some(subject) => (subject, module),
            None => {
                let ids = [&id].into_iter().chain(rest.iter().skip(1)).map(|id| parse_id(id));
                (columns.subject(&ids.collect::<Result<Vec<_>, _>>()?)?, module)
            }
        },
        _ => return Err("the row is cut off: expected an id and a module".into()),
    };
    let flow = cells.get(if matches!(columns, Columns::KeyAndNode | Columns::StateAndNode) { 3 } else { 2 });
    Ok(MapRow {
        subject,
        path: vec![module],
        name: None,
        flow: flow.copied().and_then(number),
        core_marks: "",
        line: 0,
    })
}
