//! [`Stored`]: content that can be read from any position, as archives and binary tables must be.

use std::fs::File;
use std::io::{self, Cursor, Read, Seek, SeekFrom};

use super::Parsed;

pub enum Stored {
    File(File),
    Memory(Cursor<bytes::Bytes>),
}

impl Stored {
    /// Keeps a stream in a temporary file, or in memory in WebAssembly, which has no files.
    pub fn copy_of(mut stream: impl Read) -> Parsed<Self> {
        if cfg!(target_family = "wasm") {
            let mut copy = Vec::new();
            stream.read_to_end(&mut copy)?;
            return Ok(Self::Memory(Cursor::new(copy.into())));
        }
        let no_file = |error| format!("no temporary file can be made in {}: {error}", std::env::temp_dir().display());
        let mut copy = tempfile::tempfile().map_err(no_file)?;
        io::copy(&mut stream, &mut copy).and_then(|_| copy.rewind())?;
        Ok(Self::File(copy))
    }

    /// The number of bytes. A pipe has none.
    pub fn size(&self) -> Option<u64> {
        match self {
            Self::File(file) => file.metadata().ok().filter(|found| found.is_file()).map(|found| found.len()),
            Self::Memory(cursor) => Some(cursor.get_ref().len() as u64),
        }
    }

    /// Another handle to the content. It may share its position with this one.
    pub fn try_clone(&self) -> io::Result<Self> {
        match self {
            Self::File(file) => file.try_clone().map(Self::File),
            Self::Memory(cursor) => Ok(Self::Memory(cursor.clone())),
        }
    }
}

impl Read for Stored {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match self {
            Self::File(file) => file.read(buffer),
            Self::Memory(cursor) => cursor.read(buffer),
        }
    }
}

impl Seek for Stored {
    fn seek(&mut self, position: SeekFrom) -> io::Result<u64> {
        match self {
            Self::File(file) => file.seek(position),
            Self::Memory(cursor) => cursor.seek(position),
        }
    }
}
