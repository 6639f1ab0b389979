//! Couples layers into one network of states.
//!
//! There is one state for each node in each layer, or for paths, one for each history of nodes in each layer. If the
//! input gives links between layers, those are used. Otherwise the walker *relaxes*, as in the paper's Equation 6: with
//! the relax rate as its probability, it follows a link of the same node in any layer instead of in its own. The other
//! layers can also be weighted by how similar the node's links are there.

use std::ops::Range;

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::identities::{Identities, StateKey};
use super::memory::Histories;
use super::model::{Direction, Network};
use super::numbering::Numbering;
use super::options::LayerOptions;
use super::relaxation::{Relaxation, scaled};
use crate::csr::Csr;
use crate::diagnostics::Diagnostics;
use crate::entropy::plogp;
use crate::limits;
use crate::links::{Link, Links};
use crate::message::{Message, message};
use crate::options::{default, option};
use crate::raw::RawNetwork;

/// Relaxed links are kept in factored form if writing them out would give more than this many times the input's links,
/// and more than this many links in all.
const FACTOR_PAST_GROWTH: u64 = 24;
const FACTOR_PAST_LINKS: u64 = 2_000_000;
/// A resampled or partly held-out input keeps at least one in this many of the relaxed links.
const SAMPLE_SHRINKAGE: u64 = 4;

fn most_written_out(input_links: usize) -> u64 {
    FACTOR_PAST_LINKS.max(FACTOR_PAST_GROWTH * input_links as u64)
}

/// The most links that are stored if the network is built again from a sample of its input. A network that is just
/// large enough to be factored has samples that are not, and that so take more memory than it does.
pub fn links_of_largest_sample(network: &Network) -> u64 {
    let limit = network.relaxation.as_ref().map(|relaxation| most_written_out(relaxation.targets.items().len()));
    limit.filter(|limit| network.link_count() <= SAMPLE_SHRINKAGE * limit).unwrap_or(network.stored_link_count())
}

/// A layer id and a history.
type LayerState = (u64, u32);
type LayerLink = (LayerState, LayerState, f64);

#[derive(Default)]
pub struct LayeredRows {
    pub intra: Vec<LayerLink>,
    inter: Vec<LayerLink>,
    given: Vec<LayerLink>,
}

impl LayeredRows {
    pub fn of(raw: &RawNetwork, nodes: &Numbering) -> Self {
        let link = |[a, from, b, to]: [u64; 4], weight| ((a, nodes.index(from)), (b, nodes.index(to)), weight);
        Self {
            intra: raw.intra.iter().map(|row| link([0, 1, 0, 2].map(|at| row.ids[at]), row.weight)).collect(),
            inter: raw.inter.iter().map(|row| link([0, 1, 2, 1].map(|at| row.ids[at]), row.weight)).collect(),
            given: raw.multilayer.iter().map(|row| link(row.ids, row.weight)).collect(),
        }
    }

    /// Replaces each row of `inter` by one row for each direction whose target has out-links to spread the weight over.
    /// Returns the number of rows that had no such direction.
    fn direct_inter(&mut self, directed: bool) -> usize {
        if self.inter.is_empty() {
            return 0;
        }
        let ends = |&(from, to, _): &LayerLink| [from, to].into_iter().take(if directed { 1 } else { 2 });
        let sources: FxHashSet<LayerState> = self.intra.iter().flat_map(ends).collect();
        let mut idle = 0;
        for (from, to, weight) in std::mem::take(&mut self.inter) {
            let before = self.inter.len();
            let directions = [(from, to, weight), (to, from, weight)].into_iter().take(if directed { 1 } else { 2 });
            self.inter.extend(directions.filter(|(_, to, _)| sources.contains(to)));
            idle += usize::from(self.inter.len() == before);
        }
        idle
    }
}

