//! The flow models that need no iteration, because their flow follows directly from the link weights.

use super::walk::{Walk, in_strengths, normalized, state_weights, undirected_strengths};
use crate::error::{Error, Result};
use crate::message::message;
use crate::network::{Network, PackedLinks};
use crate::options::option;

fn proportional(strength: Vec<f64>) -> Walk {
    let scale = vec![1.0 / strength.iter().sum::<f64>()];
    Walk { state_flow: normalized(strength), scale, ..Walk::default() }
}

pub fn undirected(pooled: &PackedLinks) -> Walk {
    proportional(undirected_strengths(pooled))
}

pub fn raw(links: &PackedLinks) -> Walk {
    proportional(in_strengths(links, links.len()))
}

pub fn directed_step(links: &PackedLinks) -> Walk {
    let out = links.out_strengths();
    let leaving =
        undirected_strengths(links).into_iter().zip(&out).map(|(all, &out)| if out > 0.0 { all } else { 0.0 });
    let mut scale = normalized(leaving.collect());
    for (scale, &out) in scale.iter_mut().zip(&out).filter(|(_, out)| **out > 0.0) {
        *scale /= out;
    }
    let mut state_flow = vec![0.0; links.len()];
    for (source, link) in links.entries() {
        state_flow[link.target as usize] += scale[source as usize] * link.weight;
    }
    Walk { state_flow, scale, ..Walk::default() }
}

pub fn precomputed(network: &Network) -> Result<Walk> {
    let states = network.state_identities();
    if let Some(state) = (0..network.state_count()).find(|&state| states.weight(state).is_none()) {
        let id = states.ids[state];
        return Err(Error::of_input(message!(
            "{} needs a flow after each name in *Vertices or *States, but {} has none",
            option::flow_model.with("precomputed"),
            id
        )));
    }
    Ok(Walk { state_flow: state_weights(network)?, scale: vec![1.0; network.state_count()], ..Walk::default() })
}
