//! Unpacks gzip while it is read. A file may have any number of members, and may be padded with zeros.

use std::io::{self, BufRead, BufReader, Read};

use flate2::bufread::GzDecoder;

pub const SIGNATURE: &[u8] = b"\x1F\x8B";

pub struct Gunzip<R> {
    /// This is `None` after the last member.
    member: Option<GzDecoder<BufReader<R>>>,
}

impl<R: Read> Gunzip<R> {
    pub fn new(packed: R) -> Self {
        Self { member: Some(GzDecoder::new(BufReader::with_capacity(64 << 10, packed))) }
    }
}

impl<R: Read> Read for Gunzip<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while let Some(mut member) = self.member.take_if(|_| !buffer.is_empty()) {
            let len = member.read(buffer)?;
            if len > 0 {
                self.member = Some(member);
                return Ok(len);
            }
            let mut packed = member.into_inner();
            if has_more_than_zeros(&mut packed)? {
                self.member = Some(GzDecoder::new(packed));
            }
        }
        Ok(0)
    }
}

/// Skips any zeros, and returns whether other bytes follow them.
fn has_more_than_zeros(packed: &mut impl BufRead) -> io::Result<bool> {
    loop {
        let bytes = packed.fill_buf()?;
        let Some(&first) = bytes.first() else { return Ok(false) };
        if first != 0 {
            return Ok(true);
        }
        let zeros = bytes.iter().take_while(|&&byte| byte == 0).count();
        packed.consume(zeros);
    }
}
