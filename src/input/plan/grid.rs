//! [`GridLayout`]: the roles of the columns in a table whose rows are those of a matrix, or vectors.

use super::{Column, Table, count_up, fraction, names_label, unclear, usual_width};
use crate::input::values::{Kind, Notation, Value, WeightRules, cell, matching_labels};
use crate::input::{Parsed, Reading, either, stop};
use crate::options::{Role, option};
use crate::raw::NODE_HEADINGS;
use crate::syntax::number;

/// Headings of numbers that say which class an item is in. As a coordinate, such a column would give the answer away.
const CLASS_HEADINGS: [&str; 6] = ["class", "target", "group", "cluster", "category", "module"];
/// Symmetry is judged on the top left corner of a matrix, of this many rows and columns.
const CORNER: usize = 30;
/// A matrix between two kinds of thing usually has more zeros than this fraction, unlike a table of measurements.
const MIN_ZEROS: f64 = 0.2;

pub struct GridLayout {
    /// The column that tells the rows apart, if there is one.
    pub labels: Option<usize>,
    /// The columns of numbers, and the other columns.
    pub values: Vec<usize>,
    pub attributes: Vec<usize>,
    /// The number of values in each row. A column of lists has several.
    pub width: usize,
    pub notation: Notation,
    /// Whether the cells on the diagonal of a matrix may hold anything, because they are not used.
    pub ignores_diagonal: bool,
    /// Whether only the first rows suggest a square matrix, so that a table of another shape must be refused.
    pub must_be_square: bool,
}

type Labels<'t> = Parsed<Option<&'t Column>>;
type FindLabels = for<'t> fn(&Table, &[&'t Column]) -> Labels<'t>;

/// Words that look like amounts, such as `10a`, are labels if they come first and all differ.
fn holds_words(column: &Column) -> bool {
    let is_key = column.index == 0 && column.kind == Kind::Word && column.is_distinct();
    is_key || matches!(column.kind, Kind::Word | Kind::Time) && !column.holds_amounts()
}

fn list_length(column: &Column) -> Option<usize> {
    column.cells.iter().find_map(|cell| if let Value::List(values) = cell { Some(values.len()) } else { None })
}

fn is_headed_as_labels(table: &Table, column: &Column) -> bool {
    table.is_index(column) || column.is_called(&NODE_HEADINGS)
}

/// Whether a column of a table of vectors describes the items, rather than holding their coordinates.
fn describes_items(table: &Table, column: &Column) -> bool {
    let is_class = column.is_called(&CLASS_HEADINGS) || names_label(&column.heading);
    let is_label = is_headed_as_labels(table, column) || holds_words(column);
    is_class || is_label || matches!(column.kind, Kind::Missing | Kind::Compound)
}

/// Stops if the `first` column could number the rows, although nothing says so, and if there is `another_sign` of that.
fn without_labels(first: &Column, another_sign: bool) -> Labels<'static> {
    let is_telling = first.cells.len() > if first.rises() { 2 } else { 7 };
    if another_sign && is_telling && first.fraction_of(Kind::Whole) == 1.0 && first.is_distinct() {
        let doubt = format!("column {} could number the rows, or hold values", first.label());
        return stop(either(doubt, option::columns, [&format!("node={}", first.index + 1), "node="]));
    }
    Ok(None)
}

fn labels_of_vectors<'t>(table: &Table, columns: &[&'t Column]) -> Labels<'t> {
    // The files of word2vec start with the numbers of items and of values.
    let counted = table.titles.last().and_then(|title| title.cells.get(1)?.id().ok());
    let has_labels_first = table.options.node_names || counted == Some(columns.len() as u64 - 1);
    let is_label = |first: &Column| has_labels_first || first.kind != Kind::Number && describes_items(table, first);
    let keys = columns.iter().copied().filter(|it| it.kind != Kind::Compound && it.variety() == it.cells.len());
    let words = keys.clone().find(|column| column.kind == Kind::Word && holds_words(column));
    let ids = keys.into_iter().find(|it| is_headed_as_labels(table, it) || it.index == 0 && is_label(it));
    let others_differ = columns.iter().any(|column| !column.is_distinct() || column.fraction_of(Kind::Whole) < 1.0);
    words.or(ids).map_or_else(|| without_labels(columns[0], others_differ), |labels| Ok(Some(labels)))
}