pub fn couple(
    mut rows: LayeredRows,
    histories: &Histories,
    nodes: Identities,
    directed: bool,
    options: &LayerOptions,
    diagnostics: &mut Diagnostics,
) -> Result<Network, Message> {
    let coupled = !(rows.intra.is_empty() && rows.inter.is_empty());
    let relaxed = rows.inter.is_empty() && rows.given.is_empty();
    let dropped_rows = rows.direct_inter(directed);
    if dropped_rows > 0 {
        diagnostics.warnings.push(
            format!(
                "*Inter rows are dropped if their node has no out-links in the other layer; this \
             applies to {dropped_rows} of them"
            )
            .into(),
        );
    }
    let all = rows.intra.iter().chain(&rows.inter).chain(&rows.given);
    let mut layer_states: Vec<LayerState> = all.flat_map(|&(from, to, _)| [from, to]).collect();
    // States are stored in the order of their ids, and matchable ids sort by node first.
    let order = |&(layer, history): &LayerState| {
        if options.matchable_ids.is_some() { (history.into(), layer) } else { (layer, history.into()) }
    };
    layer_states.par_sort_unstable_by_key(order);
    layer_states.dedup();
    let layer_ids = Numbering::new(layer_states.iter().map(|layer_state| layer_state.0).collect(), &[]).ids;
    let layer_count = layer_ids.len();
    if layer_count > limits::LAYERS {
        return Err(format!("{layer_count} layers are more than the limit of {}", limits::LAYERS).into());
    }
    let layer: Vec<u64> = layer_states.iter().map(|layer_state| layer_state.0).collect();
    let history_of: Vec<u32> = layer_states.iter().map(|layer_state| layer_state.1).collect();
    let siblings = Csr::members(&history_of, histories.count());
    let state_at = |(wanted, history): LayerState| {
        let states = siblings.row(history as usize);
        states[states.partition_point(|&state| layer[state as usize] < wanted)]
    };
    let links_of = |rows: &[LayerLink], both_ways: bool| {
        let pairs: Vec<_> = rows
            .par_iter()
            .map(|&(from, to, weight)| (state_at(from), Link { target: state_at(to), weight }))
            .collect();
        let links = Links::collect(layer_states.len(), || pairs.iter().copied());
        if both_ways { links.both_ways() } else { links }
    };
    let (intra, inter, given) =
        (links_of(&rows.intra, !directed), links_of(&rows.inter, false), links_of(&rows.given, false));
    if !relaxed
        && (options.by_similarity
            || options.reach_up.or(options.reach_down).is_some()
            || options.relax_rate != default::multilayer_relax_rate)
    {
        diagnostics
            .warnings
            .push("the input gives the links between layers, so the relax options have no effect".into());
    }
    if relaxed {
        check_reach(&layer_ids, options)?;
    }
    drop(rows);

    let mut states = histories.states(history_of.iter().copied(), &nodes);
    states.identities.ids = match options.matchable_ids {
        Some(_) if histories.order() > 1 => {
            return Err(message!("{} cannot number states with memory", option::matchable_multilayer_ids));
        }
        Some(largest) => layer_states
            .iter()
            .map(|&(layer, node)| matchable_id(nodes.ids[node as usize], layer, largest))
            .collect::<Result<_, _>>()?,
        None => (0..layer_states.len() as u64).collect(),
    };
    let mut onward = siblings.clone();
    onward.edit_rows(|states| {
        states.sort_by_key(|&state| intra.row(state as usize).is_empty());
        states.partition_point(|&state| !intra.row(state as usize).is_empty())
    });
    let layers =
        Layers { strength: intra.out_strengths(), intra, layer: &layer, history_of: &history_of, onward, options };
    let (links, relaxation) = if relaxed { layers.relax()? } else { (layers.spread(&inter, &given)?, None) };
    states.layer = layer;
    states.previous = Vec::new();
    states.known_by = if histories.order() == 1 { StateKey::Layer } else { StateKey::BuiltId };
    let direction = if coupled { Direction::AlwaysDirected } else { Direction::UndirectedByDefault };
    Ok(Network { nodes, states: Some(states), links: links.into(), relaxation, direction, ..Network::default() })
}

