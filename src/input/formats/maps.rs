//! Reads the rows of `.clu`, `.tree`, `.ftree` and `.stree` files from any version of Infomap.

use std::borrow::Cow;
use std::collections::BTreeMap;

use rayon::prelude::*;

use crate::error::Result;
use crate::input::values::{parse_id, prefixed_id};
use crate::input::{Assignments, Details, Document, Lines, Stated, Subject, content_lines, line_count};
use crate::keys::{Ids, Index, Key, Leaves, Subjects};
use crate::limits;
use crate::message::Message;
use crate::raw::Names;
use crate::syntax::{
    HISTORY_ARROW, LAYER_IS_CALLED, LAYER_STANDS_FOR, NUMBERS_ON_LEVEL, OVERLAP_COMMENT, STARTS_SIDE, number, unescape,
    words,
};

const CHUNKS_AT_ONCE: usize = 16;
/// The ranks of a path are separated by the first of these, or in an `.stree` file by either.
const MARKS: [char; 2] = [':', ';'];

/// What the ids in a file are, according to its header.
#[derive(Clone, Copy, PartialEq)]
enum Columns {
    Unknown,
    Nodes,
    /// A state, which may be followed by its node and its layer.
    States,
    /// The paper's Infomap wrote one of these before the node of a state.
    Layer,
    Previous,
    State,
}

impl Columns {
    fn of(body: &str) -> Self {
        let from_comment = |line: &str| {
            let names = Vec::from_iter(line.trim_matches(['#', ':', ' ', '\t', '\r']).split_whitespace());
            match names.strip_prefix(&["path", "flow", "name"]).unwrap_or(&names) {
                ["layer", "node", ..] => Some(Self::Layer),
                ["previous", "node", ..] => Some(Self::Previous),
                ["state", "node", ..] => Some(Self::State),
                ["state_id", ..] => Some(Self::States),
                ["physical", "level"] | ["node", "cluster", ..] | ["node_id", "module", "flow", "name"] => {
                    Some(Self::Nodes)
                }
                _ => None,
            }
        };
        header(body).find_map(from_comment).unwrap_or(Self::Unknown)
    }

    fn subject<'a>(self, RowIds(ids, count): RowIds) -> Subject<'a> {
        let layer = |id: &u64| Subject::with_id(*id).node;
        match (self, &ids[..count.into()]) {
            (Self::Nodes, _) | (_, [] | [_]) => Subject::with_id(ids[0]),
            (Self::Layer, [key, node, ..]) => Subject { layer: Some(layer(key)), ..Subject::with_id(*node) },
            (Self::Previous, &[key, node, ..]) => Subject { previous: Some(key), ..Subject::with_id(node) },
            (_, &[id, node, ref rest @ ..]) => {
                Subject { state: Some(id), layer: rest.first().map(layer), ..Subject::with_id(node) }
            }
        }
    }
}

/// The first ids of a row, and how many it has of those.
#[derive(Clone, Copy)]
struct RowIds([u64; 3], u8);

impl RowIds {
    fn parse<'a>(words: impl IntoIterator<Item = &'a str>) -> Result<Self, Message> {
        let mut ids = Self([0; 3], 0);
        for (place, word) in words.into_iter().enumerate() {
            let id = prefixed_id(word).map_or_else(|| parse_id(word), Ok)?;
            if place < ids.0.len() {
                (ids.0[place], ids.1) = (id, ids.1 + 1);
            }
        }
        if ids.1 == 0 { Err("the row is cut off: it has no node id".into()) } else { Ok(ids) }
    }
}

fn header(body: &str) -> impl Iterator<Item = &str> {
    body.lines().take_while(|line| line.starts_with('#'))
}

