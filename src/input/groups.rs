//! Reads a starting map, metadata or a map to compare, which is either a file of Infomap or a table of groups.

use std::path::{Path, PathBuf};

use super::build::groups;
use super::formats::maps::{describes_itself, has_added_overlap, read_map};
use super::sources::Source;
use super::{Assignments, Opened, full_path};
use crate::error::{Error, Result};
use crate::options::Options;
use crate::syntax::PARTITION_INFIX;

/// For a map to which overlap was added, this reads its partition from the file beside it.
pub fn read_groups(mut opened: Opened) -> Result<Assignments> {
    let (name, path) = (opened.name.clone(), opened.path.clone());
    let is_map = opened.as_table(|source| match source {
        Source::Text(text) => Ok(describes_itself(text.peek(1)?.text) || groups::has_rows_of_ids(source)),
        Source::Typed(..) => Ok(false),
    });
    let mut rows = if is_map? {
        let mut text = opened.into_document()?;
        let mut files = Vec::new();
        if has_added_overlap(&text.body) {
            let problem = "this map has overlapping modules, and only its partition can be scored or compared";
            let absent =
                || Error::in_file(&name, format!("{problem}; give the {PARTITION_INFIX} file of the same run"));
            let partition = path.as_ref().and_then(|path| file_beside(path, PARTITION_INFIX)).ok_or_else(absent)?;
            text = Opened::new(&partition, &Options::default())?.into_document()?;
            files.push(full_path(&partition));
        }
        Assignments { files, ..read_map(&text)? }
    } else {
        opened.as_table(|source| groups::read(source, &name))?
    };
    rows.files.extend(path.as_deref().map(full_path));
    rows.finished().ok_or_else(|| Error::in_file(name, "no rows found"))
}

/// The file whose name is that of `file` with an infix before the extension, if there is one.
pub fn file_beside(file: &Path, infix: &str) -> Option<PathBuf> {
    let mut name = file.file_stem()?.to_owned();
    name.push(format!("{infix}."));
    name.push(file.extension()?);
    Some(file.with_file_name(name)).filter(|sibling| sibling.is_file())
}
