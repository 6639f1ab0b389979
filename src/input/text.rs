//! [`Text`]: the characters of a file, decoded one block at a time, so that a large file is never in memory whole.

use std::io::{self, BufRead, Cursor, Read};

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8};
use encoding_rs_io::DecodeReaderBytesBuilder;
use xxhash_rust::xxh3::Xxh3;

use super::{Lines, ParseError, Parsed, content_lines, line_count, stop};
use crate::cancellation::Cancellation;
use crate::limits;
use crate::message::message;
use crate::options::option;

const BLOCK_BYTES: u64 = 2 << 20;
/// A file is judged by at least this many rows, however long they are.
pub const FEWEST_ROWS: usize = 8;
/// The encoding is detected from this many bytes, starting near the first one that is not UTF-8.
const DETECTED_BYTES: usize = 64 << 10;

pub struct Text {
    source: Box<dyn Read>,
    /// This is `None` as long as nothing names an encoding, and all bytes have been ASCII.
    encoding: Option<&'static Encoding>,
    /// The bytes that were read past the last place where the text could be cut.
    uncut: Vec<u8>,
    /// The text in memory, of which `used` bytes have been consumed.
    block: String,
    used: usize,
    /// The number of the line that comes next.
    pub line: usize,
    /// Whether the end of the file is in memory.
    pub is_whole: bool,
    /// A hash of the text that has been loaded so far.
    pub hash: Xxh3,
    pub cancellation: Cancellation,
    /// A failure to load a block. A parser that uses [`BufRead`] sees it as the end of the file.
    failure: Option<ParseError>,
}

fn decoded(source: impl Read + 'static, encoding: &'static Encoding) -> Box<dyn Read> {
    Box::new(DecodeReaderBytesBuilder::new().encoding(Some(encoding)).bom_sniffing(false).build(source))
}

impl Text {
    pub fn new(source: Box<dyn Read>, encoding: Option<&'static Encoding>) -> Self {
        let source = match encoding {
            Some(encoding) if encoding != UTF_8 => decoded(source, encoding),
            _ => source,
        };
        let (uncut, block, hash, cancellation) = Default::default();
        Self { source, encoding, uncut, block, used: 0, line: 1, is_whole: false, hash, cancellation, failure: None }
    }

