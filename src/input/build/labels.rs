//! The labels and the attributes of the rows of a matrix, or of vectors.

use rustc_hash::FxHashSet;

use crate::input::plan::{GridLayout, Table};
use crate::input::values::{NameList, Value, cell};
use crate::input::{Parsed, quoted, stop};
use crate::message::Message;
use crate::raw::Attributes;

/// The label of each row, which is empty if the table has none, followed by its attributes.
#[derive(Default)]
pub struct RowTexts(NameList);

impl RowTexts {
    pub fn push(&mut self, row: &[Value], layout: &GridLayout) -> Result<(), Message> {
        self.0.push(layout.labels.map_or(Ok("".into()), |column| cell(row, column).name())?.trim());
        layout.attributes.iter().for_each(|&column| self.0.push(&cell(row, column).text()));
        Ok(())
    }

    pub fn append(&mut self, other: Self) {
        other.0.iter().for_each(|text| self.0.push(text));
    }

    /// This is empty if the table has no labels.
    pub fn labels(&self, layout: &GridLayout) -> Vec<&str> {
        self.0.iter().step_by(1 + layout.attributes.len()).filter(|_| layout.labels.is_some()).collect()
    }

    /// The attributes of the nodes with these `ids`. A row that is no node has no id.
    pub fn attributes(&self, ids: &[Option<u64>], table: &Table, layout: &GridLayout) -> Attributes {
        let name = |&column: &usize| match &*table.columns[column].heading {
            "" => format!("column_{}", column + 1),
            heading => heading.into(),
        };
        let (names, mut attributes) = (Vec::from_iter(layout.attributes.iter().map(name)), Attributes::default());
        for (texts, id) in Vec::from_iter(self.0.iter()).chunks(1 + names.len()).zip(ids) {
            id.inspect(|&id| names.iter().zip(&texts[1..]).for_each(|(name, text)| attributes.set(id, name, text)));
        }
        attributes
    }
}

/// Checks the labels of all rows or of all columns, as `side` says.
pub fn check_labels(labels: &[&str], side: &str) -> Parsed<()> {
    let mut seen = FxHashSet::default();
    match labels.iter().zip(1..).find(|(label, _)| label.is_empty() || !seen.insert(*label)) {
        None => Ok(()),
        Some((&"", number)) => stop(format!("{side} {number} has no label")),
        Some((label, _)) => stop(format!("two {side}s have the label {}", quoted(label))),
    }
}
