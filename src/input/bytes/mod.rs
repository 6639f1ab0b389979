//! From a file's bytes to blocks of whole lines in UTF-8, whatever its compression, encoding and line ends.

mod binary;
mod encoding;
mod gzip;

use std::fs::File;
use std::io::{self, Cursor, Read};
use std::path::Path;

use encoding_rs::Encoding;
use xxhash_rust::xxh3::Xxh3;

use super::text::{Fault, Text};
use crate::error::{Error, Result};
use crate::limits;
use crate::network::Remarks;
pub use encoding::encoding_named;
use encoding::{LegacyBytes, Transcoder};
use gzip::Gunzip;

const BLOCK_BYTES: u64 = 4 << 20;
/// Enough to tell a file's kind and encoding.
const SIGNATURE_BYTES: u64 = 1024;

type Stream = Box<dyn Read>;

pub struct Blocks {
    name: String,
    stream: Stream,
    /// The size of the file, or 0 for a pipe.
    size: u64,
    /// The start of the line that the last block stopped before.
    unread: Vec<u8>,
    at_end: bool,
    lines_before: usize,
    /// JSON, XML and GML are often all on one line.
    allows_long_lines: bool,
    /// What it took to get the text, for the summary.
    steps: Vec<&'static str>,
    legacy: LegacyBytes,
    hash: Xxh3,
}

impl Blocks {
    /// Opens a file, or standard input for `-`.
    pub fn open(path: &Path, encoding: Option<&'static Encoding>) -> Result<Self> {
        if path == Path::new("-") {
            return Self::new("stdin".into(), Box::new(io::stdin()), 0, encoding);
        }
        let name = path.display().to_string();
        let file = File::open(path).map_err(|error| Error::Input(format!("cannot read {name}: {error}")))?;
        let size = file.metadata().map_or(0, |metadata| metadata.len());
        Self::new(name, Box::new(file), size, encoding)
    }

