//! Reads a range of a file's bytes as rows of `source target [weight]`, for one process of a distributed run.
//!
//! No process sees enough of the file to judge other layouts, so those are refused.

use std::fs::{self, File};
use std::io::{self, BufRead, BufReader, Read, Seek, SeekFrom};
use std::ops::Range;
use std::path::Path;

use super::konect::Konect;
use super::matrix_market;
use crate::diagnostics::{Diagnostics, direction_warning};
use crate::error::{Error, Result};
use crate::input::decode::blocks::{Blocks, unreadable};
use crate::input::decode::text::{ParseError, content_lines, line_count};
use crate::input::values::numbers::{WeightRules, parse_id};
use crate::input::values::numeric_rows::{Plain, read_rows};
use crate::links::{LinkChunk, Row};
use crate::message::{Message, message};
use crate::options::option;
use crate::syntax::{excerpt, is_zero_padded, words};

const LAYOUT: &str = "reads only rows of `source target [weight]`, which must be numbers with blanks between them";
const SAMPLED_ROWS: usize = 1000;

/// A file that has been found suitable for reading in ranges.
pub struct Inspected {
    pub bytes: u64,
    /// Whether the first rows have their weights in tab-separated cells. Every range must be read under the same
    /// assumption.
    pub has_weight_cells: bool,
}

/// Checks that a file can be read in ranges. Also warns if the direction that the file declares differs from
/// `directed`.
pub fn inspect(path: &Path, directed: bool, warnings: &mut Vec<Message>) -> Result<Inspected> {
    let refuse = |problem: &str| Err(Error::in_file(path.display(), message!("{} {}", option::distributed, problem)));
    if path == Path::new("-") || fs::metadata(path).is_ok_and(|found| !found.is_file()) {
        return refuse("needs a regular file, which each process reads a part of");
    }
    let mut blocks = Blocks::open(path)?;
    let mut diagnostics = Diagnostics::default();
    blocks.add_diagnostics(&mut diagnostics);
    if let Some(step) = diagnostics.reading.first() {
        return refuse(&format!("cannot read a part of a file in {step}; save it as plain text in UTF-8"));
    }
    let start = blocks.next_block().map_err(|fault| fault.into_error(blocks.name()))?.body;
    if matrix_market::banner(&start).is_some() || path.extension().is_some_and(|extension| extension == "mtx") {
        return refuse("reads link lists, and not Matrix Market");
    }
    match Konect::of(&start) {
        Some(Konect::Bipartite) => {
            return refuse("does not read bipartite networks, whose two columns number different sets of nodes");
        }
        Some(Konect::Directed) if !directed => {
            warnings.push(direction_warning(blocks.name(), "directed links", directed))
        }
        Some(Konect::Undirected) if directed => {
            warnings.push(direction_warning(blocks.name(), "undirected links", directed))
        }
        _ => {}
    }
    Ok(Inspected {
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
        let mut blocks = Blocks::new(path.display().to_string(), Box::new(stream), None)?;
        let mut byte_range = Self::default();
        byte_range.fault = byte_range.fill(&mut blocks, has_weight_cells).err();
        Ok(byte_range)
    }

    fn fill(&mut self, blocks: &mut Blocks, has_weight_cells: bool) -> Result<(), ParseError> {
        let plain = Plain { separator: has_weight_cells.then_some(b'\t'), ..Plain::BLANK_SEPARATED };
        while !blocks.at_end() {
            let text = blocks.next_lines()?;
            let chunks = read_rows(&text.body, Some(plain), |line| read_row(line, has_weight_cells), |_| Ok(()));
            self.chunks.extend(chunks.map_err(|fault| text.locate_error(fault))?);
            self.lines += line_count(&text.body);
        }
        Ok(())
    }

    /// Returns the rows, or the first error with its line number in the whole file.
    pub fn into_rows(self, path: &Path, lines_before: usize) -> Result<Vec<LinkChunk<2>>> {
        match self.fault {
            Some(fault) => Err(fault
                .after_lines(lines_before)
                .with_notes([message!("{} {}", option::distributed, LAYOUT)])
                .into_error(&path.display().to_string())),
            None => Ok(self.chunks),
        }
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
    let id = |word: &str| {
        if is_zero_padded(word) {
            return Err(format!(
                "the id {} starts with a zero, which makes it a name rather than a number",
                excerpt(word, 40)
            ));
        }
        parse_id(word)
    };
    let mut words = words(line);
    let Some(first) = words.next() else { return Ok(None) };
    let ids = [id(first)?, id(words.next().ok_or("the row is cut off: expected a source and a target")?)?];
    let weight = words.next().or(weight_cell(line).filter(|cell| has_weight_cells && !cell.starts_with("# ")));
    // The usual advice is left out, because it names options that a distributed run refuses.
    let weight =
        weight.map_or(Ok(1.0), |word| WeightRules::default().judge(word)).map_err(|refusal| refusal.problem)?;
    if words.next().is_some() {
        return Err("the row has more than three columns".into());
    }
    Ok(Some(Row { ids, weight }))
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