/// The names that the header gives to ids, in lines such as `# layer 1 is called "rail"`.
fn legend<'a>(body: &'a str, verb: &str) -> BTreeMap<u64, Cow<'a, str>> {
    let entry = |line: &'a str| {
        let (before, name, _) = around_name(line)?;
        let id = before.trim_end().strip_suffix(verb)?.split_whitespace().nth(2)?;
        Some((id.parse().ok()?, unescape(name)))
    };
    header(body).filter_map(entry).collect()
}

/// Splits a line into the text in quotes, and what stands before and after that.
fn around_name(line: &str) -> Option<(&str, &str, &str)> {
    let (before, rest) = line.split_once('"')?;
    rest.rsplit_once('"').map(|(name, after)| (before, name, after))
}

pub fn has_added_overlap(body: &str) -> bool {
    header(body).any(|line| line.trim_end() == OVERLAP_COMMENT)
}

fn starts(line: &str, heading: &str) -> bool {
    line.get(..heading.len()).is_some_and(|start| start.eq_ignore_ascii_case(heading))
}

fn starts_pajek(line: &str) -> bool {
    starts(line, "*Vertices") || starts(line, "*Partition")
}

fn is_tree(body: &str) -> bool {
    let first = content_lines(body).find(|line| !line.starts_with('*')).unwrap_or_default();
    let (path, flow) = (words(first).next().and_then(modules_of), words(first).nth(1).and_then(number));
    // A row of a `.clu` file has at least three numbers before its name.
    around_name(first).is_some_and(|(before, ..)| words(before).count() == 2) && path.is_some() && flow.is_some()
}

/// Whether a text is a tree, a Pajek partition, or has the header of a map that Infomap wrote.
pub fn describes_itself(body: &str) -> bool {
    content_lines(body).next().is_some_and(starts_pajek) || is_tree(body) || Columns::of(body) != Columns::Unknown
}

/// A row as it is written. In a tree, the path has the labels of its modules with a mark after each. Otherwise it is
/// one label.
#[derive(Clone, Copy)]
struct Row<'a> {
    ids: RowIds,
    name: &'a str,
    path: &'a str,
    flow: Option<f64>,
}

