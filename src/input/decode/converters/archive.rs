//! Opens a zip archive, which is a workbook, a sparse matrix of SciPy, or else must hold a single file.

use std::fs::File;
use std::io::{self, Read};

use zip::ZipArchive;

use super::piped::Piped;
use super::{scipy, workbook};
use crate::input::decode::allowance::{Allowance, refusal};
use crate::input::decode::unpacking::Unpacking;
use crate::syntax::excerpt;

pub fn open(unpacking: &mut Unpacking, sheet: Option<&str>) -> io::Result<()> {
    let mut archive = ZipArchive::new(unpacking.take_file()?)?;
    let mut files = Vec::new();
    for index in 0..archive.len() {
        let entry = archive.by_index_raw(index)?;
        let name = entry.name()?.into_owned();
        // The archiver of macOS adds hidden files of its own.
        if !entry.is_dir() && !name.starts_with("__MACOSX/") && !name.ends_with(".DS_Store") {
            if entry.encrypted() {
                return Err(refusal("the zip archive is encrypted; unpack it first"));
            }
            files.push((index, name));
        }
    }
    let holds = |wanted: &str| files.iter().any(|(_, name)| name == wanted);
    if holds("[Content_Types].xml") || holds("mimetype") && holds("content.xml") {
        check_size(&mut archive, "Excel", &unpacking.allowance)?;
        return workbook::open(archive.into_inner(), sheet, unpacking);
    }
    if holds("format.npy") && holds("shape.npy") {
        check_size(&mut archive, "SciPy", &unpacking.allowance)?;
        unpacking.go_on_with("SciPy", Piped::new(|out| scipy::write_matrix_market(archive, out))?);
        return Ok(());
    }
    let [(index, ref name)] = files[..] else {
        let names = Vec::from_iter(files.iter().map(|(_, name)| name.as_str()));
        return Err(refusal(format!(
            "the zip archive must hold one file, but holds {}: {}; unpack the one that has the network",
            names.len(),
            excerpt(&names.join(", "), 200)
        )));
    };
    unpacking.name = format!("{}/{}", unpacking.name, excerpt(name, 200));
    unpacking.go_on_with("zip", Piped::new(move |out| io::copy(&mut archive.by_index(index)?, out).map(drop))?);
    Ok(())
}

/// Unpacks every file once, before a reader keeps them in memory. The sizes that an archive declares may be false.
fn check_size(archive: &mut ZipArchive<File>, what: &str, allowance: &Allowance) -> io::Result<()> {
    let (mut unpacked, mut buffer) = (0, vec![0; 64 << 10]);
    for index in 0..archive.len() {
        let mut entry = archive.by_index(index)?;
        while let len @ 1.. = entry.read(&mut buffer)? {
            unpacked += len as u64;
            allowance.check(what, unpacked)?;
        }
    }
    Ok(())
}
