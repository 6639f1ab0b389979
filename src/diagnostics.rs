//! [`Diagnostics`]: what the user is told about the input.

use crate::error::{Error, Result};
use crate::message::{Message, file, message};
use crate::options::option;
use crate::warning::Warning;

/// What the user should be told about the input, other than errors.
#[derive(Clone, Debug, Default)]
pub struct Diagnostics {
    /// A description of how the input was read, for the summary.
    pub reading: Vec<String>,
    pub warnings: Vec<Message>,
    /// Reports of what an option did as it was asked to, such as how many links it dropped. They are shown as warnings,
    /// but do not stop a strict run.
    pub reports: Vec<Message>,
}

impl Diagnostics {
    /// Takes the messages that have been collected so far. If `is_strict`, any warning is an error.
    pub fn take_messages(&mut self, is_strict: bool) -> Result<Vec<Warning>> {
        if is_strict && !self.warnings.is_empty() {
            let warnings = Message::join(self.warnings.drain(..), "\n");
            return Err(Error::of_input(message!("{}\nnote: {} makes this an error", warnings, option::strict)));
        }
        Ok(self
            .warnings
            .drain(..)
            .map(Warning::of_input)
            .chain(self.reports.drain(..).map(Warning::of_options))
            .collect())
    }
}

/// The warning for a file whose `mark`, such as `*Arcs`, declares another direction than the one that its links are
/// read with.
pub fn direction_warning(source: &str, mark: &str, directed: bool) -> Message {
    let reading =
        if directed { "directed".into() } else { message!("undirected; {} makes them directed", option::directed) };
    message!("{} has {}, but links are read as {}", file(source), mark, reading)
}
