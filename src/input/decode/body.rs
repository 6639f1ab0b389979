//! [`Body`]: the lines of a file, of which only the first block and the present one are in memory.

use super::blocks::Blocks;
use super::text::{ParseError, Text};

/// No record or sample is started this near the end of a block, unless the file ends there.
pub const MARGIN_BYTES: usize = 256 << 10;

pub struct Body<'a> {
    /// What the file's format is judged by.
    pub first: &'a Text,
    blocks: &'a mut Blocks,
    /// Reading ends before a later block that passes this test, and the next reader starts with that block.
    pub ends_before: Option<fn(&str) -> bool>,
    waiting: Option<Text>,
}

/// Whole lines for a reader to take.
#[derive(Clone, Copy)]
pub struct Part<'t> {
    pub lines: &'t str,
    /// The block that they are the end of.
    pub text: &'t Text,
    pub is_last: bool,
}

impl<'a> Body<'a> {
    pub fn new(first: &'a Text, blocks: &'a mut Blocks) -> Self {
        Self { first, blocks, ends_before: None, waiting: None }
    }

    pub fn start(&self) -> &'a str {
        &self.first.body
    }

    /// Whether no more is to come than has been seen.
    pub fn is_whole(&self) -> bool {
        self.blocks.at_end() && self.waiting.is_none()
    }

    /// Hands `read` the rest of the file, from `start` on, which must be an end of the first block.
    pub fn read(
        &mut self,
        start: &str,
        mut read: impl FnMut(&str) -> Result<(), ParseError>,
    ) -> Result<(), ParseError> {
        self.read_parts(start, |part| read(part.lines).map(|()| 0))
    }

    /// Hands `read` every line that is not empty, trimmed.
    pub fn read_each_line(&mut self, mut read: impl FnMut(&str) -> Result<(), String>) -> Result<(), ParseError> {
        self.read(self.start(), |lines| {
            for line in lines.lines().map(str::trim).filter(|line| !line.is_empty()) {
                read(line).map_err(|problem| ParseError::at(line, problem))?;
            }
            Ok(())
        })
    }

    /// [`Self::read`] for a reader that may leave the end of a part for the next one. It returns how many bytes.
    pub fn read_parts(
        &mut self,
        start: &str,
        mut read: impl FnMut(Part) -> Result<usize, ParseError>,
    ) -> Result<(), ParseError> {
        let mut later = self.waiting.take();
        loop {
            let (text, lines) = later.as_ref().map_or((self.first, start), |text| (text, &text.body));
            let is_last = self.blocks.at_end();
            let left = read(Part { lines, text, is_last }).map_err(|fault| text.locate_error(fault))?;
            if is_last {
                return Ok(());
            }
            let next = text.continued(left, self.blocks.next_lines()?);
            if left == 0 && self.ends_before.take_if(|ends| ends(&next.body)).is_some() {
                self.waiting = Some(next);
                return Ok(());
            }
            later = Some(next);
        }
    }
}
