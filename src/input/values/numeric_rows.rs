//! The fast path for rows that consist of numeric ids and a weight. They are parsed from bytes, in parallel.

use rayon::prelude::*;

use crate::error::Result;
use crate::input::{Lines, Parsed, line_count};
use crate::links::{LinkChunk, Row};
use crate::message::Message;

/// The layout of a row that the fast parser can handle: ids, an optional weight, and then the end of the line.
#[derive(Clone, Copy)]
pub struct Plain {
    /// This is `None` if any run of spaces and tabs separates the cells.
    pub separator: Option<u8>,
    /// Whether a row must have a weight or must not. This is `None` if it may have one.
    pub has_weight: Option<bool>,
    /// Whether a weight may have a decimal point.
    pub points: bool,
}

impl Plain {
    pub const BLANK_SEPARATED: Self = Self { separator: None, has_weight: None, points: true };
}

/// Reads all `lines`. Lines that do not fit the `plain` layout go to `parse_slowly`, and every row is passed to
/// `check`.
pub fn read_rows<const IDS: usize>(
    lines: Lines,
    plain: Plain,
    parse_slowly: impl Fn(&str) -> Result<Option<Row<IDS>>, Message> + Sync,
    check: impl Fn([u64; IDS]) -> Result<(), Message> + Sync,
) -> Parsed<Vec<LinkChunk<IDS>>> {
    let read_chunk = |lines: Lines| {
        let chunk = lines.text;
        let mut rows = LinkChunk::with_capacity(1 + line_count(chunk.as_bytes()));
        let mut start = 0;
        while start < chunk.len() {
            let rest = &chunk.as_bytes()[start..];
            let fault = |problem| lines.after(start).fault(problem);
            let (row, len) = match plain_row(rest, plain) {
                Some((row, len)) => (Some(row), len),
                None => {
                    let len = memchr::memchr(b'\n', rest).map_or(rest.len(), |at| at + 1);
                    (parse_slowly(&chunk[start..start + len]).map_err(fault)?, len)
                }
            };
            if let Some(row) = row {
                check(row.ids).map_err(fault)?;
                rows.push(row);
            }
            start += len;
        }
        Ok(rows)
    };
    // The results are collected in two steps, so that the error that is reported is the first one in the file.
    lines.chunks().into_par_iter().with_max_len(1).map(read_chunk).collect::<Vec<_>>().into_iter().collect()
}

/// Parses one plain row, and returns it together with the length of its line.
#[inline(always)]
pub fn plain_row<const IDS: usize>(bytes: &[u8], plain: Plain) -> Option<(Row<IDS>, usize)> {
    let byte = |at: usize| bytes.get(at).copied().unwrap_or(b'\n');
    let past_blanks = |mut at: usize| {
        while byte(at) == b' ' || byte(at) == b'\t' && plain.separator.is_none() {
            at += 1;
        }
        at
    };
    let past_separator = |at: usize| match plain.separator {
        None => Some(past_blanks(at)).filter(|&next| next > at),
        Some(separator) => (byte(at) == separator).then_some(at + 1),
    };
    let line_length = |at: usize| {
        let at = past_blanks(at);
        let at = at + usize::from(byte(at) == b'\r');
        (byte(at) == b'\n').then_some(at + 1)
    };
    let digits = |start: usize| {
        let (mut value, mut at) = (0u64, start);
        while byte(at).is_ascii_digit() {
            value = value.wrapping_mul(10).wrapping_add(u64::from(byte(at) - b'0'));
            at += 1;
        }
        (1..=19).contains(&(at - start)).then_some((value, at))
    };

    let mut ids = [0; IDS];
    let mut at = past_blanks(0);
    for (index, id) in ids.iter_mut().enumerate() {
        let start = if index == 0 { at } else { past_separator(at)? };
        (*id, at) = digits(start)?;
        // An id with leading zeros keeps them in the node's name, which the slow parser takes care of.
        if byte(start) == b'0' && at > start + 1 {
            return None;
        }
    }
    if let Some(len) = line_length(at) {
        return (plain.has_weight != Some(true)).then_some((Row { ids, weight: 1.0 }, len));
    }
    let start = past_separator(at).filter(|_| plain.has_weight != Some(false))?;
    let (whole, end) = digits(start)?;
    if let Some(len) = line_length(end) {
        return Some((Row { ids, weight: whole as f64 }, len));
    }
    let (weight, len) = fast_float2::parse_partial::<f64, _>(&bytes[start..]).ok()?;
    // A weight that parses as zero may have underflowed, so it is left to the slow parser.
    (plain.points && weight.is_finite() && weight != 0.0).then_some((Row { ids, weight }, line_length(start + len)?))
}
