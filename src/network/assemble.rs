//! Builds a [`Network`] from the rows that were read. It drops the rows that the options exclude, numbers the nodes,
//! and builds states from any layers or paths.

use rayon::prelude::*;

use super::identities::{Identities, StateKey, States};
use super::layers::{self, LayeredRows};
use super::memory::{Histories, TRIGRAM_ORDER};
use super::model::{Direction, Network};
use super::naming::{Naming, input_order, layer_names};
use super::numbering::Numbering;
use super::options::AssemblyOptions;
use super::{layer_order, matching, paper_models, state_ids};
use crate::diagnostics::Diagnostics;
use crate::error::{Error, Result};
use crate::limits::{self, MIN_WEIGHT};
use crate::links::{Link, Links, Row, rows_of};
use crate::message::{Message, file, message};
use crate::options::option;
use crate::raw::{NodeTable, Paths, RawNetwork, Sides};

/// Builds one network. If there are several raw networks, they become its layers.
pub fn assemble(
    mut raw_networks: Vec<RawNetwork>,
    node_table: Option<&NodeTable>,
    options: &AssemblyOptions,
    diagnostics: &mut Diagnostics,
) -> Result<Network> {
    let sources = Message::join(raw_networks.iter().map(|raw| file(&raw.source)), ", ");
    let refuse = |problem: Message| Error::of_input(message!("{}: {}", sources, problem));
    let directed = settle(&mut raw_networks, options, diagnostics)?;
    let mut naming = Naming {
        numbered_by_name: raw_networks.iter().any(|raw| raw.numbered_by_name),
        layers: layer_names(&raw_networks),
        input_order: input_order(&raw_networks[0]),
        ..Naming::default()
    };
    if let Some(table) = node_table {
        let changes = table.apply(&mut raw_networks, options.node_limit.unwrap_or(u64::MAX), diagnostics)?;
        naming.replaced_names = changes.replaced_names;
        if !naming.input_order.is_empty() {
            naming.input_order.extend(changes.added.into_iter().map(Some));
        }
    }
    let network = match &mut raw_networks[..] {
        [raw] if !raw.has_layers() && !raw.has_paths() => Ok(from_links(raw, !directed && !options.keep_link_order)),
        _ => higher_order(&raw_networks, directed, options, diagnostics),
    };
    let mut network = network.and_then(|network| paper_models::apply(network, directed, options)).map_err(refuse)?;
    naming.sides = raw_networks[0].sides.take();
    if naming.input_order.iter().flatten().count() < network.nodes.ids.len() {
        naming.input_order.clear();
    }
    (network.naming, network.attributes) = (naming.into(), raw_networks[0].attributes.clone());
    if network.direction != Direction::AlwaysDirected && raw_networks.iter().any(|raw| raw.directed_by_default) {
        network.direction = Direction::DirectedByDefault;
    }
    check_size(&network).map_err(refuse)?;
    Ok(network)
}

/// Drops the rows that the options exclude, and gives matching nodes the same id in all raw networks. Returns whether
/// the links are directed.
pub fn settle(
    raw_networks: &mut [RawNetwork],
    options: &AssemblyOptions,
    diagnostics: &mut Diagnostics,
) -> Result<bool> {
    let directed = options.directed.unwrap_or(raw_networks.iter().any(|raw| raw.directed_by_default));
    let is_layered =
        raw_networks.len() > 1 || raw_networks.iter().any(|raw| raw.has_layers() || raw.paths.have_layers());
    let directed = directed && !(is_layered && options.two_way_layers);
    for raw in raw_networks.iter_mut() {
        check_kind(raw, options, diagnostics)?;
        if let Some(first) = raw.first_feature {
            raw.sides.get_or_insert_with(|| Sides::divided_at(first, ["node", "feature"]));
        } else if raw.sides.is_none() {
            raw.divide_by_attribute();
        }
        if !directed && options.directed.is_none() {
            warn_of_direction(raw, diagnostics);
        }
        if options.skip_missing || raw.missing_cells > 0 {
            warn_of_missing(raw, diagnostics);
        }
        layer_order::settle(raw, options.layers.reach_up.or(options.layers.reach_down).is_some(), diagnostics)?;
        if directed {
            raw.spell_out_two_way_links();
        }
        paper_models::declare_unused_ids(raw, options)?;
        filter(raw, options)?;
    }
    if raw_networks.len() > 1 {
        matching::check_layers(raw_networks)?;
        matching::share_ids(raw_networks, options.match_nodes, diagnostics)?;
    }
    Ok(directed)
}

