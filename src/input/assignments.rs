//! [`Assignments`]: the rows of a starting map or of metadata.

use super::decode::text::Text;
use super::formats::maps::{Subject, read_map};
use super::formats::node_groups;
use super::values::names::Interner;
use crate::csr::Csr;
use crate::error::Result;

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
        Self {
            source: source.into(),
            subjects: Subjects::Ids(Vec::new()),
            lines: Vec::new(),
            paths: Csr::default(),
            labels: Interner::default(),
        }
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

    pub fn read(text: &Text) -> Result<Self> {
        let mut rows = Self::new(&text.name);
        if let Some(table) = node_groups::read(text).map_err(|fault| text.error(fault))? {
            for row in &table {
                rows.paths.push_row([rows.labels.id(&row.group)]);
                rows.lines.push(row.line);
            }
            return Ok(Self { subjects: Subjects::Labels(table.into_iter().map(|row| row.node).collect()), ..rows });
        }
        read_map(text, |row| {
            rows.push(row.subject, row.path);
            rows.lines.push(row.line);
        })?;
        Ok(rows)
    }
}
