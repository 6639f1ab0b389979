//! Reads a range of a file's bytes as rows of `source target [weight]`, for one process of a distributed run.
//!
//! No process sees enough of the file to judge other layouts, so those are refused.

use std::fs::{self, File};
use std::io::{self, BufRead, BufReader, Read, Seek, SeekFrom};
use std::ops::Range;
use std::path::Path;

use super::matrix_market;
use crate::error::{Error, Result};
use crate::input::open::unreadable;
use crate::input::plan::Konect;
use crate::input::values::{Plain, WeightRules, parse_id, read_rows};
use crate::input::{Content, Opened, ParseError, Text, content_lines};
use crate::links::{LinkChunk, Row};
use crate::message::{Message, message};
use crate::options::{Options, option};
use crate::syntax::{excerpt, is_missing, is_zero_padded, number, words};

const LAYOUT: &str = "reads only rows of `source target [weight]`, which must be numbers with blanks between them";
const SAMPLED_ROWS: usize = 1000;

/// A file that has been found suitable for reading in ranges.
pub struct Inspected {
    pub bytes: u64,
    /// Whether the file declares its links to be directed.
    pub is_directed: bool,
    /// Whether the first rows have their weights in tab-separated cells. Every range must be read alike.
    pub has_weight_cells: bool,
}

/// Checks that a file can be read in ranges.
pub fn inspect(path: &Path) -> Result<Inspected> {
    let refuse = |problem: &str| Err(Error::in_file(path.display(), message!("{} {}", option::distributed, problem)));
    if path == Path::new("-") || fs::metadata(path).is_ok_and(|found| !found.is_file()) {
        return refuse("needs a regular file, which each process reads a part of");
    }
    let Opened { name, steps, content, .. } = Opened::new(path, &Options::default())?;
    let in_part = |what: &str| refuse(&format!("cannot read a part of a file in {what}; save it as text in UTF-8"));
    let (Content::Text(mut text), []) = (content, &steps[..]) else { return in_part(&steps[0]) };
    let start = text.peek(0).map_err(|fault| fault.into_error(&name))?.text.to_owned();
    if text.encoding().starts_with("UTF-16") {
        return in_part(text.encoding());
    } else if matrix_market::banner(&start).is_some() || path.extension().is_some_and(|ending| ending == "mtx") {
        return refuse("reads link lists, and not Matrix Market");
    } else if Konect::of(&start) == Some(Konect::Bipartite) {
        return refuse("does not read bipartite networks, whose two columns number different sets of nodes");
    }
    Ok(Inspected {
        is_directed: Konect::of(&start) == Some(Konect::Directed),
        bytes: fs::metadata(path).map_err(|error| unreadable(path.display(), error))?.len(),
        has_weight_cells: content_lines(&start).take(SAMPLED_ROWS).any(|line| weight_cell(line) > Some("")),
    })
}

/// The lines that start within a range of bytes.
#[derive(Default)]
pub struct ByteRange {
    chunks: Vec<LinkChunk<2>>,
    pub lines: usize,
    fault: Option<ParseError>,
}

impl ByteRange {
    pub fn read(path: &Path, range: Range<u64>, has_weight_cells: bool) -> Result<Self> {
        let stream = whole_lines(path, range).map_err(|error| unreadable(path.display(), error))?;
        let (mut text, mut chunks) = (Text::new(Box::new(stream), None), Vec::new());
        let plain = Plain { separator: has_weight_cells.then_some(b'\t'), ..Plain::BLANK_SEPARATED };
        let read = text.read_lines(|lines| {
            chunks.extend(read_rows(lines, plain, |line| read_row(line, has_weight_cells), |_| Ok(()))?);
            Ok(())
        });
        Ok(Self { chunks, lines: text.line - 1, fault: read.err() })
    }

    /// Returns the rows, or the first error with its line number in the whole file.
    pub fn into_rows(self, path: &Path, lines_before: usize) -> Result<Vec<LinkChunk<2>>> {
        let Some(mut fault) = self.fault else { return Ok(self.chunks) };
        fault.line = fault.line.map(|line| line + lines_before);
        Err(fault.with_notes([message!("{} {}", option::distributed, LAYOUT)]).into_error(&path.display().to_string()))
    }
}

fn whole_lines(path: &Path, range: Range<u64>) -> io::Result<impl Read + 'static> {
    let mut file = BufReader::new(File::open(path)?);
    let mut line_start = |from: u64| -> io::Result<u64> {
        let Some(before) = from.checked_sub(1) else { return Ok(0) };
        file.seek(SeekFrom::Start(before))?;
        Ok(before + file.skip_until(b'\n')? as u64)
    };
    let (start, end) = (line_start(range.start)?, line_start(range.end)?);
    file.seek(SeekFrom::Start(start))?;
    Ok(file.take(end.saturating_sub(start)))
}

/// The third cell of a row with tabs between its columns.
fn weight_cell(line: &str) -> Option<&str> {
    line.trim_start().split('\t').nth(2).map(str::trim)
}

/// Parses one row. If weights have cells of their own, an empty cell or `#N/A` is a missing weight rather than the end
/// of the row.
fn read_row(line: &str, has_weight_cells: bool) -> Result<Option<Row<2>>, Message> {
    let id = |word: &str| match is_zero_padded(word) {
        true => Err(format!("the id {} starts with a zero, which makes it a name and not a number", excerpt(word, 40))),
        false => parse_id(word),
    };
    let mut words = words(line);
    let Some(first) = words.next() else { return Ok(None) };
    let ids = [id(first)?, id(words.next().ok_or("the row is cut off: expected a source and a target")?)?];
    // The usual advice on weights is left out, because it names options that a distributed run refuses.
    let weight = match words.next().or(weight_cell(line).filter(|cell| has_weight_cells && !cell.starts_with("# "))) {
        Some(word) if is_missing(word) => return Err("the weight is missing".into()),
        Some(word) if number(word).unwrap_or(0.0) < 0.0 => return Err(message!("the weight {} is negative", word)),
        word => WeightRules::default().parse(word.unwrap_or("1"))?,
    };
    words.next().map_or(Ok(Some(Row { ids, weight })), |_| Err("the row has more than three columns".into()))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::links::rows_of;

    #[test]
    fn every_row_is_read_once_wherever_the_file_is_cut() {
        let text = "\u{FEFF}# links\r\n1 2\r\n\n10\t20 0.5 # half\n3 4";
        let file = tempfile::NamedTempFile::new().unwrap();
        fs::write(&file, text).unwrap();
        let size = text.len() as u64;
        for (first, second) in (0..=size).flat_map(|second| (0..=second).map(move |first| (first, second))) {
            let byte_ranges = [0..first, first..second, second..size]
                .map(|range| ByteRange::read(file.path(), range, false).unwrap());
            assert_eq!(byte_ranges.iter().map(|byte_range| byte_range.lines).sum::<usize>(), 4);
            let chunks = byte_ranges.map(|byte_range| byte_range.into_rows(file.path(), 0).unwrap()).concat();
            let rows: Vec<_> = rows_of(&chunks).map(|row| (row.ids, row.weight)).collect();
            assert_eq!(rows, [([1, 2], 1.0), ([10, 20], 0.5), ([3, 4], 1.0)]);
        }
    }
}
