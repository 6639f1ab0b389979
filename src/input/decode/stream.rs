//! [`Stream`] gives the text of a file to the readers of JSON, XML and GML, with one block in memory at a time.

use std::io::{self, BufRead, Read};

use super::blocks::Blocks;
use super::text::{ParseError, Text};

pub struct Stream<'a> {
    blocks: &'a mut Blocks,
    text: Text,
    /// How many bytes of the block, and how many lines of the file, have been consumed.
    used: usize,
    lines: usize,
    /// An error in reading the next block. Parsers see it as the end of the file, and `conclude` reports it.
    failure: Option<ParseError>,
}

impl<'a> Stream<'a> {
    pub fn new(first: Text, blocks: &'a mut Blocks) -> Self {
        Self { blocks, text: first, used: 0, lines: 0, failure: None }
    }

    pub fn name(&self) -> &str {
        self.blocks.name()
    }

    /// The number of the line that comes next.
    pub fn line(&self) -> usize {
        self.lines + 1
    }

    /// The text that is in memory and has not been consumed. What was consumed must end at a character boundary.
    pub fn rest(&self) -> &str {
        &self.text.body[self.used..]
    }

    /// Appends the next block to the unconsumed text. Returns false if there is none.
    pub fn extend(&mut self) -> bool {
        if self.blocks.at_end() || self.failure.is_some() {
            return false;
        }
        match self.blocks.next_block() {
            Ok(next) => (self.text, self.used) = (self.text.continued(self.rest().len(), next), 0),
            Err(fault) => self.failure = Some(fault),
        }
        self.failure.is_none()
    }

    /// Returns the reader's `outcome`, unless reading the file itself failed, in which case that error is returned.
    pub fn conclude<T>(self, outcome: Result<T, ParseError>) -> Result<T, ParseError> {
        self.failure.map_or(outcome, Err).map_err(|fault| self.text.locate_error(fault))
    }
}

impl BufRead for Stream<'_> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        while self.used == self.text.body.len() && self.extend() {}
        Ok(&self.text.body.as_bytes()[self.used..])
    }

    fn consume(&mut self, len: usize) {
        let bytes = &self.text.body.as_bytes()[self.used..self.used + len];
        self.lines += bytes.iter().filter(|&&byte| byte == b'\n').count();
        self.used += len;
    }
}

impl Read for Stream<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let len = self.fill_buf()?.read(buffer)?;
        self.consume(len);
        Ok(len)
    }
}
