//! [`Error`], and its [`ErrorKind`].

use std::fmt;
use std::io;

use serde::{Deserialize, Serialize};

use crate::message::{Message, Spelling, TableColumn, message};

/// Why a network could not be read, clustered or written.
///
/// Displaying an error gives a sentence for the user. A program can ask for its parts instead:
///
/// ```
/// use infomap::{ErrorKind, Network, Options};
///
/// let error = Network::new().read("missing.net", &Options::default()).unwrap_err();
/// assert_eq!((error.kind(), error.file(), error.line()), (ErrorKind::InvalidInput, Some("missing.net"), None));
/// ```
#[derive(Debug, Serialize, Deserialize)]
pub struct Error {
    kind: ErrorKind,
    message: Message,
    spelling: Spelling,
    #[serde(skip)]
    io_error: Option<io::Error>,
}

/// The cause of an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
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
    /// Makes an error with a text of your own, for a program that passes it on together with those of the library.
    pub fn new(kind: ErrorKind, text: impl Into<String>) -> Self {
        Self::of_kind(kind, text.into())
    }

    /// The cause of the error.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// The file that the error is about. A table or a network in memory has the name that the message gives it.
    pub fn file(&self) -> Option<&str> {
        self.message.place().map(|(file, _)| file)
    }

    /// The line of that file, counted from 1.
    pub fn line(&self) -> Option<usize> {
        self.message.place()?.1
    }

    /// The keywords of the options that the message mentions, such as `markov_time`.
    pub fn options(&self) -> Vec<&str> {
        self.message.options()
    }

    /// The columns of the network's table, if giving them roles with the option `columns` might help.
    pub fn columns(&self) -> &[TableColumn] {
        self.message.columns()
    }

    /// What the system reported, if that is why a result could not be written. The message already includes it.
    pub fn io_error(&self) -> Option<&io::Error> {
        self.io_error.as_ref()
    }

    /// Chooses how the message spells options. An error starts with the spelling of the options that it came from.
    #[must_use]
    pub fn spelt(self, spelling: Spelling) -> Self {
        Self { spelling, ..self }
    }

    pub(crate) fn of_kind(kind: ErrorKind, message: impl Into<Message>) -> Self {
        Self { kind, message: message.into(), spelling: Spelling::Flag, io_error: None }
    }

    pub(crate) fn of_options(message: impl Into<Message>) -> Self {
        Self::of_kind(ErrorKind::InvalidOptions, message)
    }

    pub(crate) fn of_input(message: impl Into<Message>) -> Self {
        Self::of_kind(ErrorKind::InvalidInput, message)
    }

    /// A problem with the content of the input that has this name.
    pub(crate) fn in_file(name: impl fmt::Display, problem: impl Into<Message>) -> Self {
        Self::of_input(problem.into().about(name))
    }

    pub(crate) fn of_output(result: impl Into<Message>, cause: io::Error) -> Self {
        let exists = cause.kind() == io::ErrorKind::AlreadyExists;
        let kind = if exists { ErrorKind::OutputExists } else { ErrorKind::OutputFailed };
        let message = message!("cannot write {}: {}", result.into(), cause);
        Self { io_error: Some(cause), ..Self::of_kind(kind, message) }
    }

    pub(crate) fn cancelled() -> Self {
        Self::of_kind(ErrorKind::Cancelled, "the run was interrupted before any trial finished, so nothing is written")
    }

    pub(crate) fn into_message(self) -> Message {
        self.message
    }
}

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&self.message.spelt(self.spelling))
    }
}

impl std::error::Error for Error {}

pub(crate) type Result<T, E = Error> = std::result::Result<T, E>;
