//! Scores and makes moves between the modules of one level.
//!
//! Moving node v into module m changes the exit flow of m by exit(v) − w and its enter flow by enter(v) − w, where w is
//! the flow between them, summed over both directions. Scoring a candidate therefore takes four logarithms: three for
//! the module's term and one for the index codebook. They are computed together in one vector.

use std::hint::select_unpredictable;

use super::module_totals::ModuleTotals;
use super::mover::{Mover, Neighbour, Recheck, noise, term};
use super::plogp::{Quad, plogp, plogp_all, plogp_quad};
use super::pruning::{keep_strongest, max_saving_per_weight, negligible_weight};
use super::scratch::Scratch;
use crate::csr::{tabulate, update_each};
use crate::prefetch::prefetch;
use crate::search::context::SearchContext;
use crate::search::model::graph::Graph;
use crate::search::model::partition::Partition;
use crate::search::model::rates::Rates;

/// The target of a move that gives the node a new module of its own.
const NEW: u32 = u32::MAX - 1;
/// Up to about this many modules fit in a core's own cache, and need no prefetching.
const CACHED_MODULES: usize = 25_000;

/// The use rate of a module's codebook, its exit flow, its enter flow, and the [`term`] of those three.
#[derive(Clone, Copy, Default)]
#[repr(align(32))]
struct Module(Quad);

const ENTER: usize = 2;
const TERM: usize = 3;
const RATES_ONLY: Quad = [1.0, 1.0, 1.0, 0.0];

impl Module {
    /// The rates of the module after adding `node`, whose weight to the module is `between`. The last lane is that of
    /// `node` minus `between`, which is the new use rate of the index codebook.
    #[inline(always)]
    fn with(&self, node: Quad, between: f64, rates_only: &Quad) -> Quad {
        std::array::from_fn(|lane| self.0[lane] * rates_only[lane] + (node[lane] - between))
    }

    #[inline(always)]
    fn without(&self, node: Quad, between: f64) -> Quad {
        std::array::from_fn(|lane| self.0[lane] - (node[lane] - between))
    }

    #[inline(always)]
    fn new(rates: Quad, term: f64) -> Self {
        Self([rates[0], rates[1], rates[2], term])
    }
}

/// The terms of the map equation if a node left its module for a new module of its own.
#[derive(Clone, Copy)]
struct Departure {
    is_alone: bool,
    /// The node's rates as a module, followed by the use rate of the index codebook.
    rates: Quad,
    /// The terms of the module that the node leaves, of its new module, and of the index codebook.
    left_term: f64,
    own_term: f64,
    index_term: f64,
    /// The change in the term of the module that the node leaves, minus the present term of the index codebook.
    change: f64,
}

impl Departure {
    #[inline(always)]
    fn cost(&self) -> f64 {
        self.change + self.own_term + self.index_term
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Move {
    node: u32,
    /// Each array has one entry for the module that the node leaves and one for the module that it joins: the module,
    /// the node's weight to it, and its term before and after the move.
    modules: [u32; 2],
    weights: [f64; 2],
    old_terms: [f64; 2],
    terms: [f64; 2],
    index_term: f64,
    change: f64,
}

pub struct FlatMoves<'a> {
    graph: &'a Graph,
    context: SearchContext<'a>,
    module_of: Vec<u32>,
    modules: Vec<Module>,
    sizes: Vec<u32>,
    /// The load of each module. This is empty unless the graph has loads.
    loads: Vec<u32>,
    vacant: Vec<u32>,
    /// The use rate of the index codebook, and its plogp.
    index_rate: f64,
    index_term: f64,
    shared_codewords: Option<ModuleTotals<1>>,
    rank_one_flows: Option<ModuleTotals<2>>,
    /// Whether moves depend only on links, with no shared codewords, rank-one flows, caps or costs per module.
    is_plain: bool,
    cost: f64,
}

#[inline(always)]
fn quad_of(rates: &Rates, context: &SearchContext) -> Quad {
    [rates.exit + context.flow_factor * rates.flow, rates.exit, rates.enter, 0.0]
}

impl<'a> FlatMoves<'a> {
    pub fn new(graph: &'a Graph, context: SearchContext<'a>, start: Partition) -> Self {
        let Partition { module_of, modules, cost } = start;
        let mut sizes = vec![0; modules.len()];
        for &module in &module_of {
            sizes[module as usize] += 1;
        }
        let index_rate = graph.exit + modules.iter().map(|rates| rates.enter).sum::<f64>();
        let module = |module: usize| {
            let rates = quad_of(&modules[module], &context);
            Module::new(rates, term(&plogp_quad(rates)))
        };
        let mut moves = Self {
            shared_codewords: (!graph.shared_codewords.is_empty())
                .then(|| ModuleTotals::new(&graph.shared_codewords, modules.len())),
            rank_one_flows: (!graph.rank_one_flows.is_empty())
                .then(|| ModuleTotals::new(&graph.rank_one_flows, modules.len())),
            modules: tabulate(modules.len(), module),
            index_term: plogp(index_rate),
            loads: graph.loads.as_ref().map_or(Vec::new(), |loads| loads.summed(&module_of, modules.len())),
            vacant: Vec::new(),
            is_plain: false,
            graph,
            context,
            module_of,
            sizes,
            index_rate,
            cost,
        };
        let has_totals = moves.shared_codewords.is_some() || moves.rank_one_flows.is_some();
        let has_caps = context.max_module_flow.is_some() || graph.loads.is_some();
        moves.is_plain = !has_totals && !context.counts_modules() && !has_caps;
        if has_totals {
            for node in 0..graph.len() {
                moves.update_totals(node, None, moves.module_of[node]);
            }
        }
        moves
    }

