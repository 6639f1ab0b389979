//! [`Assignments`]: the rows of a starting map or of metadata.

use std::path::Path;

use super::Opened;
use super::build::groups;
use super::formats::{Subject, describes_itself, partition_of, read_map};
use super::sources::Source;
use super::values::Interner;
use crate::csr::Csr;
use crate::error::Result;
use crate::options::Options;

/// Rows that each give a node or a state either a path of modules or a category.
#[derive(Clone, Debug)]
pub struct Assignments {
    pub source: String,
    pub subjects: Subjects,
    /// The line number of each row. This is empty if the rows did not come from lines of a file.
    pub lines: Vec<usize>,
    pub paths: Csr<u64>,
    pub labels: Interner,
}

#[derive(Clone, Debug)]
pub enum Subjects {
    Ids(Vec<Subject>),
    /// The cells of a table. Only the network can tell whether they are names or ids, and whether the first is a
    /// header.
    Labels(Vec<String>),
}

impl Assignments {
    pub fn new(source: &str) -> Self {
        let (lines, paths, labels) = Default::default();
        Self { source: source.into(), subjects: Subjects::Ids(Vec::new()), lines, paths, labels }
    }

    pub fn push<L: AsRef<str>>(&mut self, subject: Subject, path: impl IntoIterator<Item = L>) {
        if let Subjects::Ids(subjects) = &mut self.subjects {
            subjects.push(subject);
        }
        self.paths.push_row(path.into_iter().map(|label| self.labels.id(label.as_ref())));
    }

    pub fn unless_empty(self) -> Option<Self> {
        (self.paths.len() > 0).then_some(self)
    }

    pub fn read(path: &Path) -> Result<Self> {
        Self::of(Opened::new(path, &Options::default())?, path)
    }

    /// Reads a map or a table of groups that was opened from this `path`.
    pub fn of(mut opened: Opened, path: &Path) -> Result<Self> {
        let is_map = opened.as_table(|source| match source {
            Source::Text(text) => Ok(describes_itself(text.peek(1)?.text) || groups::has_rows_of_ids(source)),
            Source::Typed(..) => Ok(false),
        });
        if is_map? {
            let (document, _) = partition_of(opened.into_document()?, path)?;
            let mut rows = Self::new(&document.name);
            read_map(&document, |row| {
                rows.push(row.subject, row.path);
                rows.lines.push(row.line);
            })?;
            return Ok(rows);
        }
        let (mut rows, mut nodes) = (Self::new(&opened.name), Vec::new());
        let add = |node: &str, group: &str| {
            rows.paths.push_row([rows.labels.id(group)]);
            nodes.push(node.to_owned());
        };
        opened.as_table(|source| groups::read(source, add))?;
        Ok(Self { subjects: Subjects::Labels(nodes), ..rows })
    }
}
