//! Moves among the modules of one level.
//!
//! Moving v into m changes m's exit by exit(v) − w and its enter by enter(v) − w, where w is the flow
//! between them, both ways summed. Each candidate then takes four logarithms: three for its module's
//! term, and one for the index codebook.

use super::ledger::Ledger;
use super::{Mover, keep_strongest, noise};
use crate::rows::tabulate;
use crate::search::graph::Graph;
use crate::search::partition::Partition;
use crate::search::plogp::plogp;
use crate::search::rates::Rates;
use crate::search::rules::Rules;
use crate::search::scratch::{Candidate, Scratch, prefetch};

/// The target of a move into a module of the node's own.
const NEW: u32 = u32::MAX - 1;

#[derive(Clone, Copy, Default)]
#[repr(align(32))]
struct Module {
    rates: Rates,
    /// plogp(exit + flow) − plogp(exit) − plogp(enter)
    term: f64,
}

#[derive(Clone, Copy, Debug)]
pub struct Move {
    node: u32,
    /// The module left and the one joined, the node's weight to each, and their terms afterwards.
    modules: [u32; 2],
    weights: [f64; 2],
    terms: [f64; 2],
    index_term: f64,
    change: f64,
}

pub struct FlatMoves<'a> {
    graph: &'a Graph,
    rules: Rules<'a>,
    module_of: Vec<u32>,
    modules: Vec<Module>,
    sizes: Vec<u32>,
    vacant: Vec<u32>,
    /// The use rate of the index codebook, and its plogp.
    index_rate: f64,
    index_term: f64,
    labels: Option<Ledger<1>>,
    relays: Option<Ledger<2>>,
    cost: f64,
}

impl<'a> FlatMoves<'a> {
    pub fn new(graph: &'a Graph, rules: Rules<'a>, start: Partition) -> Self {
        let Partition { module_of, modules, cost } = start;
        let mut sizes = vec![0; modules.len()];
        module_of.iter().for_each(|&module| sizes[module as usize] += 1);
        let index_rate = graph.exit + modules.iter().map(|rates| rates.enter).sum::<f64>();
        let term = |rates: Rates| Rates { flow: rules.flow_factor * rates.flow, ..rates }.term();
        let mut moves = Self {
            labels: (rules.share_words && !graph.labels.is_empty()).then(|| Ledger::new(&graph.labels, modules.len())),
            relays: (!graph.relays.is_empty()).then(|| Ledger::new(&graph.relays, modules.len())),
            modules: tabulate(modules.len(), |module| Module { rates: modules[module], term: term(modules[module]) }),
            index_term: plogp(index_rate),
            vacant: Vec::new(),
            graph,
            rules,
            module_of,
            sizes,
            index_rate,
            cost,
        };
        if moves.labels.is_some() || moves.relays.is_some() {
            (0..graph.len()).for_each(|node| moves.book(node, None, moves.module_of[node]));
        }
        moves
    }

    pub fn finish(self) -> Partition {
        let mut modules = Vec::with_capacity(self.module_count());
        let mut number = self.sizes;
        for (number, module) in number.iter_mut().zip(&self.modules).filter(|(size, _)| **size > 0) {
            *number = modules.len() as u32;
            modules.push(module.rates);
        }
        let mut module_of = self.module_of;
        module_of.iter_mut().for_each(|module| *module = number[*module as usize]);
        Partition { module_of, modules, cost: self.cost }
    }

    fn module_count(&self) -> usize {
        self.modules.len() - self.vacant.len()
    }

    #[inline]
    fn book(&mut self, node: usize, from: Option<u32>, to: u32) {
        if let Some(labels) = &mut self.labels {
            from.inspect(|&from| labels.remove(self.graph.labels.of(node), from));
            labels.add(self.graph.labels.of(node), to);
        }
        if let Some(relays) = &mut self.relays {
            from.inspect(|&from| relays.remove(self.graph.relays.of(node), from));
            relays.add(self.graph.relays.of(node), to);
        }
    }

