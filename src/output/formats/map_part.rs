//! [`MapPart`]: the lines of a `.tree` or `.clu` file that one process of a distributed run writes.

use std::io::{self, Write};

use super::{clu, tree};
use crate::map::{Leaf, Map};
use crate::options::{FlowModel, Format};
use crate::output::RunInfo;
use crate::output::listing::{Level, write_entries, write_map_header};
use crate::prefetch::prefetch;

pub struct MapPart<'a> {
    /// A map with all its modules, but only this process's leaves.
    pub map: &'a Map,
    /// The ids of the leaves, which also serve as their names.
    pub ids: &'a [u64],
    /// This is `None` for the bottom modules.
    pub clu_level: Option<usize>,
}

impl MapPart<'_> {
    pub fn write_header(&self, format: Format, run: &RunInfo, model: FlowModel, out: &mut dyn Write) -> io::Result<()> {
        write_map_header(run, self.map, model, out)?;
        match format {
            Format::Clu => clu::write_columns(self.clu_level, Level::Physical, "", out),
            _ => tree::write_columns(Level::Physical, false, out),
        }
    }

    pub fn write_rows(&self, format: Format, out: &mut dyn Write) -> io::Result<()> {
        let numbers = self.map.numbers_at(self.clu_level.unwrap_or(usize::MAX));
        let prepare = |leaf: &Leaf| prefetch(&self.ids[leaf.index as usize]);
        write_entries(self.map, &self.map.states, ':', out, prepare, |text, entry| {
            let id = self.ids[entry.leaf.index as usize];
            if format == Format::Clu {
                clu::write_row_start(text, &entry, id, &numbers)?;
            } else {
                tree::write_row_start(text, &entry, itoa::Buffer::new().format(id))?;
                write!(text, " {id}")?;
            }
            writeln!(text)
        })
    }
}
