//! From a file's bytes to UTF-8 with line feeds, whatever its compression, encoding and line ends.

use std::io::Read;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use flate2::read::MultiGzDecoder;

use crate::limits;

const UNREADABLE: [(&[u8], &str); 5] = [
    (b"PK\x03\x04", "a zip archive or an Excel workbook; unpack it, or save it as CSV"),
    (b"\xD0\xCF\x11\xE0", "an Excel workbook; save it as CSV"),
    (b"\xFD7zXZ\0", "xz-compressed; pipe it in with `xz -dc FILE | infomap - OUT_DIR`"),
    (b"BZh91AY", "bzip2-compressed; pipe it in with `bzip2 -dc FILE | infomap - OUT_DIR`"),
    (b"\x28\xB5\x2F\xFD", "zstd-compressed; pipe it in with `zstd -dc FILE | infomap - OUT_DIR`"),
];

/// Returns the text, and the names of the steps that were needed to get it.
pub fn decode(mut bytes: Vec<u8>) -> Result<(String, Vec<&'static str>), String> {
    let mut steps = Vec::new();
    if bytes.starts_with(b"\x1F\x8B") {
        bytes = gunzip(&bytes)?;
        steps.push("gzip");
    }
    if let Some((_, what)) = UNREADABLE.iter().find(|(magic, _)| bytes.starts_with(magic)) {
        return Err(format!("the file is {what}"));
    }
    let (marked, mark_len) = Encoding::for_bom(&bytes).unzip();
    bytes.drain(..mark_len.unwrap_or(0));
    let text = match marked.filter(|&encoding| encoding != UTF_8).or_else(|| unmarked_utf16(&bytes)) {
        Some(utf16) => {
            steps.push("UTF-16");
            let text = utf16.decode_without_bom_handling_and_without_replacement(&bytes);
            text.ok_or("the file is cut off or damaged: it is not valid UTF-16")?.into_owned()
        }
        None => String::from_utf8(bytes).unwrap_or_else(|error| {
            steps.push("Windows-1252");
            legacy_bytes(error.as_bytes())
        }),
    };
    if memchr::memchr(0, text.as_bytes()).is_some() {
        return Err("the file is not text: it has zero bytes".into());
    }
    Ok((plain_lines(text), steps))
}

fn gunzip(bytes: &[u8]) -> Result<Vec<u8>, String> {
    let most = limits::GZIP_FREE_BYTES.max(limits::GZIP_RATIO * bytes.len() as u64);
    let mut unpacked = Vec::new();
    let result = MultiGzDecoder::new(bytes).take(most + 1).read_to_end(&mut unpacked);
    result.map_err(|error| format!("the gzip data is cut off or damaged: {error}"))?;
    if unpacked.len() as u64 > most {
        let size = bytes.len();
        return Err(format!(
            "{size} bytes of gzip unpack to over {most}; if that is meant, pipe it in with `gzip -dc FILE | infomap - OUT_DIR`"
        ));
    }
    Ok(unpacked)
}

/// Mostly ASCII text in UTF-16 has a zero in every other byte.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let pairs = bytes[..bytes.len().min(256)].as_chunks::<2>().0;
    let mostly_zero =
        |side: usize| 2 * pairs.iter().filter(|pair| pair[side] == 0 && pair[1 - side] != 0).count() > pairs.len();
    [UTF_16BE, UTF_16LE].into_iter().enumerate().find(|&(side, _)| mostly_zero(side)).map(|(_, encoding)| encoding)
}

/// Only the bytes that are not UTF-8, so that one legacy name does not garble the others.
fn legacy_bytes(bytes: &[u8]) -> String {
    bytes
        .utf8_chunks()
        .flat_map(|chunk| [chunk.valid().into(), WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0])
        .collect()
}

/// Readers accept CRLF, so the text is only copied for rarer things.
fn plain_lines(mut text: String) -> String {
    // DOS programs end a file with Ctrl-Z.
    text.truncate(text.trim_end_matches('\x1A').len());
    let bytes = text.as_bytes();
    if memchr::memchr_iter(b'\r', bytes).any(|at| bytes.get(at + 1) != Some(&b'\n')) {
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n");
    }
    // Joining files with `cat` leaves their byte-order marks in the middle.
    if memchr::memmem::find(text.as_bytes(), "\u{FEFF}".as_bytes()).is_some() {
        text = text.replace('\u{FEFF}', "");
    }
    text
}
