//! The [`Plan`] says how a table is read. It is made here, before reading, from the options and a sample of the first
//! rows. The builders follow it, and make no choices of their own.
//!
//! The phases come in a fixed order: `separator`, `header`, the shape, and then the roles of the columns, in `roles`
//! for links and events and in `grid` for matrices and vectors. Each takes what the user gave, or else what the values
//! leave no doubt about. In every other case it stops, and shows the option that would settle the question.

mod columns;
mod ends;
mod grid;
mod header;
mod konect;
mod records;
mod roles;
mod sample;
mod separator;
mod table;
mod times;
mod vocabulary;
mod weights;

use super::sources::{Rows, Source};
use super::values::{Kind, Notation, filled};
use super::{Parsed, Reading, stop};
use crate::message::message;
use crate::options::{InputFormat, Options, Role, option};
use crate::syntax::excerpt;
pub use columns::Column;
pub use ends::{check_positions, holds_weights, is_contact_list, named_pairs, unclear};
pub use grid::GridLayout;
pub use header::{Candidate, TITLE_ROWS, Top, is_header_or_data};
pub use konect::Konect;
pub use records::{Domain, Key, RecordLayout};
pub use roles::Cast;
pub use sample::{Record, Sample, fraction, holds_words, usual_width};
pub use table::{MAX_LISTED, Table, sample_of};
pub use times::{Times, find_times, name_the_spelling};
pub use vocabulary::{
    WEIGHTS, count_up, count_up_by, directed_pairs, letter_pairs, mentions_no_strength, mentions_time, names_label,
    names_time, names_weight, numbered_pairs,
};
pub use weights::{Weights, choose_weights};

pub enum Shape {
    Records(RecordLayout),
    Matrix(GridLayout),
    Vectors(GridLayout),
}

pub struct Plan<'o> {
    pub table: Table<'o>,
    pub shape: Shape,
}

impl<'o> Plan<'o> {
    pub fn new(source: &mut Source, reading: &mut Reading<'o>) -> Parsed<Self> {
        use InputFormat::{Matrix, Vectors};
        let (options, format) = (reading.options, reading.options.input_format);
        let is_grid = matches!(format, Some(Matrix | Vectors)) || options.columns.are_for_grid();
        let mut table = Table::new(source, is_grid, options)?;
        let is_stated = table.konect.is_some() || format.is_some();
        let shape = shape(&table, is_grid, is_stated, reading).map_err(|fault| fault.with_notes([table.listing()]))?;
        let notation = match &shape {
            Shape::Records(layout) => layout.select_cells(&mut table, is_stated),
            Shape::Matrix(layout) | Shape::Vectors(layout) => {
                reading.ignore(&[option::split]);
                let names = Vec::from_iter(layout.attributes.iter().map(|&column| table.columns[column].label()));
                let described = format!("with attributes from the columns {}", excerpt(&names.join(" "), 80));
                reading.description.extend(names.first().map(|_| described));
                layout.select_cells(&mut table)
            }
        };
        reading.description.extend((notation == Notation::Comma).then(|| "decimal commas".into()));
        if let Some(last) = table.titles.last() {
            reading.description.push(format!("{} title rows skipped", table.titles.len()));
            if !table.has_header && options.header.is_none() {
                reading.infer(format!("line {} is a title", last.lines.start), option::header.with("no"));
            }
        }
        Ok(Self { table, shape })
    }
}

fn shape(table: &Table, is_grid: bool, is_stated: bool, reading: &mut Reading) -> Parsed<Shape> {
    let Options { input_format, columns: roles, time_window, split, .. } = table.options;
    if is_grid {
        reading.ignore(&[option::time_window]);
        if !roles.are_only(Role::Attribute) && !roles.are_for_grid() {
            reading.ignore(&[option::columns]);
        }
    }
    let could_be_matrix =
        roles.are_only(Role::Attribute) && time_window.is_none() && split.is_none() && !ends::are_named(table);
    let matrix = match input_format {
        Some(InputFormat::Vectors) => return GridLayout::of_vectors(table).map(Shape::Vectors),
        _ if is_grid => Some(GridLayout::of_matrix(table)?),
        Some(InputFormat::Bipartite) if could_be_matrix => GridLayout::of_labelled_matrix(table),
        _ if could_be_matrix && !is_stated => GridLayout::recognize(table, reading)?,
        _ => None,
    };
    matrix.map_or_else(|| RecordLayout::new(table, is_stated, reading).map(Shape::Records), |it| Ok(Shape::Matrix(it)))
}

/// The plan for rows that are lists of nodes. They have no columns, and a header only if the user says so.
pub struct ListPlan {
    pub rows: Rows,
    /// Whether a colon follows the first node of each row.
    pub has_colons: bool,
}

impl ListPlan {
    pub fn new(source: &mut Source, format: InputFormat, options: &Options) -> Parsed<Self> {
        let Sample { rows, punctuation, .. } = sample_of(source, true, options)?;
        let ends_with_count = |row: &Record| row.kind(0) == Kind::Word && row.kind(filled(&row.cells) - 1).is_number();
        let is_stated = format != InputFormat::Paths || options.weighted_paths || options.node_names;
        if !is_stated && rows.iter().all(ends_with_count) {
            let (counts, nodes) = (option::weighted_paths, option::node_names);
            return stop(message!("each path ends with a number; give {} for weights, or {} for nodes", counts, nodes));
        }
        let skips_header = options.header == Some(true) && source.headings().is_none();
        let first_line = if skips_header { rows[0].lines.end } else { rows[0].lines.start };
        let has_colon = |row: &Record| row.cells[0].text().strip_suffix(':').is_some_and(|name| !name.is_empty());
        let has_colons = format == InputFormat::AdjacencyList && rows.iter().all(has_colon);
        Ok(Self { rows: Rows { punctuation, first_line, ..Rows::default() }, has_colons })
    }
}