/// Refuses a relax limit that is too short to reach any other layer, unless it is zero. The limit counts ids rather
/// than layers, which can surprise when the ids are years with gaps.
fn check_reach(layer_ids: &[u64], options: &LayerOptions) -> Result<(), Message> {
    let gap = layer_ids.windows(2).map(|pair| pair[1] - pair[0]).min().unwrap_or(0);
    if options.reach_up.zip(options.reach_down).is_some_and(|(up, down)| (1..gap).contains(&up.max(down))) {
        return Err(message!(
            "the relax limit couples no layers, because their ids are at least {} apart; {} couples the \
             nearest ones, and {} keeps them apart",
            gap,
            option::multilayer_relax_limit.with(gap),
            option::multilayer_relax_limit.with(0)
        ));
    }
    Ok(())
}

/// Combines a node id and a layer id into one state id, with the layer in the low bits.
fn matchable_id(node: u64, layer: u64, largest_layer: u64) -> Result<u64, Message> {
    if layer > largest_layer {
        return Err(message!("layer {} is above {}", layer, option::matchable_multilayer_ids.with(largest_layer)));
    }
    let room = largest_layer.checked_next_power_of_two().and_then(|power| power.checked_mul(2));
    let id = room.and_then(|room| node.checked_mul(room)?.checked_add(layer));
    id.ok_or_else(|| message!("node {} has no matchable id within 64 bits", node))
}

struct Layers<'a> {
    intra: Links,
    strength: Vec<f64>,
    layer: &'a [u64],
    history_of: &'a [u32],
    /// For each history, its states that have out-links, in order of increasing layer.
    onward: Csr<u32>,
    options: &'a LayerOptions,
}