    pub fn finish(self) -> Partition {
        let mut modules = Vec::with_capacity(self.module_count());
        let mut number = self.sizes;
        for (number, &Module([_, exit, enter, _])) in number.iter_mut().zip(&self.modules) {
            if *number > 0 {
                *number = modules.len() as u32;
                modules.push(Rates { flow: 0.0, enter, exit });
            }
        }
        let mut module_of = self.module_of;
        update_each(&mut module_of, |module| *module = number[*module as usize]);
        for (&module, node) in module_of.iter().zip(&self.graph.nodes) {
            modules[module as usize].flow += node.flow;
        }
        Partition { module_of, modules, cost: self.cost }
    }

    fn module_count(&self) -> usize {
        self.modules.len() - self.vacant.len()
    }

    #[inline(always)]
    fn update_totals(&mut self, node: usize, from: Option<u32>, to: u32) {
        if let Some(shared_codewords) = &mut self.shared_codewords {
            shared_codewords.transfer(self.graph.shared_codewords.of(node), from, to);
        }
        if let Some(rank_one_flows) = &mut self.rank_one_flows {
            rank_one_flows.transfer(self.graph.rank_one_flows.of(node), from, to);
        }
    }

    /// The rank-one flow between a node and the other members of its module.
    #[inline(always)]
    fn rank_one_flow_home(&self, node: usize) -> f64 {
        let Some(totals) = &self.rank_one_flows else { return 0.0 };
        totals.rank_one_flow(self.graph.rank_one_flows.of(node), self.module_of[node], true)
    }

    /// Computes the terms for taking a node out of its module. `inward` is its weight to the other members.
    #[inline(always)]
    fn depart(&self, node: usize, home: u32, inward: f64, lanes: &mut Vec<Quad>) -> Departure {
        let (mut rates, old) = (quad_of(&self.graph.nodes[node], &self.context), &self.modules[home as usize]);
        if self.sizes[home as usize] == 1 {
            rates[3] = self.index_rate - old.0[ENTER] + rates[ENTER];
            let (own_term, index_term) = (old.0[TERM], self.index_term);
            return Departure {
                is_alone: true,
                rates,
                left_term: 0.0,
                own_term,
                index_term,
                change: -own_term - index_term,
            };
        }
        rates[3] = self.index_rate + inward;
        if lanes.len() < 2 {
            lanes.resize(2, Quad::default());
        }
        lanes[0] = plogp_quad(old.without(rates, inward));
        lanes[1] = plogp_quad(rates);
        let left_term = term(&lanes[0]);
        let change = left_term - old.0[TERM] - self.index_term;
        Departure { is_alone: false, rates, left_term, own_term: term(&lanes[1]), index_term: lanes[1][3], change }
    }

    /// The bits that a node's links to another module must save before moving there can pay.
    #[inline(always)]
    fn required_saving(&self, departure: &Departure) -> f64 {
        if !departure.is_alone {
            return departure.cost();
        }
        // Sharing a codebook costs at least the flow that stays inside the node. The exception is a much smaller
        // module, but that one can move to this node instead.
        let [used, exit, enter, _] = departure.rates;
        let has_other_gains = self.shared_codewords.is_some() || self.context.counts_modules();
        if has_other_gains { 0.0 } else { used - exit - enter }
    }

