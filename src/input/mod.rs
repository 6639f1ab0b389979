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
mod table;
mod values;

pub use assignments::{Assignments, Subjects};
pub use contents::Contents;
pub use decode::blocks::{Blocks, full_path, read_text, text_fingerprint};
pub use decode::csv_writer::CsvWriter;
pub use decode::unpacking::{Converted, PACKED_ENDINGS};
#[cfg(feature = "mpi")]
pub use formats::byte_range::{ByteRange, Inspected, inspect};
pub use formats::maps::{Subject, file_beside, lists_previous_nodes, read_map, read_map_text};
pub use recognition::holds_network_or_map;
pub use table::cells::Separator;
pub use values::names::key;
pub use values::numbers::parse_id;

use std::path::Path;

use crate::cancellation::Cancellation;
use crate::diagnostics::Diagnostics;
use crate::error::Result;
use crate::message::Message;
use crate::options::{InputFormat, Options, option};
use crate::raw::NodeTable;
use advice::Adviser;
use reading::Reading;

pub fn open_network(path: &Path, options: &Options) -> Result<Blocks> {
    Blocks::open_as(path, options.for_reading().encoding, options.sheet.as_deref())
}

pub fn read_network(
    blocks: &mut Blocks,
    options: &Options,
    cancellation: &Cancellation,
    diagnostics: &mut Diagnostics,
) -> Result<Contents> {
    let mut reading = Reading::default();
    note_sheet(blocks.converted.as_ref(), options, &mut reading);
    let settled = blocks.converted.as_ref().map(|converted| converted.settle(options));
    reading.warnings.extend(settled.iter().flat_map(|settled| overruled_layout(options, settled)));
    let options = settled.as_ref().unwrap_or(options);
    blocks.cancellation = cancellation.clone();
    let outcome = detect::read(blocks, &options.for_reading(), &mut reading);
    cancellation.check()?;
    let adviser = Adviser { reading: &reading, file_name: blocks.name(), options };
    let mut contents = outcome.map_err(|fault| fault.with_notes(adviser.notes()).into_error(blocks.name()))?;
    contents.raw.source = blocks.name().into();
    contents.raw.directed_by_default |= options.input_format == Some(InputFormat::Sparse) || contents.raw.has_paths();
    let warnings = adviser.warning(&contents.raw).into_iter().chain(reading.warnings).collect();
    let mut own = Diagnostics { reading: reading.description, warnings, ..Diagnostics::default() };
    blocks.add_diagnostics(&mut own);
    let description = own.reading.join(", ");
    // The commas in the text of a converted table are our own.
    diagnostics.reading.push(if settled.is_some() { description.replace("comma-separated ", "") } else { description });
    diagnostics.warnings.extend(own.warnings.into_iter().map(|warning| warning.about(blocks.name())));
    Ok(contents)
}

/// Warns about the options for the layout of a text that contradict what a converted table says about itself.
fn overruled_layout(given: &Options, settled: &Options) -> Vec<Message> {
    let flags = [
        (option::separator, given.separator.is_some() && given.separator != settled.separator),
        (option::quotes, given.quotes.is_some() && given.quotes != settled.quotes),
        (option::header, given.header.is_some() && given.header != settled.header),
        (option::comment, given.comment.is_some() && given.comment != settled.comment),
    ];
    options::ignored_flags(&flags).collect()
}

fn note_sheet(converted: Option<&Converted>, options: &Options, reading: &mut Reading) {
    let Some(Converted::Sheet { name, number, rival }) = converted else {
        return reading.warnings.extend(options::ignored_flags(&[(option::sheet, options.sheet.is_some())]));
    };
    reading.description.push(format!("sheet {name:?}"));
    if let Some(rival) = rival {
        let choice = if name.chars().all(char::is_alphanumeric) { name.clone() } else { number.to_string() };
        reading.assume(
            format!("the network is on the sheet {name:?}, and not on {rival:?}"),
            option::sheet.set_to(choice),
        );
    }
}

/// Opens a node table. Only the option `encoding` applies to it.
pub fn open_node_table(path: &Path, options: &Options) -> Result<Blocks> {
    Blocks::open_as(path, options.for_reading().encoding, None)
}

/// Reads a node table, whose layout is always detected.
pub fn read_node_table(mut blocks: Blocks, diagnostics: &mut Diagnostics) -> Result<NodeTable> {
    let text = blocks.whole().map_err(|fault| fault.into_error(blocks.name()))?;
    let mut own = Diagnostics::default();
    if let Some(Converted::Sheet { name, rival: Some(rival), .. }) = &blocks.converted {
        own.warnings.push(format!("the node table is read from the sheet {name:?}, and not from {rival:?}").into());
    }
    blocks.add_diagnostics(&mut own);
    diagnostics.warnings.extend(own.warnings.into_iter().map(|warning| warning.about(&text.name)));
    let options =
        blocks.converted.map_or_else(Options::default, |converted| converted.settle(&Options::default())).for_reading();
    table::read::node_table::read(&text.body, &text.name, &detect::extension(&text.name), &options)
        .map_err(|fault| text.error(fault))
}
