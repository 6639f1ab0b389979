//! Measures what the map equation saves on random networks that are like the data in all but their modules.

use rand::Rng;

use super::rewiring::Rewiring;
use crate::analysis::held_out::data::Data;
use crate::analysis::held_out::observed::{End, ObservedLink, intra_links, multilayer_links, path_steps, plain_links};
use crate::analysis::lottery::Lottery;
use crate::analysis::random::{Purpose, generator};
use crate::analysis::repeat::repeat_all;
use crate::error::Result;
use crate::links::Row;
use crate::map::Map;
use crate::raw::{Declarations, Path, Paths, RawNetwork};
use crate::run::{Footprint, Observer, Repeated, Run};
use crate::tree::ROOT;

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
        let mut rng = generator(data.seed.child(index), Purpose::Rewiring);
        let randomize = |(index, raw)| randomized(raw, data.layer_of(index), &rewiring, &mut rng);
        let networks = data.networks().iter().enumerate().map(randomize).collect();
        let clustered = data.cluster(networks, &run.options, quiet)?;
        Ok(clustered.map(|(run, tree)| savings_at_full_size(&run.map(&tree), rewiring.reduction)))
    })?;
    Ok(savings.into_iter().flatten().collect())
}

fn randomized(raw: &RawNetwork, layer: u64, rewiring: &Rewiring, rng: &mut impl Rng) -> RawNetwork {
    let links = rewiring.apply(plain_links(raw, layer), rng).into_iter();
    let intra = rewiring.apply(intra_links(raw), rng).into_iter();
    let multilayer = rewiring.apply(multilayer_links(raw), rng).into_iter();
    let is_kept = |node: u64| rewiring.keeps(node);
    let mut nodes = Declarations::default();
    for (index, &id) in raw.nodes.ids.iter().enumerate().filter(|&(_, &id)| is_kept(id)) {
        nodes.declare(id, "", raw.nodes.weight(index)).expect("each id comes once");
    }
    RawNetwork {
        nodes,
        links: vec![links.map(|link| Row { ids: link.nodes(), weight: link.weight }).collect()],
        intra: intra
            .map(|ObservedLink { ends: [from, to], weight }| Row { ids: [from.layer, from.node, to.node], weight })
            .collect(),
        multilayer: multilayer
            .map(|ObservedLink { ends: [from, to], weight }| Row {
                ids: [from.layer, from.node, to.layer, to.node],
                weight,
            })
            .collect(),
        inter: raw.inter.iter().copied().filter(|row| is_kept(row.ids[1])).collect(),
        paths: random_walks(raw, rewiring, rng),
        sides: raw.sides.clone(),
        first_feature: raw.first_feature,
        directed_by_default: raw.directed_by_default,
        ..RawNetwork::default()
    }
}

/// Replaces each path by a walk without memory, of the same length and from the same node, on the rewired steps.
fn random_walks(raw: &RawNetwork, rewiring: &Rewiring, rng: &mut impl Rng) -> Paths {
    let steps = Rewiring { is_directed: true, ..*rewiring }.apply(path_steps(raw, 0), rng);
    let next_nodes = Lottery::new(steps.iter().map(|step| (step.ends[0], step.ends[1].node, step.weight)));
    let mut walks = Paths::default();
    for Path { nodes, weight, layer } in raw.paths.iter() {
        if let Some(&first) = nodes.first().filter(|&&first| rewiring.keeps(first)) {
            let next = |&node: &u64| next_nodes.draw(&End { layer: layer.unwrap_or(0), node }, rng);
            walks.push_in_layer(layer, std::iter::successors(Some(first), next).take(nodes.len()), weight);
        }
    }
    walks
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
