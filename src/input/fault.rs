//! [`ParseError`]: a problem with the content of a file.

use std::io;

use crate::error::Error;
use crate::message::{Message, OptionId, message, place};
use crate::syntax::excerpt;

#[derive(Clone, Debug)]
pub struct ParseError {
    pub line: Option<usize>,
    problem: Message,
    /// The start of the line, if it is known, and further lines to print below that.
    quoted: Option<String>,
    notes: Message,
}

pub type Parsed<T> = Result<T, ParseError>;

impl<Problem: Into<Message>> From<Problem> for ParseError {
    fn from(problem: Problem) -> Self {
        Self::at(None, problem)
    }
}

impl From<io::Error> for ParseError {
    fn from(error: io::Error) -> Self {
        error.to_string().into()
    }
}

impl ParseError {
    pub fn at(line: impl Into<Option<usize>>, problem: impl Into<Message>) -> Self {
        Self { line: line.into(), quoted: None, problem: problem.into(), notes: Message::default() }
    }

    pub fn quoting(self, text: &str) -> Self {
        Self { quoted: Some(excerpt(text.lines().next().unwrap_or_default(), 200)), ..self }
    }

    pub fn with_notes(mut self, notes: impl IntoIterator<Item = Message>) -> Self {
        self.notes = notes.into_iter().fold(self.notes, |all, note| all.followed_by("\nnote: ").followed_by(note));
        self
    }

    /// Formats the error as `FILE:LINE: problem`, with the line quoted below.
    pub fn into_error(self, file: &str) -> Error {
        let quoted = self.quoted.map(|text| format!("\n    {text}")).unwrap_or_default();
        Error::of_input(message!("{}: {}{}{}", place(file, self.line), self.problem, quoted, self.notes))
    }
}

/// Returns an error that is about no single line.
pub fn stop<T>(problem: impl Into<Message>) -> Parsed<T> {
    Err(ParseError::at(None, problem))
}

/// Describes a doubt that one of these two `values` of an option settles.
pub fn either(doubt: impl Into<Message>, option: OptionId, values: [&str; 2]) -> Message {
    message!("{}; give {} or {}", doubt.into(), option.with(values[0]), option.with(values[1]))
}

/// Shows a text of the user's in a message.
pub fn quoted(text: &str) -> String {
    format!("{:?}", excerpt(text, 40))
}
