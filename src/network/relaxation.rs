//! [`Relaxation`]: the links between layers, stored in factored form.

use serde::{Deserialize, Serialize};

use crate::csr::merge_repeats;
use crate::links::{Link, Links};

/// The relaxed term of the paper's Equation 6. It is the same for all states of one history, so it is stored once for
/// each history. Written out as links, it would grow with the square of the number of layers.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Relaxation {
    pub rate: f64,
    pub history_of: Vec<u32>,
    /// For each history, the targets of a relaxed step, with weights that sum to 1.
    pub targets: Links,
}

impl Relaxation {
    pub fn targets_of(&self, state: usize) -> &[Link] {
        self.targets.row(self.history_of[state] as usize)
    }

    pub(super) fn expanded_count(&self) -> u64 {
        (0..self.history_of.len()).map(|state| self.targets_of(state).len() as u64).sum()
    }

    pub(super) fn expand(&self, state: usize, own: impl Iterator<Item = Link>) -> Vec<Link> {
        let relaxed = self.targets_of(state).iter().map(|link| scaled(link, self.rate));
        let mut links: Vec<Link> = relaxed.chain(own).collect();
        let len = merge_repeats(&mut links, |link| link.target, |sum, link| sum.weight += link.weight);
        links.truncate(len);
        links
    }
}

pub fn scaled(link: &Link, factor: f64) -> Link {
    Link { target: link.target, weight: link.weight * factor }
}
