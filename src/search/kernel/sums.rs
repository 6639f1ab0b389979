//! [`Sums`] adds up the weights of one node's links by module.
//!
//! If there are few modules, each has its own slot in a table. With many modules such a table would miss the cache and
//! take much memory on every thread, so the modules are hashed into a small table instead.

use crate::search::model::rates::Edge;

/// A table of about this many slots fits in a core's own cache, beside the modules themselves.
const MAX_UNHASHED: usize = 40_000;
/// The hash table has this many slots per link, so that collisions are rare.
const SLOTS_PER_LINK: usize = 12;
const VACANT: u32 = u32::MAX;

#[derive(Default)]
pub struct Sums {
    /// All sums are zero between uses.
    sums: Vec<f64>,
    /// The module in each slot. This is empty unless modules are hashed.
    keys: Vec<u32>,
}

#[inline(always)]
fn slot_of(keys: &[u32], module: u32) -> usize {
    let mut slot = (u64::from(module).wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 32) as usize;
    loop {
        slot &= keys.len() - 1;
        // A match and a vacant slot are tested together, so that the only branch is for collisions, which are rare and
        // predictable.
        if (keys[slot] ^ module).min(keys[slot] ^ VACANT) == 0 {
            return slot;
        }
        slot += 1;
    }
}

impl Sums {
    /// Adds up links that each lead to a module below `modules`. The caller must take every sum before the next call.
    #[inline(always)]
    pub fn add_up(&mut self, links: &[Edge], modules: usize) {
        let hashed_slots = (SLOTS_PER_LINK * links.len()).next_power_of_two();
        let is_hashed = modules > MAX_UNHASHED.max(2 * hashed_slots);
        let slots = if is_hashed { hashed_slots } else { modules };
        if self.sums.len() < slots {
            self.sums.resize(slots, 0.0);
        }
        self.keys.clear();
        let sums = &mut self.sums[..];
        if is_hashed {
            self.keys.resize(slots, VACANT);
            for link in links {
                let slot = slot_of(&self.keys, link.node);
                self.keys[slot] = link.node;
                sums[slot] += f64::from(link.weight);
            }
        } else {
            for link in links {
                sums[link.node as usize] += f64::from(link.weight);
            }
        }
    }

    /// Returns a function that gives the sum of a module and resets it to zero.
    #[inline(always)]
    pub fn draining_lookup(&mut self) -> impl FnMut(u32) -> f64 {
        let (sums, keys) = (&mut self.sums[..], &self.keys[..]);
        #[inline(always)]
        move |module| std::mem::take(&mut sums[if keys.is_empty() { module as usize } else { slot_of(keys, module) }])
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn hashed_sums_equal_the_others() {
        let links: Vec<Edge> = (0..900).map(|at| Edge::new(at % 300 * at % 7001, 0.5)).collect();
        let mut sums = Sums::default();
        let [unhashed, hashed] = [7001, 1_000_000].map(|modules| {
            sums.add_up(&links, modules);
            (0..7001).map(sums.draining_lookup()).collect::<Vec<f64>>()
        });
        assert!(!sums.keys.is_empty() && hashed == unhashed && hashed.iter().sum::<f64>() == 450.0);
    }
}
