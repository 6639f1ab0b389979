//! Chooses the Markov order by how well each order predicts the steps of held-out paths.

use super::counts::Model;
use super::selection::{Candidate, choose};
use super::through_map::{bits_through_maps, fewer_bits};
use crate::analysis::held_out::path_folds::PathFolds;
use crate::error::Result;
use crate::options::{Options, option};
use crate::run::Observer;

/// Orders up to this one are always tried, if the paths are long enough. Higher orders are tried for as long as they
/// predict better.
const USUAL_ORDERS: usize = 5;
pub const HIGHEST_ORDER: usize = 100;

/// Scores the orders up to `highest`, each by the better of its own counts and its map.
pub fn candidates(
    folds: &PathFolds,
    highest: usize,
    options: &Options,
    observer: &dyn Observer,
) -> Result<Vec<Candidate>> {
    let first_order = Model::of_order(1, folds);
    let (mut higher_order, mut scores, mut least) = (None, Vec::new(), f64::INFINITY);
    // A map costs a search, so none is made after an order that brought no gain.
    let mut is_improving = true;
    for order in 1..=highest {
        if order > 1 {
            higher_order = Some(higher_order.as_ref().unwrap_or(&first_order).next(folds));
        }
        let model = higher_order.as_ref().unwrap_or(&first_order);
        if model.is_empty() || order > USUAL_ORDERS && !is_improving {
            break;
        }
        let mut bits = model.mean_bits(folds);
        if is_improving {
            let variant = Options { markov_order: Some(order), max_states: None, ..options.clone() };
            bits = fewer_bits(bits, bits_through_maps(folds, &first_order, &[variant], observer)?[0]);
        }
        scores.push((order, bits));
        let total = bits.iter().sum();
        is_improving = total < least;
        least = least.min(total);
    }
    Ok(choose(option::markov_order, &scores))
}
