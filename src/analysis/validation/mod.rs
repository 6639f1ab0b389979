//! Tests whether a map is better than chance.
//!
//! The map equation compresses any sparse network, even a random one, so savings alone prove nothing. `levels` asks
//! whether the modules predict data that were held out. `chance` measures what random networks would save, which also
//! decides for networks that are too small to spare any links. Neither suits nearest neighbours, which are never like a
//! random graph, so `vectors` has a test of its own.

pub mod chance;
pub mod excess;
pub mod levels;
pub mod random_vectors;
pub mod rewiring;
pub mod vectors;
pub mod verdict;
