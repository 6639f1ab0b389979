//! Opens a zip archive, which is a workbook, a sparse matrix of SciPy, or else must hold a single file.

use std::io::{self, Read, Seek};

use zip::{CompressionMethod, ZipArchive};

use super::scipy;
use crate::input::bytes::{Limited, damaged, most_unpacked};
use crate::input::{Entries, Parsed, Stored, stop};
use crate::syntax::excerpt;

pub enum Archive {
    Workbook(Stored),
    Sparse(Entries),
    /// The name of the one file, and a copy of it.
    File(String, Stored),
}

pub fn open(file: Stored) -> Parsed<Archive> {
    const WHAT: &str = "zip or Excel";
    let mut most = most_unpacked(&file);
    let (mut archive, mut files) = (ZipArchive::new(file).map_err(damaged(WHAT))?, Vec::new());
    for index in 0..archive.len() {
        let entry = archive.by_index_raw(index).map_err(damaged(WHAT))?;
        let name = entry.name().map_err(damaged(WHAT))?.into_owned();
        if entry.encrypted() || ![CompressionMethod::Stored, CompressionMethod::Deflated].contains(&entry.compression())
        {
            return stop("the zip archive is encrypted, or packed by another method than deflate; unpack it first");
        }
        // The archiver of macOS adds hidden files of its own.
        if !entry.is_dir() && !name.starts_with("__MACOSX/") && !name.ends_with(".DS_Store") {
            files.push((index, name));
        }
    }
    let holds = |wanted: &str| files.iter().any(|(_, name)| name == wanted);
    let is_workbook = holds("[Content_Types].xml") || holds("mimetype") && holds("content.xml");
    if is_workbook || holds("format.npy") && holds("shape.npy") {
        // Every file is unpacked once before a reader keeps it in memory, because the declared sizes may be false.
        for index in 0..archive.len() {
            let entry = archive.by_index(index).map_err(damaged(WHAT))?;
            most -= io::copy(&mut Limited(WHAT, entry.take(most)), &mut io::sink())?;
        }
        if !is_workbook {
            return scipy::read(&mut archive).map(Archive::Sparse);
        }
        let mut file = archive.into_inner();
        return Ok(file.rewind().map(|()| Archive::Workbook(file))?);
    }
    let [(index, ref name)] = files[..] else {
        let names = excerpt(&Vec::from_iter(files.iter().map(|(_, name)| name.as_str())).join(", "), 200);
        let (count, remedy) = (files.len(), "unpack the one that has the network");
        return stop(format!("the zip archive must hold one file, but holds {count}: {names}; {remedy}"));
    };
    let entry = archive.by_index(index).map_err(damaged("zip"))?;
    Ok(Archive::File(excerpt(name, 200), Stored::copy_of(Limited("zip", entry.take(most)))?))
}