impl Layers<'_> {
    /// The range in `onward` of the states that `state` may relax to.
    fn reachable(&self, state: usize) -> Range<usize> {
        let span = self.onward.span(self.history_of[state] as usize);
        let states = &self.onward.items()[span.clone()];
        let lowest = self.layer[state].saturating_sub(self.options.reach_down.unwrap_or(u64::MAX));
        let highest = self.layer[state].saturating_add(self.options.reach_up.unwrap_or(u64::MAX));
        let start = states.partition_point(|&other| self.layer[other as usize] < lowest);
        let end = states.partition_point(|&other| self.layer[other as usize] <= highest);
        span.start + start..span.start + end
    }

    fn relax(&self) -> Result<(Links, Option<Relaxation>), Message> {
        let LayerOptions { relax_rate, reach_up, reach_down, by_similarity, may_factor, .. } = *self.options;
        if relax_rate == 0.0 && !by_similarity {
            return Ok((self.own_steps(1.0), None));
        }
        let mut links_before = vec![0];
        for &state in self.onward.items() {
            links_before.push(links_before[links_before.len() - 1] + self.intra.row(state as usize).len() as u64);
        }
        let reached = (0..self.intra.len()).map(|state| self.reachable(state));
        let size: u64 = reached.map(|span| links_before[span.end] - links_before[span.start]).sum();
        let large = size > most_written_out(self.intra.items().len());
        if large && may_factor && !by_similarity && reach_up.or(reach_down).is_none() {
            return Ok((self.own_steps(1.0 - relax_rate), Some(self.factored())));
        }
        self.check_expansion(size, message!("narrow it with {}", option::multilayer_relax_limit))?;
        let links = self.spread_each(|state| {
            let others = self.onward.items()[self.reachable(state)].iter().map(|&other| other as usize);
            if by_similarity { self.similarity_fractions(state, others) } else { self.relaxed_fractions(state, others) }
        });
        Ok((links, None))
    }

    /// The factor by which the paper's Equation 6 multiplies the out-links of each reachable state.
    fn relaxed_fractions(&self, state: usize, others: impl Iterator<Item = usize> + Clone) -> Vec<(usize, f64)> {
        let rate = self.options.relax_rate;
        let total: f64 = others.clone().map(|other| self.strength[other]).sum();
        let own = |other| if other == state { (1.0 - rate) / self.strength[state] } else { 0.0 };
        others.map(|other| (other, rate / total + own(other))).collect()
    }

    /// The factors for relaxing by similarity. A state keeps its own links, and borrows those of other layers in
    /// proportion to their similarity.
    fn similarity_fractions(&self, state: usize, others: impl Iterator<Item = usize>) -> Vec<(usize, f64)> {
        let (rate, strength) = (self.options.relax_rate, self.strength[state]);
        let similar: Vec<_> = others.map(|other| (other, self.similarity(state, other))).collect();
        let total: f64 = similar.iter().map(|&(_, similarity)| similarity).sum();
        let fraction = |other, similarity| match (self.options.similarity_as_in_paper, other == state) {
            (false, true) => 1.0,
            (false, false) => rate / (1.0 - rate) * strength * similarity / total,
            (true, true) => rate * similarity / total + (1.0 - rate) / strength,
            (true, false) => rate * similarity / total,
        };
        similar
            .into_iter()
            .filter(|&(_, similarity)| similarity > 0.0)
            .map(|(other, s)| (other, fraction(other, s)))
            .collect()
    }

    /// One minus the Jensen-Shannon divergence of two states' out-links, weighted by their strengths. It is 0 if they
    /// have no target in common.
    fn similarity(&self, a: usize, b: usize) -> f64 {
        let pooling = |x: f64, y: f64| plogp(x + y) - plogp(x) - plogp(y);
        let total = self.strength[a] + self.strength[b];
        let history = |link: &Link| self.history_of[link.target as usize];
        let theirs = self.intra.row(b);
        let pooled = self.intra.row(a).iter().filter_map(|link| {
            let at = theirs.binary_search_by_key(&history(link), history).ok()?;
            Some(pooling(link.weight / total, theirs[at].weight / total))
        });
        let shared = pooled.reduce(|sum, term| sum + term);
        shared.map_or(0.0, |shared| 1.0 - pooling(self.strength[a] / total, self.strength[b] / total) + shared)
    }

    /// Builds the links when the input couples the layers. The weight of each `inter` link is spread over the out-links
    /// of its target.
    fn spread(&self, inter: &Links, given: &Links) -> Result<Links, Message> {
        let size = inter.items().iter().map(|link| self.intra.row(link.target as usize).len() as u64).sum();
        self.check_expansion(size, "give fewer *Inter rows".into())?;
        let spread = self.spread_each(|state| {
            let fractions = inter
                .row(state)
                .iter()
                .map(|link| (link.target as usize, link.weight / self.strength[link.target as usize]));
            fractions.chain([(state, 1.0)]).collect()
        });
        Ok(Links::collect(spread.len(), || {
            spread.entries().chain(given.entries()).map(|(source, &link)| (source, link))
        }))
    }

    /// Gives each state the out-links of the states that `fractions` lists for it, each times a factor.
    fn spread_each(&self, fractions: impl Fn(usize) -> Vec<(usize, f64)> + Sync) -> Links {
        let mut links = Links::build(self.intra.tasks(), |states, links| {
            for state in states {
                let borrowed = |(other, factor)| self.intra.row(other).iter().map(move |link| scaled(link, factor));
                links.push_row(fractions(state).into_iter().flat_map(borrowed).filter(|link| link.weight > 0.0));
            }
        });
        links.merge_repeats(|link| link.target, |sum, link| sum.weight += link.weight);
        links
    }

    fn own_steps(&self, probability: f64) -> Links {
        self.spread_each(|state| vec![(state, probability / self.strength[state])])
    }

    fn factored(&self) -> Relaxation {
        let mut targets = Links::default();
        for states in self.onward.iter() {
            let total: f64 = states.iter().map(|&state| self.strength[state as usize]).sum();
            targets.push_row(
                states.iter().flat_map(|&state| self.intra.row(state as usize)).map(|link| scaled(link, 1.0 / total)),
            );
        }
        Relaxation { rate: self.options.relax_rate, history_of: self.history_of.to_vec(), targets }
    }

    fn check_expansion(&self, links: u64, remedy: Message) -> Result<(), Message> {
        if links <= self.options.max_expansion {
            return Ok(());
        }
        let gigabytes = links as f64 * 60e-9;
        Err(message!(
            "coupling the layers makes {} links, about {} GB; {}, or raise {}",
            links,
            format!("{gigabytes:.1}"),
            remedy,
            option::max_expansion
        ))
    }
}