fn check_kind(raw: &RawNetwork, options: &AssemblyOptions, diagnostics: &mut Diagnostics) -> Result<()> {
    let source = &raw.source;
    let kinds = [raw.has_links() || raw.has_states(), raw.has_layers(), raw.has_paths()];
    if kinds.iter().filter(|&&kind| kind).count() > 1 {
        return Err(Error::of_input(message!(
            "{}: links or states, layers and paths cannot be mixed in one file",
            file(source)
        )));
    }
    if options.markov_order.is_some_and(|order| !raw.has_paths() || raw.trigrams && order > 2) {
        return Err(Error::of_options(message!(
            "{} needs paths that are longer than the order, but {} has none",
            option::markov_order,
            file(source)
        )));
    }
    if options.drop_self_links && raw.has_paths() && options.markov_order != Some(1) {
        diagnostics.reports.push(message!(
            "in paths, {} drops only the steps from a state to itself, and not every repeated node",
            option::no_self_links
        ));
    }
    Ok(())
}

/// Like the C++ Infomap, this program reads the formats of that one as undirected, whatever they declare.
fn warn_of_direction(raw: &RawNetwork, diagnostics: &mut Diagnostics) {
    if let Some(mark) = if raw.has_states() { Some("*States") } else { raw.says_directed.as_deref() } {
        diagnostics.warnings.push(message!(
            "{} has {}, but links are read as undirected; {} makes them directed",
            file(&raw.source),
            mark,
            option::directed
        ));
    }
}

fn warn_of_missing(raw: &RawNetwork, diagnostics: &mut Diagnostics) {
    let missing = raw.missing_cells + raw.weights().filter(|weight| weight.is_nan()).count();
    if missing > 0 {
        diagnostics.reports.push(message!("{}: links dropped for a missing value: {}", file(&raw.source), missing));
    }
}

fn filter(raw: &mut RawNetwork, options: &AssemblyOptions) -> Result<()> {
    let rows_before = raw.row_count();
    let limit = options.node_limit.unwrap_or(u64::MAX);
    let heavy = |weight: f64| weight > 0.0 && weight >= options.weight_threshold;
    let allowed = |is_self_link: bool| !(is_self_link && options.drop_self_links);
    let RawNetwork { states, state_nodes, .. } = raw;
    let within = |id: u64| {
        let node_of = |id| states.ids.get_index_of(&id).map_or(id, |position| state_nodes[position]);
        options.node_limit.is_none() || node_of(id) <= limit
    };
    raw.links.par_iter_mut().for_each(|chunk| {
        chunk.retain(|&Row { ids: [from, to], weight }| {
            heavy(weight) && allowed(from == to) && within(from) && within(to)
        });
    });
    raw.intra
        .retain(|&Row { ids: [_, from, to], weight }| heavy(weight) && allowed(from == to) && from.max(to) <= limit);
    raw.inter.retain(|row| heavy(row.weight) && row.ids[1] <= limit);
    raw.multilayer.retain(|&Row { ids: [a, from, b, to], weight }| {
        heavy(weight) && allowed((a, from) == (b, to)) && from.max(to) <= limit
    });
    let mut paths = Paths::default();
    for path in raw.paths.iter().filter(|path| heavy(path.weight)) {
        for piece in path.nodes.split(|&node| node > limit).filter(|piece| !piece.is_empty()) {
            paths.push_in_layer(path.layer, piece.iter().copied(), path.weight);
        }
    }
    raw.paths = paths;
    if rows_before > 0 && raw.row_count() == 0 {
        let problem = "no link is left, because every link has weight zero or is dropped by an option";
        return Err(Error::in_file(&raw.source, problem));
    }
    if limit < u64::MAX {
        drop_declarations_above(raw, limit);
    }
    Ok(())
}

fn drop_declarations_above(raw: &mut RawNetwork, limit: u64) {
    let (nodes, states) = (std::mem::take(&mut raw.nodes), std::mem::take(&mut raw.states));
    let (state_nodes, state_layers) = (std::mem::take(&mut raw.state_nodes), std::mem::take(&mut raw.state_layers));
    const DISTINCT: &str = "a roster's ids are distinct";
    for (position, &id) in nodes.ids.iter().enumerate().filter(|&(_, &id)| id <= limit) {
        raw.nodes.declare(id, nodes.names.get(position).unwrap_or_default(), nodes.weight(position)).expect(DISTINCT);
    }
    for (position, &id) in states.ids.iter().enumerate().filter(|&(position, _)| state_nodes[position] <= limit) {
        let name = states.names.get(position).unwrap_or_default();
        raw.declare_state(id, state_nodes[position], name, states.weight(position)).expect(DISTINCT);
        raw.state_layers.extend(state_layers.get(position));
    }
}

