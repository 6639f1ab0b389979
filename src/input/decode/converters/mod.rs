//! The formats of the feature `binary-formats`: further kinds of compression, and binary tables.
//!
//! A binary table is converted into text while it is read, so that the same readers decide what its columns mean.

mod archive;
mod numpy;
mod parquet;
mod piped;
mod scipy;
mod workbook;

use std::io::{self, BufReader};

use super::allowance::explained;
use super::unpacking::{Converted, Unpacking};
use piped::{Piped, without_panic};

/// If the stream begins with the signature of one of these formats, takes that layer off and returns true.
pub fn take_off_layer(unpacking: &mut Unpacking, start: &[u8], sheet: Option<&str>) -> io::Result<bool> {
    match start {
        // A parallel compressor may start with a frame that is to be skipped.
        [0x28, 0xB5, 0x2F, 0xFD, ..] | [0x50..=0x5F, 0x2A, 0x4D, 0x18, ..] => {
            let decoder = zstd::Decoder::new(unpacking.take_stream())?;
            unpacking.go_on_with("zstd", decoder);
        }
        [0xFD, b'7', b'z', b'X', b'Z', 0, ..] => {
            let decoder = lzma_rust2::XzReader::new(BufReader::new(unpacking.take_stream()), true);
            unpacking.go_on_with("xz", decoder);
        }
        [b'B', b'Z', b'h', b'1'..=b'9', ..] => {
            let decoder = bzip2::read::MultiBzDecoder::new(unpacking.take_stream());
            unpacking.go_on_with("bzip2", decoder);
        }
        [b'P', b'K', 3, 4, ..] => {
            without_panic(|| archive::open(unpacking, sheet)).map_err(|error| explained("zip or Excel", error))?
        }
        [0xD0, 0xCF, 0x11, 0xE0, ..] => {
            let file = unpacking.take_file()?;
            workbook::open(file, sheet, unpacking)?;
        }
        [b'P', b'A', b'R', b'1', ..] => {
            let file = unpacking.take_file()?;
            unpacking.go_on_with("Parquet", Piped::new(|out| parquet::write_csv(file, out))?);
            unpacking.converted = Some(Converted::NamedColumns);
        }
        [0x93, b'N', b'U', b'M', b'P', b'Y', ..] => {
            let file = unpacking.take_file()?;
            unpacking.go_on_with("NumPy", Piped::new(|out| numpy::write_csv(BufReader::new(file), out))?);
            unpacking.converted = Some(Converted::Array);
        }
        _ => return Ok(false),
    }
    Ok(true)
}
