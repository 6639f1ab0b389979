//! Writes results to files and pipes in such a way that a failure does not destroy earlier results.

pub mod destination;
pub mod ownership;
pub mod replacing;
pub mod target;
pub mod temporary;