fn from_links(raw: &mut RawNetwork, is_undirected: bool) -> Network {
    let mut chunks = std::mem::take(&mut raw.links);
    let declarations = if raw.has_states() { &raw.states } else { &raw.nodes };
    let numbering = Numbering::new(declarations.ids.iter().copied().collect(), &chunks);
    numbering.renumber(&mut chunks, |[from, to]| if is_undirected { [from.min(to), from.max(to)] } else { [from, to] });
    let links = Links::from_chunks(numbering.ids.len(), &chunks);
    drop(chunks);
    let identities = Identities::declared(declarations, numbering.ids.clone(), |id| numbering.find(id));
    let network = Network {
        links: links.into(),
        is_undirected,
        first_feature: raw.first_feature,
        feature_shift: raw.feature_shift,
        ..Network::default()
    };
    if !raw.has_states() {
        return Network { nodes: identities, ..network };
    }
    let node_numbering = Numbering::new(raw.state_nodes.clone(), &[]);
    let mut states =
        States { known_by: StateKey::GivenId, node: vec![0; identities.ids.len()], identities, ..States::default() };
    states.layer = vec![0; raw.state_layers.len()];
    for (position, &id) in raw.states.ids.iter().enumerate() {
        let state = numbering.index(id) as usize;
        states.node[state] = node_numbering.index(raw.state_nodes[position]);
        if let Some(&layer) = raw.state_layers.get(position) {
            states.layer[state] = layer;
        }
    }
    let nodes = Identities::declared(&raw.nodes, node_numbering.ids.clone(), |id| node_numbering.find(id));
    Network { nodes, states: Some(states), ..network }
}

/// Builds a network from layers, paths or both. The first raw network must hold the names of all nodes.
fn higher_order(
    raw_networks: &[RawNetwork],
    directed: bool,
    options: &AssemblyOptions,
    diagnostics: &mut Diagnostics,
) -> Result<Network, Message> {
    let first = &raw_networks[0];
    let order =
        if raw_networks.iter().any(RawNetwork::has_paths) { options.markov_order.unwrap_or(TRIGRAM_ORDER) } else { 1 };
    let mentioned = raw_networks.iter().flat_map(|raw| raw.higher_order_node_ids().chain(raw.link_ends()));
    let numbering = Numbering::new(first.nodes.ids.iter().copied().chain(mentioned).collect(), &[]);
    let nodes = Identities::declared(&first.nodes, numbering.ids.clone(), |id| numbering.find(id));
    let mut histories = Histories::new(order, nodes.ids.len(), options.layers.max_expansion);
    let mut rows = LayeredRows::default();
    if first.has_layers() {
        rows = LayeredRows::of(first, &numbering);
    } else {
        for (raw, layer) in raw_networks.iter().zip(1..) {
            let mut add = |layer: u64, path: &[u64], weight| {
                histories.steps(path.iter().map(|&id| numbering.index(id)), |from, to| {
                    if !(from == to && options.drop_self_links) {
                        rows.intra.push(((layer, from), (layer, to), weight));
                    }
                })
            };
            raw.paths.iter().try_for_each(|path| add(path.layer.unwrap_or(layer), path.nodes, path.weight))?;
            rows_of(&raw.links).try_for_each(|row| add(layer, &row.ids, row.weight))?;
        }
        if first.has_paths() {
            diagnostics.reading.push(histories.report());
        }
        if first.has_paths() && rows.intra.is_empty() {
            return Err(message!(
                "no path has the {} nodes that {} needs",
                order + 1,
                option::markov_order.with(order)
            ));
        }
    }
    // The formats and the models of the C++ programs list only the nodes that have states.
    let with_places = if first.trigrams || options.paper_models.hard_partitions { &[] } else { raw_networks };
    if raw_networks.len() == 1 && first.has_paths() && !first.paths.have_layers() {
        let link = |&((_, from), (_, target), weight): &(_, _, f64)| (from, Link { target, weight });
        let links = Links::collect(histories.count(), || rows.intra.iter().map(link));
        let states = (order > 1).then(|| histories.states(0..histories.count() as u32, &nodes));
        return Ok(
            Network { nodes, states, links: links.into(), ..Network::default() }.keeping_places_of(with_places, order)
        );
    }
    let mut network = layers::couple(rows, &histories, nodes, directed, &options.layers, diagnostics)?;
    paper_models::direct_layers(&mut network, options);
    if first.has_layers() && options.layers.matchable_ids.is_none() {
        state_ids::renumber(&mut network, &first.chosen_ids)?;
    }
    Ok(network.keeping_places_of(with_places, order))
}

fn check_size(network: &Network) -> Result<(), Message> {
    if network.state_count() == 0 {
        return Err("no nodes or links found".into());
    }
    limits::check_node_count(network.state_count())?;
    let weigh = |sources| {
        let weights = network.links.entries_from(sources).map(|(_, link)| link.weight);
        weights.fold((0.0, false), |(total, has_tiny), weight| (total + weight, has_tiny | (weight < MIN_WEIGHT)))
    };
    let parts: Vec<(f64, bool)> = network.links.targets().tasks().into_par_iter().map(weigh).collect();
    limits::check_total_weight(parts.iter().map(|&(total, _)| total).sum())?;
    if parts.iter().any(|&(_, has_tiny)| has_tiny) {
        return Err(message!(
            "a link weight is below {}; scale the weights up, or drop it with {}",
            format!("{MIN_WEIGHT:e}"),
            option::weight_threshold
        ));
    }
    Ok(())
}
