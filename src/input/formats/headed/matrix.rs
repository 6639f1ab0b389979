//! Reads Pajek's `*Matrix`. It is square, except in a two-mode network, where it has one row for each vertex of the
//! first mode.

use super::headings::Section;
use super::pajek::Count;
use crate::input::decode::text::{Location, ParseError, Text, content_lines};
use crate::input::options::ReadOptions;
use crate::links::{LinkChunk, Row};
use crate::syntax::words;

pub struct Matrix {
    heading: Location,
    vertices: u64,
    first_mode: Option<u64>,
    /// The non-zero cells. Until the shape is known, the second id of each holds its position in the sequence of all
    /// cells.
    cells: LinkChunk<2>,
    entries: u64,
    lines: u64,
    /// The first line, and the first line of a different length, each with its number of cells. Long rows may be
    /// wrapped, so lines are only used to locate the error if the total is wrong.
    lengths: Vec<(Location, u64)>,
}

impl Matrix {
    pub fn new(section: &Section, count: Option<&Count>, text: &Text) -> Result<Self, ParseError> {
        let heading = text.locate(Location::of(section.heading));
        let &Count { vertices, first_mode, .. } =
            count.ok_or_else(|| heading.fault("*Matrix needs a count after *Vertices"))?;
        Ok(Self {
            heading,
            vertices,
            first_mode,
            cells: LinkChunk::default(),
            entries: 0,
            lines: 0,
            lengths: Vec::new(),
        })
    }

    pub fn add(&mut self, lines: &str, text: &Text, options: &ReadOptions) -> Result<(), ParseError> {
        for line in content_lines(lines) {
            let before = self.entries;
            for word in words(line) {
                let weight = options.weights.parse(word).map_err(|problem| ParseError::at(word, problem))?;
                if weight != 0.0 {
                    self.cells.push(Row { ids: [0, self.entries], weight });
                }
                self.entries += 1;
            }
            self.lines += 1;
            let length = self.entries - before;
            if self.lengths.len() < 2 && self.lengths.iter().all(|known| known.1 != length) {
                self.lengths.push((text.locate(Location::of(line)), length));
            }
        }
        Ok(())
    }

    pub fn finish(mut self) -> Result<LinkChunk<2>, ParseError> {
        let is_square = self.entries == self.vertices * self.vertices;
        let two_mode = self.first_mode.filter(|&first| 0 < first && first < self.vertices && !is_square);
        let (rows, skipped) = two_mode.map_or((self.vertices, 0), |first| (first, first));
        let columns = self.vertices - skipped;
        if self.entries != rows * columns {
            return Err(match self.lengths.iter().find(|known| known.1 != columns) {
                Some((line, length)) => line.fault(format!("the matrix row has {length} entries, not {columns}")),
                None => self.heading.fault(format!("the matrix has {} rows, not {rows}", self.lines)),
            });
        }
        self.cells.renumber(|[_, index]| [index / columns + 1, skipped + index % columns + 1]);
        Ok(self.cells)
    }
}
