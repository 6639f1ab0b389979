//! Gives the states of coupled layers the ids that a program chose for them.

use super::model::Network;
use super::relaxation::Relaxation;
use crate::links::{Link, Links};
use crate::message::Message;
use crate::raw::ChosenIds;

/// Applies the chosen ids. States without a chosen id get the ids that follow the largest chosen one.
pub fn renumber(network: &mut Network, chosen: &ChosenIds) -> Result<(), Message> {
    let (Some(states), Some(&largest)) = (&mut network.states, chosen.values().max()) else { return Ok(()) };
    let mut unused = (largest..=u64::MAX).skip(1);
    let mut ids = Vec::with_capacity(states.node.len());
    for (&layer, &node) in states.layer.iter().zip(&states.node) {
        let id = chosen.get(&(layer, network.nodes.ids[node as usize])).copied();
        ids.push(id.or_else(|| unused.next()).ok_or("no state id is left after the largest that was chosen")?);
    }
    // States are kept in the order of their ids.
    let mut order: Vec<usize> = (0..ids.len()).collect();
    order.sort_unstable_by_key(|&state| ids[state]);
    if let Some(pair) = order.windows(2).find(|pair| ids[pair[0]] == ids[pair[1]]) {
        return Err(format!("two states have the id {}", ids[pair[0]]).into());
    }
    let mut new_index = vec![0; order.len()];
    for (index, &state) in order.iter().enumerate() {
        new_index[state] = index as u32;
    }
    let moved = |link: &Link| Link { target: new_index[link.target as usize], ..*link };
    states.identities.ids = reordered(&ids, &order);
    states.node = reordered(&states.node, &order);
    states.layer = reordered(&states.layer, &order);
    let links = || network.links.entries().map(|(source, link)| (new_index[source as usize], moved(&link)));
    network.links = Links::collect(order.len(), links).into();
    if let Some(Relaxation { history_of, targets, .. }) = &mut network.relaxation {
        *history_of = reordered(history_of, &order);
        *targets = Links::collect(targets.len(), || targets.entries().map(|(history, link)| (history, moved(link))));
    }
    Ok(())
}

fn reordered<T: Copy>(values: &[T], order: &[usize]) -> Vec<T> {
    order.iter().map(|&state| values[state]).collect()
}