pub fn read_map<'a>(Document { name, body }: &'a Document) -> Result<Assignments> {
    let (columns, is_tree, mut is_pajek) = (Columns::of(body), is_tree(body), false);
    let [keyed, called, sides] = [LAYER_STANDS_FOR, LAYER_IS_CALLED, STARTS_SIDE].map(|verb| legend(body, verb));
    let mut all = Assignments::new(name, Subjects::Nodes).expecting(line_count(body.as_bytes()));
    let mut histories = Some(Names::default());
    let parse = |text, place| if is_tree { tree_row(text) } else { clu_row(text, columns, place) };
    let mut last_path = None;
    let add = |line: Lines<'a>, row: Option<Row<'a>>, ahead: Option<Row>| {
        ahead.inspect(|ahead| all.indices[0].0.prefetch(ahead.ids.0[0]));
        is_pajek |= starts_pajek(line.text);
        if starts_pajek(line.text) {
            return Ok(());
        }
        let count = all.details.len();
        let row = row.filter(|_| !is_pajek).map_or_else(|| parse(line.text, is_pajek.then_some(count)), Ok);
        let Row { ids, name: text, path, flow } = row.map_err(|it| line.fault(it).into_error(name))?;
        let (mut subject, text) = (columns.subject(ids), unescape(text));
        let layer_id = subject.layer.and_then(|layer| layer.id);
        // The paper's Infomap writes the name of a state in a layer as `name | layer`.
        let text = layer_id.and_then(|id| text.strip_suffix(&format!(" | {id}"))).unwrap_or(&text);
        let last = subject.state.and_then(|_| text.rsplit_once(HISTORY_ARROW)).map(|(_, last)| last);
        histories.take_if(|_| last.is_none());
        histories.iter_mut().for_each(|histories| histories.set(count, text));
        let side = subject.node.id.and_then(|id| sides.range(..=id).next_back()).map_or("", |(_, side)| side);
        subject.node = Key { name: last.unwrap_or(text), other_name: last.map_or("", |_| text), side, ..subject.node };
        let layer_name = layer_id.and_then(|id| keyed.get(&id).or(called.get(&id))).map_or("", |name| name);
        subject.layer.iter_mut().for_each(|layer| layer.name = layer_name);
        let marks = path.bytes().filter(|mark| is_tree && !mark.is_ascii_digit()).zip(0..u64::BITS);
        let outside_cores = marks.map(|(mark, level)| u64::from(mark == b';') << level).sum();
        let details = Details { line: Some(line.first), flow, outside_cores };
        if last_path.replace(path) == Some(path) {
            all.push_beside_last(subject, details);
        } else {
            all.push(subject, path.split_terminator(|mark| is_tree && MARKS.contains(&mark)), details);
        }
        Ok(())
    };
    for_each_row(body, |text| parse(text, None).ok(), add)?;
    let (leaves, has_flows) = (&mut all.leaves, all.details.iter().any(|details| details.flow.is_some()));
    leaves.histories = if columns == Columns::Previous { Some(steps(leaves)) } else { histories };
    // From version 2 on, a map has the names of all things whose ids were made up.
    let unless_named = if has_flows && !body.starts_with("# v2") { Ids::Unknown } else { Ids::UsersOwn };
    leaves.layers.origin = if keyed.is_empty() { unless_named } else { Ids::MadeUp };
    leaves.nodes.origin = match (is_tree, leaves.nodes.are_named()) {
        (false, _) if header(body).any(|line| line.contains("_id module flow") && line.ends_with(" name")) => {
            Ids::MadeUp
        }
        (_, true) => Ids::Unknown,
        (true, false) => Ids::UsersOwn,
        (false, false) => unless_named,
    };
    leaves.subjects = match columns {
        _ if leaves.has_states() => Subjects::Nodes,
        Columns::States => Subjects::States,
        Columns::Unknown if !is_tree => Subjects::GivenStates,
        _ => Subjects::Nodes,
    };
    Ok(Assignments { stated: stated(body, is_tree), ..all })
}

/// Passes each line before any `*Links` to `add`, with its parsed row and one that comes soon. The next chunks are parsed
/// in parallel meanwhile.
fn for_each_row<'a>(
    body: &'a str,
    parse: impl Fn(&'a str) -> Option<Row<'a>> + Sync,
    mut add: impl FnMut(Lines<'a>, Option<Row<'a>>, Option<Row<'a>>) -> Result<()> + Send,
) -> Result<()> {
    let parse_chunk = |chunk: &Lines<'a>| {
        let mut rows = Vec::with_capacity(line_count(chunk.text.as_bytes()) + 1);
        rows.extend(chunk.content().map(|line| (line, parse(line.text))));
        rows
    };
    let (chunks, mut parsed) = (Lines { text: body, first: 1 }.chunks(), Vec::<Vec<(Lines, _)>>::new());
    for next in chunks.chunks(CHUNKS_AT_ONCE).chain([&[][..]]) {
        let add_parsed = || -> Result<bool> {
            for rows in &parsed {
                for (at, &(line, row)) in rows.iter().enumerate() {
                    if starts(line.text, "*Links") {
                        return Ok(true);
                    }
                    add(line, row, rows.get(at + 8).and_then(|ahead| ahead.1))?;
                }
            }
            Ok(false)
        };
        let (has_ended, next) = rayon::join(add_parsed, || next.par_iter().map(parse_chunk).collect());
        if has_ended? {
            break;
        }
        parsed = next;
    }
    Ok(())
}

