//! The multilevel map equation, computed plainly and exactly. Every reported codelength comes from here.
//!
//! Each module has a codebook, with a word for leaving the module and one for each child: for entering
//! a submodule, or for visiting a physical node. The codelength is the sum of the codebooks' entropies,
//! each weighted by how often it is used.

use std::f64::consts::LN_2;

use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use crate::csr::{Csr, merge_repeats};
use crate::entropy::codebook_length;
use crate::flow::FlowGraph;
use crate::options::{Options, default, unless_zero};
use crate::prefetch::prefetch;
use crate::tree::Tree;

/// The terms that are minimized in addition to the map equation itself.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Objective {
    pub metadata: Option<Metadata>,
    /// The strength of the correction for small samples.
    pub entropy_correction: Option<f64>,
    pub preferred_modules: Option<usize>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Metadata {
    /// Each state's category, numbered from 0.
    pub category: Vec<u32>,
    /// The name of each category from 1 up. Category 0 holds the states that have no category.
    pub labels: Vec<String>,
    pub rate: f64,
    pub unweighted: bool,
}

impl Metadata {
    /// How many times per step the category of a state is encoded.
    pub fn use_rate(&self, flow: &FlowGraph, state: usize) -> f64 {
        self.rate * if self.unweighted { 1.0 / self.category.len() as f64 } else { flow.state_flow[state] }
    }
}

impl Objective {
    /// The bits that the entropy correction adds for each module and for each leaf.
    pub fn cost_per_word(&self, flow: &FlowGraph) -> f64 {
        self.entropy_correction.map_or(0.0, |strength| {
            let weight = flow
                .links()
                .entries()
                .map(|(source, link)| link.weight * if link.target == source { 1.0 } else { 2.0 });
            strength / (2.0 * LN_2 * weight.sum::<f64>().max(flow.degree_sum()).max(1.0))
        })
    }
}

#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub struct ModuleCode {
    pub flow: f64,
    pub enter: f64,
    pub exit: f64,
    /// The cost of the module's own codebook.
    pub length: f64,
}

pub struct Code {
    pub modules: Vec<ModuleCode>,
    pub length: f64,
}

pub fn evaluate(flow: &FlowGraph, objective: &Objective, tree: &Tree) -> Code {
    let mut modules = vec![ModuleCode::default(); tree.module_count()];
    for (&home, flow) in tree.home.iter().zip(&flow.state_flow) {
        modules[home as usize].flow += flow;
    }
    tree.sum_upwards(&mut modules, |parent, child| ModuleCode { flow: parent.flow + child.flow, ..parent });
    if !tree.is_flat() {
        add_link_crossings(flow, tree, &mut modules);
        add_rank_one_crossings(flow, tree, &mut modules);
    }

    let states = Csr::members(&tree.home, tree.module_count());
    let submodules = tree.submodules();
    let length = |module: usize| {
        let states = states.row(module).iter().map(|&state| state as usize);
        // Only the states of a higher-order network share codewords.
        let are_shared = flow.network.states.is_some();
        let of_node = |state: usize| (flow.network.node_of(state) as u32, flow.state_flow[state]);
        let shared = are_shared.then(|| pooled(states.clone().map(of_node)));
        let own = (!are_shared).then(|| states.clone().map(|state| flow.state_flow[state]));
        let visits = shared.into_iter().flatten().chain(own.into_iter().flatten());
        let entries = submodules.row(module).iter().map(|&submodule| modules[submodule as usize].enter);
        let categories = |metadata: &Metadata| {
            codebook_length(pooled(states.map(|state| (metadata.category[state], metadata.use_rate(flow, state)))))
        };
        codebook_length(visits.chain(entries).chain([modules[module].exit]))
            + objective.metadata.as_ref().map_or(0.0, categories)
    };
    let lengths: Vec<f64> = (0..modules.len()).into_par_iter().with_min_len(256).map(length).collect();
    for (module, &length) in modules.iter_mut().zip(&lengths) {
        module.length = length;
    }

    // A map with a single module needs no codeword for entering it.
    let module_words = if tree.module_count() > 2 { tree.module_count() - 1 } else { 0 };
    let words = module_words + tree.home.len() - 1;
    let correction = objective.cost_per_word(flow) * words as f64;
    Code { modules, length: lengths.iter().sum::<f64>() + correction + objective.penalty(tree.top_modules().len()) }
}

