//! Reads Pajek's `*Matrix`. It is square, except in a two-mode network, where it has one row for each vertex of the
//! first mode.

use super::{Count, Section};
use crate::input::values::WeightRules;
use crate::input::{Lines, ParseError, Parsed};
use crate::links::{LinkChunk, Row};
use crate::syntax::words;

#[derive(Default)]
pub struct Matrix {
    /// The number of the line that has the heading.
    heading: usize,
    vertices: u64,
    first_mode: Option<u64>,
    /// The non-zero cells. Until the shape is known, the second id of each is its position among all cells.
    cells: LinkChunk<2>,
    entries: u64,
    lines: u64,
    /// The first line, and the first line of another length, each with its text and its number of cells. Long rows may
    /// be wrapped, so lines are only used to locate the error if the total is wrong.
    lengths: Vec<(usize, String, u64)>,
}

impl Matrix {
    pub fn new(Section { heading, .. }: &Section, count: Option<&Count>) -> Parsed<Self> {
        let count = count.ok_or_else(|| heading.fault("*Matrix needs a count after *Vertices"))?;
        Ok(Self { heading: heading.first, vertices: count.vertices, first_mode: count.first_mode, ..Self::default() })
    }

    pub fn add(&mut self, lines: Lines, rules: WeightRules) -> Parsed<()> {
        for line in lines.content() {
            let before = self.entries;
            for word in words(line.text) {
                let weight = rules.parse(word).map_err(|problem| line.fault(problem))?;
                if weight != 0.0 {
                    self.cells.push(Row { ids: [0, self.entries], weight });
                }
                self.entries += 1;
            }
            self.lines += 1;
            let length = self.entries - before;
            if self.lengths.len() < 2 && self.lengths.iter().all(|known| known.2 != length) {
                self.lengths.push((line.first, line.text.into(), length));
            }
        }
        Ok(())
    }

    pub fn finish(mut self) -> Parsed<LinkChunk<2>> {
        let is_square = self.entries == self.vertices * self.vertices;
        let two_mode = self.first_mode.filter(|&first| 0 < first && first < self.vertices && !is_square);
        let (rows, skipped) = two_mode.map_or((self.vertices, 0), |first| (first, first));
        let columns = self.vertices - skipped;
        if self.entries != rows * columns {
            let Some(&(first, ref text, length)) = self.lengths.iter().find(|known| known.2 != columns) else {
                return Err(ParseError::at(self.heading, format!("the matrix has {} rows, not {rows}", self.lines)));
            };
            return Err(Lines { text, first }.fault(format!("the matrix row has {length} entries, not {columns}")));
        }
        self.cells.renumber(|[_, index]| [index / columns + 1, skipped + index % columns + 1]);
        Ok(self.cells)
    }
}
