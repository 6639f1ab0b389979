//! [`Body`] gives a reader the lines of a file, while keeping only the first block, the current one and the next one
//! in memory.

use super::blocks::Blocks;
use super::text::{ParseError, Text};
use crate::message::Message;

/// A reader does not start a record or a sample within this many bytes of the end of a block, unless the file ends
/// there.
pub const MARGIN_BYTES: usize = 256 << 10;

pub struct Body<'a> {
    /// The first block, from which the format of the file is detected.
    pub first: &'a Text,
    blocks: &'a mut Blocks,
    /// If this test passes for a later block, reading stops before that block, and the next reader starts with it.
    pub ends_before: Option<fn(&str) -> bool>,
    waiting: Option<Text>,
}

/// Some whole lines for a reader to parse.
#[derive(Clone, Copy)]
pub struct Part<'t> {
    pub lines: &'t str,
    /// The block that ends with these lines.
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

    /// Whether the whole file has been seen.
    pub fn is_whole(&self) -> bool {
        self.blocks.at_end() && self.waiting.is_none()
    }

    /// Passes the rest of the file to `read`, one block at a time. It begins with `start`, which must be a suffix of
    /// the first block.
    pub fn read(
        &mut self,
        start: &str,
        mut read: impl FnMut(&str) -> Result<(), ParseError> + Send,
    ) -> Result<(), ParseError> {
        self.read_parts(start, |part| read(part.lines).map(|()| 0))
    }

    /// Passes every non-empty line to `read`, without surrounding white space.
    pub fn read_each_line(
        &mut self,
        mut read: impl FnMut(&str) -> Result<(), Message> + Send,
    ) -> Result<(), ParseError> {
        self.read(self.start(), |lines| {
            for line in lines.lines().map(str::trim).filter(|line| !line.is_empty()) {
                read(line).map_err(|problem| ParseError::at(line, problem))?;
            }
            Ok(())
        })
    }

    /// Does the same as [`Self::read`], but `read` returns a number of bytes at the end of its part to be passed again
    /// with the next part.
    pub fn read_parts(
        &mut self,
        start: &str,
        mut read: impl FnMut(Part) -> Result<usize, ParseError> + Send,
    ) -> Result<(), ParseError> {
        let mut later = self.waiting.take();
        loop {
            let (text, lines) = later.as_ref().map_or((self.first, start), |text| (text, &text.body));
            let is_last = self.blocks.at_end();
            let mut read_part = || read(Part { lines, text, is_last }).map_err(|fault| text.locate_error(fault));
            if is_last {
                return read_part().map(drop);
            }
            // Another thread parses this block while this one fetches the next, which may mean unpacking it.
            let mut left = Ok(0);
            let next = rayon::in_place_scope(|scope| {
                scope.spawn(|_| left = read_part());
                self.blocks.next_lines()
            });
            let left = left?;
            let next = text.continued(left, next?);
            if left == 0 && self.ends_before.take_if(|ends| ends(&next.body)).is_some() {
                self.waiting = Some(next);
                return Ok(());
            }
            later = Some(next);
        }
    }
}
