//! [`Lines`]: a piece of a text, together with the number of its first line.

use super::{ParseError, Parsed};
use crate::message::Message;
use crate::syntax::is_comment;

/// A piece of this many bytes is worth a task of its own.
const CHUNK_BYTES: usize = 64 << 10;

#[derive(Clone, Copy)]
pub struct Lines<'a> {
    pub text: &'a str,
    pub first: usize,
}

impl<'a> Lines<'a> {
    /// Each line by itself.
    pub fn each(self) -> impl Iterator<Item = Self> + Clone {
        self.text.lines().zip(self.first..).map(|(text, first)| Self { text, first })
    }

    /// Each line that is neither empty nor a comment, without surrounding white space.
    pub fn content(self) -> impl Iterator<Item = Self> + Clone {
        let trimmed = self.each().map(|line| Self { text: line.text.trim(), ..line });
        trimmed.filter(|line| !line.text.is_empty() && !is_comment(line.text))
    }

    /// The text from this byte on.
    pub fn after(self, offset: usize) -> Self {
        Self { text: &self.text[offset..], first: self.first + line_count(&self.text.as_bytes()[..offset]) }
    }

    /// An error in the first of the lines.
    pub fn fault(self, problem: impl Into<Message>) -> ParseError {
        ParseError::at(self.first, problem).quoting(self.text)
    }

    /// Divides the lines into pieces that can be parsed in parallel.
    pub fn chunks(mut self) -> Vec<Self> {
        let mut chunks = Vec::new();
        while !self.text.is_empty() {
            let line_end = self.text.as_bytes().get(CHUNK_BYTES..).and_then(|rest| memchr::memchr(b'\n', rest));
            let len = line_end.map_or(self.text.len(), |at| CHUNK_BYTES + at + 1);
            chunks.push(Self { text: &self.text[..len], ..self });
            self = self.after(len);
        }
        chunks
    }
}

/// Passes the text of each line to `parse`, and gives any error the number of its line.
pub fn parse_each<'a>(
    mut lines: impl Iterator<Item = Lines<'a>>,
    mut parse: impl FnMut(&'a str) -> Result<(), Message>,
) -> Parsed<()> {
    lines.try_for_each(|line| parse(line.text).map_err(|problem| line.fault(problem)))
}

/// The number of line ends.
pub fn line_count(text: &[u8]) -> usize {
    memchr::memchr_iter(b'\n', text).count()
}

/// The text of the lines that [`Lines::content`] gives.
pub fn content_lines(text: &str) -> impl Iterator<Item = &str> + Clone {
    Lines { text, first: 1 }.content().map(|line| line.text)
}
