//! Moves across a tree, scored by the whole multilevel map equation.
//!
//! A move changes the modules on two paths: up from where the node was, and up from where it goes,
//! to the module where the paths meet. There, only the codebook's use rate changes.

use super::ledger::Ledger;
use super::{Mover, keep_strongest, noise};
use crate::map::{ROOT, Tree};
use crate::search::codebook::Codebook;
use crate::search::graph::Graph;
use crate::search::hierarchy::Hierarchy;
use crate::search::rates::Rates;
use crate::search::rules::Rules;
use crate::search::scratch::{Candidate, Scratch};

#[derive(Clone, Copy, Debug)]
pub struct Move {
    node: u32,
    target: u32,
    change: f64,
}

pub struct NestedMoves<'a> {
    graph: &'a Graph,
    rules: Rules<'a>,
    tree: Tree,
    books: Vec<Codebook>,
    terms: Vec<f64>,
    depth: Vec<u32>,
    /// The number of nodes anywhere below each module.
    sizes: Vec<u32>,
    labels: Option<Ledger<1>>,
    /// Books each node in its module and in all that module's ancestors.
    relays: Option<Ledger<2>>,
}

impl<'a> NestedMoves<'a> {
    pub fn new(graph: &'a Graph, rules: Rules<'a>, start: Hierarchy) -> Self {
        let Hierarchy { tree, books, .. } = start;
        let mut moves = Self {
            labels: (!graph.labels.is_empty()).then(|| Ledger::new(&graph.labels, books.len())),
            relays: (!graph.relays.is_empty()).then(|| Ledger::new(&graph.relays, books.len())),
            terms: books.iter().map(Codebook::term).collect(),
            depth: tree.depths(),
            sizes: vec![0; books.len()],
            graph,
            rules,
            tree,
            books,
        };
        (0..graph.len()).for_each(|node| moves.book(node, true));
        moves
    }

    /// The tree, which may have empty modules, and their codebooks.
    pub fn finish(self) -> (Tree, Vec<Codebook>) {
        (self.tree, self.books)
    }

    fn book(&mut self, node: usize, arriving: bool) {
        let home = self.tree.home[node];
        if let Some(labels) = &mut self.labels {
            let stakes = self.graph.labels.of(node);
            if arriving { labels.add(stakes, home) } else { labels.remove(stakes, home) }
        }
        for module in self.tree.path_up(home) {
            let size = &mut self.sizes[module as usize];
            *size = if arriving { *size + 1 } else { *size - 1 };
            if let Some(relays) = &mut self.relays {
                let stakes = self.graph.relays.of(node);
                if arriving { relays.add(stakes, module) } else { relays.remove(stakes, module) }
            }
        }
    }

