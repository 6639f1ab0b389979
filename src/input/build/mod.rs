//! The builders, which turn the rows of a table into a network as its plan says.
//!
//! They make no choices. Some faults show only once all rows are known, and a builder then stops the run.

mod bipartite;
mod events;
pub mod groups;
mod labels;
mod links;
mod lists;
mod matrix;
mod matrix_nodes;
mod name_checks;
pub mod node_table;
mod records;
mod totals;
mod vectors;

use super::plan::{Domain, Plan, Shape};
use super::sources::{Separator, Source};
use super::{Parsed, Reading};
use crate::message::message;
use crate::options::{InputFormat, option};
use crate::raw::RawNetwork;
pub use bipartite::separate;
pub use labels::{RowTexts, check_labels};
pub use matrix_nodes::Labelled;
pub use name_checks::{check_names, is_missing_key, or_as_name};
pub use node_table::read_texts;
pub use records::Records;
pub use totals::{find_total, is_called_total, may_hold_sums};

/// Reads a table of links or events, a matrix, vectors, or lists of nodes.
pub fn read(source: &mut Source, format: Option<InputFormat>, reading: &mut Reading) -> Parsed<RawNetwork> {
    if let Some(format @ (InputFormat::Paths | InputFormat::AdjacencyList | InputFormat::Sif)) = format {
        return lists::read(source, format, reading);
    }
    let Plan { table, shape } = Plan::new(source, reading)?;
    let planned = reading.description.join(", ");
    let planned = message!("the file was read as a {}; {} chooses other columns", planned, option::columns);
    let raw = match &shape {
        Shape::Matrix(layout) => matrix::read(source, &table, layout, reading),
        Shape::Vectors(layout) => vectors::read(source, &table, layout, reading),
        Shape::Records(layout) if layout.count(Domain::Path) > 0 => events::read(source, &table, layout, reading),
        Shape::Records(layout) => links::read(source, &table, layout, reading),
    };
    raw.map_err(|fault| match (&shape, fault.line) {
        (Shape::Records(layout), Some(_)) => {
            let may_be_split = layout.keys[0].is_named && table.rows.separator() == Some(Separator::Blanks);
            let hint = may_be_split.then(|| "quote names that have spaces".into());
            fault.with_notes([planned.with_columns(table.columns_to_choose())]).with_notes(hint)
        }
        (_, Some(_)) => fault,
        (_, None) => fault.with_notes([table.listing()]),
    })
}
