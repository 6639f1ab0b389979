//! Rules for skipping the modules that a node is very unlikely to move to.
//!
//! Scoring a module takes four logarithms, and most of the modules next to a node are too weakly linked to win. These
//! bounds drop such modules before they are scored.

use super::candidates::{Candidate, Candidates, ExternalLinks, Sides};
use super::plogp::rough_log_ratio;
use crate::search::context::SearchContext;
use crate::search::model::rates::Rates;

/// About the most bits that a unit of a node's weight to a module can save, beside others whose codebook is used at
/// `index_rate`. The smallest of modules does.
#[inline(always)]
pub fn max_saving_per_weight(node: &Rates, index_rate: f64) -> f64 {
    2.0 + rough_log_ratio(2.0 * index_rate, node.enter + node.exit).max(0.0)
}

/// The weight to a module up to which it is not worth scoring: the `hopeless` one, or well below the node's mean link.
#[inline(always)]
pub fn negligible_weight(
    context: &SearchContext,
    hopeless: f64,
    outward: &ExternalLinks,
    sides: Sides,
    shares_codewords: bool,
) -> f64 {
    if !context.use_pruning {
        return 0.0;
    }
    if shares_codewords {
        // A weakly linked module may have much to offer in shared code words.
        return (context.config.codeword_pruning_factor * hopeless).max(0.0);
    }
    let weak = context.config.weak_link_fraction * sides.outward / outward.links().len().max(1) as f64;
    if hopeless > weak { hopeless } else { weak }
}

/// Keeps the first `fixed` candidates and the few most strongly linked others.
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
