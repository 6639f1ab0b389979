//! [`Allowance`] stops a small file from unpacking to so much that it fills the memory or the disk.

use std::io::{self, Read};
use std::sync::Arc;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

use crate::error::Error;
use crate::limits;
use crate::message::Message;

/// A problem with a file that is already put in words for the user.
pub fn refusal(problem: impl Into<Message>) -> io::Error {
    io::Error::new(io::ErrorKind::InvalidData, Error::of_input(problem))
}

/// Explains an error from the decoder of the format `what`, unless it is a [`refusal`].
pub fn explained(what: &str, error: io::Error) -> io::Error {
    if error.get_ref().is_some_and(|inner| inner.is::<Error>()) {
        return error;
    }
    refusal(format!("the {what} data is cut off or damaged: {error}"))
}

/// Holds the size of a file. For a pipe, that is the number of bytes that have come so far.
#[derive(Clone)]
pub struct Allowance(Arc<AtomicU64>);

impl Allowance {
    pub fn new(file_size: u64) -> Self {
        Self(AtomicU64::new(file_size).into())
    }

    /// Wraps the file itself, so that the allowance grows as a pipe is read.
    pub fn earned_by<R: Read>(&self, packed: R) -> impl Read + use<R> {
        Packed { reader: packed, bytes: 0, allowance: self.clone() }
    }

    /// Wraps a decoder of the format `what`, so that it fails if it gives too much.
    pub fn spent_by<R: Read>(&self, what: &'static str, decoder: R) -> impl Read + use<R> {
        Unpacked { reader: decoder, bytes: 0, allowance: self.clone(), what }
    }

    pub fn check(&self, what: &str, unpacked: u64) -> io::Result<()> {
        let size = self.0.load(Relaxed);
        let most = limits::FREELY_UNPACKED_BYTES.max(limits::UNPACKING_RATIO.saturating_mul(size));
        if unpacked <= most {
            return Ok(());
        }
        Err(refusal(format!(
            "{size} bytes of {what} unpack to over {most}; if that is meant, unpack the file to text first, or \
             pipe that text in"
        )))
    }
}

struct Packed<R> {
    reader: R,
    bytes: u64,
    allowance: Allowance,
}

impl<R: Read> Read for Packed<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let len = self.reader.read(buffer)?;
        self.bytes += len as u64;
        self.allowance.0.fetch_max(self.bytes, Relaxed);
        Ok(len)
    }
}

struct Unpacked<R> {
    reader: R,
    bytes: u64,
    allowance: Allowance,
    what: &'static str,
}

impl<R: Read> Read for Unpacked<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let len = self.reader.read(buffer).map_err(|error| explained(self.what, error))?;
        self.bytes += len as u64;
        self.allowance.check(self.what, self.bytes).map(|()| len)
    }
}
