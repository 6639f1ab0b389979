//! Scores and makes moves between any modules of a tree, under the whole multilevel map equation.
//!
//! A move changes the modules on two paths: one leads up from the module that the node leaves, and the other from the
//! module that it joins. The paths end at their lowest common ancestor, where only the use rate of the codebook
//! changes.

use super::candidates::{Candidates, Sides};
use super::module_totals::ModuleTotals;
use super::mover::{Mover, Neighbour, Recheck, noise, term};
use super::plogp::{Quad, plogp_all};
use super::pruning::{keep_strongest, max_saving_per_weight, negligible_weight};
use super::scratch::Scratch;
use crate::search::context::SearchContext;
use crate::search::model::codebook::Codebook;
use crate::search::model::graph::Graph;
use crate::search::model::hierarchy::Hierarchy;
use crate::search::model::rates::Rates;
use crate::tree::{ROOT, Tree};

#[derive(Clone, Copy, Debug)]
pub struct Move {
    pub node: u32,
    pub target: u32,
    change: f64,
}

pub struct NestedMoves<'a> {
    graph: &'a Graph,
    context: SearchContext<'a>,
    tree: Tree,
    codebooks: Vec<Codebook>,
    initial_cost: f64,
    terms: Vec<f64>,
    depth: Vec<u32>,
    has_submodules: Vec<bool>,
    /// The number of nodes anywhere below each module.
    sizes: Vec<u32>,
    shared_codewords: Option<ModuleTotals<1>>,
    /// Each node is counted in the totals of its module and of all that module's ancestors.
    rank_one_flows: Option<ModuleTotals<2>>,
    /// The buffer for the codebooks that a move changes.
    changes: Vec<(usize, Codebook)>,
}

impl<'a> NestedMoves<'a> {
    pub fn new(graph: &'a Graph, context: SearchContext<'a>, start: Hierarchy) -> Self {
        let Hierarchy { tree, codebooks, cost: initial_cost } = start;
        let mut moves = Self {
            shared_codewords: (!graph.shared_codewords.is_empty())
                .then(|| ModuleTotals::new(&graph.shared_codewords, codebooks.len())),
            rank_one_flows: (!graph.rank_one_flows.is_empty())
                .then(|| ModuleTotals::new(&graph.rank_one_flows, codebooks.len())),
            terms: codebooks.iter().map(Codebook::term).collect(),
            changes: Vec::new(),
            depth: tree.depths(),
            has_submodules: tree.has_submodules(),
            sizes: vec![0; codebooks.len()],
            graph,
            context,
            tree,
            codebooks,
            initial_cost,
        };
        for node in 0..graph.len() {
            moves.update_totals(node, true);
        }
        moves
    }

    /// Returns the hierarchy after moves that have `saved` these bits, without the modules that have become empty or
    /// no longer pay.
    pub fn finish(self, saved: f64) -> Hierarchy {
        let moved = Hierarchy { tree: self.tree, codebooks: self.codebooks, cost: self.initial_cost - saved };
        moved.without(|_| false).dissolve_unprofitable(self.graph, &self.context)
    }

    /// Adds an empty module beside the one that a node is in, or in it if that one has submodules.
    fn add_module_for(&mut self, node: usize) -> u32 {
        let home = self.tree.home[node];
        let is_upper = home == ROOT || self.has_submodules[home as usize];
        let parent = if is_upper { home } else { self.tree.parent[home as usize] };
        self.codebooks.push(Codebook::default());
        self.terms.push(0.0);
        self.sizes.push(0);
        self.has_submodules.push(false);
        self.depth.push(self.depth[parent as usize] + 1);
        self.tree.add_module(parent)
    }

    fn update_totals(&mut self, node: usize, arriving: bool) {
        let home = self.tree.home[node];
        if let Some(shared_codewords) = &mut self.shared_codewords {
            let contributions = self.graph.shared_codewords.of(node);
            if arriving {
                shared_codewords.add(contributions, home)
            } else {
                shared_codewords.remove(contributions, home)
            }
        }
        for module in self.tree.path_up(home) {
            let size = &mut self.sizes[module as usize];
            *size = if arriving { *size + 1 } else { *size - 1 };
            if let Some(rank_one_flows) = &mut self.rank_one_flows {
                let contributions = self.graph.rank_one_flows.of(node);
                if arriving {
                    rank_one_flows.add(contributions, module)
                } else {
                    rank_one_flows.remove(contributions, module)
                }
            }
        }
    }

