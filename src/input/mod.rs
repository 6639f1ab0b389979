//! Reads a file into a [`RawNetwork`].
//!
//! `decode/` turns the bytes into text, and `detect` chooses a reader from the first block. The readers in `formats/`
//! handle formats that identify themselves, and `table/` handles all other text. `columns/` gives the columns of a
//! table their roles. `values/` parses single ids, weights, names and times for all of them. The readers record what
//! they assume in a `Reading`, and `advice` tells the user.

mod advice;
mod assignments;
mod columns;
mod contents;
mod decode;
mod detect;
mod formats;
mod matrix;
mod options;
mod plausibility;
mod reading;
mod recognition;
mod roles;
mod table;
mod values;

pub use assignments::Assignments;
#[cfg(any(test, feature = "internals"))]
pub use assignments::StartOptions;
pub use contents::Contents;
pub use decode::blocks::{Blocks, full_path, read_text, text_fingerprint};
pub use decode::encoding::encoding_named;
#[cfg(feature = "mpi")]
pub use formats::byte_range::{ByteRange, Inspected, inspect};
pub use formats::maps::{Subject, lists_previous_nodes, read_map};
pub use recognition::holds_network_or_map;
pub use roles::{EVENT_LOG_EXAMPLE, Role, Roles};
pub use table::cells::Separator;
pub use values::time::Window;

use std::path::Path;

use crate::error::Result;
use crate::network::{Diagnostics, NodeTable};
use crate::options::{InputFormat, Options};
use advice::Adviser;
use reading::Reading;

pub fn read_network(blocks: &mut Blocks, options: &Options, diagnostics: &mut Diagnostics) -> Result<Contents> {
    let mut reading = Reading::default();
    let outcome = detect::read(blocks, &options.for_reading(), &mut reading);
    let adviser = Adviser { reading: &reading, file_name: blocks.name(), options };
    let mut contents = outcome.map_err(|fault| fault.with_notes(adviser.notes()).into_error(blocks.name()))?;
    contents.raw.source = blocks.name().into();
    contents.raw.directed_by_default |= options.input_format == Some(InputFormat::Sparse) || contents.raw.has_paths();
    let warnings = adviser.warning(&contents.raw).into_iter().chain(reading.warnings).collect();
    let mut own = Diagnostics { reading: reading.description, warnings, ..Diagnostics::default() };
    blocks.add_diagnostics(&mut own);
    diagnostics.reading.push(own.reading.join(", "));
    diagnostics.warnings.extend(own.warnings.iter().map(|warning| format!("{}: {warning}", blocks.name())));
    Ok(contents)
}

/// Reads a node table. Its layout is always detected, and only the option `encoding` applies to it.
pub fn read_node_table(path: &Path, options: &Options, diagnostics: &mut Diagnostics) -> Result<NodeTable> {
    let mut blocks = Blocks::open(path, options.for_reading().encoding)?;
    let text = blocks.whole().map_err(|fault| fault.into_error(blocks.name()))?;
    let mut own = Diagnostics::default();
    blocks.add_diagnostics(&mut own);
    diagnostics.warnings.extend(own.warnings.iter().map(|warning| format!("{}: {warning}", text.name)));
    let options = Options::default().for_reading();
    table::read::node_table::read(&text.body, &text.name, &detect::extension(&text.name), &options)
        .map_err(|fault| text.error(fault))
}