    /// Adds the most strongly linked modules to the candidates, and also the modules that may attract the node without
    /// any link.
    #[inline(always)]
    fn gather_widely(&self, node: usize, salt: u32, least: f64, scratch: &mut Scratch) {
        let Scratch { outward, candidates, .. } = scratch;
        let mut mention = |module: u32| candidates.mention(module, outward);
        let salt = salt ^ node as u32;
        if let Some(shared_codewords) = &self.shared_codewords {
            shared_codewords.suggest(self.graph.shared_codewords.of(node), salt, &mut mention);
        }
        if let Some(rank_one_flows) = &self.rank_one_flows {
            rank_one_flows.suggest(self.graph.rank_one_flows.of(node), salt, &mut mention);
        }
        let rates = &self.graph.nodes[node];
        if self.context.counts_modules() && (self.graph.edges.degree(node) > 0 || rates.flow > 0.0) {
            mention(self.module_of[salt.wrapping_mul(0x9E37_79B1) as usize % self.graph.len()]);
        }
        let suggested = candidates.len();
        outward.drain(least, candidates);
        self.drop_full_modules(node, scratch);
        if self.shared_codewords.is_some() || self.rank_one_flows.is_some() {
            keep_strongest(&mut scratch.candidates, suggested, self.context.config.max_scored_modules);
        }
    }

    /// Whether the loads let a node move into a module, which may be a new one.
    #[inline(always)]
    fn has_room(&self, node: usize, to: u32) -> bool {
        let load = |module: u32| self.loads.get(module as usize).copied().unwrap_or(0);
        self.graph.loads.as_ref().is_none_or(|loads| loads.allow(node, load(self.module_of[node]), load(to)))
    }

    #[inline(always)]
    fn drop_full_modules(&self, node: usize, Scratch { candidates, .. }: &mut Scratch) {
        if self.graph.loads.is_some() {
            candidates.retain_others(|candidate| self.has_room(node, candidate.module));
        }
        let Some(most) = self.context.max_module_flow else { return };
        let room = self.context.flow_factor * (most - self.graph.nodes[node].flow);
        candidates.retain_others(|candidate| {
            let Module([used, exit, ..]) = self.modules[candidate.module as usize];
            used - exit <= room
        });
    }

    /// Adds the effects of rank-one flows and shared codewords to each candidate.
    #[inline(always)]
    fn add_shared_terms(&self, node: usize, scratch: &mut Scratch) {
        if let Some(rank_one_flows) = &self.rank_one_flows {
            for candidate in &mut scratch.candidates[1..] {
                candidate.weight +=
                    rank_one_flows.rank_one_flow(self.graph.rank_one_flows.of(node), candidate.module, false);
            }
        }
        if let Some(shared_codewords) = &self.shared_codewords {
            shared_codewords.find_savings(self.graph.shared_codewords.of(node), scratch);
        }
    }

    /// Chooses the best move among the candidates after the first, which is the node's own module. If `may_be_new`, a
    /// new module is considered too. The move must shorten the code, unless it is `FORCED`.
    #[inline(always)]
    fn choose<const FORCED: bool>(
        &self,
        node: usize,
        departure: &Departure,
        may_be_new: bool,
        scratch: &mut Scratch,
    ) -> Option<Move> {
        let (candidates, lanes) = (&scratch.candidates[..], &mut scratch.lanes);
        if lanes.len() < candidates.len() {
            lanes.resize(candidates.len(), Quad::default());
        }
        let (modules, lanes) = (&self.modules[..], &mut lanes[..candidates.len()]);
        // If the compiler can see the single lanes, here or in the loop, it splits each vector in two, which is slower.
        let rates_only = *std::hint::black_box(&RATES_ONLY);
        // Scoring a candidate is a long chain of dependent steps. The processor overlaps the chains of more candidates
        // if they are cut into three short loops.
        for (candidate, rates) in candidates[1..].iter().zip(&mut lanes[1..]) {
            *rates = modules[candidate.module as usize].with(departure.rates, candidate.weight, &rates_only);
            std::hint::black_box(rates);
        }
        plogp_all(&mut lanes[1..]);
        let (mut best, mut lowest) = (0, f64::INFINITY);
        for index in 1..candidates.len() {
            let (candidate, plogps) = (&candidates[index], &lanes[index]);
            let module = &modules[candidate.module as usize];
            let change = (term(plogps) + plogps[3]) - (module.0[TERM] + candidate.saving);
            best = select_unpredictable(change < lowest, index, best);
            lowest = if change < lowest { change } else { lowest };
        }
        let mut apart = departure.own_term + departure.index_term;
        if self.context.counts_modules() {
            let count = self.module_count();
            lowest += self.context.count_cost(count - usize::from(departure.is_alone)) - self.context.count_cost(count);
            apart += self.context.count_cost(count + 1) - self.context.count_cost(count);
        }
        let is_new = may_be_new && !departure.is_alone && apart < lowest && self.has_room(node, NEW);
        let own = candidates[0];
        let change = if is_new { apart } else { lowest } + departure.change + own.saving;
        if change >= if FORCED { f64::INFINITY } else { -noise(&self.graph.nodes[node], self.context.config) } {
            return None;
        }
        let (target, weight, term, index_term) = match is_new {
            true => (NEW, 0.0, departure.own_term, departure.index_term),
            false => (candidates[best].module, candidates[best].weight, term(&lanes[best]), lanes[best][3]),
        };
        let (modules, weights, terms) = ([own.module, target], [own.weight, weight], [departure.left_term, term]);
        Some(Move { node: node as u32, modules, weights, old_terms: self.terms_of(modules), terms, index_term, change })
    }

