//! [`MapPart`]: the lines of a `.tree` or `.clu` file that one process of a distributed run writes.

use std::io::{self, Write};
use std::ops::Range;

use rayon::prelude::*;

use super::{clu, tree};
use crate::map::Map;
use crate::options::{FlowModel, Format};
use crate::output::RunInfo;
use crate::output::listing::{Level, entries, prefix, write_map_header};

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
            Format::Clu => clu::write_columns(self.clu_level, Level::Physical, false, out),
            _ => tree::write_columns(Level::Physical, false, out),
        }
    }

    pub fn write_rows(&self, format: Format, out: &mut dyn Write) -> io::Result<()> {
        let (leaves, numbers) = (&self.map.states, self.map.numbers_at(self.clu_level.unwrap_or(usize::MAX)));
        let format_modules = |modules: Range<usize>| {
            let mut text = Vec::new();
            for module in modules.filter(|&module| !leaves.row(module).is_empty()) {
                for entry in entries(module, &prefix(self.map, module, ':'), leaves.row(module)) {
                    let id = self.ids[entry.leaf.index as usize];
                    if format == Format::Clu {
                        clu::write_row_start(&mut text, &entry, id, &numbers)?;
                    } else {
                        tree::write_row_start(&mut text, &entry, itoa::Buffer::new().format(id))?;
                        write!(text, " {id}")?;
                    }
                    writeln!(text)?;
                }
            }
            Ok(text)
        };
        for text in leaves.tasks().into_par_iter().map(format_modules).collect::<Vec<io::Result<_>>>() {
            out.write_all(&text?)?;
        }
        Ok(())
    }
}
