//! Reads the graph format of METIS.
//!
//! The first line has the numbers of nodes and links, and optionally says which weights there are. Line i after it
//! lists the neighbours of node i, each followed by a weight if links have weights. Every link is listed from both of
//! its ends.

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;

use crate::input::values::{WeightRules, parse_id};
use crate::input::{Lines, Parsed, Reading, Text, parse_each, stop};
use crate::limits;
use crate::links::{LinkChunk, Row};
use crate::message::{Message, message};
use crate::raw::RawNetwork;
use crate::syntax::is_comment;

#[derive(Clone, Copy)]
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
        let [nodes, links, ..] = numbers[..] else { return None };
        let (format, constraints) = (*numbers.get(2).unwrap_or(&0), u16::try_from(*numbers.get(3).unwrap_or(&1)).ok()?);
        let digits = [format / 100, format / 10 % 10, format % 10];
        let node_values = digits[0] as usize + digits[1] as usize * usize::from(constraints);
        let is_valid = numbers.len() <= 4 && digits.iter().all(|&digit| digit <= 1);
        is_valid.then_some(Self { nodes, links, node_values, has_weights: digits[2] == 1 })
    }

    fn neighbours(&self, line: &str, rules: WeightRules) -> Result<Vec<(u64, f64)>, Message> {
        let (mut words, mut neighbours) = (line.split_whitespace().skip(self.node_values), Vec::new());
        while let Some(word) = words.next() {
            let node = parse_id(word)?;
            if !(1..=self.nodes).contains(&node) {
                return Err(format!("the neighbour {node} is not among the nodes 1 to {}", self.nodes).into());
            }
            let weight = if self.has_weights { words.next() } else { Some("1") };
            neighbours.push((node, rules.parse(weight.ok_or("the row is cut off: a neighbour has no weight")?)?));
        }
        Ok(neighbours)
    }
}

pub fn read(text: &mut Text, reading: &mut Reading) -> Parsed<RawNetwork> {
    let first = text.peek(1)?.content().next().ok_or("no nodes or links found")?;
    let header = Header::parse(first.text).ok_or(first.fault("expected METIS's numbers of nodes and links"))?;
    let (Header { nodes, links: count, .. }, rules) = (header, reading.options.weight_rules());
    let (first, shown) = (first.first, first.text.to_owned());
    let (mut links, mut node, mut listed, mut unmatched) = (LinkChunk::default(), 0, 0, 0);
    let mut read_line = |line: &str| {
        if node == nodes && !line.trim().is_empty() {
            return Err(message!("the file has more lines than its {} nodes", nodes));
        }
        node = nodes.min(node + 1);
        for (other, weight) in header.neighbours(line, rules)?.into_iter().inspect(|_| listed += 1) {
            if node <= other {
                links.push(Row { ids: [node, other], weight });
            }
            // The hashes of a link's two listings cancel, so that no links need to be kept for this check.
            let hash = FxBuildHasher.hash_one((node.min(other), node.max(other), weight.to_bits()));
            unmatched ^= if node == other { 0 } else { hash };
        }
        Ok(())
    };
    text.skip_to(first + 1);
    // An empty line is a node without links.
    text.read_lines(|lines| parse_each(lines.each().filter(|line| !is_comment(line.text)), &mut read_line))?;
    if listed != count.saturating_mul(2) || nodes - node > limits::UNLISTED_VERTICES {
        let wanted = format!("the first line calls for {nodes} nodes and {count} links, each listed twice");
        return Err(Lines { text: &shown, first }.fault(format!("{wanted}, but {node} lines list {listed} neighbours")));
    } else if unmatched != 0 {
        return stop("some link is not listed from both of its ends with the same weight, as METIS requires");
    }
    let mut raw = RawNetwork { numbered_by_row: true, ..RawNetwork::default() };
    raw.nodes.ids.extend(1..=header.nodes);
    raw.add_two_way_links(vec![links]);
    reading.description.push(if header.node_values > 0 { "METIS, without its node weights" } else { "METIS" }.into());
    Ok(raw)
}