    /// The present terms of two modules. A new module has none yet.
    #[inline(always)]
    fn terms_of(&self, modules: [u32; 2]) -> [f64; 2] {
        let term_of = |module: u32| self.modules.get(module as usize).map_or(0.0, |module| module.0[TERM]);
        [term_of(modules[0]), term_of(modules[1])]
    }

    /// Scores a move again if only the use rate of the index codebook has changed since it was proposed.
    #[inline(always)]
    fn with_present_index(&self, proposed: Move) -> Move {
        let Move { weights, old_terms, terms, .. } = proposed;
        let index_term = plogp(self.index_rate + weights[0] - weights[1]);
        let change = (terms[0] - old_terms[0]) + (terms[1] - old_terms[1]) + (index_term - self.index_term);
        Move { index_term, change, ..proposed }
    }

    /// Scores the move of a node into the module `to`, or else into a new module. The move must shorten the code and
    /// respect any cap on the flow, unless it is `FORCED`.
    #[inline(always)]
    fn score<const FORCED: bool>(&self, node: usize, to: Option<u32>, scratch: &mut Scratch) -> Option<Move> {
        let home = self.module_of[node];
        let sides = scratch.outward.find(self.graph.edges.of(node, &mut scratch.edges), &self.module_of, home);
        let inward = sides.inward + self.rank_one_flow_home(node);
        let departure = self.depart(node, home, inward, &mut scratch.lanes);
        scratch.candidates.truncate(0);
        scratch.candidates.push(home, inward);
        if let Some(target) = to {
            scratch.candidates.push(target, scratch.outward.weight_to(target));
        }
        if !FORCED {
            self.drop_full_modules(node, scratch);
        }
        self.add_shared_terms(node, scratch);
        self.choose::<FORCED>(node, &departure, to.is_none(), scratch)
    }
}

impl Mover for FlatMoves<'_> {
    type Move = Move;

    fn graph(&self) -> &Graph {
        self.graph
    }

    fn shared_codewords(&self) -> Option<&ModuleTotals<1>> {
        self.shared_codewords.as_ref()
    }

    fn module_slots(&self) -> usize {
        self.modules.len()
    }

    fn has_scattered_modules(&self) -> bool {
        self.module_count() > CACHED_MODULES
    }

    fn module_of(&self) -> &[u32] {
        &self.module_of
    }

    #[inline(always)]
    fn propose(&self, node: u32, salt: u32, scratch: &mut Scratch) -> Option<Move> {
        let (node, home) = (node as usize, self.module_of[node as usize]);
        let sides = scratch.outward.find(self.graph.edges.of(node, &mut scratch.edges), &self.module_of, home);
        let rank_one_flow = self.rank_one_flow_home(node);
        let departure = self.depart(node, home, sides.inward + rank_one_flow, &mut scratch.lanes);
        let hopeless = self.required_saving(&departure)
            * (1.0 / max_saving_per_weight(&self.graph.nodes[node], departure.rates[3]));
        let least =
            negligible_weight(&self.context, hopeless, &scratch.outward, sides, self.shared_codewords.is_some());
        if self.is_plain && sides.outward < least {
            return None;
        }
        scratch.candidates.truncate(0);
        scratch.candidates.push(home, sides.inward + rank_one_flow);
        scratch.outward.add_up(self.modules.len());
        if self.is_plain {
            scratch.outward.drain(least, &mut scratch.candidates);
        } else {
            self.gather_widely(node, salt, least, scratch);
            self.add_shared_terms(node, scratch);
        }
        self.choose::<false>(node, &departure, true, scratch)
    }

