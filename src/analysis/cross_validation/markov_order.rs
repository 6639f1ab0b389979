//! Chooses the Markov order of paths, unless the user has given one.
//!
//! A high order often predicts well, as on round trips, and yet gives a network of fragments, because most paths are
//! too short or too rare for it. So an order is scored only if its network covers enough of the held-out steps, and
//! branches.

use super::counts::Model;
use super::path_sample::sample_of;
use super::selection::{Candidate, choose, chosen};
use super::through_map::{bits_through_maps, fewer_bits};
use crate::analysis::held_out::path_folds::PathFolds;
use crate::error::{Error, Result};
use crate::message::{OptionId, file, message};
use crate::network::TRIGRAM_ORDER;
use crate::options::{Options, option};
use crate::raw::RawNetwork;
use crate::run::{LoadedInput, Observer};

/// Orders up to this one are always tried, if their networks are sound. Higher orders are tried for as long as they
/// predict better.
const USUAL_ORDERS: usize = 5;
const HIGHEST_ORDER: usize = 100;
/// An order must cover over this fraction of the steps. Order 2 suits paths of three nodes, and covers half of theirs.
const LEAST_COVERED: f64 = 1.0 / 3.0;
/// Above order 2, a state must have this many ways on in the mean. Otherwise the walker only replays the paths.
const LEAST_WAYS_ON: f64 = 1.75;

/// Stores the order of any paths in `options`, and returns the orders that were tried for that.
pub fn settle_order(input: &LoadedInput, options: &mut Options, observer: &dyn Observer) -> Result<Vec<Candidate>> {
    let networks = &input.raw_networks;
    if options.is_auto(option::markov_order.name) {
        require_paths(networks, option::markov_order)?;
    } else if options.markov_order.is_some() || !networks.iter().all(RawNetwork::has_paths) {
        return Ok(Vec::new());
    } else {
        let of_start = || input.start.as_ref()?.leaves.markov_order().or(options.update.as_ref().map(|_| 1));
        options.markov_order = networks.iter().any(|raw| raw.trigrams).then_some(TRIGRAM_ORDER).or_else(of_start);
    }
    if options.markov_order.is_some() {
        return Ok(Vec::new());
    }
    let sample = sample_of(input, options)?;
    let tried = PathFolds::new(&sample).map_or(Ok(Vec::new()), |folds| candidates(&folds, observer))?;
    options.markov_order = Some(chosen(&tried).map_or(1, |order| order as usize));
    Ok(tried)
}

/// Fails unless there are paths for choosing the value of this option.
pub fn require_paths(networks: &[RawNetwork], option: OptionId) -> Result<()> {
    let refuse = |raw: &RawNetwork| {
        Err(Error::of_options(message!("{} needs paths, but {} has none", option.with("auto"), file(&raw.source))))
    };
    networks.iter().find(|raw| !raw.has_paths()).map_or(Ok(()), refuse)
}

fn candidates(folds: &PathFolds, observer: &dyn Observer) -> Result<Vec<Candidate>> {
    let (first_order, steps) = (Model::of_order(1, folds), folds.steps.iter().sum::<f64>());
    let (mut higher_order, mut scores) = (None, vec![(1, first_order.bits)]);
    for order in 2..=HIGHEST_ORDER {
        let tried = choose(option::markov_order, &scores, folds);
        if order > USUAL_ORDERS && chosen(&tried) != Some((order - 1) as f64) {
            break;
        }
        observer.cancellation().check()?;
        let next = higher_order.as_ref().unwrap_or(&first_order).next(folds);
        let model = higher_order.insert(next);
        if model.covered <= LEAST_COVERED * steps || order > 2 && model.ways_on() < LEAST_WAYS_ON {
            break;
        }
        scores.push((order, model.bits_of_network(&first_order)));
    }
    drop(higher_order);
    // Maps cost searches, so they are made only to find memory that the counts have missed.
    if scores.len() > 1 && chosen(&choose(option::markov_order, &scores, folds)) == Some(1.0) {
        let variants = [1, 2].map(|order| Options { markov_order: Some(order), ..Options::default() });
        for ((_, bits), through_map) in
            scores.iter_mut().zip(bits_through_maps(folds, &first_order, &variants, observer)?)
        {
            *bits = fewer_bits(*bits, through_map);
        }
    }
    Ok(choose(option::markov_order, &scores, folds))
}
