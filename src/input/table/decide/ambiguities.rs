//! [`Ambiguities`] collects the points at which a table could have been read in another way.

use crate::input::decode::text::ParseError;
use crate::network::Diagnostics;

#[derive(Default)]
pub struct Ambiguities {
    /// These are shown whether or not the reading succeeds.
    pub warnings: Vec<String>,
    /// Other ways to read the table, which are shown only if this reading fails.
    pub hints: Vec<String>,
}

impl Ambiguities {
    pub fn warn(&mut self, warning: impl Into<String>) {
        self.warnings.push(warning.into());
    }

    pub fn hint(&mut self, hint: impl Into<String>) {
        self.hints.push(hint.into());
    }

    pub fn tell<T>(self, outcome: Result<T, ParseError>, diagnostics: &mut Diagnostics) -> Result<T, ParseError> {
        match outcome {
            Ok(_) => diagnostics.warnings.extend(self.warnings),
            Err(fault) => return Err(fault.with_notes(self.warnings.into_iter().chain(self.hints))),
        }
        outcome
    }
}
