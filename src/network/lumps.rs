//! [`Lumps`], a grouping of states, and the union-find [`Sets`] that it is built with.

use serde::{Deserialize, Serialize};

/// A grouping of states, each group within one physical node.
#[derive(Serialize, Deserialize)]
pub struct Lumps {
    /// Lumps are numbered from 0, in the order of their first states.
    pub lump_of: Vec<u32>,
    pub count: usize,
}

/// Disjoint sets of states, each known by one of its members.
pub(super) struct Sets(Vec<u32>);

impl Sets {
    pub fn new(count: usize) -> Self {
        Self((0..count as u32).collect())
    }

    pub fn find(&mut self, mut state: u32) -> u32 {
        while self.0[state as usize] != state {
            self.0[state as usize] = self.0[self.0[state as usize] as usize];
            state = self.0[state as usize];
        }
        state
    }

    /// Merges two sets. Both arguments must be the representatives that `find` returns.
    pub fn absorb(&mut self, kept: u32, absorbed: u32) {
        self.0[absorbed as usize] = kept;
    }

    pub fn into_lumps(mut self) -> Lumps {
        let states = self.0.len();
        let mut number = vec![u32::MAX; states];
        let mut count = 0;
        let lump = |state: u32| {
            let known = &mut number[self.find(state) as usize];
            if *known == u32::MAX {
                *known = count;
                count += 1;
            }
            *known
        };
        let lump_of = (0..states as u32).map(lump).collect();
        Lumps { lump_of, count: count as usize }
    }
}
