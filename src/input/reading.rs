//! [`Reading`]: how a file is being read, and what had to be assumed in order to read it that way.
//!
//! Nothing is assumed if the file describes itself, if the options say how to read it, or if it is a plain table. Every
//! other decision is recorded here as an assumption, together with the options that would confirm it. The readers also
//! record other ways in which the file might be read. They need not check those, because `advice` tries each one before
//! it tells the user.

use std::fmt;

use crate::message::{Fragment, Message, OptionId};
use crate::syntax::excerpt;

/// An option and its value, as a user would give it. A switch has no value.
#[derive(Clone, Debug, PartialEq)]
pub struct Setting {
    pub option: OptionId,
    pub value: Option<String>,
}

impl OptionId {
    pub(super) fn set_to(self, value: impl Into<String>) -> Setting {
        Setting { option: self, value: Some(value.into()) }
    }

    pub(super) fn turned_on(self) -> Setting {
        Setting { option: self, value: None }
    }
}

/// One setting can stand wherever several can.
impl IntoIterator for Setting {
    type Item = Self;
    type IntoIter = std::iter::Once<Self>;

    fn into_iter(self) -> Self::IntoIter {
        std::iter::once(self)
    }
}

impl Setting {
    pub fn to_message(&self) -> Message {
        self.value.as_ref().map_or_else(|| self.option.to_message(), |value| self.option.with(value))
    }
}

/// Another way to read the file.
pub struct Alternative {
    /// What the settings do, in words that can follow "to".
    pub purpose: String,
    pub settings: Vec<Setting>,
}

#[derive(Default)]
pub struct Reading {
    /// The format, the punctuation and the roles of the columns, in phrases for the summary.
    pub description: Vec<String>,
    /// Statements about the file that may be false.
    pub assumptions: Vec<String>,
    /// The settings under which the file is read in the same way, but without assuming anything.
    pub confirmation: Vec<Setting>,
    pub alternatives: Vec<Alternative>,
    /// Advice for a file that may not be a network at all. It is shown only beside an assumption or an error.
    pub hints: Vec<Message>,
    /// The columns that have values, but no role.
    pub unused_columns: Vec<String>,
    /// Problems that no other reading would remove, such as a row of totals in a matrix.
    pub warnings: Vec<Message>,
    /// The first lines of the file, on which the alternatives are tried.
    pub excerpt: Option<Excerpt>,
}

pub struct Excerpt {
    pub text: String,
    pub is_whole_file: bool,
}

impl Reading {
    /// Records an assumption, and the settings with which the user can say that it is true.
    pub fn assume(&mut self, statement: impl Into<String>, confirmation: impl IntoIterator<Item = Setting>) {
        self.assumptions.push(statement.into());
        override_with(&mut self.confirmation, confirmation);
    }

    /// Warns if a file that lists its nodes has links to others, which are more often mistakes than new nodes.
    pub fn warn_of_undeclared(&mut self, mut nodes: impl Iterator<Item = impl fmt::Display>) {
        if let Some(first) = nodes.next() {
            let (count, example) = (1 + nodes.count(), excerpt(&first.to_string(), 40));
            self.warnings.push(format!(
                "links lead to nodes that the file does not declare, such as {example}; such nodes are added: {count}"
            ).into());
        }
    }

    /// Records another answer to the question that is being decided. The answers to earlier questions stay as they are,
    /// so their confirmation is part of the alternative.
    pub fn offer(&mut self, purpose: impl Into<String>, changes: impl IntoIterator<Item = Setting>) {
        let mut settings = self.confirmation.clone();
        override_with(&mut settings, changes);
        self.alternatives.push(Alternative { purpose: purpose.into(), settings });
    }
}

/// Adds settings, each in place of any earlier one for the same option.
pub fn override_with(settings: &mut Vec<Setting>, changes: impl IntoIterator<Item = Setting>) {
    for change in changes {
        settings.retain(|earlier| earlier.option != change.option);
        settings.push(change);
    }
}