    #[inline(always)]
    fn recheck(&self, proposed: Move, batch_neighbours: &[Neighbour], scratch: &mut Scratch) -> Recheck<Move> {
        let Move { node, modules: [home, target], mut weights, .. } = proposed;
        // The slot of an emptied module may be reused for another.
        if target != NEW && self.sizes[target as usize] == 0 {
            return Recheck::Stale;
        }
        // Rank-one flows change with moves anywhere in the graph, so the proposed weights cannot be updated.
        if self.rank_one_flows.is_some() {
            return Recheck::Scored(self.score::<false>(node as usize, Some(target).filter(|&to| to != NEW), scratch));
        }
        for neighbour in batch_neighbours {
            let now = self.module_of[neighbour.edge.node as usize];
            for (weight, module) in weights.iter_mut().zip([home, target]) {
                let gained = i32::from(now == module) - i32::from(neighbour.module == module);
                *weight += f64::from(gained) * f64::from(neighbour.edge.weight);
            }
        }
        let node = node as usize;
        // A module that has exchanged a member can have the same term again. The weights then show whether that
        // matters, but nothing shows whether the shared codewords have changed.
        let is_untouched = weights == proposed.weights && self.terms_of(proposed.modules) == proposed.old_terms;
        let chosen = if self.is_plain && is_untouched {
            let noise = noise(&self.graph.nodes[node], self.context.config);
            Some(self.with_present_index(proposed)).filter(|chosen| chosen.change < -noise)
        } else {
            let departure = self.depart(node, home, weights[0], &mut scratch.lanes);
            scratch.candidates.truncate(0);
            scratch.candidates.push(home, weights[0]);
            if target != NEW {
                scratch.candidates.push(target, weights[1]);
            }
            if !self.is_plain {
                self.drop_full_modules(node, scratch);
                self.add_shared_terms(node, scratch);
            }
            self.choose::<false>(node, &departure, target == NEW, scratch)
        };
        // If the move has lost much of its saving, another one may now be better.
        match chosen.filter(|chosen| chosen.change <= self.context.config.min_remaining_saving * proposed.change) {
            None => Recheck::Stale,
            chosen => Recheck::Scored(chosen),
        }
    }

    #[inline(always)]
    fn apply(&mut self, chosen: Move, _: &mut Scratch) -> f64 {
        let Move { node, modules: [_, mut to], weights, terms, .. } = chosen;
        let from = self.module_of[node as usize];
        if to == NEW {
            to = self.vacant.pop().unwrap_or_else(|| {
                self.modules.push(Module::default());
                self.sizes.push(0);
                self.modules.len() as u32 - 1
            });
        }
        if let Some(loads) = &self.graph.loads {
            self.loads.resize(self.modules.len(), 0);
            self.loads[from as usize] -= loads.of_node[node as usize];
            self.loads[to as usize] += loads.of_node[node as usize];
        }
        let rates = quad_of(&self.graph.nodes[node as usize], &self.context);
        let (old, new) = (self.modules[from as usize], self.modules[to as usize]);
        self.sizes[from as usize] -= 1;
        self.sizes[to as usize] += 1;
        let left = if self.sizes[from as usize] == 0 {
            self.vacant.push(from);
            Module::default()
        } else {
            Module::new(old.without(rates, weights[0]), terms[0])
        };
        self.modules[from as usize] = left;
        self.modules[to as usize] = Module::new(new.with(rates, weights[1], &RATES_ONLY), terms[1]);
        self.index_rate = self.index_rate + left.0[ENTER] - old.0[ENTER] + (rates[ENTER] - weights[1]);
        self.index_term = chosen.index_term;
        self.module_of[node as usize] = to;
        self.update_totals(node as usize, Some(from), to);
        self.cost += chosen.change;
        -chosen.change
    }

    #[inline(always)]
    fn force(&mut self, node: u32, to: Option<u32>, scratch: &mut Scratch) -> Option<Move> {
        if !self.has_room(node as usize, to.unwrap_or(NEW)) {
            return None;
        }
        self.score::<true>(node as usize, to, scratch)
    }

    #[inline(always)]
    fn reverse(&self, chosen: &Move) -> Move {
        let Move { node, modules: [from, to], weights: [left, joined], old_terms, terms, change, .. } = *chosen;
        // A module that the move empties is the first whose slot is used again.
        let back = if self.sizes[from as usize] == 1 { NEW } else { from };
        Move {
            node,
            modules: [to, back],
            weights: [joined, left],
            old_terms: [terms[1], terms[0]],
            terms: [old_terms[1], old_terms[0]],
            index_term: self.index_term,
            change: -change,
        }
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
        prefetch(&self.module_of[proposed.node as usize]);
        for module in proposed.modules {
            prefetch(self.modules.as_ptr().wrapping_add(module as usize));
            prefetch(self.sizes.as_ptr().wrapping_add(module as usize));
        }
    }
}
