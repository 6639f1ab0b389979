//! [`Diagnostics`]: what the user is told about the input.

use crate::error::{Error, Result};
use crate::message::{Message, message};
use crate::options::option;
use crate::warning::Warning;

/// What the user should be told about the input, other than errors.
#[derive(Clone, Debug, Default)]
pub struct Diagnostics {
    /// A description of how the input was read, for the summary.
    pub reading: Vec<String>,
    /// What was read from the values of a table, because neither the file nor the options state it. Only a strict run
    /// mentions these, and refuses them.
    pub inferences: Vec<Message>,
    pub warnings: Vec<Message>,
    /// Reports of what an option did as it was asked to, such as how many links it dropped. They are shown as warnings,
    /// but do not stop a strict run.
    pub reports: Vec<Message>,
}

impl Diagnostics {
    /// Takes the messages that have been collected so far. If `is_strict`, any inference or warning is an error.
    pub fn take_messages(&mut self, is_strict: bool) -> Result<Vec<Warning>> {
        if is_strict && !(self.inferences.is_empty() && self.warnings.is_empty()) {
            let warnings = Message::join(self.inferences.drain(..).chain(self.warnings.drain(..)), "\n");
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