    /// Calls `changed` with the codebook that each affected module would have after the move, or with `None` if the
    /// module would be empty. `linked` must give the node's link flow to everything below a module.
    #[inline(always)]
    fn trace(
        &self,
        node: usize,
        target: u32,
        linked: impl Fn(u32) -> f64,
        mut changed: impl FnMut(u32, Option<Codebook>),
    ) {
        let rates: Rates = self.graph.nodes[node];
        let mut ends = [(self.tree.home[node], -rates.flow), (target, rates.flow)];
        while ends[0].0 != ends[1].0 {
            let side = usize::from(self.depth[ends[0].0 as usize] < self.depth[ends[1].0 as usize]);
            let (module, from_below) = ends[side];
            let rank_one_flow = self.rank_one_flows.as_ref().map_or(0.0, |rank_one_flows| {
                rank_one_flows.rank_one_flow(self.graph.rank_one_flows.of(node), module, side == 0)
            });
            let (sign, weight) = (if side == 0 { -1.0 } else { 1.0 }, linked(module) + rank_one_flow);
            let old = self.codebooks[module as usize];
            let (enter, exit) = (sign * (rates.enter - weight), sign * (rates.exit - weight));
            let new = Codebook { enter: old.enter + enter, exit: old.exit + exit, children: old.children + from_below };
            let emptied = side == 0 && self.sizes[module as usize] == 1;
            changed(module, (!emptied).then_some(new));
            ends[side] = (self.tree.parent[module as usize], enter);
        }
        let meeting = self.codebooks[ends[0].0 as usize];
        changed(ends[0].0, Some(Codebook { children: meeting.children + ends[0].1 + ends[1].1, ..meeting }));
    }

    /// Sums the node's link flow to everything below each module.
    #[inline(always)]
    fn tally_below(&self, home: u32, inward: f64, scratch: &mut Scratch) {
        let Scratch { outward, tally: below, .. } = scratch;
        below.allow(self.codebooks.len());
        if inward > 0.0 {
            for module in self.tree.path_up(home) {
                below.add(module, inward);
            }
        }
        for link in outward.links() {
            for module in self.tree.path_up(link.node) {
                below.add(module, link.weight.into());
            }
        }
    }

    /// Makes the node's own module the only candidate, and computes the sums that [`Self::trace`] needs.
    #[inline(always)]
    fn gather(&self, node: usize, scratch: &mut Scratch) {
        let home = self.tree.home[node];
        let sides = scratch.outward.find(self.graph.edges.of(node, &mut scratch.edges), &self.tree.home, home);
        self.tally_below(home, sides.inward, scratch);
        scratch.candidates.truncate(0);
        scratch.candidates.push(home, sides.inward);
    }

    /// Returns what the node saves by being in its module rather than alone beside it, and the most that a unit of
    /// weight could save at that level.
    #[inline(always)]
    fn attachment(&self, node: usize, inward: f64, terms: &mut Vec<Quad>) -> (f64, f64) {
        let (rates, home) = (&self.graph.nodes[node], self.tree.home[node] as usize);
        let above = self.codebooks[self.tree.parent[home] as usize];
        let index_rate = above.exit + above.children;
        let mut saving = 0.0;
        if self.sizes[home] > 1 && home != ROOT as usize {
            let left = self.codebooks[home].rates().without(*rates, inward);
            terms.clear();
            terms.push([left.exit + left.flow, left.exit, left.enter, index_rate]);
            terms.push([rates.exit + rates.flow, rates.exit, rates.enter, index_rate + inward]);
            plogp_all(terms);
            let [left, own] = [terms[0], terms[1]];
            saving = (term(&left) - self.terms[home]) + term(&own) + (own[3] - left[3]);
        }
        (saving, max_saving_per_weight(rates, index_rate))
    }

    /// Adds the modules that the node might gain by moving to.
    #[inline(always)]
    fn add_candidates(&self, node: usize, salt: u32, sides: Sides, scratch: &mut Scratch) {
        let (saving, per_weight) = self.attachment(node, sides.inward, &mut scratch.terms);
        let Scratch { outward, candidates, .. } = scratch;
        let least =
            negligible_weight(&self.context, saving / per_weight, outward, sides, self.shared_codewords.is_some());
        if self.shared_codewords.is_none() && sides.outward < least {
            return;
        }
        outward.add_up(self.codebooks.len());
        if let Some(shared_codewords) = &self.shared_codewords {
            shared_codewords.suggest(self.graph.shared_codewords.of(node), salt ^ node as u32, |module| {
                candidates.mention(module, outward)
            });
        }
        let suggested = candidates.len();
        outward.drain(least, candidates);
        keep_strongest(candidates, suggested, self.context.config.max_scored_modules);
        if let Some(shared_codewords) = self.shared_codewords.as_ref().filter(|_| candidates.len() > 1) {
            shared_codewords.find_savings(self.graph.shared_codewords.of(node), scratch);
            // Rank-one flows add weight that is not known yet, so this bound only holds without them.
            if self.rank_one_flows.is_none() {
                let to_beat = saving + scratch.candidates[0].saving;
                scratch.candidates.retain_others(|other| other.weight * per_weight + other.saving > to_beat);
            }
        }
    }