    /// Lists the node's own module, and then the others worth scoring.
    #[inline(always)]
    fn gather(&self, node: usize, salt: u32, scratch: &mut Scratch) {
        let Scratch { tally, candidates, .. } = scratch;
        let edges = self.graph.edges.row(node);
        tally.allow(self.modules.len());
        tally.mention(self.module_of[node]);
        tally.add_edges(edges, &self.module_of);
        candidates.clear();
        let candidate = |(module, weight)| Candidate { module, weight, saving: 0.0 };
        candidates.extend(tally.drain().map(candidate));
        if self.labels.is_none() && self.relays.is_none() && !self.rules.counts_modules() {
            return;
        }
        keep_strongest(candidates);
        candidates.iter().for_each(|candidate| tally.mention(candidate.module));
        let salt = salt ^ node as u32;
        if let Some(labels) = &self.labels {
            labels.suggest(self.graph.labels.of(node), salt, tally);
        }
        if let Some(relays) = &self.relays {
            relays.suggest(self.graph.relays.of(node), salt, tally);
        }
        if self.rules.counts_modules() && (!edges.is_empty() || self.graph.nodes[node].flow > 0.0) {
            tally.mention(self.module_of[salt.wrapping_mul(0x9E37_79B1) as usize % self.graph.len()]);
        }
        let linked = candidates.len();
        let mut suggested = tally.drain().map(candidate);
        suggested.by_ref().take(linked).for_each(drop);
        candidates.extend(suggested);
        // A suggested module may be one of the weakly linked that were cut.
        if edges.len() >= linked && candidates.len() > linked {
            tally.add_edges(edges, &self.module_of);
            candidates[linked..].iter_mut().for_each(|candidate| candidate.weight = tally.get(candidate.module));
            tally.clear();
        }
    }

    /// The best move to one of the candidates after the first, or to a new module if `may_be_new`.
    #[inline(always)]
    fn choose(&self, node: usize, may_be_new: bool, scratch: &mut Scratch) -> Option<Move> {
        let home = scratch.candidates[0].module;
        let alone = self.sizes[home as usize] == 1;
        if let Some(most) = self.rules.most_module_flow {
            let room = most - self.graph.nodes[node].flow;
            let has_room = |module: u32| module == home || self.modules[module as usize].rates.flow <= room;
            scratch.candidates.retain(|candidate| has_room(candidate.module));
        }
        if scratch.candidates.len() == 1 && (alone || !may_be_new) {
            return None;
        }
        if let Some(relays) = &self.relays {
            relays.add_relayed(self.graph.relays.of(node), &mut scratch.candidates);
        }
        if let Some(labels) = &self.labels {
            labels.find_savings(self.graph.labels.of(node), scratch);
        }
        let Scratch { candidates, lanes, width, .. } = scratch;
        let (rates, own) = (self.graph.nodes[node], candidates[0]);
        let old = &self.modules[home as usize];
        let left = if alone { Rates::default() } else { old.rates.without(rates, own.weight) };
        let index_rate = self.index_rate + left.enter - old.rates.enter;
        let factor = self.rules.flow_factor;
        let lanes_of = |new: Rates, index_rate: f64| [new.exit + factor * new.flow, new.exit, new.enter, index_rate];
        let tries_new = may_be_new && !alone;
        if lanes.len() < candidates.len() + 2 {
            lanes.resize(candidates.len() + 2, [0.0; 4]);
        }
        lanes[0] = lanes_of(left, 0.0);
        for (lanes, candidate) in lanes[1..].iter_mut().zip(&candidates[1..]) {
            let joined = self.modules[candidate.module as usize].rates.with(rates, candidate.weight);
            *lanes = lanes_of(joined, index_rate + (rates.enter - candidate.weight));
        }
        lanes[candidates.len()] = lanes_of(rates, index_rate + rates.enter);
        let scored = &mut lanes[..(candidates.len() + usize::from(tries_new)).next_multiple_of(2)];
        width.plogp_groups(scored.as_flattened_mut().as_chunks_mut().0);

        let term = |place: usize| scored[place][0] - scored[place][1] - scored[place][2];
        let count = self.module_count();
        let count_change = |to: usize| {
            if self.rules.counts_modules() { self.rules.count_cost(to) - self.rules.count_cost(count) } else { 0.0 }
        };
        let (mut best, mut lowest) = (0, f64::INFINITY);
        for (place, candidate) in candidates.iter().enumerate().skip(1) {
            let change =
                term(place) - self.modules[candidate.module as usize].term + scored[place][3] - candidate.saving;
            (best, lowest) = if change < lowest { (place, change) } else { (best, lowest) };
        }
        lowest += count_change(count - usize::from(alone));
        if tries_new {
            let place = candidates.len();
            let change = term(place) + scored[place][3] + count_change(count + 1);
            (best, lowest) = if change < lowest { (place, change) } else { (best, lowest) };
        }
        let change = lowest - self.index_term + term(0) - old.term + own.saving;
        (change < -noise(&rates)).then(|| {
            let chosen = candidates.get(best).copied().unwrap_or(Candidate { module: NEW, ..Candidate::default() });
            Move {
                node: node as u32,
                modules: [home, chosen.module],
                weights: [own.weight, chosen.weight],
                terms: [term(0), term(best)],
                index_term: scored[best][3],
                change,
            }
        })
    }
}

