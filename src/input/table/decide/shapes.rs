//! Decides whether the rows of a table are links, the rows of a matrix, or lists of neighbours.
//!
//! Links are the default. Each other shape is rated by how strong the evidence for it is in comparison with links, and
//! the strongest one is chosen if its evidence is strong enough.

use rustc_hash::FxHashSet;

use super::header::{TITLE_ROWS, names_columns};
use super::matrix_labels::{MatrixLayout, count_up};
use super::sample::{Line, Sample, columns_of, usual_width};
use crate::input::columns::sample::{ColumnSample, fraction};
use crate::input::columns::vocabulary::find_endpoint_columns;
use crate::input::options::ReadOptions;
use crate::input::reading::Reading;
use crate::input::table::cells::Separator;
use crate::input::table::read::lists::lgl_source;
use crate::input::values::names::{is_weight_name, may_name_weights};
use crate::input::values::numbers::{could_be_weight, looks_numeric, parse_id};
use crate::options::{InputFormat, Role, option};
use crate::raw::RawNetwork;
use crate::syntax::first_word;

/// The kinds of relation that Cytoscape's manual lists, and arrows that people type by hand.
const SIF_RELATIONS: [&str; 14] =
    ["pp", "pd", "pr", "rc", "cr", "gl", "pm", "mp", "interacts", "interacts with", "-", "--", "->", "<->"];

pub enum Shape<'a> {
    Links,
    Paths,
    Matrix(MatrixLayout<'a>),
    AdjacencyList,
    Sif,
    Lgl,
}

/// How strong the evidence for a shape is, in comparison with links.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Evidence {
    None,
    /// The rows are read as links, but the shape is offered as an alternative.
    Possible,
    /// The shape is chosen, as an assumption.
    Likely,
    /// The file describes itself, as a matrix does that has the same labels on both sides.
    Certain,
}

impl Evidence {
    fn new(is_likely: bool, is_possible: bool) -> Self {
        match (is_likely, is_possible) {
            (true, _) => Self::Likely,
            (_, true) => Self::Possible,
            _ => Self::None,
        }
    }
}

pub fn judge<'a>(sample: &Sample<'a>, is_whole: bool, options: &ReadOptions, reading: &mut Reading) -> Shape<'a> {
    let rows = &sample.rows[..];
    let mut rivals = vec![(lgl(sample.body), Shape::Lgl, "LGL", "lgl")];
    if !(0..rows.len().min(TITLE_ROWS)).any(|at| names_columns(rows, at, options)) && options.header != Some(true) {
        let table = columns_of(None, rows);
        rivals.push((sif(rows, &table), Shape::Sif, "SIF", "sif"));
        rivals.push((adjacency_list(rows, &table), Shape::AdjacencyList, "an adjacency list", "adjacency-list"));
        let width = usual_width(rows);
        let are_ragged = fraction(rows, |row| row.filled() == width) < 0.8;
        let are_long = rows.iter().any(|row| row.filled() > 3);
        rivals.push((Evidence::new(false, are_ragged && are_long), Shape::Paths, "paths", "paths"));
    }
    if let Some(matrix_layout) = MatrixLayout::find(sample, is_whole, options) {
        rivals.push((matrix(&matrix_layout, sample, options), Shape::Matrix(matrix_layout), "a matrix", "matrix"));
    }
    // A format that is named has its own rules for separators, which may not find the one that is used here.
    let settings = |format: &str| {
        let separator = sample.punctuation.separator;
        let needs_separator = ["sif", "adjacency-list"].contains(&format) && separator != Separator::Blanks;
        let separator = needs_separator.then(|| option::separator.set_to(separator.name()));
        Vec::from_iter([option::input_format.set_to(format)].into_iter().chain(separator))
    };
    let mut chosen = (Evidence::Possible, Shape::Links, "a list of links", "link-list");
    for rival in rivals.into_iter().filter(|rival| rival.0 > Evidence::None) {
        let (.., name, format) = if rival.0 > chosen.0 { std::mem::replace(&mut chosen, rival) } else { rival };
        reading.offer(format!("read the file as {name}"), settings(format));
    }
    let (evidence, shape, name, format) = chosen;
    if matches!(shape, Shape::Lgl) {
        // LGL has only one punctuation, so nothing that was assumed about the separator applies.
        reading.assumptions.clear();
        reading.confirmation.clear();
    }
    if evidence == Evidence::Likely {
        reading.assume(format!("the file is {name}"), settings(format));
    }
    shape
}

