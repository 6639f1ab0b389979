//! [`Seed`]: the source of all randomness in a search.

use rand::SeedableRng;

/// A generator that is quick to seed, because each of the many small subproblems has its own.
pub type Random = rand::rngs::Xoshiro256PlusPlus;

/// Each task derives its seed from its parent's seed and its own index, so no result depends on how tasks are
/// scheduled.
#[derive(Clone, Copy, Debug)]
pub struct Seed(pub u64);

impl Seed {
    pub fn child(self, index: usize) -> Self {
        self.branch(index as u64)
    }

    /// Does the same as [`Self::child`] for an index that a 32-bit machine could not hold.
    pub fn branch(self, index: u64) -> Self {
        // The finalizer of SplitMix64.
        let mut bits = self.0.wrapping_add((index + 1).wrapping_mul(0x9E37_79B9_7F4A_7C15));
        bits = (bits ^ (bits >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        bits = (bits ^ (bits >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
        Self(bits ^ (bits >> 31))
    }

    /// Advances this seed, and returns a seed for the next step in a sequence.
    pub fn next(&mut self) -> Self {
        *self = self.child(0);
        self.child(1)
    }

    pub fn rng(self) -> Random {
        Random::seed_from_u64(self.0)
    }
}
