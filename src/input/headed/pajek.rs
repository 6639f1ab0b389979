//! What is Pajek's own: labelled vertices with drawing attributes, neighbour lists and matrices.

use super::headings::Section;
use crate::input::ReadOptions;
use crate::input::numbers::{parse_finite, parse_id};
use crate::input::text::{Fault, content_lines, words};
use crate::limits;
use crate::network::{Draft, Remarks, Row};
use crate::syntax::{first_word, label};

/// The numbers in a `*Vertices` heading.
#[derive(Clone, Copy)]
pub struct Count<'a> {
    heading: &'a str,
    vertices: u64,
    /// In a two-mode network, the size of the first mode.
    first_mode: Option<u64>,
}

impl Count<'_> {
    /// Only where all ids lie in 1..=n is the heading's n a list of ids, and not just a count.
    pub fn declare_unlisted(self, draft: &mut Draft, remarks: &mut Remarks) -> Result<(), Fault> {
        let declared = 1..=self.vertices;
        if !(draft.nodes.ids.iter().copied().chain(draft.link_ends())).all(|id| declared.contains(&id)) {
            return Ok(());
        }
        let unlisted = self.vertices - draft.nodes.ids.len() as u64;
        if unlisted > limits::UNLISTED_VERTICES + 2 * draft.row_count() as u64 {
            let (limit, way_out) = (limits::UNLISTED_VERTICES, "list them, or leave the count out of the heading");
            return Err(Fault::at(
                self.heading,
                format!("{unlisted} vertices are declared but not listed, and the limit is {limit}; {way_out}"),
            ));
        }
        if unlisted > 100_000 + 2 * draft.row_count() as u64 {
            remarks.warnings.push(format!(
                "{unlisted} vertices are declared but not listed; leave the count out of *Vertices to skip them"
            ));
        }
        if unlisted > 0 {
            draft.nodes.ids.extend(declared);
        }
        Ok(())
    }
}

pub fn read_vertices<'a>(section: &Section<'a>, draft: &mut Draft) -> Result<Option<Count<'a>>, Fault> {
    let counts: Result<Vec<u64>, String> = words(section.arguments).take(2).map(parse_id).collect();
    let counts = counts.map_err(|problem| Fault::at(section.heading, format!("*Vertices takes a count: {problem}")))?;
    let count = counts.first().map(|&vertices| Count {
        heading: section.heading,
        vertices,
        first_mode: counts.get(1).copied(),
    });
    if count.is_some_and(|count| count.vertices > limits::NODES as u64) {
        return Err(Fault::at(
            section.heading,
            format!(
                "{} vertices are more than the limit of {}; correct the count or leave it out",
                counts[0],
                limits::NODES
            ),
        ));
    }
    for line in content_lines(section.body) {
        let mut declare = || {
            let (id, rest) = first_word(line);
            let (id, (name, rest)) = (parse_id(id)?, label(rest)?);
            // Two or more numbers are coordinates.
            let mut numbers = words(rest).take_while(|word| fast_float2::parse::<f64, _>(word).is_ok());
            let weight = numbers.next().filter(|_| numbers.next().is_none());
            draft.nodes.declare(id, &name, weight.map(node_weight).transpose()?)
        };
        declare().map_err(|problem| Fault::at(line, problem))?;
    }
    Ok(count)
}

/// Rows of `state node ["name" [weight [layer]]]`.
pub fn read_states(section: &Section, draft: &mut Draft) -> Result<(), Fault> {
    for line in content_lines(section.body) {
        let mut declare = || {
            let (id, rest) = first_word(line);
            let (node, rest) = first_word(rest);
            if node.is_empty() {
                return Err("the row is cut off: expected a state id and a node id".to_owned());
            }
            let (name, rest) = label(rest)?;
            let mut rest = words(rest);
            let place = draft.declare_state(
                parse_id(id)?,
                parse_id(node)?,
                &name,
                rest.next().map(node_weight).transpose()?,
            )?;
            let layer = rest.next().map(parse_id).transpose()?;
            if place + 1 == draft.state_nodes.len() && draft.state_layers.len() <= place {
                draft.state_layers.extend(layer);
            }
            let all_or_none = draft.state_layers.is_empty() || draft.state_layers.len() == draft.state_nodes.len();
            if all_or_none { Ok(()) } else { Err("either every state has a layer, or none".into()) }
        };
        declare().map_err(|problem| Fault::at(line, problem))?;
    }
    Ok(())
}

fn node_weight(word: &str) -> Result<f64, String> {
    let weight = parse_finite(word)?;
    if weight < 0.0 { Err(format!("the node weight {word} is negative")) } else { Ok(weight) }
}

/// Rows of a source and all its targets.
pub fn read_lists(body: &str, check: impl Fn([u64; 2]) -> Result<(), String>) -> Result<Vec<Row<2>>, Fault> {
    let mut links = Vec::new();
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
        read().map_err(|problem| Fault::at(line, problem))?;
    }
    Ok(links)
}

/// A square matrix, or in a two-mode network a row for each vertex of the first mode.
pub fn read_matrix(
    section: &Section,
    count: Option<Count>,
    options: &ReadOptions,
    check: impl Fn([u64; 2]) -> Result<(), String>,
) -> Result<Vec<Row<2>>, Fault> {
    let count = count.ok_or_else(|| Fault::at(section.heading, "*Matrix needs a count after *Vertices"))?;
    let lines = content_lines(section.body);
    let entries = lines.clone().flat_map(words).count() as u64;
    let two_mode = count
        .first_mode
        .filter(|&first| 0 < first && first < count.vertices && entries != count.vertices * count.vertices);
    let (rows, skipped) = two_mode.map_or((count.vertices, 0), |first| (first, first));
    let columns = count.vertices - skipped;
    // Long rows may be wrapped, so lines only matter for saying where a wrong total comes from.
    if entries != rows * columns {
        let misfit = lines.clone().find(|&line| words(line).count() as u64 != columns);
        return Err(match misfit {
            Some(line) => Fault::at(line, format!("the matrix row has {} entries, not {columns}", words(line).count())),
            None => Fault::at(section.heading, format!("the matrix has {} rows, not {rows}", lines.count())),
        });
    }
    let mut links = Vec::new();
    for (word, place) in lines.flat_map(words).zip(0..) {
        let weight = options.weights.parse(word).map_err(|problem| Fault::at(word, problem))?;
        if weight != 0.0 {
            let ids = [place / columns + 1, skipped + place % columns + 1];
            check(ids).map_err(|problem| Fault::at(word, problem))?;
            links.push(Row { ids, weight });
        }
    }
    Ok(links)
}
