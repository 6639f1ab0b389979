//! Reads the graph format of METIS.
//!
//! The first line has the numbers of nodes and links, and optionally says which weights there are. Line i after it
//! lists the neighbours of node i, each followed by a weight if links have weights. Every link is listed from both of
//! its ends.

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;

use crate::input::decode::body::Body;
use crate::input::decode::text::{ParseError, content_lines};
use crate::input::options::ReadOptions;
use crate::input::reading::Reading;
use crate::input::values::numbers::{WeightRules, parse_id};
use crate::limits;
use crate::links::{LinkChunk, Row};
use crate::message::Message;
use crate::raw::RawNetwork;
use crate::syntax::is_comment;

/// A file is taken for METIS only if the first links that it lists, up to this many, are listed from their other ends
/// too.
const CHECKED_LINKS: usize = 100;

struct Header {
    nodes: u64,
    links: u64,
    /// How many numbers come before the neighbours on each line. They are sizes and weights for balancing partitions,
    /// which have no meaning for the flow.
    node_values: usize,
    has_weights: bool,
}

impl Header {
    fn parse(line: &str) -> Option<Self> {
        let numbers: Vec<u64> = line.split_whitespace().map(|word| word.parse().ok()).collect::<Option<_>>()?;
        let (nodes, links, format, constraints) = match numbers[..] {
            [nodes, links] => (nodes, links, 0, 1),
            [nodes, links, format] => (nodes, links, format, 1),
            [nodes, links, format, constraints] => (nodes, links, format, u16::try_from(constraints).ok()?),
            _ => return None,
        };
        let digits = [format / 100, format / 10 % 10, format % 10];
        let node_values = digits[0] as usize + digits[1] as usize * usize::from(constraints);
        digits.iter().all(|&digit| digit <= 1).then_some(Self {
            nodes,
            links,
            node_values,
            has_weights: digits[2] == 1,
        })
    }

    fn neighbours(&self, line: &str, rules: WeightRules) -> Result<Vec<(u64, f64)>, Message> {
        let (mut words, mut neighbours) = (line.split_whitespace().skip(self.node_values), Vec::new());
        while let Some(word) = words.next() {
            let node = parse_id(word)?;
            if !(1..=self.nodes).contains(&node) {
                return Err(format!("the neighbour {node} is not among the nodes 1 to {}", self.nodes).into());
            }
            let weight = if self.has_weights {
                words.next().ok_or("the row is cut off: the last neighbour has no weight")?
            } else {
                "1"
            };
            neighbours.push((node, rules.parse(weight)?));
        }
        Ok(neighbours)
    }
}

/// The lines without the comments. An empty line is a node without links.
fn lines(text: &str) -> impl Iterator<Item = &str> {
    text.lines().filter(|line| !is_comment(line))
}

/// Splits a text into its first line, and the lines after that.
fn split_header(text: &str) -> Option<(&str, &str)> {
    let first = content_lines(text).next()?;
    let rest = &text[first.as_ptr().addr() - text.as_ptr().addr()..];
    Some((first, rest.split_once('\n').map_or("", |(_, rest)| rest)))
}

/// Whether the lines fit the counts in the first line, and list links from both ends.
pub fn fits(body: &Body) -> bool {
    let check = || {
        let (first, rest) = split_header(body.start())?;
        let header = Header::parse(first).filter(|header| header.nodes > 2)?;
        let rows: Vec<&str> = lines(rest.trim_end()).take((header.nodes as usize).saturating_add(1)).collect();
        if rows.len() as u64 > header.nodes {
            return None;
        }
        let neighbours = |node: u64| header.neighbours(rows.get(node as usize - 1)?, WeightRules::default()).ok();
        let (mut listed, mut mirrored) = (0, 0);
        for node in 1..=rows.len() as u64 {
            for (other, _) in neighbours(node)? {
                listed += 1;
                if mirrored < CHECKED_LINKS && other != node && other <= rows.len() as u64 {
                    neighbours(other)?.iter().find(|link| link.0 == node)?;
                    mirrored += 1;
                }
            }
        }
        Some(mirrored > 0 && (!body.is_whole() || listed == header.links.saturating_mul(2)))
    };
    check() == Some(true)
}

pub fn read(body: &mut Body, options: &ReadOptions, reading: &mut Reading) -> Result<RawNetwork, ParseError> {
    let (first, rest) = split_header(body.start()).ok_or(ParseError::whole("no nodes or links found"))?;
    let header = Header::parse(first)
        .ok_or_else(|| ParseError::at(first, "expected the numbers of nodes and links of a METIS file"))?;
    let (mut links, mut node, mut listed, mut unmatched) = (LinkChunk::default(), 0, 0, 0);
    body.read(rest, |text| {
        for line in lines(text) {
            let neighbours =
                header.neighbours(line, options.weights).map_err(|problem| ParseError::at(line, problem))?;
            if node == header.nodes && !line.trim().is_empty() {
                return Err(ParseError::at(line, format!("the file has more lines than its {node} nodes")));
            }
            node = header.nodes.min(node + 1);
            for (other, weight) in neighbours {
                listed += 1;
                if node <= other {
                    links.push(Row { ids: [node, other], weight });
                }
                // The hashes of a link's two listings cancel, so that no links need to be kept for this check.
                if node != other {
                    unmatched ^= FxBuildHasher.hash_one((node.min(other), node.max(other), weight.to_bits()));
                }
            }
        }
        Ok(())
    })?;
    if listed != header.links.saturating_mul(2) || header.nodes - node > limits::UNLISTED_VERTICES {
        let Header { nodes, links, .. } = header;
        let problem = format!(
            "the first line calls for {nodes} nodes and {links} links, each listed twice, but {node} \
             lines list {listed} neighbours"
        );
        return Err(ParseError::at(first, problem));
    }
    if unmatched != 0 {
        return Err(ParseError::whole(
            "some link is not listed from both of its ends with the same weight, as METIS requires",
        ));
    }
    let mut raw = RawNetwork::default();
    raw.nodes.ids.extend(1..=header.nodes);
    raw.add_two_way_links(vec![links]);
    reading.description.push(if header.node_values > 0 { "METIS, without its node weights" } else { "METIS" }.into());
    Ok(raw)
}
