//! [`Contents`]: everything that a reader found in one network file.

use super::Assignments;
use crate::raw::RawNetwork;

/// A network file's content.
#[derive(Clone, Debug, Default)]
pub struct Contents {
    pub raw: RawNetwork,
    /// A JSON network can carry its own starting map and metadata.
    pub start: Option<Assignments>,
    pub metadata: Option<Assignments>,
}

impl From<RawNetwork> for Contents {
    fn from(raw: RawNetwork) -> Self {
        Self { raw, ..Self::default() }
    }
}