    pub fn encoding(&self) -> &'static str {
        self.encoding.unwrap_or(UTF_8).name()
    }

    /// The text that is in memory and has not been consumed.
    pub fn rest(&self) -> Lines<'_> {
        Lines { text: &self.block[self.used..], first: self.line }
    }

    /// Adds the next block to the text in memory.
    pub fn load(&mut self) -> Parsed<()> {
        if self.cancellation.is_requested() {
            return stop("the reading was cancelled");
        }
        let mut bytes = std::mem::take(&mut self.uncut);
        bytes.reserve(BLOCK_BYTES as usize);
        self.is_whole = self.source.by_ref().take(BLOCK_BYTES).read_to_end(&mut bytes)? < BLOCK_BYTES as usize;
        if memchr::memchr(0, &bytes).is_some() {
            let remedy = message!("save it as CSV, or give {} if it is in that", option::encoding.with("utf-16le"));
            return stop(message!("the file is not text, because it has zero bytes; {} encoding", remedy));
        }
        if !self.is_whole {
            let printable = || bytes.iter().rposition(|byte| (b' '..=b'~').contains(byte));
            self.uncut = bytes.split_off(memchr::memrchr(b'\n', &bytes).or_else(printable).map_or(0, |at| at + 1));
        }
        let text = match String::from_utf8(bytes) {
            Ok(text) => plain_lines(text),
            Err(error) => return self.load_otherwise(error.utf8_error().valid_up_to(), error.into_bytes()),
        };
        match self.encoding.map(Encoding::output_encoding) {
            None if !text.is_ascii() => self.encoding = Some(UTF_8),
            Some(other) if other != UTF_8 && text.contains(char::REPLACEMENT_CHARACTER) => return Err(self.invalid()),
            _ => {}
        }
        self.hash.update(text.as_bytes());
        self.block.drain(..std::mem::take(&mut self.used));
        self.block = if self.block.is_empty() { text } else { std::mem::take(&mut self.block) + &text };
        Ok(())
    }

    /// Loads a block again, in the encoding that is detected. It is UTF-8 only up to the offset `valid`.
    fn load_otherwise(&mut self, valid: usize, bytes: Vec<u8>) -> Parsed<()> {
        let (before, rest) = bytes.split_at(memchr::memrchr(b'\n', &bytes[..valid]).map_or(0, |at| at + 1));
        let sample = &rest[..rest.len().min(DETECTED_BYTES)];
        // In a file with two encodings, one name would become two nodes.
        if self.encoding.is_some() || !before.is_ascii() {
            return Err(self.invalid().quoting(&String::from_utf8_lossy(sample)));
        }
        let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
        detector.feed(sample, false);
        let encoding = *self.encoding.insert(detector.guess(None, Utf8Detection::Deny));
        let unread = std::mem::replace(&mut self.source, Box::new(io::empty()));
        self.source = decoded(Cursor::new([bytes, self.uncut.split_off(0)].concat()).chain(unread), encoding);
        self.load()
    }

    fn invalid(&self) -> ParseError {
        message!("the file is not valid {} throughout; {} names another", self.encoding(), option::encoding).into()
    }

    /// Returns enough of the first lines to judge the file by, and whether there are no others.
    pub fn start(&mut self) -> Parsed<(Lines<'_>, bool)> {
        let len = self.peek(FEWEST_ROWS)?.text.len();
        Ok((Lines { text: &self.rest().text[..len], first: self.line }, self.is_whole))
    }

    /// Returns the whole lines in memory, after loading blocks until at least `wanted` of them have content.
    pub fn peek(&mut self, wanted: usize) -> Parsed<Lines<'_>> {
        let (mut len, mut found) = (0, 0);
        loop {
            let rest = self.rest();
            let added = &rest.text[len..];
            let longest = memchr::memchr(b'\n', added.as_bytes()).unwrap_or(added.len() + self.uncut.len());
            if longest > limits::LINE_BYTES {
                return Err(rest.after(len).fault(format!("the line is longer than {} bytes", limits::LINE_BYTES)));
            }
            let whole = if self.is_whole { added.len() } else { added.rfind('\n').map_or(0, |at| at + 1) };
            found += content_lines(&added[..whole]).take(wanted).count();
            len += whole;
            // Lines that look like comments may be rows, so a text that has only those is not loaded without end.
            if self.is_whole || len > 0 && found >= wanted || len > limits::LINE_BYTES {
                return Ok(Lines { text: &self.rest().text[..len], first: self.line });
            }
            self.load()?;
        }
    }

    /// Consumes the lines before the one with this number. They must be in memory.
    pub fn skip_to(&mut self, line: usize) {
        let lines = self.rest().text.split_inclusive('\n').take(line.saturating_sub(self.line));
        self.consume(lines.map(str::len).sum());
    }

    /// Passes the rest of the text to `read`, some whole lines at a time.
    pub fn read_lines(&mut self, mut read: impl FnMut(Lines) -> Parsed<()> + Send) -> Parsed<()> {
        self.read_pieces(None, |lines, _| read(lines).map(|()| 0))
    }

    /// Does the same as [`Self::read_lines`], up to any `end` that is found in a piece. `read` is also told whether its
    /// piece is the last, and returns a number of bytes at its end that are to be passed again.
    pub fn read_pieces(
        &mut self,
        end: Option<fn(Lines) -> Option<usize>>,
        mut read: impl FnMut(Lines, bool) -> Parsed<usize> + Send,
    ) -> Parsed<()> {
        loop {
            let lines = self.peek(0)?;
            let (len, first) = (lines.text.len(), lines.first);
            if let Some(len) = end.and_then(|end| end(lines)).or((len == 0).then_some(0)) {
                return read(Lines { text: &lines.text[..len], first }, true).map(|_| self.consume(len));
            }
            let (is_last, tail) = (self.is_whole, self.block.split_off(self.used + len));
            let block = std::mem::replace(&mut self.block, tail);
            let piece = &block[std::mem::take(&mut self.used)..];
            // Another thread parses this piece while this one loads the next, which may mean unpacking it.
            let mut left = Ok(0);
            let loaded = rayon::in_place_scope(|scope| {
                scope.spawn(|_| left = read(Lines { text: piece, first }, is_last));
                if is_last { Ok(()) } else { self.load() }
            });
            let (done, again) = piece.split_at(len - left?);
            loaded?;
            self.line += line_count(done.as_bytes());
            self.block.insert_str(0, again);
        }
    }

    /// Returns the rest of the text. JSON is often all on one line, so the limit on lines does not apply to it.
    pub fn into_string(mut self) -> Parsed<String> {
        self.load()?;
        if self.block.trim_start().starts_with('{') {
            while self.extend() {}
            return self.failure.map_or(Ok(self.block), Err);
        }
        let mut whole = String::new();
        self.read_lines(|lines| {
            whole += lines.text;
            Ok(())
        })?;
        Ok(whole)
    }

    /// Loads another block for a parser that cannot pass on an error. Returns false if there is none.
    pub fn extend(&mut self) -> bool {
        if self.is_whole || self.failure.is_some() {
            return false;
        }
        self.failure = self.load().err();
        self.failure.is_none()
    }

    /// Returns the `outcome` of such a parser, unless loading has failed. An error quotes its line if that is in
    /// memory.
    pub fn conclude<T>(&mut self, outcome: Parsed<T>) -> Parsed<T> {
        let first = self.line - line_count(&self.block.as_bytes()[..self.used]);
        let text_of = |line: usize| self.block.lines().nth(line.checked_sub(first)?);
        self.failure.take().map_or(outcome, Err).map_err(|fault| match fault.line.and_then(text_of) {
            Some(text) => fault.quoting(text),
            None => fault,
        })
    }
}

impl BufRead for Text {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        while self.used == self.block.len() && self.extend() {}
        Ok(&self.block.as_bytes()[self.used..])
    }

    fn consume(&mut self, len: usize) {
        self.line += line_count(&self.block.as_bytes()[self.used..self.used + len]);
        self.used += len;
    }
}

impl Read for Text {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let len = self.fill_buf()?.read(buffer)?;
        self.consume(len);
        Ok(len)
    }
}

/// Converts lone carriage returns into line feeds. It also drops the Ctrl-Z with which DOS ends a file, and the
/// byte-order marks that start a file, or a line of files that were joined with `cat`.
fn plain_lines(mut text: String) -> String {
    text.truncate(text.trim_end_matches('\x1A').len());
    text.drain(..text.len() - text.trim_start_matches('\u{FEFF}').len());
    if memchr::memchr_iter(b'\r', text.as_bytes()).any(|at| text.as_bytes().get(at + 1) != Some(&b'\n')) {
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n");
    }
    if memchr::memchr(0xEF, text.as_bytes()).is_some() { text.replace("\n\u{FEFF}", "\n") } else { text }
}
