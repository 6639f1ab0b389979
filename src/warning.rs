//! [`Warning`], and its [`WarningKind`].

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::message::{Message, Spelling};

/// Something that the user should know, but that does not stop a run. Displaying it gives a sentence for the user.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Warning {
    kind: WarningKind,
    message: Message,
    spelling: Spelling,
}

/// What a [`Warning`] is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[non_exhaustive]
pub enum WarningKind {
    /// The input may not have been read as it was meant. In a run, the option `strict` makes this an error.
    Input,
    /// An option had no effect, or had one that is worth knowing of, such as dropping links.
    Options,
    /// The work did not go as usual, for example because the flow did not converge or memory was short.
    Run,
}

impl Warning {
    /// What the warning is about.
    pub fn kind(&self) -> WarningKind {
        self.kind
    }

    /// The file that the warning is about. A table or a network in memory has the name that the message gives it.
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

    /// Chooses how the message spells options. A warning starts with the spelling of the options that it came from.
    #[must_use]
    pub fn spelt(self, spelling: Spelling) -> Self {
        Self { spelling, ..self }
    }

    fn new(kind: WarningKind, message: Message) -> Self {
        Self { kind, message, spelling: Spelling::Flag }
    }

    pub(crate) fn of_input(message: impl Into<Message>) -> Self {
        Self::new(WarningKind::Input, message.into())
    }

    pub(crate) fn of_options(message: impl Into<Message>) -> Self {
        Self::new(WarningKind::Options, message.into())
    }

    pub(crate) fn of_run(message: impl Into<Message>) -> Self {
        Self::new(WarningKind::Run, message.into())
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&self.message.spelt(self.spelling))
    }
}
