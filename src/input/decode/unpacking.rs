//! [`Unpacking`] is a file whose compression is being taken off, or whose binary table is converted into text.

use std::fs::File;
use std::io::{self, Read};

use super::allowance::Allowance;
use crate::options::Options;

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

    pub fn take_stream(&mut self) -> Source {
        self.file = None;
        std::mem::replace(&mut self.stream, Box::new(io::empty()))
    }

    /// Goes on with what the `decoder` of the format `what` gives.
    pub fn go_on_with(&mut self, what: &'static str, decoder: impl Read + 'static) {
        self.steps.push(what);
        self.stream = Box::new(self.allowance.spent_by(what, decoder));
    }

    /// Takes the stream as a file. Most binary formats have their index at the end, so a pipe or a compressed file is
    /// first copied to a temporary file.
    #[cfg(feature = "binary-formats")]
    pub fn take_file(&mut self) -> io::Result<File> {
        let (file, mut stream) = (self.file.take(), self.take_stream());
        let mut file = match file {
            Some(file) => file,
            None => {
                let mut copy = tempfile::tempfile()?;
                io::copy(&mut stream, &mut copy)?;
                copy
            }
        };
        io::Seek::rewind(&mut file)?;
        Ok(file)
    }
}
