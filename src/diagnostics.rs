//! [`Diagnostics`]: what the user is told about the input.

use crate::error::{Error, Result};
use crate::options::option;

/// What the user should be told about the input, other than errors.
#[derive(Clone, Debug, Default)]
pub struct Diagnostics {
    /// A description of how the input was read, for the summary.
    pub reading: Vec<String>,
    pub warnings: Vec<String>,
    /// Reports of what an option did as it was asked to, such as how many links it dropped. They are shown as warnings,
    /// but do not stop a strict run.
    pub reports: Vec<String>,
}

impl Diagnostics {
    /// Takes the messages that have been collected so far. If `is_strict`, any warning is an error.
    pub fn take_messages(&mut self, is_strict: bool) -> Result<Vec<String>> {
        if is_strict && !self.warnings.is_empty() {
            let warnings = self.warnings.join("\n");
            return Err(Error::Input(format!("{warnings}\nnote: {} makes this an error", option::strict)));
        }
        Ok(self.warnings.drain(..).chain(self.reports.drain(..)).collect())
    }
}
