//! The sources that are not text: Parquet and Arrow, workbooks, the arrays of NumPy and SciPy, and zip archives.

mod archive;
mod arrow;
mod numpy;
mod parquet;
mod scipy;
mod workbook;

use std::path::Path;
use std::sync::Arc;

use super::{SheetChoice, Typed};
use crate::input::{Entries, Parsed, Stored, without_panic};
pub use archive::Archive;
pub use arrow::{Columns, Frame};
pub use numpy::NumberType;

pub enum Binary {
    Table(Arc<dyn Typed>),
    Sparse(Entries),
    /// The name of the one file in an archive, and a copy of it.
    File(String, Stored),
}

/// Returns what the summary calls a file, and its content.
type Opener = fn(Stored, SheetChoice) -> Parsed<(String, Binary)>;

/// Chooses by the `start` of a file. An archive is not opened if an earlier one of the `steps` has opened one.
pub fn opener(start: &[u8], steps: &[String]) -> Option<Opener> {
    Some(match start.get(..4)? {
        b"PAR1" => |file, _| Ok(("Parquet".into(), Binary::Table(Arc::new(parquet::open(file)?)))),
        b"\x93NUM" => |file, _| Ok(("NumPy".into(), Binary::Table(Arc::new(numpy::open(file)?)))),
        b"\xD0\xCF\x11\xE0" => open_workbook,
        b"PK\x03\x04" if !steps.contains(&"zip".into()) => |file, sheet| match archive::open(file)? {
            Archive::Workbook(file) => open_workbook(file, sheet),
            Archive::Sparse(entries) => Ok(("SciPy".into(), Binary::Sparse(entries))),
            Archive::File(name, file) => Ok(("zip".into(), Binary::File(name, file))),
        },
        _ => return None,
    })
}

fn open_workbook(file: Stored, choice: SheetChoice) -> Parsed<(String, Binary)> {
    let sheet = workbook::open(file, choice)?;
    Ok((format!("sheet {:?}", sheet.name), Binary::Table(Arc::new(sheet))))
}

pub fn open_folder(folder: &Path) -> Parsed<Arc<dyn Typed>> {
    Ok(Arc::new(without_panic(|| parquet::open_parts(folder))?))
}
