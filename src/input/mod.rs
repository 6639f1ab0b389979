//! From bytes to a [`Draft`]: decodes a file a block at a time, detects its format, and hands it to that format's reader.

mod assignments;
mod contents;
mod decode;
mod detect;
mod formats;
mod matrix;
mod options;
mod roles;
mod table;
mod values;

pub use assignments::{Assignments, StartOptions};
pub use contents::Contents;
pub use decode::blocks::{Blocks, read_text};
pub use decode::encoding::encoding_named;
#[cfg(feature = "mpi")]
pub use formats::byte_range::{Inspected, Stretch, inspect};
pub use formats::maps::{Subject, read_map};
pub use options::{Format, ReadOptions};
pub use roles::Roles;
pub use table::cells::Separator;
pub use values::numbers::WeightRules;
pub use values::time::Window;

use crate::error::Result;
use crate::network::Remarks;

pub fn read_network(blocks: &mut Blocks, options: &ReadOptions, remarks: &mut Remarks) -> Result<Contents> {
    let mut own = Remarks::default();
    let mut contents = detect::read(blocks, options, &mut own).map_err(|fault| fault.into_error(blocks.name()))?;
    contents.draft.source = blocks.name().into();
    contents.draft.directed_by_default |= options.format == Some(Format::Sparse) || contents.draft.has_paths();
    blocks.remark(&mut own);
    remarks.reading.push(own.reading.join(", "));
    remarks.warnings.extend(own.warnings.iter().map(|warning| format!("{}: {warning}", blocks.name())));
    Ok(contents)
}