/// Records an assumption if the rows hardly fit the format that the user or the file's extension has named.
pub fn question_format(format: InputFormat, rows: &[Line], raw: &RawNetwork, reading: &mut Reading) {
    let table = columns_of(None, rows);
    let is_like_table = rows.len() > 10 && rows.iter().all(|row| row.filled() == 3);
    let has_repeated_sources = 2 * table.variety(0) <= rows.len();
    let oddity = match format {
        InputFormat::Sif | InputFormat::AdjacencyList if !raw.has_links() => "every line is then a node without links",
        InputFormat::Sif if table.is_numeric(1) => "its relations are then numbers",
        InputFormat::AdjacencyList | InputFormat::Matrix if is_like_table && has_repeated_sources => {
            "its rows look like a source, a target and a weight"
        }
        _ => return,
    };
    reading.assume(format!("the file has the format that was named for it, although {oddity}"), None);
}

/// Records an assumption if the rows look like a matrix, and are read as links only because of an option that does not
/// say where the ends of the links are.
pub fn question_links(sample: &Sample, is_whole: bool, options: &ReadOptions, reading: &mut Reading) {
    let is_implied = options.format.is_none() && !options.columns.has(Role::Source) && !options.columns.has(Role::Node);
    let evidence = |layout: MatrixLayout| matrix(&layout, sample, options);
    if is_implied && MatrixLayout::find(sample, is_whole, options).map(evidence) >= Some(Evidence::Likely) {
        reading.offer("read the file as a matrix", option::input_format.set_to("matrix"));
        let confirmation = option::input_format.set_to("link-list");
        reading.assume("the file is a list of links, although it looks like a matrix", confirmation);
    }
}

fn matrix(matrix_layout: &MatrixLayout, sample: &Sample, options: &ReadOptions) -> Evidence {
    let MatrixLayout { columns, is_square, has_corner_word, .. } = *matrix_layout;
    let (rows, labels) = (matrix_layout.rows.len(), matrix_layout.column_labels().unwrap_or_default());
    let (has_word_labels, is_like_adjacency) = (matrix_layout.has_word_labels(), matrix_layout.is_like_adjacency());
    let has_blank_corner = has_word_labels && !labels.is_empty() && !has_corner_word;
    let is_large_square = is_square && columns > 5;
    // A matrix has many labels, and one of them may well be `Count` or `Date` without being a column name.
    let names_a_role = !is_large_square
        && !has_blank_corner
        && labels.iter().any(|label| is_weight_name(label) || !may_name_weights(label));
    let names_columns = !labels.is_empty()
        && !count_up(&labels)
        && (names_a_role || find_endpoint_columns(&sample.rows[0].cells, true).is_some());
    let values = |column: usize| (0..rows).map(move |row| matrix_layout.cell(row, column));
    let is_zero = |cell: &str| cell.parse() == Ok(0.0);
    let is_sparse = (0..columns).all(|column| fraction(values(column), is_zero) >= 0.125);
    if matrix_layout.has_same_labels() && (has_word_labels || columns > 3) {
        Evidence::Certain
    } else if names_columns {
        Evidence::None
    } else if has_blank_corner || has_word_labels && is_like_adjacency && columns > 2 {
        Evidence::Certain
    } else if has_word_labels && labels.is_empty() {
        Evidence::new(columns > 2 && is_square || columns > 3 && is_sparse, true)
    } else if has_word_labels {
        Evidence::new(columns > 2 || is_like_adjacency || rows > 2 && is_sparse, true)
    } else if matrix_layout.has_row_labels && labels.is_empty() && !is_like_adjacency {
        Evidence::None
    } else if is_large_square {
        Evidence::Certain
    } else {
        let are_no_ids = |column| values(column).any(|cell| parse_id(cell).is_err() && cell.parse::<u128>().is_err());
        let cannot_be_links = !options.node_names && are_no_ids(0) && are_no_ids(1);
        let is_binary = (0..columns).all(|column| values(column).all(|cell| is_zero(cell) || cell.parse() == Ok(1.0)));
        let has_many_zeros = is_sparse && rows > 2 && (columns > 3 || is_binary);
        let is_likely =
            cannot_be_links && is_square || columns > 2 && (is_like_adjacency || cannot_be_links || has_many_zeros);
        Evidence::new(
            is_likely,
            cannot_be_links
                || is_square
                || columns > 5
                || !labels.is_empty() && (columns > 3 || matrix_layout.has_row_labels && !has_corner_word),
        )
    }
}

