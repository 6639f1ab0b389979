//! [`Blocks`] turns the bytes of a file into blocks of UTF-8 text, whatever its compression, encoding and line ends.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use encoding_rs::Encoding;
use xxhash_rust::xxh3::Xxh3;

use super::encoding::{self, LegacyBytes, Transcoder};
use super::text::{ParseError, Text, line_count};
use super::unpacking::{Converted, Source, Unpacking};
use crate::cancellation::Cancellation;
use crate::diagnostics::Diagnostics;
use crate::error::{Error, Result};
use crate::limits;
use crate::message::{file, message};
use crate::syntax::is_comment;

const BLOCK_BYTES: u64 = 2 << 20;
/// The first block is extended until it has at least this many rows, so that the layout of a table can be judged.
const TELLING_LINES: usize = 8;
const BYTE_ORDER_MARK: &str = "\u{FEFF}";

pub struct Blocks {
    name: String,
    stream: Source,
    /// The bytes that were read past the end of the last block.
    unread: Vec<u8>,
    at_end: bool,
    /// This is known once the first block has been read.
    is_json: Option<bool>,
    lines_before: usize,
    /// The steps that were needed to get the text, such as unpacking gzip. The summary lists them.
    steps: Vec<&'static str>,
    pub converted: Option<Converted>,
    legacy: LegacyBytes,
    hash: Xxh3,
    pub cancellation: Cancellation,
}

impl Blocks {
    /// Opens a file, or standard input for `-`, with its encoding detected.
    pub fn open(path: &Path) -> Result<Self> {
        Self::open_as(path, None, None)
    }

    /// Opens a file in the given encoding. If it is a workbook, `sheet` chooses the sheet.
    pub fn open_as(path: &Path, encoding: Option<&'static Encoding>, sheet: Option<&str>) -> Result<Self> {
        if path == Path::new("-") {
            return Self::unpack(Unpacking::new("stdin".into(), Box::new(io::stdin()), None), encoding, sheet);
        }
        let name = path.display().to_string();
        let file = File::open(path).map_err(|error| unreadable(&name, error))?;
        let regular = file.try_clone().ok().filter(|file| file.metadata().is_ok_and(|metadata| metadata.is_file()));
        Self::unpack(Unpacking::new(name, Box::new(file), regular), encoding, sheet)
    }

    pub fn new(name: String, stream: Source, encoding: Option<&'static Encoding>) -> Result<Self> {
        Self::unpack(Unpacking::new(name, stream, None), encoding, None)
    }