    pub fn new(name: String, mut stream: Stream, size: u64, encoding: Option<&'static Encoding>) -> Result<Self> {
        let mut steps = Vec::new();
        let mut start = peek(&mut stream).map_err(|error| failure(&name, error))?;
        if start.starts_with(gzip::SIGNATURE) {
            steps.push("gzip");
            stream = Box::new(Gunzip::new(stream, size));
            start = peek(&mut stream).map_err(|error| failure(&name, error))?;
        }
        if let Some(what) = binary::kind(&start) {
            return Err(Error::Input(format!("{name}: the file is {what}")));
        }
        if let Some(encoding) = encoding::to_transcode(&start, encoding) {
            steps.push(encoding.name());
            stream = Box::new(Transcoder::new(stream, encoding));
        }
        Ok(Self {
            name,
            stream,
            size,
            unread: Vec::new(),
            at_end: false,
            lines_before: 0,
            allows_long_lines: false,
            steps,
            legacy: LegacyBytes::default(),
            hash: Xxh3::new(),
        })
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    pub fn at_end(&self) -> bool {
        self.at_end
    }

    pub fn next_block(&mut self) -> Result<Text> {
        let mut bytes = std::mem::take(&mut self.unread);
        loop {
            let before = bytes.len();
            let read = self.stream.by_ref().take(BLOCK_BYTES).read_to_end(&mut bytes);
            self.at_end = read.map_err(|error| failure(&self.name, error))? < BLOCK_BYTES as usize;
            if self.at_end {
                break;
            }
            if let Some(len) = whole_lines(&bytes[before..]) {
                self.unread = bytes.split_off(before + len);
                break;
            }
        }
        self.decoded(bytes)
    }

    /// The whole text, given the first block.
    pub fn whole(&mut self, first: Text) -> Result<Text> {
        if self.at_end {
            return Ok(first);
        }
        let mut bytes = first.body.into_bytes();
        bytes.reserve((self.size as usize).saturating_sub(bytes.len()));
        bytes.append(&mut self.unread);
        self.stream.read_to_end(&mut bytes).map_err(|error| failure(&self.name, error))?;
        (self.at_end, self.lines_before, self.hash) = (true, 0, Xxh3::new());
        self.decoded(bytes)
    }

    /// A hash of the text so far.
    pub fn fingerprint(&self) -> u64 {
        self.hash.digest()
    }

    pub fn remark(&self, remarks: &mut Remarks) {
        remarks.reading.extend(self.steps.iter().map(|&step| step.to_owned()));
        self.legacy.remark(remarks);
    }

    fn decoded(&mut self, bytes: Vec<u8>) -> Result<Text> {
        if memchr::memchr(0, &bytes).is_some() {
            let problem = "the file is not text: it has zero bytes; save the network as CSV, Pajek or GraphML";
            return Err(Error::Input(format!("{}: {problem}", self.name)));
        }
        let body = plain_lines(String::from_utf8(bytes).unwrap_or_else(|error| self.legacy.decode(error.as_bytes())));
        let text = Text { name: self.name.clone(), body, lines_before: self.lines_before };
        if self.lines_before == 0 {
            let start = text.body.trim_start();
            self.allows_long_lines = ["{", "<", "graph", "Creator"].iter().any(|opening| start.starts_with(opening));
        }
        if !self.allows_long_lines {
            check_line_lengths(&text.body).map_err(|fault| text.error(fault))?;
        }
        if !self.at_end {
            self.lines_before += memchr::memchr_iter(b'\n', text.body.as_bytes()).count();
        }
        self.hash.update(text.body.as_bytes());
        Ok(text)
    }
}

/// A whole file in the default encodings.
pub fn read_text(path: &Path) -> Result<Text> {
    let mut blocks = Blocks::open(path, None)?;
    let first = blocks.next_block()?;
    blocks.whole(first)
}

/// The first bytes, which stay in the stream.
fn peek(stream: &mut Stream) -> io::Result<Vec<u8>> {
    let mut start = Vec::new();
    stream.by_ref().take(SIGNATURE_BYTES).read_to_end(&mut start)?;
    let rest = std::mem::replace(stream, Box::new(io::empty()));
    *stream = Box::new(Cursor::new(start.clone()).chain(rest));
    Ok(start)
}

/// The decoders report what is wrong with the content as `InvalidData`.
fn failure(name: &str, error: io::Error) -> Error {
    match error.kind() {
        io::ErrorKind::InvalidData => Error::Input(format!("{name}: {error}")),
        _ => Error::Input(format!("cannot read {name}: {error}")),
    }
}

/// The length of the lines that are sure to have ended.
fn whole_lines(bytes: &[u8]) -> Option<usize> {
    let lone_return = || bytes.windows(2).rposition(|pair| pair[0] == b'\r' && pair[1] != b'\r');
    Some(memchr::memrchr(b'\n', bytes).or_else(lone_return)? + 1)
}

fn check_line_lengths(body: &str) -> Result<(), Fault> {
    let mut start = 0;
    while let Some(window) = body.as_bytes().get(start..=start + limits::LINE_BYTES) {
        let too_long = || Fault::at(&body[start..], format!("the line is longer than {} bytes", limits::LINE_BYTES));
        start += memchr::memrchr(b'\n', window).ok_or_else(too_long)? + 1;
    }
    Ok(())
}

/// Readers accept CRLF, so the text is only copied for rarer things.
fn plain_lines(mut text: String) -> String {
    // DOS programs end a file with Ctrl-Z.
    text.truncate(text.trim_end_matches('\x1A').len());
    let bytes = text.as_bytes();
    if memchr::memchr_iter(b'\r', bytes).any(|at| bytes.get(at + 1) != Some(&b'\n')) {
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n");
    }
    // Byte-order marks also stand in the middle, where files were joined with `cat`.
    if memchr::memmem::find(text.as_bytes(), "\u{FEFF}".as_bytes()).is_some() {
        text = text.replace('\u{FEFF}', "");
    }
    text
}
