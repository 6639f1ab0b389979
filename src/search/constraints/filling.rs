//! Makes every part of a divided module large enough, without making any too large.

use std::cmp::Reverse;

use super::sums::{largest_first, summed};
use crate::csr::Csr;
use crate::search::model::graph::Graph;
use crate::search::model::loads::Loads;
use crate::search::model::partition::Partition;

/// Keeps the largest parts, as many as can be filled, and shares the nodes of the others among them. A part that is
/// still too small then takes nodes from those that can spare some. Nodes follow their strongest links where they can.
///
/// Returns the part of each node, and the number of parts.
pub fn filled(graph: &Graph, parts: Partition, least: u32) -> (Vec<u32>, usize) {
    let loads = graph.loads.as_ref().expect("units have loads");
    let sizes = loads.summed(&parts.module_of, parts.len());
    let (total, promising) = (sizes.iter().sum::<u32>(), sizes.iter().filter(|&&size| 2 * size >= least).count());
    let kept = (promising as u32).min(total / least).max(total.div_ceil(loads.most));
    let mut order = Vec::from_iter(0..parts.len());
    // A unit of several nodes might fit into no other part, so its own is kept.
    let heavy = loads.of_node.iter().position(|&load| load > 1).map(|unit| parts.module_of[unit] as usize);
    order.sort_by_key(|&part| Reverse((Some(part) == heavy, sizes[part])));
    let mut place = vec![0; parts.len()];
    order.iter().zip(0..).for_each(|(&part, rank)| place[part] = rank);
    let part_of = Vec::from_iter(parts.module_of.iter().map(|&part| place[part as usize]));
    let mut filling = Filling { graph, loads, sizes: loads.summed(&part_of, parts.len()), part_of };
    filling.empty_all_but(kept);
    filling.fill(kept, least);
    (filling.part_of, kept as usize)
}

struct Filling<'a> {
    graph: &'a Graph,
    loads: &'a Loads,
    part_of: Vec<u32>,
    sizes: Vec<u32>,
}

impl Filling<'_> {
    fn transfer(&mut self, node: usize, to: u32) {
        self.sizes[self.part_of[node] as usize] -= self.loads.of_node[node];
        self.sizes[to as usize] += self.loads.of_node[node];
        self.part_of[node] = to;
    }

    fn links_of(&self, node: usize) -> impl Iterator<Item = (u32, f64)> {
        self.graph.edges.rows().row(node).iter().map(|edge| (edge.node, edge.weight.into()))
    }

    fn empty_all_but(&mut self, kept: u32) {
        let mut any = (0..kept).peekable();
        for node in 0..self.graph.len() {
            if self.part_of[node] >= kept {
                let has_room = |&part: &u32| part < kept && self.sizes[part as usize] < self.loads.most;
                while any.next_if(|part| !has_room(part)).is_some() {}
                let linked = self.links_of(node).map(|(other, weight)| (self.part_of[other as usize], weight));
                let part = largest_first(summed(linked)).find(has_room).or(any.peek().copied());
                self.transfer(node, part.expect("the parts have room for all"));
            }
        }
    }

    fn fill(&mut self, kept: u32, least: u32) {
        let members = Csr::members(&self.part_of, kept as usize);
        let mut any = 0..self.graph.len() as u32;
        for part in 0..kept {
            let linked = summed(members.row(part as usize).iter().flat_map(|&node| self.links_of(node as usize)));
            let mut offers = largest_first(linked).chain(any.by_ref());
            while self.sizes[part as usize] < least
                && let Some(node) = offers.next().map(|node| node as usize)
            {
                if self.sizes[self.part_of[node] as usize] > least && self.loads.of_node[node] == 1 {
                    self.transfer(node, part);
                }
            }
        }
    }
}
