//! The bootstrap, which clusters resampled networks to find the parts of each module that stay together.

pub mod cores;
pub mod replicates;
pub mod resample;
pub mod support;
