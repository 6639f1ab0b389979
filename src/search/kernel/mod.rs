//! The tuned core of the search: what moving one node would change, and making the move.
//!
//! [`FlatMoves`] does so among the modules of one level, and [`NestedMoves`] across a whole tree.

pub mod candidates;
pub mod flat;
pub mod module_totals;
pub mod nested;
pub mod plogp;
pub mod scratch;
pub mod sums;

use super::context::SearchContext;
use super::model::graph::Graph;
use super::model::rates::{Edge, Rates};
use candidates::{Candidate, Candidates, ExternalLinks, Sides};
use module_totals::ModuleTotals;
use plogp::{Quad, rough_log_ratio};
use scratch::Scratch;

/// Where scoring a module takes table look-ups or a walk up the tree, only this many linked ones are scored.
const STRONGEST: usize = 8;
const WEAK_LINK: f64 = 0.7;

/// A node's neighbour, and where that was when the node proposed its move.
#[derive(Clone, Copy)]
pub struct Neighbour {
    pub edge: Edge,
    pub module: u32,
}

pub enum Recheck<M> {
    /// The move, if it still shortens the code.
    Scored(Option<M>),
    /// Too much has changed, so the node must propose anew.
    Stale,
}

pub trait Mover: Send + Sync {
    type Move: Copy + Send + Sync;

    fn graph(&self) -> &Graph;

    fn module_of(&self) -> &[u32];

    /// The best move of a node, if any shortens the code. `salt` varies the modules that are sampled.
    fn propose(&self, node: u32, salt: u32, scratch: &mut Scratch) -> Option<Self::Move>;

    /// Scores a move again after other nodes have moved. Of its neighbours, only the `batch_neighbours` may have.
    fn recheck(
        &self,
        proposed: Self::Move,
        batch_neighbours: &[Neighbour],
        scratch: &mut Scratch,
    ) -> Recheck<Self::Move>;

    /// Makes a move that was scored on the present state, and returns the bits saved.
    fn apply(&mut self, chosen: Self::Move, scratch: &mut Scratch) -> f64;

    /// The module that a move leads to.
    fn target(proposed: &Self::Move) -> u32;

    /// The number of modules, empty ones included.
    fn module_slots(&self) -> usize;

    /// Fetches what proposing a move into `module` will read.
    fn prefetch_module(&self, _module: u32) {}

    fn shared_codewords(&self) -> Option<&ModuleTotals<1>>;

    /// Fetches what rechecking a move will read.
    fn prefetch(&self, _proposed: &Self::Move) {}
}

/// A module's part of the map equation, from the plogp of its rates.
#[inline(always)]
fn term(plogps: &Quad) -> f64 {
    plogps[0] - plogps[1] - plogps[2]
}

/// The smallest saving that is not rounding noise, of which edge weights in `f32` give the most.
#[inline]
fn noise(node: &Rates) -> f64 {
    1e-14 + 1e-6 * (node.enter + node.exit)
}

/// About the most bits that a unit of a node's weight to a module can save, beside others whose codebook is used at
/// `index_rate`. The smallest of modules does.
#[inline(always)]
fn max_saving_per_weight(node: &Rates, index_rate: f64) -> f64 {
    2.0 + rough_log_ratio(2.0 * index_rate, node.enter + node.exit).max(0.0)
}

/// The weight to a module up to which it is not worth scoring: the `hopeless` one, or well below the node's mean link.
#[inline(always)]
fn negligible_weight(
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
        return (0.5 * hopeless).max(0.0);
    }
    let weak = WEAK_LINK * sides.outward / outward.links().len().max(1) as f64;
    if hopeless > weak { hopeless } else { weak }
}

/// Keeps the first `fixed` candidates and the few most strongly linked others.
#[inline(always)]
fn keep_strongest(candidates: &mut Candidates, fixed: usize) {
    if candidates.len() > STRONGEST + fixed {
        let (kept, rest) = candidates[fixed..].split_at_mut(STRONGEST);
        let weakest = |kept: &[Candidate]| {
            (1..STRONGEST)
                .fold(0, |weakest, index| if kept[index].weight < kept[weakest].weight { index } else { weakest })
        };
        let mut index = weakest(kept);
        for other in rest {
            if other.weight > kept[index].weight {
                kept[index] = *other;
                index = weakest(kept);
            }
        }
        candidates.truncate(STRONGEST + fixed);
    }
}
