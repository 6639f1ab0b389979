//! Decides whether the rows of a table are links, the rows of a matrix, or lists of neighbours.
//!
//! Links are the default. Each other shape is rated by how strong the evidence for it is in comparison with links, and
//! the strongest one is chosen if its evidence is strong enough.

use rustc_hash::FxHashSet;

use super::ambiguities::Ambiguities;
use super::header::{TITLE_ROWS, names_columns};
use super::matrix_labels::{MatrixLayout, count_up};
use super::sample::{Line, Sample, column, could_be_weight, distinct, is_numeric, overlap, share};
use super::vocabulary::find_endpoint_columns;
use crate::input::options::ReadOptions;
use crate::input::table::read::lists::lgl_source;
use crate::input::values::names::{is_weight_name, may_name_weights};
use crate::input::values::numbers::{looks_numeric, parse_id};
use crate::options::option;
use crate::syntax::first_word;

/// The kinds of relation that Cytoscape's manual lists, and arrows that people type by hand.
const SIF_RELATIONS: [&str; 14] =
    ["pp", "pd", "pr", "rc", "cr", "gl", "pm", "mp", "interacts", "interacts with", "-", "--", "->", "<->"];

pub enum Shape<'a> {
    Links,
    Matrix(MatrixLayout<'a>),
    AdjacencyList,
    Sif,
    Lgl,
}

/// How strong the evidence for a shape is, in comparison with links.
#[derive(PartialEq, PartialOrd)]
enum Evidence {
    None,
    /// The shape is worth suggesting if the rows cannot be read as links.
    Slight,
    /// The shape is as plausible as links.
    Even,
    /// The shape is more plausible, although the rows could be links.
    Strong,
    /// The rows cannot be links.
    Clear,
}

pub fn judge<'a>(
    sample: &Sample<'a>,
    is_whole: bool,
    options: &ReadOptions,
    ambiguities: &mut Ambiguities,
) -> Shape<'a> {
    let rows = &sample.rows[..];
    let mut rivals = vec![(lgl(sample.body), Shape::Lgl, "LGL", "lgl")];
    if !(0..rows.len().min(TITLE_ROWS)).any(|at| names_columns(rows, at, options)) && options.header != Some(true) {
        rivals.push((sif(rows), Shape::Sif, "SIF", "sif"));
        rivals.push((adjacency_list(rows), Shape::AdjacencyList, "an adjacency list", "adjacency-list"));
    }
    if let Some(matrix_layout) = MatrixLayout::find(sample, is_whole, options) {
        rivals.push((matrix(&matrix_layout, sample, options), Shape::Matrix(matrix_layout), "a matrix", "matrix"));
    }
    let best = rivals.into_iter().reduce(|best, rival| if rival.0 > best.0 { rival } else { best });
    let (evidence, shape, name, flag) = best.expect("there is a rival");
    if matches!(shape, Shape::Lgl) && evidence >= Evidence::Strong {
        // LGL has only one dialect, so warnings about the separator do not apply.
        ambiguities.warnings.clear();
    }
    match evidence {
        Evidence::None => {}
        Evidence::Slight => {
            ambiguities.hint(format!("if the file is {name}, give {}", option::input_format.with(flag)))
        }
        Evidence::Even => ambiguities.warn(format!(
            "the rows are read as links, but could be {name}; {} or {} settles it",
            option::input_format.with("link-list"),
            option::input_format.with(flag)
        )),
        Evidence::Strong => ambiguities.warn(format!(
            "the rows are read as {name}, but could be links; {} or {} settles it",
            option::input_format.with(flag),
            option::input_format.with("link-list")
        )),
        Evidence::Clear => {}
    }
    if evidence >= Evidence::Strong { shape } else { Shape::Links }
}