    /// Scores the candidates and returns the best move, which must shorten the code unless it is `FORCED`. On entry,
    /// their savings hold only the part from shared codewords.
    #[inline(always)]
    fn choose<const FORCED: bool>(&self, node: usize, scratch: &mut Scratch) -> Option<Move> {
        let Scratch { tally: below, candidates, terms, owners, .. } = scratch;
        terms.clear();
        owners.clear();
        for (index, candidate) in candidates.iter().enumerate().skip(1) {
            self.trace(
                node,
                candidate.module,
                |module| below.get(module),
                |module, codebook| {
                    let Codebook { enter, exit, children } = codebook.unwrap_or_default();
                    terms.push([exit + children, exit, enter, 1.0]);
                    owners.push((
                        index as u32,
                        self.terms[module as usize] + if codebook.is_none() { self.context.module_cost } else { 0.0 },
                    ));
                },
            );
        }
        plogp_all(terms);
        for (&(index, before), plogps) in owners.iter().zip(terms.iter()) {
            candidates[index as usize].saving += before - term(plogps);
        }
        let best =
            candidates[1..].iter().reduce(|best, other| if other.saving > best.saving { other } else { best })?;
        let change = candidates[0].saving - best.saving;
        (FORCED || change < -noise(&self.graph.nodes[node], self.context.config)).then_some(Move {
            node: node as u32,
            target: best.module,
            change,
        })
    }

    /// Scores the move of a node into one module.
    #[inline(always)]
    fn score<const FORCED: bool>(&self, node: usize, target: u32, scratch: &mut Scratch) -> Option<Move> {
        self.gather(node, scratch);
        scratch.candidates.push(target, 0.0);
        if let Some(shared_codewords) = &self.shared_codewords {
            shared_codewords.find_savings(self.graph.shared_codewords.of(node), scratch);
        }
        let chosen = self.choose::<FORCED>(node, scratch);
        scratch.tally.clear();
        chosen
    }

    /// Adds the ancestors of all candidates. A node that stands for a module can be placed at any level, unlike a leaf.
    fn add_ancestors(&self, candidates: &mut Candidates) {
        for index in 0..candidates.len() {
            let mut module = self.tree.parent[candidates[index].module as usize];
            while !candidates.has(module) {
                candidates.push(module, 0.0);
                module = self.tree.parent[module as usize];
            }
        }
    }
}

impl Mover for NestedMoves<'_> {
    type Move = Move;

    fn graph(&self) -> &Graph {
        self.graph
    }

    fn shared_codewords(&self) -> Option<&ModuleTotals<1>> {
        self.shared_codewords.as_ref()
    }

    fn module_slots(&self) -> usize {
        self.codebooks.len()
    }

    fn module_of(&self) -> &[u32] {
        &self.tree.home
    }

    #[inline(always)]
    fn propose(&self, node: u32, salt: u32, scratch: &mut Scratch) -> Option<Move> {
        let (node, home) = (node as usize, self.tree.home[node as usize]);
        if self.graph.has_load(node) {
            return None;
        }
        let sides = scratch.outward.find(self.graph.edges.of(node, &mut scratch.edges), &self.tree.home, home);
        scratch.candidates.truncate(0);
        scratch.candidates.push(home, sides.inward);
        if self.shared_codewords.is_some() || !scratch.outward.links().is_empty() {
            self.add_candidates(node, salt, sides, scratch);
        }
        if self.graph.nodes_are_modules {
            self.add_ancestors(&mut scratch.candidates);
        }
        if scratch.candidates.len() == 1 {
            return None;
        }
        self.tally_below(home, sides.inward, scratch);
        let chosen = self.choose::<false>(node, scratch);
        scratch.tally.clear();
        chosen
    }

    #[inline(always)]
    fn recheck(&self, proposed: Move, _: &[Neighbour], scratch: &mut Scratch) -> Recheck<Move> {
        if proposed.target != ROOT && self.sizes[proposed.target as usize] == 0 {
            return Recheck::Scored(None);
        }
        Recheck::Scored(self.score::<false>(proposed.node as usize, proposed.target, scratch))
    }

    #[inline(always)]
    fn apply(&mut self, chosen: Move, scratch: &mut Scratch) -> f64 {
        let node = chosen.node as usize;
        self.gather(node, scratch);
        let mut changes = std::mem::take(&mut self.changes);
        self.trace(
            node,
            chosen.target,
            |module| scratch.tally.get(module),
            |module, codebook| changes.push((module as usize, codebook.unwrap_or_default())),
        );
        scratch.tally.clear();
        for (module, codebook) in changes.drain(..) {
            (self.codebooks[module], self.terms[module]) = (codebook, codebook.term());
        }
        self.changes = changes;
        self.update_totals(node, false);
        self.tree.home[node] = chosen.target;
        self.update_totals(node, true);
        -chosen.change
    }

    #[inline(always)]
    fn force(&mut self, node: u32, to: Option<u32>, scratch: &mut Scratch) -> Option<Move> {
        if self.graph.has_load(node as usize) {
            return None;
        }
        let target = to.unwrap_or_else(|| self.add_module_for(node as usize));
        let chosen = self.score::<true>(node as usize, target, scratch)?;
        Some(Move { change: chosen.change + if to.is_none() { self.context.module_cost } else { 0.0 }, ..chosen })
    }

    fn reverse(&self, chosen: &Move) -> Move {
        Move { node: chosen.node, target: self.tree.home[chosen.node as usize], change: -chosen.change }
    }

    fn target(proposed: &Move) -> u32 {
        proposed.target
    }
}
