//! [`Error`], and its [`ErrorKind`].

use std::io;

use crate::options::Spelling;

/// Why a network could not be read, clustered or written.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// An option is out of range, or the options contradict each other or the network.
    #[error("{0}")]
    Options(String),
    /// The input cannot be read, is malformed, or exceeds a limit.
    #[error("{0}")]
    Input(String),
    /// A result could not be written. The string names the result.
    #[error("cannot write {0}")]
    Output(String, #[source] io::Error),
    /// The run was cancelled before it had a map.
    #[error("the run was interrupted before any trial finished, so nothing is written")]
    Cancelled,
    /// An option was set by a name that no option has.
    #[error("{0}")]
    UnknownOption(String),
}

/// The cause of an [`Error`], in a form that a program can compare and match without reading the message.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// No option has the name that was given.
    UnknownOption,
    /// An option is out of range, or the options contradict each other or the network.
    InvalidOptions,
    /// The input cannot be read, is malformed, or exceeds a limit.
    InvalidInput,
    /// Writing a result would have replaced a file that must be kept.
    OutputExists,
    /// A result could not be written for another reason, such as a full disk.
    OutputFailed,
    /// The run was cancelled before it had a map.
    Cancelled,
}

impl Error {
    /// The cause of the error.
    pub fn kind(&self) -> ErrorKind {
        match self {
            Self::UnknownOption(_) => ErrorKind::UnknownOption,
            Self::Options(_) => ErrorKind::InvalidOptions,
            Self::Input(_) => ErrorKind::InvalidInput,
            Self::Output(_, cause) if cause.kind() == io::ErrorKind::AlreadyExists => ErrorKind::OutputExists,
            Self::Output(..) => ErrorKind::OutputFailed,
            Self::Cancelled => ErrorKind::Cancelled,
        }
    }

    /// Spells out the options that the message mentions. Every error must pass through here before it leaves the
    /// library.
    pub(crate) fn spelt(self, spelling: Spelling) -> Self {
        match self {
            Self::UnknownOption(message) => Self::UnknownOption(spelling.apply(&message)),
            Self::Options(message) => Self::Options(spelling.apply(&message)),
            Self::Input(message) => Self::Input(spelling.apply(&message)),
            Self::Output(name, cause) => {
                let message = cause.to_string();
                let spelt = spelling.apply(&message);
                Self::Output(name, if spelt == message { cause } else { io::Error::new(cause.kind(), spelt) })
            }
            Self::Cancelled => Self::Cancelled,
        }
    }
}

pub(crate) type Result<T, E = Error> = std::result::Result<T, E>;
