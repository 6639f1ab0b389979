//! Lets the nodes of a first-order map join further modules.
//!
//! The search gives a *partition*, in which each node has one bottom module as its home. The overlap is then added from
//! the top level down. In each module that it belongs to, a node chooses one or more of the submodules by the rule in
//! `rule.rs`, and its flow there is divided among them by the weight of its links to each.

mod link_ends;
mod mixing;
mod rule;

use rayon::prelude::*;
use rustc_hash::FxHashSet;
use serde::Serialize;

use super::{Leaf, Map, falling};
use crate::csr::Csr;
use crate::flow::FlowGraph;
use crate::tree::ROOT;
use link_ends::{Level, LinkEnds, Tie};
use mixing::Mixing;

const NODES_PER_TASK: usize = 1024;

/// The part of a node that is in one module.
#[derive(Clone, Copy)]
struct Membership {
    node: u32,
    module: u32,
    flow: f64,
}

/// How many nodes are in several bottom modules, and how many of those are in several top modules.
#[derive(Serialize)]
pub struct Overlap {
    pub shared_nodes: usize,
    pub shared_at_top_level: usize,
}

impl Map {
    pub fn overlap(&self) -> Overlap {
        let shared = |level: usize| {
            let (numbers, home) = (self.positions_at(level), &self.tree.home);
            let is_away = |&(module, leaf): &(u32, &Leaf)| {
                numbers[module as usize] != numbers[home[leaf.index as usize] as usize]
            };
            self.nodes().entries().filter(is_away).map(|(_, leaf)| leaf.index).collect::<FxHashSet<_>>().len()
        };
        Overlap { shared_nodes: shared(usize::MAX), shared_at_top_level: shared(1) }
    }

    /// Adds overlap to this map of a first-order network. The modules keep their numbers and their codebooks.
    pub fn with_overlap(self, flow: &FlowGraph) -> Self {
        let ends = LinkEnds::new(flow, &self);
        let whole = |(&flow, node)| Membership { node, module: ROOT, flow };
        let mut all = flow.state_flow.iter().zip(0..).map(whole);
        let next_task = |_| all.by_ref().take(NODES_PER_TASK).collect();
        let mut tasks: Vec<Vec<Membership>> =
            (0..flow.state_flow.len().div_ceil(NODES_PER_TASK)).map(next_task).collect();
        for depth in 1..self.levels() as u32 {
            move_one_level_down(&self, &ends.at_depth(depth), &mut tasks);
        }
        drop(ends);
        let as_leaf = |part: &Membership| (part.module, Leaf { index: part.node, flow: part.flow });
        let mut nodes = Csr::group(self.modules.len(), || tasks.iter().flatten().map(as_leaf));
        nodes.edit_rows(|leaves| {
            leaves.sort_by_key(|leaf| falling(leaf.flow));
            leaves.len()
        });
        let mut flows: Vec<f64> = nodes.iter().map(|leaves| leaves.iter().map(|leaf| leaf.flow).sum()).collect();
        self.tree.sum_upwards(&mut flows, |a, b| a + b);
        let mut overlapping = self.clone();
        for (module, flow) in overlapping.modules.iter_mut().zip(flows) {
            module.flow = flow;
        }
        Self { physical: Some(nodes), partition: Some(Box::new(self)), ..overlapping }
    }
}

/// Replaces each membership in a module that has submodules by memberships in those submodules.
fn move_one_level_down(map: &Map, level: &Level, tasks: &mut [Vec<Membership>]) {
    let mixing = Mixing::new(map, level);
    let bits_to_name: Vec<f64> = map.submodules.iter().map(|siblings| rule::bits_to_name(siblings.len())).collect();
    tasks.par_iter_mut().with_max_len(1).for_each(|memberships| {
        let (mut below, mut ties, mut chosen) = (Vec::with_capacity(memberships.len()), Vec::new(), Vec::new());
        for &above in &*memberships {
            if map.submodules.row(above.module as usize).is_empty() {
                below.push(above);
                continue;
            }
            level.find_ties(above.node, above.module, &mut ties);
            let home = level.home_within(above.node, above.module);
            // A hub can be alone in its module, and so have no links there.
            if let Some(module) = home
                && let Err(place) = ties.binary_search_by_key(&module, |tie| tie.module)
            {
                ties.insert(place, Tie { module, weight: 0.0, evidence: 0.0 });
            }
            rule::choose(&mixing, &ties, home, bits_to_name[above.module as usize], &mut chosen);
            let total: f64 = chosen.iter().map(|&tie| ties[tie].weight).sum();
            let fraction = |tie: &Tie| if total > 0.0 { tie.weight / total } else { 1.0 };
            let part = |tie: &Tie| Membership { module: tie.module, flow: above.flow * fraction(tie), ..above };
            below.extend(chosen.iter().map(|&tie| part(&ties[tie])));
        }
        *memberships = below;
    });
}