    /// Calls `changed` with each module's codebook as it would be after the move, or none if it would be empty.
    /// `linked` gives the node's link flow to everything below a module.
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
            let relayed = self
                .relays
                .as_ref()
                .map_or(0.0, |relays| relays.relayed(self.graph.relays.of(node), module, side == 0));
            let (sign, weight) = (if side == 0 { -1.0 } else { 1.0 }, linked(module) + relayed);
            let old = self.books[module as usize];
            let (enter, exit) = (sign * (rates.enter - weight), sign * (rates.exit - weight));
            let new = Codebook { enter: old.enter + enter, exit: old.exit + exit, children: old.children + from_below };
            let emptied = side == 0 && self.sizes[module as usize] == 1;
            changed(module, (!emptied).then_some(new));
            ends[side] = (self.tree.parent[module as usize], enter);
        }
        let meeting = self.books[ends[0].0 as usize];
        changed(ends[0].0, Some(Codebook { children: meeting.children + ends[0].1 + ends[1].1, ..meeting }));
    }

    /// Lists the linked modules as candidates, and tallies the link flow to them and their ancestors.
    #[inline(always)]
    fn gather(&self, node: usize, scratch: &mut Scratch) {
        let Scratch { tally, second_tally: below, candidates, .. } = scratch;
        tally.allow(self.books.len());
        below.allow(self.books.len());
        tally.mention(self.tree.home[node]);
        tally.add_edges(self.graph.edges.row(node), &self.tree.home);
        candidates.clear();
        candidates.extend(tally.drain().map(|(module, weight)| Candidate { module, weight, saving: 0.0 }));
        let can_move = candidates.len() > 1 || self.suggests();
        for candidate in candidates.iter().filter(|_| can_move) {
            self.tree.path_up(candidate.module).for_each(|module| below.add(module, candidate.weight));
        }
    }

    #[inline(always)]
    fn choose(&self, node: usize, scratch: &mut Scratch) -> Option<Move> {
        if let Some(labels) = &self.labels {
            labels.find_savings(self.graph.labels.of(node), scratch);
        }
        let Scratch { second_tally: below, candidates, terms, owners, width, .. } = scratch;
        terms.clear();
        owners.clear();
        for (place, candidate) in candidates.iter().enumerate().skip(1) {
            self.trace(
                node,
                candidate.module,
                |module| below.get(module),
                |module, book| {
                    let Codebook { enter, exit, children } = book.unwrap_or_default();
                    terms.extend_from_slice(&[exit + children, exit, enter]);
                    owners.push((
                        place as u32,
                        self.terms[module as usize] + if book.is_none() { self.rules.module_cost } else { 0.0 },
                    ));
                },
            );
        }
        width.plogp_all(terms);
        for (&(place, before), [used, exit, enter]) in owners.iter().zip(terms.as_chunks().0) {
            candidates[place as usize].saving += before - (used - exit - enter);
        }
        let best =
            candidates[1..].iter().reduce(|best, other| if other.saving > best.saving { other } else { best })?;
        let change = candidates[0].saving - best.saving;
        (change < -noise(&self.graph.nodes[node])).then_some(Move { node: node as u32, target: best.module, change })
    }

    fn suggests(&self) -> bool {
        self.labels.is_some() || self.graph.nodes_are_modules
    }

    /// Adds the modules that may gain a node that they have no link with.
    fn suggest(&self, node: usize, salt: u32, scratch: &mut Scratch) {
        let Scratch { tally, candidates, .. } = scratch;
        candidates.iter().for_each(|candidate| tally.mention(candidate.module));
        if let Some(labels) = &self.labels {
            labels.suggest(self.graph.labels.of(node), salt ^ node as u32, tally);
        }
        if self.graph.nodes_are_modules {
            // Unlike a leaf, a module can stand beside other modules at any level.
            let above = candidates.iter().flat_map(|candidate| self.tree.path_up(candidate.module));
            above.chain([ROOT]).for_each(|module| tally.mention(module));
        }
        candidates.clear();
        candidates.extend(tally.drain().map(|(module, _)| Candidate { module, ..Candidate::default() }));
    }
}

impl Mover for NestedMoves<'_> {
    type Move = Move;

    fn graph(&self) -> &Graph {
        self.graph
    }

    fn module_slots(&self) -> usize {
        self.books.len()
    }

    fn module_of(&self) -> &[u32] {
        &self.tree.home
    }

    fn propose(&self, node: u32, salt: u32, scratch: &mut Scratch) -> Option<Move> {
        self.gather(node as usize, scratch);
        keep_strongest(&mut scratch.candidates);
        if self.suggests() {
            self.suggest(node as usize, salt, scratch);
        }
        let chosen = if scratch.candidates.len() > 1 { self.choose(node as usize, scratch) } else { None };
        scratch.second_tally.clear();
        chosen
    }

    fn recheck(&self, proposed: Move, scratch: &mut Scratch) -> Option<Move> {
        if proposed.target != ROOT && self.sizes[proposed.target as usize] == 0 {
            return None;
        }
        self.gather(proposed.node as usize, scratch);
        scratch.candidates.truncate(1);
        scratch.candidates.push(Candidate { module: proposed.target, ..Candidate::default() });
        let chosen = self.choose(proposed.node as usize, scratch);
        scratch.second_tally.clear();
        chosen
    }

    fn apply(&mut self, chosen: Move, scratch: &mut Scratch) -> f64 {
        let node = chosen.node as usize;
        self.gather(node, scratch);
        let mut changes = Vec::new();
        self.trace(
            node,
            chosen.target,
            |module| scratch.second_tally.get(module),
            |module, book| changes.push((module as usize, book.unwrap_or_default())),
        );
        scratch.second_tally.clear();
        for (module, book) in changes {
            (self.books[module], self.terms[module]) = (book, book.term());
        }
        self.book(node, false);
        self.tree.home[node] = chosen.target;
        self.book(node, true);
        -chosen.change
    }

    fn target(proposed: &Move) -> u32 {
        proposed.target
    }
}
