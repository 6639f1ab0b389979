//! [`Text`], decoded lines of a file, and what all readers share: lines and [`Fault`]s.

use crate::error::Error;
pub use crate::syntax::{is_comment, number, words};

pub struct Text {
    pub name: String,
    pub body: String,
    /// In earlier blocks of the file.
    pub(super) lines_before: usize,
}

/// What is wrong with a text. It knows its line by address, so readers need not count lines.
#[derive(Debug)]
pub struct Fault {
    address: Option<usize>,
    problem: String,
    /// Lines to add below.
    notes: String,
}

impl Fault {
    /// `part` must be a slice of the text.
    pub fn at(part: &str, problem: impl Into<String>) -> Self {
        Self { address: Some(part.as_ptr().addr()), problem: problem.into(), notes: String::new() }
    }

    pub fn whole(problem: impl Into<String>) -> Self {
        Self { address: None, problem: problem.into(), notes: String::new() }
    }

    pub fn with_notes(mut self, notes: impl IntoIterator<Item = String>) -> Self {
        for note in notes {
            self.notes += &format!("\nnote: {note}");
        }
        self
    }
}

impl Text {
    /// `FILE:LINE: problem`, with the line quoted below.
    pub(super) fn error(&self, Fault { address, problem, notes }: Fault) -> Error {
        let offset = address.and_then(|address| address.checked_sub(self.body.as_ptr().addr()));
        let Some(offset) = offset.filter(|&offset| offset <= self.body.len()) else {
            return Error::Input(format!("{}: {problem}{notes}", self.name));
        };
        let start = self.body[..offset].rfind('\n').map_or(0, |at| at + 1);
        let line = self.body[start..].lines().next().unwrap_or_default();
        let number = self.lines_before + 1 + memchr::memchr_iter(b'\n', &self.body.as_bytes()[..start]).count();
        Error::Input(format!("{}:{number}: {problem}\n    {}{notes}", self.name, excerpt(line, 200)))
    }
}

/// The start of a text, safe to show in a terminal.
pub fn excerpt(text: &str, chars: usize) -> String {
    let visible = |char: char| if char.is_control() && char != '\t' { '\u{FFFD}' } else { char };
    let mut shown: String = text.chars().take(chars).map(visible).collect();
    shown.extend(text.chars().nth(chars).map(|_| '…'));
    shown
}

/// Trimmed lines, without the empty ones and comments.
pub fn content_lines(body: &str) -> impl Iterator<Item = &str> + Clone {
    body.lines().map(str::trim).filter(|line| !line.is_empty() && !is_comment(line))
}
