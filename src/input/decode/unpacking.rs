//! [`Unpacking`] takes off the layers of compression around a file, and converts a binary table into text.

use std::fs::File;
use std::io::{self, Cursor, Read};

use super::allowance::{Allowance, refusal};
use super::binary;
use super::gzip::{self, Gunzip};
use crate::options::Options;

/// This many bytes are enough to recognize a binary file or an encoding.
const SIGNATURE_BYTES: u64 = 1024;
/// An archive can be made to hold itself, so only this many layers are taken off.
const MAX_LAYERS: usize = 4;
/// The endings of the names of compressed files.
pub const PACKED_ENDINGS: [&str; 6] = ["gz", "zst", "zstd", "xz", "bz2", "zip"];

pub type Source = Box<dyn Read>;

/// The kind of binary table that a text was converted from. The text is then CSV.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(not(feature = "binary-formats"), allow(dead_code))]
pub enum Converted {
    /// A sheet of a workbook, with its number from 1, and the name of another sheet with data if it was chosen by
    /// default.
    Sheet {
        name: String,
        number: usize,
        rival: Option<String>,
    },
    NamedColumns,
    Array,
}

impl Converted {
    /// The options, together with all that is known about the layout of the text.
    pub fn settle(&self, options: &Options) -> Options {
        let csv = Options { separator: Some(','), quotes: Some(true), ..options.clone() };
        match self {
            Self::Sheet { .. } => csv,
            _ => Options { header: Some(*self == Self::NamedColumns), comment: Some(String::new()), ..csv },
        }
    }
}

pub struct Unpacking {
    /// For a file in an archive, this is the name of the archive followed by that of the file.
    pub name: String,
    pub stream: Source,
    /// The file behind the stream, as long as no layer has been taken off. It is `None` for a pipe.
    pub file: Option<File>,
    pub allowance: Allowance,
    /// The formats of the layers that were taken off, for the summary.
    pub steps: Vec<&'static str>,
    pub converted: Option<Converted>,
}

impl Unpacking {
    pub fn new(name: String, stream: Source, file: Option<File>) -> Self {
        let size = file.as_ref().and_then(|file| file.metadata().ok()).map_or(0, |metadata| metadata.len());
        let allowance = Allowance::new(size);
        Self {
            name,
            stream: Box::new(allowance.earned_by(stream)),
            file,
            allowance,
            steps: Vec::new(),
            converted: None,
        }
    }

    /// Takes off all layers, and returns the first bytes of the text. `sheet` chooses among the sheets of a workbook.
    #[cfg_attr(not(feature = "binary-formats"), allow(unused_variables))]
    pub fn finish(&mut self, sheet: Option<&str>) -> io::Result<Vec<u8>> {
        while self.steps.len() <= MAX_LAYERS {
            let start = self.peek()?;
            if self.converted.is_some() || !binary::is_binary(&start) {
                return Ok(start);
            }
            if start.starts_with(gzip::SIGNATURE) {
                let packed = self.take_stream();
                self.go_on_with("gzip", Gunzip::new(packed));
                continue;
            }
            #[cfg(feature = "binary-formats")]
            if super::converters::take_off_layer(self, &start, sheet)? {
                continue;
            }
            return binary::kind(&start).map_or(Ok(start), |what| Err(refusal(format!("the file is {what}"))));
        }
        Err(refusal(format!("the file is packed more than {MAX_LAYERS} times; unpack it first")))
    }

    pub fn take_stream(&mut self) -> Source {
        self.file = None;
        std::mem::replace(&mut self.stream, Box::new(io::empty()))
    }

    /// Goes on with what the `decoder` of the format `what` gives.
    pub fn go_on_with(&mut self, what: &'static str, decoder: impl Read + 'static) {
        self.steps.push(what);
        self.stream = Box::new(self.allowance.spent_by(what, decoder));
    }

    /// Returns the first bytes of the stream without consuming them.
    fn peek(&mut self) -> io::Result<Vec<u8>> {
        let mut start = Vec::new();
        self.stream.by_ref().take(SIGNATURE_BYTES).read_to_end(&mut start)?;
        let rest = std::mem::replace(&mut self.stream, Box::new(io::empty()));
        self.stream = Box::new(Cursor::new(start.clone()).chain(rest));
        Ok(start)
    }
}
