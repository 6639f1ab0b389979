//! Unpacks gzip while it is read. A file may have any number of members, and may be padded with zeros.

use std::io::{self, BufRead, BufReader, Read, Take};

use flate2::bufread::GzDecoder;

use crate::limits;

pub const SIGNATURE: &[u8] = b"\x1F\x8B";

/// `Take` is used only to count the packed bytes that have been read.
type Packed<R> = BufReader<Take<R>>;

pub struct Gunzip<R> {
    /// This is `None` after the last member.
    member: Option<GzDecoder<Packed<R>>>,
    file_size: u64,
    unpacked: u64,
}

impl<R: Read> Gunzip<R> {
    /// `file_size` is 0 for a pipe.
    pub fn new(packed: R, file_size: u64) -> Self {
        let packed = BufReader::with_capacity(64 << 10, packed.take(u64::MAX));
        Self { member: Some(GzDecoder::new(packed)), file_size, unpacked: 0 }
    }
}

impl<R: Read> Read for Gunzip<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let refuse = |problem: String| io::Error::new(io::ErrorKind::InvalidData, problem);
        while let Some(mut member) = self.member.take_if(|_| !buffer.is_empty()) {
            let len = member.read(buffer);
            let len = len.map_err(|error| refuse(format!("the gzip data is cut off or damaged: {error}")))?;
            if len == 0 {
                let mut packed = member.into_inner();
                if has_more_than_zeros(&mut packed)? {
                    self.member = Some(GzDecoder::new(packed));
                }
                continue;
            }
            self.unpacked += len as u64;
            let size = self.file_size.max(u64::MAX - member.get_ref().get_ref().limit());
            let most = limits::GZIP_FREE_BYTES.max(limits::GZIP_RATIO * size);
            if self.unpacked > most {
                let remedy = "if that is meant, pipe it in with `gzip -dc FILE | infomap - OUT_DIR`";
                return Err(refuse(format!("{size} bytes of gzip unpack to over {most}; {remedy}")));
            }
            self.member = Some(member);
            return Ok(len);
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