impl Mover for FlatMoves<'_> {
    type Move = Move;

    fn graph(&self) -> &Graph {
        self.graph
    }

    fn module_slots(&self) -> usize {
        self.modules.len()
    }

    fn module_of(&self) -> &[u32] {
        &self.module_of
    }

    #[inline]
    fn propose(&self, node: u32, salt: u32, scratch: &mut Scratch) -> Option<Move> {
        self.gather(node as usize, salt, scratch);
        self.choose(node as usize, true, scratch)
    }

    fn recheck(&self, proposed: Move, scratch: &mut Scratch) -> Option<Move> {
        let Move { node, modules: [_, target], .. } = proposed;
        // Relayed flow changes with moves far away, and a vacated module is no longer the one meant.
        if self.relays.is_some() || target != NEW && self.sizes[target as usize] == 0 {
            return self.propose(node, 0, scratch);
        }
        let side =
            |side: usize| Candidate { module: proposed.modules[side], weight: proposed.weights[side], saving: 0.0 };
        scratch.candidates.clear();
        scratch.candidates.push(side(0));
        scratch.candidates.extend((target != NEW).then(|| side(1)));
        self.choose(node as usize, target == NEW, scratch)
    }

    #[inline]
    fn apply(&mut self, chosen: Move, _: &mut Scratch) -> f64 {
        let Move { node, modules: [from, mut to], weights, terms, .. } = chosen;
        if to == NEW {
            to = self.vacant.pop().unwrap_or_else(|| {
                self.modules.push(Module::default());
                self.sizes.push(0);
                self.modules.len() as u32 - 1
            });
        }
        let rates = self.graph.nodes[node as usize];
        let (old, new) = (self.modules[from as usize].rates, self.modules[to as usize].rates);
        self.sizes[from as usize] -= 1;
        self.sizes[to as usize] += 1;
        let left = if self.sizes[from as usize] == 0 {
            self.vacant.push(from);
            Rates::default()
        } else {
            old.without(rates, weights[0])
        };
        self.modules[from as usize] = Module { rates: left, term: terms[0] };
        self.modules[to as usize] = Module { rates: new.with(rates, weights[1]), term: terms[1] };
        self.index_rate = self.index_rate + left.enter - old.enter + (rates.enter - weights[1]);
        self.index_term = chosen.index_term;
        self.module_of[node as usize] = to;
        self.book(node as usize, Some(from), to);
        self.cost += chosen.change;
        -chosen.change
    }

    fn target(proposed: &Move) -> u32 {
        proposed.modules[1]
    }

    #[inline(always)]
    fn prefetch_module(&self, module: u32) {
        prefetch(self.modules.as_ptr().wrapping_add(module as usize));
    }

    fn prefetch(&self, proposed: &Move) {
        prefetch(&self.graph.nodes[proposed.node as usize]);
        for module in proposed.modules {
            prefetch(self.modules.as_ptr().wrapping_add(module as usize));
            prefetch(self.sizes.as_ptr().wrapping_add(module as usize));
        }
    }
}
