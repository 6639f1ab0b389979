//! Measures what the map equation saves on random networks that are like the data in all but their modules.
//!
//! Layers and paths are pooled into an ordinary network for this. Their memory and what their layers have in common
//! would save bits without any modules, and no rewiring keeps those.

use super::rewiring::Rewiring;
use crate::analysis::held_out::data::{Data, for_derived_networks, merged_rows};
use crate::analysis::held_out::observed::observed_links;
use crate::analysis::random::{Purpose, generator};
use crate::analysis::repeat::{QuietObserver, repeat_all};
use crate::error::Result;
use crate::links::Row;
use crate::map::Map;
use crate::options::{Options, PaperModels};
use crate::raw::{Declarations, RawNetwork};
use crate::run::{Footprint, Observer, Repeated, Run};
use crate::tree::{ROOT, Tree};

/// A random network has at most about this many nodes, because the search is slow on a large network without modules.
const MAX_NODES: u64 = 25_000;

/// The savings of `count` random networks that resemble the network of the `run`.
pub fn savings_by_chance(data: &Data, run: &Run, count: usize, observer: &dyn Observer) -> Result<Vec<f64>> {
    let network = &run.flow.network;
    let rewiring = Rewiring {
        is_directed: data.is_directed,
        sides: data.networks()[0].sides.as_ref(),
        reduction: (network.nodes.ids.len() as u64).div_ceil(MAX_NODES),
    };
    let footprint = || Footprint::of_copy(&data.input, run.unlumped());
    let savings = repeat_all(Repeated::Validation, count, footprint, observer, |index, quiet| {
        let links = rewiring.apply(pooled_links(data), &mut generator(data.seed.child(index), Purpose::Rewiring));
        let random = ordinary_network(data, links, |node| rewiring.keeps(node));
        let clustered = data.cluster(vec![random], &without_memory(&run.options), quiet)?;
        Ok(clustered.map(|(run, tree)| savings_at_full_size(&run.map(&tree), rewiring.reduction)))
    })?;
    Ok(savings.into_iter().flatten().collect())
}

/// The savings of the map that can be compared with those by chance. With states, they are what its top modules save
/// on the pooled links, if each node goes to the one that has most of its flow.
pub fn comparable_savings(data: &Data, run: &Run, map: &Map, observer: &dyn Observer) -> Result<f64> {
    let network = &run.flow.network;
    if network.states.is_none() {
        return Ok(map.savings());
    }
    let input =
        data.input.with_networks(vec![ordinary_network(data, merged_rows(pooled_links(data)).collect(), |_| false)]);
    let options = Options { strict: false, ..for_derived_networks(&without_memory(&run.options)) };
    let Ok(pooled) = Run::prepare(input, options, &QuietObserver::cancelled_by(observer.cancellation())) else {
        return observer.cancellation().check().map(|()| 0.0);
    };
    let main = map.main_modules(1);
    let module_of = |&id: &u64| network.nodes.index(id).map_or(0, |node| main[node]);
    let modules = Vec::from_iter(pooled.flow.network.nodes.ids.iter().map(module_of));
    Ok(pooled.map(&Tree::two_level(&modules, map.top_modules() + 1).pruned()).savings())
}

fn without_memory(options: &Options) -> Options {
    let paper_models = PaperModels { with_memory: false, non_backtracking: false, ..options.paper_models };
    Options { markov_order: None, paper_models, ..options.clone() }
}

/// A link that only takes a node into another layer is left out.
fn pooled_links(data: &Data) -> impl Iterator<Item = Row<2>> {
    let links =
        observed_links(data).filter(|link| link.ends[0].node != link.ends[1].node || link.ends[0] == link.ends[1]);
    links.map(|link| Row { ids: link.nodes(), weight: link.weight })
}

/// A network of these `links` in all else like the data. It declares those of their nodes that are `kept`.
fn ordinary_network(data: &Data, links: Vec<Row<2>>, is_kept: impl Fn(u64) -> bool) -> RawNetwork {
    let (raw, mut nodes) = (&data.networks()[0], Declarations::default());
    for (index, &id) in raw.nodes.ids.iter().enumerate().filter(|&(_, &id)| is_kept(id)) {
        nodes.declare(id, "", raw.nodes.weight(index)).expect("each id comes once");
    }
    RawNetwork {
        nodes,
        links: vec![links.into_iter().collect()],
        sides: raw.sides.clone(),
        first_feature: raw.first_feature,
        directed_by_default: data.is_directed,
        ..RawNetwork::default()
    }
}

/// Estimates the savings of a random network that is `reduction` times as large as that of the `map`.
///
/// It has that many times the nodes and modules, so each step of the one-level code and each step between top modules
/// costs log₂(`reduction`) bits more. The steps that stay in their module only by chance would leave it there.
fn savings_at_full_size(map: &Map, reduction: u64) -> f64 {
    let tops = map.submodules.row(ROOT as usize).iter().map(|&top| map.modules[top as usize]);
    let between_modules: f64 = tops.map(|module| module.exit + module.flow * module.flow).sum();
    let extra_bits = libm::log2(reduction as f64);
    let [bits, one_level] = map.unpenalized();
    let codelength = bits + between_modules * extra_bits;
    if map.tree.is_flat() { 0.0 } else { (1.0 - codelength / (one_level + extra_bits)).max(0.0) }
}
