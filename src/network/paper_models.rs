//! What only the paper's Infomap did to a network. It is here for the sake of that program's scripts.

use super::identities::StateKey;
use super::memory::Histories;
use super::model::{Direction, Network};
use super::options::AssemblyOptions;
use crate::error::{Error, Result};
use crate::limits;
use crate::links::{Link, Links};
use crate::message::{Message, file, message};
use crate::options::option;
use crate::raw::RawNetwork;

pub fn declare_unused_ids(raw: &mut RawNetwork, options: &AssemblyOptions) -> Result<()> {
    let Some(first) = options.paper_models.first_id.filter(|_| raw.is_first_order() && !raw.numbered_by_name) else {
        return Ok(());
    };
    let Some(largest) = raw.nodes.ids.iter().copied().chain(raw.link_ends()).max() else { return Ok(()) };
    let largest = largest.min(options.node_limit.unwrap_or(u64::MAX));
    if largest > limits::UNLISTED_VERTICES + (raw.nodes.ids.len() + 2 * raw.row_count()) as u64 {
        return Err(Error::of_input(message!(
            "{}: {} makes a node of every id up to {}, and over {} of those ids are unused; leave the \
             dialect out",
            file(&raw.source),
            option::dialect.with("2017"),
            largest,
            limits::UNLISTED_VERTICES
        )));
    }
    raw.nodes.ids.extend(first..=largest);
    Ok(())
}

pub fn direct_layers(coupled: &mut Network, options: &AssemblyOptions) {
    if options.paper_models.directed_multilayer {
        coupled.direction = Direction::AlwaysDirected;
    }
}

/// Builds the memory networks that the options ask for.
pub fn apply(network: Network, directed: bool, options: &AssemblyOptions) -> Result<Network, Message> {
    let models = options.paper_models;
    match &network.states {
        None if models.with_memory || models.non_backtracking => with_memory(network, directed, options),
        Some(states) if models.complete_dangling && states.known_by == StateKey::PreviousNode => {
            Ok(with_completed_states(network))
        }
        _ => Ok(network),
    }
}

/// Turns each link into a state of its target, from which the walker follows the target's links.
fn with_memory(network: Network, directed: bool, options: &AssemblyOptions) -> Result<Network, Message> {
    let steps = if directed { network.links.unpacked() } else { network.links.unpacked().undirected().both_ways() };
    let size: u64 = steps.items().iter().map(|step| steps.row(step.target as usize).len() as u64).sum();
    if size > options.layers.max_expansion {
        return Err(message!(
            "a state for each link makes {} links between states; raise {}",
            size,
            option::max_expansion
        ));
    }
    let mut is_entered = vec![false; steps.len()];
    steps.items().iter().for_each(|step| is_entered[step.target as usize] = true);
    // The state of a link has the link's index. A node that no link leads to gets a state without links after those.
    let mut links = Links::default();
    for (previous, step) in steps.entries() {
        let onward = steps.span(step.target as usize).zip(steps.row(step.target as usize));
        let allowed = onward.filter(|(_, next)| !(options.paper_models.non_backtracking && next.target == previous));
        links.push_row(allowed.map(|(state, next)| Link { target: state as u32, weight: next.weight }));
    }
    let mut pairs: Vec<(u32, u32)> = steps.entries().map(|(previous, step)| (previous, step.target)).collect();
    for node in (0..steps.len() as u32).filter(|&node| !is_entered[node as usize]) {
        pairs.push((node, node));
        links.push_row([]);
    }
    let states = Histories::of_pairs(steps.len(), &pairs).states(0..pairs.len() as u32, &network.nodes);
    let direction = Direction::AlwaysDirected;
    Ok(Network { nodes: network.nodes, states: Some(states), links: links.into(), direction, ..Network::default() })
}

/// Gives each state without out-links a link to every state that follows its node, weighted by that state's in-links.
fn with_completed_states(network: Network) -> Network {
    let (count, states) = (network.state_count(), network.states.as_ref().expect("the network has memory"));
    let mut arrivals = vec![0.0; count];
    network.links.entries().for_each(|(_, link)| arrivals[link.target as usize] += link.weight);
    let following = |state: usize| {
        let previous = network.nodes.index(states.previous[state]).filter(|_| arrivals[state] > 0.0)?;
        Some((previous as u32, Link { target: state as u32, weight: arrivals[state] }))
    };
    let after_node = Links::collect(network.nodes.ids.len(), || (0..count).filter_map(following));
    let (mut links, mut completed_states) = (Links::default(), Vec::new());
    for state in 0..count {
        if network.links.row(state).next().is_some() {
            links.push_row(network.links.row(state));
        } else {
            completed_states.push(state as u32);
            links.push_row(after_node.row(network.node_of(state)).iter().copied());
        }
    }
    Network { links: links.into(), completed_states, ..network }
}
