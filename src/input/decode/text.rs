//! [`Text`], a decoded block of a file, and [`ParseError`], which points to a line in it.

use crate::error::Error;
use crate::message::{Message, message, place};
use crate::syntax::{excerpt, is_comment};

pub struct Text {
    pub name: String,
    pub body: String,
    /// The number of lines in earlier blocks of the file.
    pub lines_before: usize,
}

/// A position in a file.
#[derive(Clone, Debug)]
pub enum Location {
    Nowhere,
    /// An address in a block that is still in memory. Identifying a line by its address saves the readers from counting
    /// lines.
    Address(usize),
    /// The number of the line, and the start of its text if that is known.
    Line(usize, Option<String>),
}

impl Location {
    /// The location of `part`, which must be a slice of a [`Text`].
    pub fn of(part: &str) -> Self {
        Self::Address(part.as_ptr().addr())
    }

    pub fn line(number: usize) -> Self {
        Self::Line(number, None)
    }

    pub fn fault(&self, problem: impl Into<Message>) -> ParseError {
        ParseError { location: self.clone(), problem: problem.into(), notes: Message::default() }
    }
}

/// A problem with the content of a file.
#[derive(Debug)]
pub struct ParseError {
    location: Location,
    problem: Message,
    /// Further lines to print below the message.
    notes: Message,
}

impl ParseError {
    /// An error at `part`, which must be a slice of a [`Text`].
    pub fn at(part: &str, problem: impl Into<Message>) -> Self {
        Location::of(part).fault(problem)
    }

    pub fn whole(problem: impl Into<Message>) -> Self {
        Location::Nowhere.fault(problem)
    }

    pub fn with_notes(mut self, notes: impl IntoIterator<Item = Message>) -> Self {
        self.notes = notes.into_iter().fold(self.notes, |all, note| all.followed_by("\nnote: ").followed_by(note));
        self
    }

    /// Adds this many lines to the line number, for a text that started in the middle of its file.
    #[cfg(feature = "mpi")]
    pub fn after_lines(mut self, lines: usize) -> Self {
        if let Location::Line(number, _) = &mut self.location {
            *number += lines;
        }
        self
    }

    /// Formats the error as `FILE:LINE: problem`, with the line quoted below.
    pub fn into_error(self, file: &str) -> Error {
        let Self { location, problem, notes } = self;
        let (line, quoted) = match location {
            Location::Line(number, text) => (Some(number), text.map(|text| format!("\n    {text}"))),
            _ => (None, None),
        };
        Error::of_input(message!("{}: {}{}{}", place(file, line), problem, quoted.unwrap_or_default(), notes))
    }
}

impl Text {
    /// Converts an address in this text into a line number, which stays valid after the text is dropped. Other
    /// locations are returned unchanged.
    pub fn locate(&self, location: Location) -> Location {
        let shown = |line: &str| excerpt(line, 200);
        match location {
            Location::Address(address) => {
                let offset = address.wrapping_sub(self.body.as_ptr().addr());
                let Some(before) = self.body.get(..offset) else { return location };
                let start = before.rfind('\n').map_or(0, |at| at + 1);
                let line = self.body[start..].lines().next().unwrap_or_default();
                Location::Line(self.lines_before + 1 + line_count(before), Some(shown(line)))
            }
            Location::Line(number, None) if number > self.lines_before => {
                Location::Line(number, self.body.lines().nth(number - self.lines_before - 1).map(shown))
            }
            _ => location,
        }
    }

    pub fn locate_error(&self, fault: ParseError) -> ParseError {
        ParseError { location: self.locate(fault.location), ..fault }
    }

    pub fn error(&self, fault: ParseError) -> Error {
        self.locate_error(fault).into_error(&self.name)
    }

    /// Returns the last `kept` bytes of this text, followed by the `next` block.
    pub fn continued(&self, kept: usize, mut next: Text) -> Text {
        let tail = &self.body[self.body.len() - kept..];
        next.body.insert_str(0, tail);
        next.lines_before -= line_count(tail);
        next
    }
}

/// The number of line ends.
pub fn line_count(text: &str) -> usize {
    memchr::memchr_iter(b'\n', text.as_bytes()).count()
}

/// The lines of a text that are neither empty nor comments, without surrounding white space.
pub fn content_lines(body: &str) -> impl Iterator<Item = &str> + Clone {
    body.lines().map(str::trim).filter(|line| !line.is_empty() && !is_comment(line))
}
