//! Rules for skipping the modules that a node is very unlikely to move to.
//!
//! Scoring a module takes four logarithms, and most of the modules next to a node are too weakly linked to win. These
//! bounds drop such modules before they are scored.

use super::candidates::{Candidate, Candidates, ExternalLinks, Sides};
use super::plogp::rough_log_ratio;
use crate::search::context::SearchContext;
use crate::search::model::rates::Rates;

/// An approximate upper bound on the bits that one unit of a node's weight to a module can save, if the index codebook
/// is used at `index_rate`. The bound is reached for the smallest modules.
#[inline(always)]
pub fn max_saving_per_weight(node: &Rates, index_rate: f64) -> f64 {
    2.0 + rough_log_ratio(2.0 * index_rate, node.enter + node.exit).max(0.0)
}

/// The weight up to which a module is not worth scoring. It is the larger of the `hopeless` weight, which cannot pay
/// for a move, and a fraction of the node's mean external link.
#[inline(always)]
pub fn negligible_weight(
    context: &SearchContext,
    hopeless: f64,
    outward: &ExternalLinks,
    sides: Sides,
    shares_codewords: bool,
) -> f64 {
    if shares_codewords {
        // A weakly linked module may still save much through shared codewords, so the bound is looser.
        return (context.config.codeword_pruning_factor * hopeless).max(0.0);
    }
    let weak = context.config.weak_link_fraction * sides.outward / outward.links().len().max(1) as f64;
    if hopeless > weak { hopeless } else { weak }
}

/// Keeps the first `fixed` candidates, and of the others only the `strongest` ones by weight.
#[inline(always)]
pub fn keep_strongest(candidates: &mut Candidates, fixed: usize, strongest: usize) {
    if candidates.len() > strongest + fixed {
        let (kept, rest) = candidates[fixed..].split_at_mut(strongest);
        let weakest = |kept: &[Candidate]| {
            (1..strongest)
                .fold(0, |weakest, index| if kept[index].weight < kept[weakest].weight { index } else { weakest })
        };
        let mut index = weakest(kept);
        for other in rest {
            if other.weight > kept[index].weight {
                kept[index] = *other;
                index = weakest(kept);
            }
        }
        candidates.truncate(strongest + fixed);
    }
}
