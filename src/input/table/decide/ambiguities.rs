//! [`Doubts`] collects the points at which a table could have been read in another way.

use crate::input::decode::text::Fault;
use crate::network::Remarks;

#[derive(Default)]
pub struct Doubts {
    /// Told whether or not the reading succeeds.
    pub warnings: Vec<String>,
    /// Other readings, to offer only if this one fails.
    pub hints: Vec<String>,
}

impl Doubts {
    pub fn warn(&mut self, warning: impl Into<String>) {
        self.warnings.push(warning.into());
    }

    pub fn hint(&mut self, hint: impl Into<String>) {
        self.hints.push(hint.into());
    }

    pub fn tell<T>(self, outcome: Result<T, Fault>, remarks: &mut Remarks) -> Result<T, Fault> {
        match outcome {
            Ok(_) => remarks.warnings.extend(self.warnings),
            Err(fault) => return Err(fault.with_notes(self.warnings.into_iter().chain(self.hints))),
        }
        outcome
    }
}
