//! The parts that are specific to Pajek: vertices with labels and drawing attributes, lists of neighbours, and
//! matrices.

use std::collections::BTreeSet;

use super::headings::{Heading, read_body};
use crate::input::values::{WeightRules, parse_finite, parse_id};
use crate::input::{Lines, ParseError, Parsed, Reading, Text, parse_each};
use crate::limits;
use crate::links::{LinkChunk, Row};
use crate::message::{Message, message};
use crate::raw::{RawNetwork, Sides};
use crate::syntax::{first_word, label, words};

/// The numbers in a `*Vertices` heading.
pub struct Count {
    /// The number of the line that has the heading.
    line: usize,
    vertices: u64,
    /// In a two-mode network, the size of the first mode.
    first_mode: Option<u64>,
}

impl Count {
    pub fn of(heading: &Heading) -> Parsed<Option<Self>> {
        let counts: Result<Vec<u64>, String> = words(&heading.arguments).take(2).map(parse_id).collect();
        let counts = counts.map_err(|problem| heading.fault(message!("*Vertices takes a count: {}", problem)))?;
        let Some(&vertices) = counts.first() else { return Ok(None) };
        if vertices > limits::NODES as u64 {
            let (limit, remedy) = (limits::NODES, "correct the count or leave it out");
            return Err(heading.fault(format!("{vertices} vertices are more than the limit of {limit}; {remedy}")));
        }
        Ok(Some(Self { line: heading.line, vertices, first_mode: counts.get(1).copied() }))
    }

    /// Reads a `*Matrix`. It is square, or has a row for each vertex of the first mode and a column for each other one.
    pub fn read_matrix(&self, heading: &Heading, text: &mut Text, rules: WeightRules) -> Parsed<LinkChunk<2>> {
        let (mut cells, mut entries, mut odd_row, size) = (LinkChunk::default(), 0, None, self.vertices);
        let first_mode = self.first_mode.filter(|first| (1..size).contains(first));
        let width = size - first_mode.unwrap_or(0);
        let mut add = |line: Lines| {
            let before = entries;
            for word in words(line.text) {
                let weight = rules.parse(word).map_err(|problem| line.fault(problem))?;
                if weight != 0.0 {
                    cells.push(Row { ids: [0, entries], weight });
                }
                entries += 1;
            }
            // Long rows may be wrapped, so a line of another length is at fault only if the total is wrong too.
            if odd_row.is_none() && ![size, width].contains(&(entries - before)) {
                odd_row = Some(line.fault(format!("the matrix row has {} entries, not {width}", entries - before)));
            }
            Ok(())
        };
        read_body(text, |lines| lines.content().try_for_each(&mut add))?;
        let (height, width) = first_mode.filter(|_| entries != size * size).map_or((size, size), |it| (it, width));
        if entries != height * width {
            return Err(odd_row.unwrap_or(heading.fault(format!("the matrix does not have {height} rows of {width}"))));
        }
        cells.renumber(|[_, index]| [index / width + 1, size - width + index % width + 1]);
        Ok(cells)
    }

    /// Divides the modes, and adds the vertices that the heading counts but does not list. Those are added only if all
    /// ids lie in 1..=n, since otherwise n is merely a count.
    pub fn apply(self, raw: &mut RawNetwork, reading: &mut Reading) -> Parsed<()> {
        if let Some(size) = self.first_mode {
            raw.divide(Sides::divided_at(size.saturating_add(1), ["first", "second"]));
        }
        let declared = 1..=self.vertices;
        if !(raw.nodes.ids.iter().copied().chain(raw.link_ends())).all(|id| declared.contains(&id)) {
            if self.vertices > 0 && raw.nodes.ids.len() as u64 == self.vertices {
                let undeclared: BTreeSet<u64> = raw.link_ends().filter(|id| !raw.nodes.ids.contains(id)).collect();
                let warning = |first| format!("links lead to nodes that the file does not declare, such as {first}");
                let added = |first| message!("{}; such nodes are added: {}", warning(first), undeclared.len());
                reading.warnings.extend(undeclared.first().map(added));
            }
            return Ok(());
        }
        let (unlisted, limit) = (self.vertices - raw.nodes.ids.len() as u64, limits::UNLISTED_VERTICES);
        let problem = format!("{unlisted} vertices are declared but not listed");
        if unlisted > limit + 2 * raw.row_count() as u64 {
            let remedy = "list them, or leave the count out of the heading";
            return Err(ParseError::at(self.line, format!("{problem}, and the limit is {limit}; {remedy}")));
        } else if unlisted > 100_000 + 2 * raw.row_count() as u64 {
            reading.warnings.push(message!("{}; leave the count out of *Vertices to skip them", problem));
        }
        if unlisted > 0 {
            raw.nodes.ids.extend(declared);
        }
        Ok(())
    }
}

pub fn read_vertices(body: Lines, raw: &mut RawNetwork) -> Parsed<()> {
    parse_each(body.content(), |line| {
        let (id, rest) = first_word(line);
        let (id, (name, rest)) = (parse_id(id)?, label(rest)?);
        // A single number after the name is a node weight. Two or more are coordinates.
        let mut numbers = words(rest).take_while(|word| fast_float2::parse::<f64, _>(word).is_ok());
        let weight = numbers.next().filter(|_| numbers.next().is_none());
        raw.nodes.declare(id, &name, weight.map(node_weight).transpose()?).map(drop)
    })
}

/// Reads rows of the form `state node ["name" [weight [layer]]]`.
pub fn read_states(body: Lines, raw: &mut RawNetwork) -> Parsed<()> {
    parse_each(body.content(), |line| {
        let (id, rest) = first_word(line);
        let (node, rest) = first_word(rest);
        if node.is_empty() {
            return Err("the row is cut off: expected a state id and a node id".into());
        }
        let (name, rest) = label(rest)?;
        let (weight, layer) = (words(rest).next().map(node_weight), words(rest).nth(1).map(parse_id).transpose()?);
        let index = raw.declare_state(parse_id(id)?, parse_id(node)?, &name, weight.transpose()?)?;
        let is_new = index + 1 == raw.state_nodes.len() && raw.state_layers.len() <= index;
        raw.state_layers.extend(layer.filter(|_| is_new));
        let all_or_none = raw.state_layers.is_empty() || raw.state_layers.len() == raw.state_nodes.len();
        if all_or_none { Ok(()) } else { Err("either every state must have a layer, or none may have one".into()) }
    })
}

fn node_weight(word: &str) -> Result<f64, Message> {
    let weight = parse_finite(word, "weight")?;
    if weight < 0.0 { Err(format!("the node weight {word} is negative").into()) } else { Ok(weight) }
}

/// Reads rows that each hold a source followed by all its targets.
pub fn read_lists(body: Lines, check: impl Fn([u64; 2]) -> Result<(), Message>) -> Parsed<LinkChunk<2>> {
    let mut links = LinkChunk::default();
    parse_each(body.content(), |line| {
        // Pajek itself ignores the sign of an id in a list.
        let ids = words(line).map(|word| parse_id(word.trim_start_matches('-'))).collect::<Result<Vec<_>, _>>()?;
        let mut pairs = ids.iter().skip(1).map(|&target| [ids[0], target]);
        pairs.try_for_each(|ids| check(ids).map(|()| links.push(Row { ids, weight: 1.0 })))
    })?;
    Ok(links)
}
