//! [`Reading`]: the options under which a file is read, and what the user is told about the outcome.

use crate::message::{Message, OptionId, message};
use crate::options::Options;

pub struct Reading<'o> {
    pub options: &'o Options,
    /// The format, the punctuation and the roles of the columns, in phrases for the summary.
    pub description: Vec<String>,
    /// What neither the file nor the options state, but the values leave no doubt about. A strict run refuses these.
    pub inferences: Vec<Message>,
    /// Options that had no effect, and the parts of a Pajek file that were passed over.
    pub warnings: Vec<Message>,
}

impl Reading<'_> {
    /// Records an inference, and the option with which the user can state it.
    pub fn infer(&mut self, statement: impl Into<Message>, setting: Message) {
        self.inferences.push(message!("it is inferred that {}; {} states this", statement.into(), setting));
    }

    /// Warns about each of these options that is set, because the file's format does not use it.
    pub fn ignore(&mut self, options: &[OptionId]) {
        let given = options.iter().filter(|&&option| self.options.is_set(option));
        self.warnings.extend(given.map(|option| message!("{} has no effect on a file of this format", option)));
    }
}
