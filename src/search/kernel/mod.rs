//! The tuned core of the search: what moving one node would change, and making the move.
//!
//! [`FlatMoves`] does so among the modules of one level, and [`NestedMoves`] across a whole tree.

mod flat;
mod ledger;
mod nested;

pub use flat::FlatMoves;
pub use nested::NestedMoves;

use super::graph::Graph;
use super::rates::Rates;
use super::scratch::{Candidate, Scratch};

/// Where scoring a module takes table look-ups or a walk up the tree, only this many linked ones are scored.
const STRONGEST: usize = 8;

pub trait Mover: Send + Sync {
    type Move: Copy + Send + Sync;

    fn graph(&self) -> &Graph;

    fn module_of(&self) -> &[u32];

    /// The best move of a node, if any shortens the code. `salt` varies the modules that are sampled.
    fn propose(&self, node: u32, salt: u32, scratch: &mut Scratch) -> Option<Self::Move>;

    /// Scores a move again after other nodes, but none of its neighbours, have moved.
    fn recheck(&self, proposed: Self::Move, scratch: &mut Scratch) -> Option<Self::Move>;

    /// Makes a move that was scored on the present state, and returns the bits saved.
    fn apply(&mut self, chosen: Self::Move, scratch: &mut Scratch) -> f64;

    /// The module that a move leads to.
    fn target(proposed: &Self::Move) -> u32;

    /// The number of modules, empty ones included.
    fn module_slots(&self) -> usize;

    /// Fetches what proposing a move into `module` will read.
    fn prefetch_module(&self, _module: u32) {}

    /// Fetches what rechecking a move will read.
    fn prefetch(&self, _proposed: &Self::Move) {}
}

/// The smallest saving that is not rounding noise, of which edge weights in `f32` give the most.
#[inline]
fn noise(node: &Rates) -> f64 {
    1e-14 + 1e-6 * (node.enter + node.exit)
}

/// Keeps the first candidate and the few most strongly linked others.
#[inline]
fn keep_strongest(candidates: &mut Vec<Candidate>) {
    if candidates.len() > STRONGEST + 1 {
        let (kept, rest) = candidates[1..].split_at_mut(STRONGEST);
        let weakest = |kept: &[Candidate]| {
            (1..STRONGEST)
                .fold(0, |weakest, place| if kept[place].weight < kept[weakest].weight { place } else { weakest })
        };
        let mut place = weakest(kept);
        for other in rest {
            if other.weight > kept[place].weight {
                kept[place] = *other;
                place = weakest(kept);
            }
        }
        candidates.truncate(STRONGEST + 1);
    }
}
