//! What the command tells its user: progress, warnings, timings and the summary of a run.

pub mod common_summary;
pub mod console;
pub mod inspection;
pub mod manifest;
pub mod stopwatch;
pub mod summary;
