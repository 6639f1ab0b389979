//! Reads a starting map, metadata or a map to compare, which is either a file of Infomap or a table of groups.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::build::groups;
use super::formats::maps::{describes_itself, has_added_overlap, read_map};
use super::sources::Source;
use super::{Assignments, Document, Opened, full_path};
use crate::error::{Error, Result};
use crate::options::{HeldFiles, Options, WrittenMap};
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

/// Does the same as [`read_groups`] for the map of an update. The flow is that of the states, so if there are any,
/// they are read from the file beside that of the physical nodes.
pub fn read_earlier_map(path: &Path, held: &HeldFiles) -> Result<Assignments> {
    let read = |path: &Path| read_groups(Opened::plain(path, held)?);
    let nodes = read(path)?;
    let states = file_beside(path, "_states").filter(|_| nodes.stated.is_physical);
    Ok(with_states(nodes, states.as_deref().map(read).transpose()?))
}

pub fn read_written_map(WrittenMap { nodes, states }: &WrittenMap, name: &str) -> Result<Assignments> {
    let read = |text: &Arc<str>| read_map(&Document { name: name.into(), body: (**text).into() });
    Ok(with_states(read(nodes)?, states.as_ref().map(read).transpose()?))
}

/// The rows of the states if there are any, with what only the rows of the physical nodes say.
fn with_states(nodes: Assignments, states: Option<Assignments>) -> Assignments {
    let Some(mut states) = states else { return nodes };
    let labels = Vec::from_iter(nodes.labels.names().map(|(_, label)| label));
    for ((row, path), details) in nodes.leaves.rows.iter().zip(nodes.paths.iter()).zip(&nodes.details) {
        if let (&[label], Some(0.0)) = (path, details.flow) {
            states
                .stated
                .stateless
                .push((nodes.leaves.nodes.label(row.node as usize).into(), labels[label as usize - 1].into()));
        }
    }
    states.files.extend(nodes.files);
    states
}