fn labels_of_matrix<'t>(table: &Table, columns: &[&'t Column]) -> Labels<'t> {
    let (first, is_square) = (columns[0], table.is_whole && table.records.len() == columns.len());
    let is_in_header = |column: &Column| 2 * shared_labels(column, &table.headings()) > column.cells.len();
    let names_columns = |it: &&Column| it.is_distinct() && number(&it.heading).is_none() && is_in_header(it);
    let is_marked = matches!(first.kind, Kind::Word | Kind::Time) || is_headed_as_labels(table, first);
    let found = [first, columns[columns.len() - 1]].into_iter().find(names_columns).or(is_marked.then_some(first));
    let another_sign = !is_square && (first.rises() || table.has_own_headings());
    found.map_or_else(|| without_labels(first, another_sign), |labels| Ok(Some(labels)))
}

/// The number of the rows' `labels` that are also among the `headings`.
fn shared_labels(labels: &Column, headings: &[&str]) -> usize {
    matching_labels(&Vec::from_iter(labels.cells.iter().map(Value::text)), headings).iter().flatten().count()
}

impl GridLayout {
    /// The labels are looked for with `find` unless the user has given them. `describes` tells attributes from values.
    fn new(table: &Table, find: FindLabels, describes: impl Fn(&Column) -> bool) -> Parsed<Self> {
        let indices = |columns: &[&Column]| Vec::from_iter(columns.iter().map(|column| column.index));
        let aside = indices(&table.given(&[Role::Attribute])?);
        let columns = table.columns.iter().skip_while(|column| table.has_header && column.is_blank());
        let free = Vec::from_iter(columns.clone().filter(|column| !aside.contains(&column.index)));
        let is_given = table.options.columns.get(Role::Node).is_some() || free.is_empty();
        let labels = if is_given { table.given(&[Role::Node])?.pop() } else { find(table, &free)? }.map(|it| it.index);
        let others = columns.filter(|column| Some(column.index) != labels);
        let (attributes, values): (Vec<_>, Vec<_>) = others.partition(|it| aside.contains(&it.index) || describes(it));
        let width = values.iter().map(|column| list_length(column).unwrap_or(1)).sum();
        let (notation, values, attributes) = (table.notation(&values), indices(&values), indices(&attributes));
        Ok(Self { labels, values, attributes, width, notation, ignores_diagonal: false, must_be_square: false })
    }

    pub fn of_vectors(table: &Table) -> Parsed<Self> {
        let has_lists = table.columns.iter().any(|column| list_length(column).is_some());
        let describes = |it: &Column| list_length(it).is_none() && (has_lists || describes_items(table, it));
        let layout = Self::new(table, labels_of_vectors, describes)?;
        if layout.width == 0 { stop("no vectors found: expected a row of numbers for each item") } else { Ok(layout) }
    }

    pub fn of_matrix(table: &Table) -> Parsed<Self> {
        let layout = Self::new(table, labels_of_matrix, holds_words)?;
        if layout.values.len() < 2 {
            return stop("no matrix found: expected rows with the same number of values, with or without labels");
        }
        let mut diagonal = layout.values.iter().zip(&table.records).map(|(&column, row)| cell(&row.cells, column));
        let first = diagonal.next().expect("a table has rows");
        let is_placeholder = first.number(layout.notation, WeightRules::COORDINATES).is_err();
        let has_placeholders = is_placeholder && diagonal.all(|other| other.text() == first.text());
        Ok(Self { ignores_diagonal: has_placeholders || table.options.drops_diagonal(), ..layout })
    }

    /// Returns the layout if a table that is known to be bipartite is a matrix, and not a list of links.
    pub fn of_labelled_matrix(table: &Table) -> Option<Self> {
        let layout = Self::of_matrix(table).ok().filter(|layout| layout.attributes.is_empty())?;
        let labels = &table.columns[layout.labels?];
        (labels.is_distinct() && (labels.kind == Kind::Word || table.columns.len() > 4)).then_some(layout)
    }

