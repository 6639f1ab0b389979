//! [`Bytes`]: the content of a file, with any compression taken off.

use std::ffi::OsStr;
use std::fmt::Display;
use std::io::{self, Cursor, Read, Seek};
use std::path::Path;

use super::{Parsed, Stored, stop};
use crate::limits;

/// The endings of the names of compressed files.
const PACKED_ENDINGS: [&str; 6] = ["gz", "zst", "zstd", "xz", "bz2", "zip"];
/// This many bytes are enough to recognize a binary file or an encoding.
const SIGNATURE_BYTES: u64 = 1024;

pub struct Bytes {
    pub start: Vec<u8>,
    rest: Box<dyn Read>,
    /// The regular file that has these bytes, if there is one.
    file: Option<Stored>,
}

/// The name of a file without its folder, and without an ending such as `.gz`.
pub fn unpacked_name(path: &Path) -> &Path {
    let is_packed =
        path.extension().is_some_and(|it| PACKED_ENDINGS.iter().any(|ending| it.eq_ignore_ascii_case(ending)));
    if is_packed { path.file_stem() } else { path.file_name() }.map_or(path, Path::new)
}

/// The same name without its extension.
pub fn stem(path: &Path) -> &OsStr {
    unpacked_name(path).file_stem().filter(|&stem| stem != "-").unwrap_or("stdin".as_ref())
}

/// Explains an error from the decoder of the format `what`.
pub fn damaged<E: Display>(what: &str) -> impl Fn(E) -> String {
    move |error| format!("the {what} data is cut off or damaged: {error}")
}

/// The decoders of some formats panic on a damaged file. That must be reported like any other bad input.
pub fn without_panic<T>(decode: impl FnOnce() -> Parsed<T>) -> Parsed<T> {
    let decoded = std::panic::catch_unwind(std::panic::AssertUnwindSafe(decode));
    decoded.unwrap_or_else(|_| stop("the file is cut off or damaged, so that its decoder has failed"))
}

impl Bytes {
    pub fn new(mut rest: impl Read + 'static) -> Parsed<Self> {
        let mut start = Vec::new();
        rest.by_ref().take(SIGNATURE_BYTES).read_to_end(&mut start)?;
        Ok(Self { start, rest: Box::new(rest), file: None })
    }

    pub fn of_file(file: Stored) -> Parsed<Self> {
        let regular = file.try_clone().ok().filter(|file| file.size().is_some());
        Ok(Self { file: regular, ..Self::new(file)? })
    }

    pub fn into_stream(self) -> Box<dyn Read> {
        Box::new(Cursor::new(self.start).chain(self.rest))
    }

    /// Returns a file that has the bytes. Those of a pipe or of a decoder are copied first.
    pub fn into_file(mut self) -> Parsed<Stored> {
        let mut file = self.file.take().map_or_else(|| Stored::copy_of(self.into_stream()), Ok)?;
        file.rewind()?;
        Ok(file)
    }

    /// Takes off one layer of compression, if there is one, and adds its name to the `steps`.
    pub fn unpacked(self, steps: &mut Vec<String>) -> Parsed<Self> {
        type Decoder = fn(Stored) -> io::Result<Box<dyn Read>>;
        let (what, decoder): (_, Decoder) = match self.start[..] {
            [0x1F, 0x8B, ..] => ("gzip", |file| Ok(Box::new(flate2::read::MultiGzDecoder::new(file)))),
            // A parallel compressor may start with a frame that is to be skipped.
            #[cfg(feature = "binary-formats")]
            [0x28, 0xB5, 0x2F, 0xFD, ..] | [0x50..=0x5F, 0x2A, 0x4D, 0x18, ..] => ("zstd", |file| {
                let mut decoder = zstd::Decoder::new(file)?;
                // This is the longest window that `zstd --long` can write on this kind of machine.
                decoder.window_log_max(if usize::BITS > 32 { 31 } else { 30 })?;
                Ok(Box::new(decoder))
            }),
            #[cfg(feature = "binary-formats")]
            [0xFD, b'7', b'z', b'X', b'Z', 0, ..] => {
                ("xz", |file| Ok(Box::new(lzma_rust2::XzReader::new(io::BufReader::new(file), true))))
            }
            #[cfg(feature = "binary-formats")]
            [b'B', b'Z', b'h', _, b'1', b'A', ..] => {
                ("bzip2", |file| Ok(Box::new(bzip2::read::MultiBzDecoder::new(file))))
            }
            _ => return Ok(self),
        };
        let file = self.into_file()?;
        let most = most_unpacked(&file);
        steps.push(what.into());
        Self::new(Limited(what, decoder(file).map_err(damaged(what))?.take(most)))
    }
}

/// The number of bytes that a file may unpack to. Without a limit, a small file could fill the memory or the disk.
pub fn most_unpacked(file: &Stored) -> u64 {
    limits::FREELY_UNPACKED_BYTES.max(limits::UNPACKING_RATIO.saturating_mul(file.size().unwrap_or(0)))
}

/// The name of a format, and its decoder. Errors name the format, and reaching the limit is one of them.
pub struct Limited<R>(pub &'static str, pub io::Take<R>);

impl<R: Read> Read for Limited<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let Self(what, decoder) = self;
        if decoder.limit() == 0 {
            let (ratio, remedy) = (limits::UNPACKING_RATIO, "if that is meant, unpack it first, or pipe its text in");
            return Err(io::Error::other(format!("the {what} data unpacks to over {ratio} times its size; {remedy}")));
        }
        decoder.read(buffer).map_err(|error| io::Error::other(damaged(what)(error)))
    }
}