    fn unpack(mut unpacking: Unpacking, encoding: Option<&'static Encoding>, sheet: Option<&str>) -> Result<Self> {
        let start = unpacking.finish(sheet).map_err(|error| failure(&unpacking.name, error))?;
        let Unpacking { name, mut stream, mut steps, converted, .. } = unpacking;
        if let Some(encoding) = encoding::to_transcode(&start, encoding).filter(|_| converted.is_none()) {
            steps.push(encoding.name());
            stream = Box::new(Transcoder::new(stream, encoding));
        }
        Ok(Self {
            name,
            stream,
            unread: Vec::new(),
            at_end: false,
            is_json: None,
            lines_before: 0,
            steps,
            converted,
            legacy: LegacyBytes::default(),
            hash: Xxh3::new(),
            cancellation: Cancellation::default(),
        })
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    pub fn at_end(&self) -> bool {
        self.at_end
    }

    /// Reads the next block. It ends in the middle of a line only if that line is longer than a block, as is common in
    /// JSON, XML and GML.
    pub fn next_block(&mut self) -> Result<Text, ParseError> {
        if self.cancellation.is_requested() {
            return Err(ParseError::whole("the reading was cancelled"));
        }
        let mut bytes = std::mem::take(&mut self.unread);
        loop {
            let before = bytes.len();
            bytes.reserve(BLOCK_BYTES as usize);
            let read = self.stream.by_ref().take(BLOCK_BYTES).read_to_end(&mut bytes);
            self.at_end = read.map_err(|error| ParseError::whole(error.to_string()))? < BLOCK_BYTES as usize;
            if self.at_end {
                break;
            }
            if let Some(len) = whole_lines(&bytes[before..]).or_else(|| whole_characters(&bytes[before..])) {
                self.unread = bytes.split_off(before + len);
                break;
            }
        }
        self.decoded(bytes)
    }

    /// Reads the next block, and extends it to the end of a line.
    pub fn next_lines(&mut self) -> Result<Text, ParseError> {
        let text = self.next_block()?;
        self.extended(text, |_| true)
    }

    /// Extends the first block of a file to the end of a line, and until it has enough rows to judge the format by.
    pub fn first_lines(&mut self, first: Text, comment_characters: Option<&str>) -> Result<Text, ParseError> {
        let is_row = |line: &&str| match comment_characters {
            Some(marks) => !line.starts_with(|first| marks.contains(first)),
            None => !is_comment(line),
        };
        let mut rows = 0;
        self.extended(first, |added| {
            let lines = added.lines().map(str::trim).filter(|line| !line.is_empty());
            rows += lines.filter(is_row).take(TELLING_LINES).count();
            rows >= TELLING_LINES
        })
    }

    fn extended(&mut self, mut text: Text, mut suffices: impl FnMut(&str) -> bool) -> Result<Text, ParseError> {
        let mut line_start = 0;
        loop {
            let added = &text.body[line_start..];
            check_line_lengths(added).map_err(|fault| text.locate_error(fault))?;
            if self.at_end || added.ends_with('\n') && suffices(added) {
                return Ok(text);
            }
            line_start += added.rfind('\n').map_or(0, |at| at + 1);
            text.body += &self.next_block()?.body;
        }
    }

    pub fn whole(&mut self) -> Result<Text, ParseError> {
        let mut text = self.next_block()?;
        // JSON is often all on one line, so the limit on line length does not apply to it.
        if !text.body.trim_start().starts_with('{') {
            return self.extended(text, |_| false);
        }
        while !self.at_end {
            text.body += &self.next_block()?.body;
        }
        Ok(text)
    }

    /// A hash of the text that has been read so far.
    pub fn fingerprint(&self) -> u64 {
        self.hash.digest()
    }

    pub fn add_diagnostics(&self, diagnostics: &mut Diagnostics) {
        diagnostics.reading.extend(self.steps.iter().map(|&step| step.to_owned()));
        self.legacy.add_diagnostics(diagnostics);
    }

    fn decoded(&mut self, bytes: Vec<u8>) -> Result<Text, ParseError> {
        if memchr::memchr(0, &bytes).is_some() {
            return Err(ParseError::whole(
                "the file is not text: it has zero bytes; save the network as CSV, Pajek or GraphML",
            ));
        }
        let mut body = String::from_utf8(bytes).unwrap_or_else(|error| self.legacy.decode(error.as_bytes()));
        if self.is_json.is_none() {
            body.drain(..body.len() - body.trim_start_matches(BYTE_ORDER_MARK).len());
        }
        // Byte-order marks also occur in the middle of files that were joined with `cat`, and are removed. In JSON they
        // can only be part of a name, and are kept.
        let is_json = *self.is_json.get_or_insert_with(|| body.trim_start().starts_with('{'));
        if !is_json && memchr::memmem::find(body.as_bytes(), BYTE_ORDER_MARK.as_bytes()).is_some() {
            body = body.replace(BYTE_ORDER_MARK, "");
        }
        let body = plain_lines(body);
        let text = Text { name: self.name.clone(), body, lines_before: self.lines_before };
        self.lines_before += line_count(&text.body);
        self.hash.update(text.body.as_bytes());
        Ok(text)
    }
}

/// Reads a whole file, with the encoding detected as usual.
pub fn read_text(path: &Path) -> Result<Text> {
    let mut blocks = Blocks::open(path)?;
    blocks.whole().map_err(|fault| fault.into_error(blocks.name()))
}

/// The [`Blocks::fingerprint`] of a whole file, or `None` if it cannot be read as text.
pub fn text_fingerprint(path: &Path) -> Option<u64> {
    let mut blocks = Blocks::open(path).ok()?;
    while !blocks.at_end() {
        blocks.next_block().ok()?;
    }
    Some(blocks.fingerprint())
}

/// The path of an input, in a form that still leads to the file from another working directory. For `-`, this is the
/// file that standard input is redirected from.
pub fn full_path(path: &Path) -> PathBuf {
    let path = if path == Path::new("-") { Path::new("/dev/stdin") } else { path };
    path.canonicalize().unwrap_or_else(|_| path.into())
}

/// The decoders report a problem with the content as `InvalidData`. Any other error is a failure to read.
fn failure(name: &str, error: io::Error) -> Error {
    match error.downcast::<Error>() {
        Ok(own) => Error::in_file(name, own.into_message()),
        Err(error) if error.kind() == io::ErrorKind::InvalidData => Error::in_file(name, error.to_string()),
        Err(error) => unreadable(name, error),
    }
}

pub fn unreadable(name: impl std::fmt::Display, error: io::Error) -> Error {
    Error::of_input(message!("cannot read {}: {}", file(name), error))
}

/// The length of the longest prefix that certainly ends with a whole line.
fn whole_lines(bytes: &[u8]) -> Option<usize> {
    let lone_return = || bytes.windows(2).rposition(|pair| pair[0] == b'\r' && pair[1] != b'\r');
    Some(memchr::memrchr(b'\n', bytes).or_else(lone_return)? + 1)
}

/// The length of a prefix that cuts neither a character nor a multi-byte line end in two.
fn whole_characters(bytes: &[u8]) -> Option<usize> {
    Some(bytes.iter().rposition(|byte| (b' '..=b'~').contains(byte))? + 1)
}

fn check_line_lengths(body: &str) -> Result<(), ParseError> {
    let mut start = 0;
    while let Some(window) = body.as_bytes().get(start..=start + limits::LINE_BYTES) {
        let too_long =
            || ParseError::at(&body[start..], format!("the line is longer than {} bytes", limits::LINE_BYTES));
        start += memchr::memrchr(b'\n', window).ok_or_else(too_long)? + 1;
    }
    Ok(())
}

/// Converts unusual line ends to `\n`. The readers accept CRLF as it is, so that common case needs no copy.
fn plain_lines(mut text: String) -> String {
    // DOS programs end a file with Ctrl-Z.
    text.truncate(text.trim_end_matches('\x1A').len());
    let bytes = text.as_bytes();
    if memchr::memchr_iter(b'\r', bytes).any(|at| bytes.get(at + 1) != Some(&b'\n')) {
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n");
    }
    text
}