fn stated(body: &str, is_tree: bool) -> Stated {
    let after = |start: &'static str| header(body).filter_map(move |line| line.strip_prefix(start));
    let first_number = |start| after(start).next().and_then(|rest| words(rest).next()).and_then(number);
    let numbers = |rest: &str| {
        let (level, numbers) = rest.split_once(':')?;
        Some((level.parse().ok()?, words(numbers).map(|word| word.parse().ok()).collect::<Option<_>>()?))
    };
    Stated {
        codelength: first_number("# codelength ")
            .filter(|_| is_tree || first_number("# partitioned into ") == Some(2.0)),
        is_physical: after("# physical level").next().is_some(),
        numbers_on_levels: after(NUMBERS_ON_LEVEL).filter_map(numbers).collect(),
        ..Stated::default()
    }
}

/// Names each state by its previous node and its own, as a `_states` file does. A node that only starts paths has no
/// row, so only its id is known.
fn steps(Leaves { nodes, rows, .. }: &Leaves) -> Names {
    let (index, mut names) = (Index::new(nodes), Names::default());
    for (at, row) in rows.iter().enumerate() {
        let id = row.previous.unwrap_or_default();
        let from = index.with_id(id).map_or(id.to_string().into(), |node| nodes.label(node));
        names.set(at, &format!("{from}{HISTORY_ARROW}{}", nodes.label(row.node as usize)));
    }
    names
}

/// A path without the rank of its leaf, or `None` if it is not a path.
fn modules_of(path: &str) -> Option<&str> {
    let path = path.strip_suffix(';').unwrap_or(path);
    let is_rank = |rank: &[u8]| !rank.is_empty() && rank.iter().all(u8::is_ascii_digit);
    let is_path = path.as_bytes().split(|&byte| MARKS.contains(&byte.into())).all(is_rank);
    is_path.then(|| path.trim_end_matches(|char: char| char.is_ascii_digit()))
}

/// Parses a row of the form `path flow "name" ids`. In an `.stree` file, a `;` follows each module whose core the row
/// is not in.
fn tree_row(text: &str) -> Result<Row<'_>, Message> {
    let (before, name, after) = around_name(text).ok_or("expected `path flow \"name\" id`")?;
    let mut before = words(before);
    let path = before.next().and_then(modules_of).ok_or("the path is not numbers between colons")?;
    let levels = path.bytes().filter(|mark| !mark.is_ascii_digit()).count() + 1;
    if levels > limits::TREE_DEPTH {
        return Err(format!("the path has {levels} levels, and the limit is {}", limits::TREE_DEPTH).into());
    }
    // The number that stands for the name of a feature is not the one after its `f`.
    let name = if after.trim().starts_with('f') && number(name).is_some() { "" } else { name };
    Ok(Row { ids: RowIds::parse(words(after))?, name, path, flow: before.next().and_then(number) })
}

/// Parses a row of the form `id module [flow [node [layer]]] ["name"]`. In Pajek's form a row holds only a module, and
/// its `place` from 0 gives the node.
fn clu_row(text: &str, columns: Columns, place: Option<usize>) -> Result<Row<'_>, Message> {
    let (text, name, _) = around_name(text).filter(|it| words(it.0).count() > 2).unwrap_or((text, "", ""));
    let cells: Vec<&str> = words(text).flat_map(|word| word.split(',')).filter(|cell| !cell.is_empty()).collect();
    let has_two_ids = matches!(columns, Columns::Layer | Columns::Previous | Columns::State);
    let (ids, module) = match (&cells[..], place) {
        (&[module], Some(place)) => (RowIds([place as u64 + 1, 0, 0], 1), module),
        (&[first, node, module, ..], _) if has_two_ids => (RowIds::parse([first, node])?, module),
        (&[id, module, ..], _) => (RowIds::parse([id].into_iter().chain(cells.iter().skip(3).copied()))?, module),
        _ => return Err("the row is cut off: expected an id and a module".into()),
    };
    let flow = cells.get(2 + usize::from(has_two_ids)).copied().and_then(number);
    Ok(Row { ids, name, path: module, flow })
}
