//! The parts that are specific to Pajek: vertices with labels and drawing attributes, and lists of neighbours.

use std::collections::BTreeSet;

use super::headings::Section;
use crate::input::decode::text::{Location, ParseError, Text, content_lines};
use crate::input::reading::Reading;
use crate::input::values::numbers::{parse_finite, parse_id};
use crate::limits;
use crate::links::{LinkChunk, Row};
use crate::message::{Message, message};
use crate::raw::RawNetwork;
use crate::syntax::{first_word, label, words};

/// The numbers in a `*Vertices` heading.
pub struct Count {
    heading: Location,
    pub vertices: u64,
    /// In a two-mode network, the size of the first mode.
    pub first_mode: Option<u64>,
}

impl Count {
    pub fn of(section: &Section, text: &Text) -> Result<Option<Self>, ParseError> {
        let heading = text.locate(Location::of(section.heading));
        let counts: Result<Vec<u64>, String> = words(section.arguments).take(2).map(parse_id).collect();
        let counts = counts.map_err(|problem| heading.fault(message!("*Vertices takes a count: {}", problem)))?;
        let Some(&vertices) = counts.first() else { return Ok(None) };
        if vertices > limits::NODES as u64 {
            let (limit, remedy) = (limits::NODES, "correct the count or leave it out");
            return Err(heading.fault(format!("{vertices} vertices are more than the limit of {limit}; {remedy}")));
        }
        Ok(Some(Self { heading, vertices, first_mode: counts.get(1).copied() }))
    }

    /// Adds the vertices that the heading counts but does not list. This is done only if all ids lie in 1..=n, since
    /// otherwise n is merely a count.
    pub fn declare_unlisted(self, raw: &mut RawNetwork, reading: &mut Reading) -> Result<(), ParseError> {
        let declared = 1..=self.vertices;
        if !(raw.nodes.ids.iter().copied().chain(raw.link_ends())).all(|id| declared.contains(&id)) {
            if self.vertices > 0 && raw.nodes.ids.len() as u64 == self.vertices {
                let undeclared: BTreeSet<u64> = raw.link_ends().filter(|id| !raw.nodes.ids.contains(id)).collect();
                reading.warn_of_undeclared(undeclared.into_iter());
            }
            return Ok(());
        }
        let unlisted = self.vertices - raw.nodes.ids.len() as u64;
        if unlisted > limits::UNLISTED_VERTICES + 2 * raw.row_count() as u64 {
            let (limit, remedy) = (limits::UNLISTED_VERTICES, "list them, or leave the count out of the heading");
            return Err(self.heading.fault(format!(
                "{unlisted} vertices are declared but not listed, and the limit is {limit}; {remedy}"
            )));
        }
        if unlisted > 100_000 + 2 * raw.row_count() as u64 {
            reading.warnings.push(
                format!(
                    "{unlisted} vertices are declared but not listed; leave the count out of *Vertices to skip them"
                )
                .into(),
            );
        }
        if unlisted > 0 {
            raw.nodes.ids.extend(declared);
        }
        Ok(())
    }
}

pub fn read_vertices(section: &Section, raw: &mut RawNetwork) -> Result<(), ParseError> {
    for line in content_lines(section.body) {
        let mut declare = || {
            let (id, rest) = first_word(line);
            let (id, (name, rest)) = (parse_id(id)?, label(rest)?);
            // A single number after the name is a node weight. Two or more are coordinates.
            let mut numbers = words(rest).take_while(|word| fast_float2::parse::<f64, _>(word).is_ok());
            let weight = numbers.next().filter(|_| numbers.next().is_none());
            raw.nodes.declare(id, &name, weight.map(node_weight).transpose()?)
        };
        declare().map_err(|problem| ParseError::at(line, problem))?;
    }
    Ok(())
}

/// Reads rows of the form `state node ["name" [weight [layer]]]`.
pub fn read_states(section: &Section, raw: &mut RawNetwork) -> Result<(), ParseError> {
    for line in content_lines(section.body) {
        let mut declare = || {
            let (id, rest) = first_word(line);
            let (node, rest) = first_word(rest);
            if node.is_empty() {
                return Err(message!("the row is cut off: expected a state id and a node id"));
            }
            let (name, rest) = label(rest)?;
            let mut rest = words(rest);
            let index =
                raw.declare_state(parse_id(id)?, parse_id(node)?, &name, rest.next().map(node_weight).transpose()?)?;
            let layer = rest.next().map(parse_id).transpose()?;
            if index + 1 == raw.state_nodes.len() && raw.state_layers.len() <= index {
                raw.state_layers.extend(layer);
            }
            let all_or_none = raw.state_layers.is_empty() || raw.state_layers.len() == raw.state_nodes.len();
            if all_or_none { Ok(()) } else { Err("either every state must have a layer, or none may have one".into()) }
        };
        declare().map_err(|problem| ParseError::at(line, problem))?;
    }
    Ok(())
}

fn node_weight(word: &str) -> Result<f64, Message> {
    let weight = parse_finite(word, "weight")?;
    if weight < 0.0 { Err(format!("the node weight {word} is negative").into()) } else { Ok(weight) }
}

/// Reads rows that each hold a source followed by all its targets.
pub fn read_lists(body: &str, check: impl Fn([u64; 2]) -> Result<(), Message>) -> Result<LinkChunk<2>, ParseError> {
    let mut links = LinkChunk::default();
    for line in content_lines(body) {
        let mut read = || {
            // Pajek itself ignores the sign of an id in a list.
            let mut ids = words(line).map(|word| parse_id(word.trim_start_matches('-')));
            let source = ids.next().unwrap_or(Ok(0))?;
            ids.try_for_each(|target| {
                let ids = [source, target?];
                links.push(Row { ids, weight: 1.0 });
                check(ids)
            })
        };
        read().map_err(|problem| ParseError::at(line, problem))?;
    }
    Ok(links)
}
