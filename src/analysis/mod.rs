//! The analyses that are built from many runs or many maps. `docs/analysis.md` describes the methods.

mod bootstrap;
mod compare;
mod consensus;
mod cross_validation;
mod held_out;
mod known_groups;
mod lottery;
mod random;
mod repeat;
mod scan;
mod study;
mod unasked;
mod validation;

pub use bootstrap::replicates::Replicate;
pub use bootstrap::support::assess;
pub use compare::comparison::{Comparison, Pair, compare};
pub use compare::partition::Partition;
pub use consensus::Consensus;
pub use cross_validation::choices::ModelChoices;
#[cfg(feature = "cli")]
pub use cross_validation::markov_order::settle_order;
pub use cross_validation::selection::Candidate;
pub use known_groups::LevelScore;
pub use repeat::QuietObserver;
pub use scan::{ScanRow, ScanTable, scan};
pub use study::{AnalysisResults, Study};
pub use unasked::UnaskedTests;
