//! [`Mover`]: the interface that a sweep uses to propose, recheck and make moves.

use super::module_totals::ModuleTotals;
use super::plogp::Quad;
use super::scratch::Scratch;
use crate::search::config::SearchConfig;
use crate::search::model::graph::Graph;
use crate::search::model::rates::{Edge, Rates};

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
pub fn term(plogps: &Quad) -> f64 {
    plogps[0] - plogps[1] - plogps[2]
}

/// The smallest saving that is not rounding noise, of which edge weights in `f32` give the most.
#[inline]
pub fn noise(node: &Rates, config: &SearchConfig) -> f64 {
    1e-14 + config.move_noise * (node.enter + node.exit)
}