/// The evidence for an adjacency list: each node has one row, rows differ in length, and the cells after the second are
/// nodes too.
fn adjacency_list(rows: &[Line], table: &ColumnSample) -> Evidence {
    let widths: FxHashSet<usize> = rows.iter().map(Line::filled).collect();

    let further = || rows.iter().flat_map(|row| row.cells.iter().skip(2)).filter(|cell| !cell.is_empty());
    let has_colons = rows.iter().all(|row| row.cell(0).len() > 1 && row.cell(0).ends_with(':'));
    let is_numbered = rows
        .iter()
        .all(|row| row.cells[..row.filled()].iter().all(|cell| cell.trim_end_matches(':').parse::<u64>().is_ok()));

    let are_nodes =
        is_numbered || fraction(further(), |cell| table.contains(0, cell) || table.contains(1, cell)) >= 0.5;
    let widest = widths.iter().copied().max().unwrap_or(0);
    let has_weights = !is_numbered && further().any(|cell| could_be_weight(cell));
    // One short row may only mean that the file is cut off, but several are evidence of nodes without neighbours.
    let lone_nodes = rows.iter().skip_while(|row| row.filled() == 1).filter(|row| row.filled() == 1).count();
    if table.variety(0) < rows.len() || widths.len() < 2 {
        return Evidence::None;
    }
    let has_lists = widest > 3 && widths.len() > 2 || widest > 2 && !is_numbered && !has_weights;
    Evidence::new(
        has_colons || are_nodes && (lone_nodes > 1 || has_lists),
        !has_weights && (widest > 2 || lone_nodes > 0),
    )
}

/// The evidence for SIF: the second column has a few words that are not nodes, and the first and third columns have
/// values in common.
fn sif(rows: &[Line], table: &ColumnSample) -> Evidence {
    let has_relations = table.variety(1) > 0 && !table.is_numeric(1) && table.common(0, 1) == 0;
    if rows.len() < 2 || !has_relations || rows.iter().any(|row| row.filled() == 2) {
        return Evidence::None;
    }
    let are_known = table.values(1).all(|relation| SIF_RELATIONS.contains(&relation));
    let (are_few, ends_overlap) = (2 * table.variety(1) <= rows.len(), table.common(0, 2) > 0);
    let could_be_weights = table.is_numeric(2);
    Evidence::new(are_known || are_few && ends_overlap && !could_be_weights, ends_overlap || !could_be_weights)
}

/// The evidence for LGL: lines of the form `# node` occur between the rows, and those nodes also start rows.
fn lgl(body: &str) -> Evidence {
    let lines: Vec<&str> = body.lines().map(str::trim).filter(|line| !line.is_empty()).take(1000).collect();
    let sources: Vec<&str> = lines.iter().filter_map(|line| lgl_source(line)).collect();
    let rows: Vec<(&str, &str)> =
        lines.iter().filter(|line| lgl_source(line).is_none()).map(|line| first_word(line)).collect();
    let fits = lines.first().is_some_and(|line| lgl_source(line).is_some())
        && sources.iter().all(|source| !source.contains(char::is_whitespace))
        && rows.iter().all(|(_, weight)| could_be_weight(weight));
    if !fits {
        return Evidence::None;
    }
    let neighbours: FxHashSet<&str> = rows.iter().map(|row| row.0).collect();
    let could_be_links = rows.iter().all(|(_, weight)| !weight.is_empty());
    let weighs_names = could_be_links && fraction(&rows, |row| looks_numeric(row.0)) < 0.5;
    let known = fraction(&sources, |source| neighbours.contains(source));
    let is_likely = match sources.len() {
        _ if !could_be_links => known > 0.0,
        1 => known > 0.0 && weighs_names,
        _ => known >= 0.3 || known > 0.0 && weighs_names,
    };
    Evidence::new(is_likely, true)
}
