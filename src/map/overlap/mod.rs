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

use super::{Leaf, Map, ROOT, falling};
use crate::csr::Csr;
use crate::flow::FlowGraph;
use link_ends::{Level, LinkEnds, Tie};
use mixing::Mixing;

const MEMBERS_PER_TASK: usize = 1024;

/// A module, and the part of a node that is in it.
type Membership = (u32, Leaf);

/// How many nodes are in several bottom modules, and how many of those are in several top modules.
#[derive(Serialize)]
pub struct Overlap {
    pub shared_nodes: usize,
    pub shared_at_top_level: usize,
}

impl Map {
    pub fn overlap(&self) -> Overlap {
        let shared = |level: usize| {
            let (numbers, home) = (self.numbers_at(level), &self.tree.home);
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
        let whole = |(&flow, index)| (ROOT, Leaf { index, flow });
        let mut memberships: Vec<Membership> = flow.state_flow.iter().zip(0..).map(whole).collect();
        for depth in 1..self.levels() as u32 {
            memberships = one_level_down(&self, &ends.at_depth(depth), &memberships);
        }
        let mut nodes = Csr::group(self.modules.len(), || memberships.iter().copied());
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
fn one_level_down(map: &Map, level: &Level, memberships: &[Membership]) -> Vec<Membership> {
    let mixing = Mixing::new(map, level);
    let descend = |memberships: &[Membership]| {
        let (mut below, mut ties, mut chosen) = (Vec::with_capacity(memberships.len()), Vec::new(), Vec::new());
        for &(parent, leaf) in memberships {
            let submodules = map.submodules.row(parent as usize).len();
            if submodules == 0 {
                below.push((parent, leaf));
                continue;
            }
            level.find_ties(leaf.index, parent, &mut ties);
            let home = level.home_within(leaf.index, parent);
            // A hub can be alone in its module, and so have no links there.
            if let Some(module) = home
                && let Err(place) = ties.binary_search_by_key(&module, |tie| tie.module)
            {
                ties.insert(place, Tie { module, weight: 0.0, evidence: 0.0 });
            }
            rule::choose(&mixing, &ties, home, submodules, &mut chosen);
            let total: f64 = chosen.iter().map(|&tie| ties[tie].weight).sum();
            let share = |tie: &Tie| if total > 0.0 { tie.weight / total } else { 1.0 };
            let part = |tie: &Tie| (tie.module, Leaf { flow: leaf.flow * share(tie), ..leaf });
            below.extend(chosen.iter().map(|&tie| part(&ties[tie])));
        }
        below
    };
    memberships.par_chunks(MEMBERS_PER_TASK).with_max_len(1).map(descend).collect::<Vec<_>>().concat()
}
