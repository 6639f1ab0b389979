//! Text encodings. A file or the user may name one, and otherwise bytes that are not UTF-8 are read as Windows-1252.

use std::io::{self, BufRead, BufReader, Read};

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Decoder, DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::diagnostics::Diagnostics;
use crate::message::message;
use crate::options::option;
use crate::syntax::excerpt;

const SAMPLE_BYTES: usize = 64 << 10;
/// With fewer non-ASCII bytes than this, the detector's guess is too often wrong to justify a warning by itself.
const TELLING_BYTES: usize = 8;

/// The encoding from which a file that begins with `start` must be converted. Returns `None` for UTF-8, which may
/// contain some stray legacy bytes.
pub fn to_transcode(start: &[u8], wanted: Option<&'static Encoding>) -> Option<&'static Encoding> {
    match Encoding::for_bom(start) {
        Some((comment_like, _)) if comment_like != UTF_8 || wanted.is_some() => Some(comment_like),
        Some(_) => None,
        None => wanted.or_else(|| unmarked_utf16(start)).or_else(|| declared_by_xml(start)),
    }
}

/// Mostly ASCII text in UTF-16 has a zero in every other byte.
fn unmarked_utf16(start: &[u8]) -> Option<&'static Encoding> {
    let pairs = start[..start.len().min(256)].as_chunks::<2>().0;
    let mostly_zero =
        |side: usize| 2 * pairs.iter().filter(|pair| pair[side] == 0 && pair[1 - side] != 0).count() > pairs.len();
    [UTF_16BE, UTF_16LE].into_iter().enumerate().find(|&(side, _)| mostly_zero(side)).map(|(_, encoding)| encoding)
}

fn declared_by_xml(start: &[u8]) -> Option<&'static Encoding> {
    let declaration = start.strip_prefix(b"<?xml")?.split(|&byte| byte == b'>').next()?;
    let name = str::from_utf8(declaration).ok()?.split_once("encoding")?.1.split(['"', '\'']).nth(1)?;
    // A declaration that could be read as ASCII cannot be in UTF-16, whatever it claims.
    Encoding::for_label(name.as_bytes()).filter(|encoding| encoding.output_encoding() != UTF_8)
}

/// Converts a stream from another encoding to UTF-8 while it is read.
pub struct Transcoder<R> {
    source: BufReader<R>,
    decoder: Decoder,
    decoded: io::Cursor<Vec<u8>>,
    at_end: bool,
}

impl<R: Read> Transcoder<R> {
    pub fn new(source: R, encoding: &'static Encoding) -> Self {
        let decoder = encoding.new_decoder_without_bom_handling();
        Self { source: BufReader::new(source), decoder, decoded: io::Cursor::default(), at_end: false }
    }
}

impl<R: Read> Read for Transcoder<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while self.decoded.fill_buf()?.is_empty() && !self.at_end {
            let bytes = self.source.fill_buf()?;
            self.at_end = bytes.is_empty();
            let mut text = String::with_capacity(16 + 3 * bytes.len());
            let (result, len) = self.decoder.decode_to_string_without_replacement(bytes, &mut text, self.at_end);
            if let DecoderResult::Malformed(..) = result {
                let name = self.decoder.encoding().name();
                let problem = format!("the file is not valid {name}: it is cut off, damaged or in another encoding");
                return Err(io::Error::new(io::ErrorKind::InvalidData, problem));
            }
            self.source.consume(len);
            self.decoded = io::Cursor::new(text.into_bytes());
        }
        self.decoded.read(buffer)
    }
}

/// Decodes bytes that are not UTF-8 as Windows-1252, and keeps a sample of their lines to check that guess.
#[derive(Default)]
pub struct LegacyBytes {
    sample: Vec<u8>,
}

impl LegacyBytes {
    /// Converts only the bytes that are not valid UTF-8, so that one name in a legacy encoding does not garble the
    /// others.
    pub fn decode(&mut self, bytes: &[u8]) -> String {
        for line in bytes.split_inclusive(|&byte| byte == b'\n') {
            if self.sample.len() >= SAMPLE_BYTES {
                break;
            }
            if str::from_utf8(line).is_err() {
                self.sample.extend_from_slice(&line[..line.len().min(SAMPLE_BYTES)]);
            }
        }
        let mut text = String::with_capacity(bytes.len());
        for chunk in bytes.utf8_chunks() {
            text.push_str(chunk.valid());
            text.push_str(&WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0);
        }
        text
    }

    pub fn add_diagnostics(&self, diagnostics: &mut Diagnostics) {
        if self.sample.is_empty() {
            return;
        }
        diagnostics.reading.push("Windows-1252".into());
        let read_as = |encoding: &'static Encoding| encoding.decode_without_bom_handling(&self.sample).0;
        let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
        detector.feed(&self.sample, false);
        let guess = detector.guess(None, Utf8Detection::Deny);
        let text = read_as(WINDOWS_1252);
        let has_rival = read_as(guess) != text;
        let mut words =
            text.split(|char: char| char.is_ascii() && !char.is_alphabetic()).filter(|word| !word.is_ascii());
        let is_telling = self.sample.iter().filter(|byte| !byte.is_ascii()).count() >= TELLING_BYTES;
        let odd = words.clone().find(|word| is_unlike_western_text(word));
        let Some(word) = odd.or_else(|| words.next().filter(|_| has_rival && is_telling)) else { return };
        let remedy = match has_rival {
            true => message!("it looks more like {}", option::encoding.with(guess.name().to_lowercase())),
            false => message!("if that is garbled, {} names the right one", option::encoding),
        };
        let word = excerpt(word, 40);
        diagnostics.warnings.push(message!(
            "the text is not UTF-8, and is read as Windows-1252, as in {}; {}",
            format!("{word:?}"),
            remedy
        ));
    }
}

/// Words in Western languages rarely have several accented letters in a row, or symbols between their letters.
fn is_unlike_western_text(word: &str) -> bool {
    let chars: Vec<char> = word.chars().collect();
    let is_sign = |char: char| !char.is_alphabetic() && !"’‘´–—…·\u{A0}\u{AD}".contains(char);
    chars.len() == 2 && chars.iter().all(|char| !char.is_ascii())
        || chars.windows(3).any(|three| three.iter().all(|char| !char.is_ascii()))
        || chars.windows(3).any(|three| three[0].is_alphabetic() && is_sign(three[1]) && three[2].is_alphabetic())
}