fn matrix(matrix_layout: &MatrixLayout, sample: &Sample, options: &ReadOptions) -> Evidence {
    let (rows, columns) = (matrix_layout.rows.len(), matrix_layout.columns);
    let labels = matrix_layout.column_labels().unwrap_or_default();
    if matrix_layout.has_same_labels() && (matrix_layout.has_word_labels() || columns > 3) {
        return Evidence::Clear;
    }
    // A matrix has many labels, and one of them may well be `Count` or `Date` without being a column name.
    let is_surely_labelled =
        matrix_layout.is_square && columns > 5 || matrix_layout.has_word_labels() && !matrix_layout.has_corner_word;
    let names_a_role =
        !is_surely_labelled && labels.iter().any(|label| is_weight_name(label) || !may_name_weights(label));
    if !labels.is_empty()
        && !count_up(&labels)
        && (names_a_role || find_endpoint_columns(&sample.rows[0].cells, true).is_some())
    {
        return Evidence::None;
    }
    let values = |column: usize| (0..rows).map(move |row| matrix_layout.cell(row, column));
    let is_zero = |cell: &str| cell.parse() == Ok(0.0);
    let are_no_ids =
        |column: usize| values(column).any(|cell| parse_id(cell).is_err() && cell.parse::<u128>().is_err());
    let cannot_be_links = !options.node_names && !matrix_layout.has_word_labels() && are_no_ids(0) && are_no_ids(1);
    let is_sparse = (0..columns).all(|column| share(values(column), is_zero) >= 0.125);
    let is_binary = (0..columns).all(|column| values(column).all(|cell| is_zero(cell) || cell.parse() == Ok(1.0)));
    if matrix_layout.has_word_labels() {
        return match (labels.is_empty(), matrix_layout.has_corner_word) {
            (false, false) => Evidence::Clear,
            (false, true) if columns > 3 || matrix_layout.is_like_adjacency() => Evidence::Clear,
            (false, true) if columns > 2 || rows > 2 && is_sparse => Evidence::Strong,
            (true, _) if columns > 2 && matrix_layout.is_square => Evidence::Clear,
            (true, _) if columns > 3 && is_sparse => Evidence::Strong,
            _ if columns > 2 => Evidence::Even,
            _ => Evidence::Slight,
        };
    }
    match columns {
        _ if matrix_layout.has_row_labels && labels.is_empty() && !matrix_layout.is_like_adjacency() => Evidence::None,
        6.. if matrix_layout.is_square => Evidence::Clear,
        _ if cannot_be_links && (columns > 3 || matrix_layout.is_square) => Evidence::Clear,
        3.. if matrix_layout.is_like_adjacency() || cannot_be_links => Evidence::Strong,
        4.. if is_sparse && rows > 2 => Evidence::Strong,
        3.. if is_binary && is_sparse && rows > 2 => Evidence::Strong,
        4.. if matrix_layout.is_square || columns > 5 => Evidence::Even,
        _ if cannot_be_links || columns > 3 && !labels.is_empty() => Evidence::Slight,
        _ => Evidence::None,
    }
}

/// The evidence for an adjacency list: each node has one row, rows differ in length, and the cells after the second are
/// nodes too.
fn adjacency_list(rows: &[Line]) -> Evidence {
    let widths: FxHashSet<usize> = rows.iter().map(Line::filled).collect();
    let sources = distinct(rows, 0);
    let further = || rows.iter().flat_map(|row| row.cells.iter().skip(2)).filter(|cell| !cell.is_empty());
    let has_colons = rows.iter().all(|row| row.cell(0).len() > 1 && row.cell(0).ends_with(':'));
    let is_numbered = rows
        .iter()
        .all(|row| row.cells[..row.filled()].iter().all(|cell| cell.trim_end_matches(':').parse::<u64>().is_ok()));
    let known: FxHashSet<&str> = sources.iter().copied().chain(column(rows, 1)).collect();
    let are_nodes = is_numbered || share(further(), |cell| known.contains(&**cell)) >= 0.5;
    let widest = widths.iter().copied().max().unwrap_or(0);
    let has_weights = !is_numbered && further().any(|cell| could_be_weight(cell));
    // One short row may only mean that the file is cut off, but several are evidence of nodes without neighbours.
    let lone_nodes = rows.iter().skip_while(|row| row.filled() == 1).filter(|row| row.filled() == 1).count();
    match (widest, widths.len()) {
        _ if sources.len() < rows.len() || rows.len() < 2 => Evidence::None,
        (_, 2..) if has_colons || are_nodes && lone_nodes > 1 => Evidence::Clear,
        (4.., 3..) if are_nodes => Evidence::Strong,
        (4.., 2) if is_numbered => Evidence::Even,
        (3.., 2..) if are_nodes && !is_numbered && !has_weights => Evidence::Strong,
        (_, 2..) if !has_weights && (widest > 2 || lone_nodes > 0) => Evidence::Slight,
        _ => Evidence::None,
    }
}

/// The evidence for SIF: the second column has a few words that are not nodes, and the first and third columns have
/// values in common.
fn sif(rows: &[Line]) -> Evidence {
    let [sources, relations, targets] = [0, 1, 2].map(|index| distinct(rows, index));
    if rows.len() < 2
        || relations.is_empty()
        || is_numeric(rows, 1)
        || !relations.is_disjoint(&sources)
        || rows.iter().any(|row| row.filled() == 2)
    {
        Evidence::None
    } else if relations.iter().all(|relation| SIF_RELATIONS.contains(relation)) {
        Evidence::Clear
    } else if is_numeric(rows, 2) {
        let is_one_word = relations.len() == 1 && rows.len() > 5 && is_numeric(rows, 0);
        if is_one_word && overlap(&sources, &targets) >= 0.5 { Evidence::Even } else { Evidence::None }
    } else if 2 * relations.len() <= rows.len() && overlap(&sources, &targets) > 0.0 {
        Evidence::Clear
    } else {
        Evidence::Slight
    }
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
    let weighs_names = could_be_links && share(&rows, |row| looks_numeric(row.0)) < 0.5;
    match share(&sources, |source| neighbours.contains(source)) {
        known if known > 0.0 && !could_be_links || known >= 0.3 && weighs_names => Evidence::Clear,
        known if (known >= 0.3 || known > 0.0 && weighs_names) && sources.len() > 1 => Evidence::Strong,
        _ if weighs_names && sources.len() > 1 => Evidence::Even,
        _ => Evidence::Slight,
    }
}
