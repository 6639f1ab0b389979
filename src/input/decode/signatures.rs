//! Recognizes each layer around a text by its first bytes, and takes it off.

use std::io::{self, Cursor, Read};

use super::allowance::refusal;
use super::binary;
use super::gzip::{self, Gunzip};
use super::unpacking::Unpacking;

/// This many bytes are enough to recognize a binary file or an encoding.
const SIGNATURE_BYTES: u64 = 1024;
/// An archive can be made to hold itself, so only this many layers are taken off.
const MAX_LAYERS: usize = 4;

impl Unpacking {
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

    /// Returns the first bytes of the stream without consuming them.
    fn peek(&mut self) -> io::Result<Vec<u8>> {
        let mut start = Vec::new();
        self.stream.by_ref().take(SIGNATURE_BYTES).read_to_end(&mut start)?;
        let rest = std::mem::replace(&mut self.stream, Box::new(io::empty()));
        self.stream = Box::new(Cursor::new(start.clone()).chain(rest));
        Ok(start)
    }
}
