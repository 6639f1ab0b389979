//! What can go wrong, sorted by whose fault it is.

use std::io;

/// Why a network could not be read, clustered or written.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The options contradict each other or the network.
    #[error("{0}")]
    Options(String),
    /// The input is unreadable, malformed or past a limit.
    #[error("{0}")]
    Input(String),
    /// A result could not be written.
    #[error("cannot write {0}")]
    Output(String, #[source] io::Error),
    /// The run was cancelled before it had a map.
    #[error("interrupted before any trial finished; nothing is written")]
    Cancelled,
}

pub(crate) type Result<T, E = Error> = std::result::Result<T, E>;
