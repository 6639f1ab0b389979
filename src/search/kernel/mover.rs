//! [`Mover`]: the interface that a sweep uses to propose, recheck and make moves.

use super::module_totals::ModuleTotals;
use super::plogp::Quad;
use super::scratch::Scratch;
use crate::search::config::SearchConfig;
use crate::search::model::graph::Graph;
use crate::search::model::rates::{Edge, Rates};

/// A neighbour of a node, and the module that the neighbour was in when the node proposed its move.
#[derive(Clone, Copy)]
pub struct Neighbour {
    pub edge: Edge,
    pub module: u32,
}

pub enum Recheck<M> {
    /// The move, if it still shortens the code.
    Scored(Option<M>),
    /// Too much has changed since the proposal, so the node must choose its move again.
    Stale,
}

pub trait Mover: Send + Sync {
    type Move: Copy + Send + Sync;

    fn graph(&self) -> &Graph;

    fn module_of(&self) -> &[u32];

    /// Returns the best move of a node, if any move shortens the code. `salt` varies which modules are sampled.
    fn propose(&self, node: u32, salt: u32, scratch: &mut Scratch) -> Option<Self::Move>;

    /// Scores a proposed move again after other nodes have moved. Among the node's neighbours, only the
    /// `batch_neighbours` can have moved.
    fn recheck(
        &self,
        proposed: Self::Move,
        batch_neighbours: &[Neighbour],
        scratch: &mut Scratch,
    ) -> Recheck<Self::Move>;

    /// Makes a move that was scored on the present state, and returns the bits saved.
    fn apply(&mut self, chosen: Self::Move, scratch: &mut Scratch) -> f64;

    /// Scores the move of a node into the module `to`, or else into a new module, even if that lengthens the code.
    /// Returns `None` if the node already has a module to itself, or may not make that move.
    fn force(&mut self, node: u32, to: Option<u32>, scratch: &mut Scratch) -> Option<Self::Move>;

    /// Whether the present modules may be kept, which forced moves can have changed.
    fn is_acceptable(&self) -> bool {
        true
    }

    /// The move that will undo `chosen`, which has not been made yet. Moves must be undone in reverse order.
    fn reverse(&self, chosen: &Self::Move) -> Self::Move;

    /// The module that a move leads to.
    fn target(proposed: &Self::Move) -> u32;

    /// The number of modules, empty ones included.
    fn module_slots(&self) -> usize;

    /// Whether there are so many modules that [`Self::prefetch_module`] saves more time than it takes.
    fn has_scattered_modules(&self) -> bool {
        false
    }

    /// Prefetches the data that scoring a move into `module` will read.
    fn prefetch_module(&self, _module: u32) {}

    fn shared_codewords(&self) -> Option<&ModuleTotals<1>>;

    /// Prefetches the data that rechecking a move will read.
    fn prefetch(&self, _proposed: &Self::Move) {}
}

/// A module's term in the map equation, given the `plogp` of its use rate, its exit flow and its enter flow.
#[inline(always)]
pub fn term(plogps: &Quad) -> f64 {
    plogps[0] - plogps[1] - plogps[2]
}

/// The smallest saving that is not rounding noise. Most of that noise comes from the single-precision edge weights.
#[inline]
pub fn noise(node: &Rates, config: &SearchConfig) -> f64 {
    1e-14 + config.move_noise * (node.enter + node.exit)
}