impl Objective {
    /// The bits that are added to the codelength of a map for missing the preferred number of top modules.
    pub fn penalty(&self, top_modules: usize) -> f64 {
        self.preferred_modules.map_or(0, |preferred| preferred.abs_diff(top_modules.max(1))) as f64
    }
}

/// Adds up the uses of each codeword, and returns the total rates.
fn pooled(uses: impl Iterator<Item = (u32, f64)>) -> impl Iterator<Item = f64> {
    let mut uses: Vec<_> = uses.collect();
    let words = merge_repeats(&mut uses, |&(word, _)| word, |sum, (_, rate)| sum.1 += rate);
    uses.into_iter().take(words).map(|(_, rate)| rate)
}

/// A link exits every module that holds only its source, and enters every one that holds only its target.
fn add_link_crossings(flow: &FlowGraph, tree: &Tree, modules: &mut [ModuleCode]) {
    let crossings = |sources: std::ops::Range<usize>| {
        let mut crossed = vec![[0.0; 2]; tree.module_count()];
        let targets = flow.links().targets();
        for source in sources {
            for &ahead in targets.row((source + 4).min(targets.len() - 1)) {
                prefetch(&tree.home[ahead as usize]);
            }
            for link in flow.links().row(source) {
                let (mut from, mut to) = (tree.home[source], tree.home[link.target as usize]);
                let link_flow = flow.link_flow(source, link);
                // A module has a higher number than its parent, so the higher of the two cannot hold both ends.
                while from != to {
                    let (module, is_entered) = (from.max(to) as usize, to > from);
                    crossed[module][usize::from(is_entered)] += link_flow;
                    let parent = tree.parent[module];
                    (from, to) = std::hint::select_unpredictable(is_entered, (from, parent), (parent, to));
                }
            }
        }
        crossed
    };
    let parts = (flow.links().count() / (100_000 + 8 * tree.module_count())).clamp(1, 16);
    for crossed in flow.links().targets().balanced_ranges(parts).into_par_iter().map(crossings).collect::<Vec<_>>() {
        for (module, [out, into]) in modules.iter_mut().zip(crossed) {
            module.exit += if flow.is_directed() { out } else { out + into };
            module.enter += if flow.is_directed() { into } else { out + into };
        }
    }
}

fn add_rank_one_crossings(flow: &FlowGraph, tree: &Tree, modules: &mut [ModuleCode]) {
    let mut inside = vec![None; if flow.rank_one_flows.len() == 0 { 0 } else { modules.len() }];
    let mut reached = Vec::new();
    for rank_one in flow.rank_one_flows.iter() {
        let (mut all_sent, mut all_fractions) = (0.0, 0.0);
        for part in rank_one {
            all_sent += part.sent;
            all_fractions += part.fraction;
            for module in tree.path_up(tree.home[part.state as usize]) {
                let (sent, fraction) = inside[module as usize].get_or_insert_with(|| {
                    reached.push(module as usize);
                    (0.0, 0.0)
                });
                *sent += part.sent;
                *fraction += part.fraction;
            }
        }
        for module in reached.drain(..) {
            let (sent, fraction) = inside[module].take().unwrap_or_default();
            modules[module].exit += sent * (all_fractions - fraction);
            modules[module].enter += (all_sent - sent) * fraction;
        }
    }
}

impl Options {
    /// If there is metadata, `categories` holds the category of each state and the names of the categories.
    pub(crate) fn objective(&self, categories: Option<(Vec<u32>, Vec<String>)>) -> Objective {
        let rate = self.meta_data_rate.unwrap_or(default::meta_data_rate);
        Objective {
            metadata: categories.map(|(category, labels)| Metadata {
                category,
                labels,
                rate,
                unweighted: self.meta_data_unweighted,
            }),
            entropy_correction: self
                .entropy_corrected
                .then(|| self.entropy_correction_strength.unwrap_or(default::entropy_correction_strength)),
            preferred_modules: unless_zero(self.preferred_number_of_modules),
        }
    }
}
