//! [`Text`], a decoded file, and what all readers share: lines and [`Fault`]s.

use std::io::Read;
use std::path::Path;

use super::decode::decode;
use crate::error::{Error, Result};
use crate::limits;
pub use crate::syntax::{is_comment, number, words};

pub struct Text {
    pub name: String,
    pub body: String,
    pub(super) encoding: Vec<&'static str>,
}

/// What is wrong with a text. It knows its line by address, so readers need not count lines.
#[derive(Debug)]
pub struct Fault {
    address: Option<usize>,
    problem: String,
}

impl Fault {
    /// `part` must be a slice of the text.
    pub fn at(part: &str, problem: impl Into<String>) -> Self {
        Self { address: Some(part.as_ptr().addr()), problem: problem.into() }
    }

    pub fn whole(problem: impl Into<String>) -> Self {
        Self { address: None, problem: problem.into() }
    }
}

impl Text {
    /// Reads a file, or standard input for `-`.
    pub fn open(path: &Path) -> Result<Self> {
        let (name, bytes) = if path == Path::new("-") {
            let mut bytes = Vec::new();
            ("stdin".to_owned(), std::io::stdin().read_to_end(&mut bytes).map(|_| bytes))
        } else {
            (path.display().to_string(), std::fs::read(path))
        };
        let bytes = bytes.map_err(|error| Error::Input(format!("cannot read {name}: {error}")))?;
        Self::decode(name, bytes)
    }

    pub fn decode(name: String, bytes: Vec<u8>) -> Result<Self> {
        let (body, encoding) = decode(bytes).map_err(|problem| Error::Input(format!("{name}: {problem}")))?;
        let text = Self { name, body, encoding };
        let mut start = 0;
        while let Some(window) = text.body.as_bytes().get(start..=start + limits::LINE_BYTES) {
            let Some(line_end) = memchr::memrchr(b'\n', window) else {
                // JSON is often all on one line.
                if text.body.trim_start().starts_with('{') {
                    break;
                }
                return Err(text.error(Fault::at(
                    &text.body[start..],
                    format!("the line is longer than {} bytes", limits::LINE_BYTES),
                )));
            };
            start += line_end + 1;
        }
        Ok(text)
    }

    pub fn fingerprint(&self) -> u64 {
        xxhash_rust::xxh3::xxh3_64(self.body.as_bytes())
    }

    pub(super) fn line_number(&self, offset: usize) -> usize {
        1 + memchr::memchr_iter(b'\n', &self.body.as_bytes()[..offset]).count()
    }

    /// `FILE:LINE: problem`, with the line quoted below.
    pub(super) fn error(&self, Fault { address, problem }: Fault) -> Error {
        let offset = address.and_then(|address| address.checked_sub(self.body.as_ptr().addr()));
        let Some(offset) = offset.filter(|&offset| offset <= self.body.len()) else {
            return Error::Input(format!("{}: {problem}", self.name));
        };
        let start = self.body[..offset].rfind('\n').map_or(0, |at| at + 1);
        let line = self.body[start..].lines().next().unwrap_or_default();
        Error::Input(format!("{}:{}: {problem}\n    {}", self.name, self.line_number(offset), excerpt(line, 200)))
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
