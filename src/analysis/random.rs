//! The random numbers of the analyses. They come from ChaCha, whose output is the same in every version of its crate,
//! so that a published result can be repeated.

use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;

use crate::search::Seed;

/// What random numbers are drawn for. Each purpose has its own stream, so that no analysis changes another's result.
#[derive(Clone, Copy)]
pub enum Purpose {
    PathFolds,
    LinkFolds,
    Placement,
    Rewiring,
    RelativeNoise,
    CountNoise,
}

pub fn generator(seed: Seed, purpose: Purpose) -> ChaCha8Rng {
    let mut rng = ChaCha8Rng::seed_from_u64(seed.0);
    rng.set_stream(purpose as u64);
    rng
}