    /// Returns the layout if the values leave no doubt that a table is a matrix, although no option says so.
    pub fn recognize(table: &Table, reading: &mut Reading) -> Parsed<Option<Self>> {
        let Ok(layout) = Self::of_matrix(table) else { return Ok(None) };
        let (rows, columns, headings) = (table.records.len(), layout.values.len(), layout.headings(table));
        let labels = layout.labels.map(|column| &table.columns[column]);
        let has_own_labels = labels.is_some_and(|it| !count_up(&Vec::from_iter(it.cells.iter().map(Value::text))));
        let has_own_headings = !count_up(&headings) || headings.first() == Some(&"1");
        let labels = labels.filter(|labels| labels.is_distinct());
        let shared = labels.map_or(0, |labels| shared_labels(labels, &headings));
        if shared > 1 && 2 * shared > rows.min(columns) && (has_own_labels || has_own_headings) {
            return Ok(Some(layout));
        } else if !layout.attributes.is_empty() {
            return Ok(None);
        }
        // A cell that is no number counts as zero here.
        let number = |cell: &Value| cell.number(layout.notation, WeightRules::COORDINATES).unwrap_or(0.0);
        let numbers = |&column: &usize| Vec::from_iter(table.columns[column].cells.iter().map(number));
        let values = Vec::from_iter(layout.values.iter().map(numbers));
        let could_be_square = columns > 2 && (rows == columns || rows < columns && !table.is_whole);
        let has_two_kinds = has_own_labels && has_own_headings;
        let must_be_square = could_be_square && !has_two_kinds && (columns > 5 || is_like_adjacency(&values));
        let has_corner = labels.is_some_and(|labels| table.is_index(labels) && labels.kind == Kind::Word);
        let names_things = has_own_headings && (columns > 5 || !headings.iter().any(|heading| names_label(heading)));
        if must_be_square && table.columns.len() == 3 && !table.has_own_headings() {
            let doubt = "the three rows could be a matrix or links";
            return stop(either(doubt, option::input_format, ["matrix", "link-list"]));
        } else if !(must_be_square || labels.is_some() && names_things && is_like_incidence(&values, has_corner)) {
            return Ok(None);
        } else if !must_be_square && (table.options.knn.is_some() || values.iter().flatten().any(|&it| it < 0.0)) {
            return unclear("the rows could be those of a matrix, or the coordinates of items", table);
        } else if !(has_corner || must_be_square && columns > 5) {
            reading.infer("the table is a matrix", option::input_format.with("matrix"));
        }
        Ok(Some(Self { must_be_square, ..layout }))
    }

    /// The headings of the columns of numbers. There are none in a table without a header.
    pub fn headings<'t>(&self, table: &'t Table) -> Vec<&'t str> {
        self.values.iter().filter(|_| table.has_header).map(|&column| &*table.columns[column].heading).collect()
    }

    /// Tells the `table` which cells its rows must have, and returns the notation of their numbers.
    pub fn select_cells(&self, table: &mut Table) -> Notation {
        let (rows, width) = (&mut table.rows, usual_width(&table.records));
        rows.fewest_cells = self.values.last().map_or(0, |last| last + 1);
        let past_labels = self.labels.map_or(0, |column| column + 1);
        rows.most_cells = rows.most_cells.map(|it| if table.has_header { it.max(past_labels) } else { it.min(width) });
        rows.keeps_empty_rows = self.labels.is_none() && (table.is_declared || table.options.skip_missing);
        rows.used = [self.labels.as_slice(), &self.values, &self.attributes].concat();
        self.notation
    }
}

/// Whether the diagonal of these `columns` is constant, and either holds zeros or mirrors the matrix.
fn is_like_adjacency(columns: &[Vec<f64>]) -> bool {
    let (size, are_close) = (columns[0].len().min(CORNER), |a: f64, b: f64| (a - b).abs() <= 1e-6 * a.abs());
    let is_symmetric = (0..size).all(|a| (0..a).all(|b| are_close(columns[a][b], columns[b][a])));
    (0..size).all(|at| are_close(columns[at][at], columns[0][0])) && (is_symmetric || columns[0][0] == 0.0)
}

/// Whether these `columns` have zeros throughout. Beside an empty corner, whole numbers are evidence enough.
fn is_like_incidence(columns: &[Vec<f64>], has_corner: bool) -> bool {
    let is_sparse = fraction(columns.iter().flatten(), |&value| value == 0.0) >= MIN_ZEROS;
    let are_counts = columns.iter().flatten().all(|value| value.fract() == 0.0);
    let has_spread_zeros = columns.len() > 3 && columns.iter().all(|column| column.contains(&0.0));
    if has_corner { is_sparse || are_counts } else { is_sparse && has_spread_zeros }
}
