//! [`ColumnSample`]: the names and the first values of a table's columns, and what kind of thing each column holds.

use rustc_hash::FxHashSet;

use super::vocabulary::TIMES;
use crate::input::values::dictionaries;
use crate::input::values::names::{key, may_name_weights};
use crate::input::values::numbers::{could_be_weight, looks_numeric, parse_id};
use crate::input::values::time::looks_like_date;
use crate::syntax::{excerpt, is_missing, number};

/// Two columns hold the same things if they have this fraction of their values in common.
pub const MIN_OVERLAP: f64 = 0.25;
/// A column holds amounts if more than this fraction of its cells look like one. The others may be notes, such as
/// `suppressed`.
const MIN_AMOUNTS: f64 = 0.1;

pub struct ColumnSample<'a> {
    /// The names in the header. This is empty if there is no header.
    pub names: Vec<&'a str>,
    /// The cells of each column, row by row. A cell that a row lacks is empty.
    cells: Vec<Vec<&'a str>>,
    distinct: Vec<FxHashSet<&'a str>>,
}

/// The fraction of the `items` for which `holds` is true, or 0 if there are no items.
pub fn fraction<T>(items: impl IntoIterator<Item = T>, holds: impl Fn(T) -> bool) -> f64 {
    let (mut all, mut holding) = (0u32, 0u32);
    for item in items {
        all += 1;
        holding += u32::from(holds(item));
    }
    f64::from(holding) / f64::from(all.max(1))
}

impl<'a> ColumnSample<'a> {
    pub fn new(names: Vec<&'a str>, cells: Vec<Vec<&'a str>>) -> Self {
        let distinct = cells.iter().map(|column| column.iter().copied().filter(|cell| !cell.is_empty()).collect());
        Self { names, distinct: distinct.collect(), cells }
    }

    pub fn width(&self) -> usize {
        self.cells.len()
    }

    pub fn name(&self, column: usize) -> &'a str {
        self.names.get(column).copied().unwrap_or_default()
    }

    /// Whether the header has words, rather than only the numbers that programs give to unnamed columns.
    pub fn has_names(&self) -> bool {
        self.names.iter().any(|name| !name.is_empty() && !looks_numeric(name))
    }

    /// Whether there is a header, other than the `0,1,2` that pandas gives to unnamed columns.
    pub fn has_own_header(&self) -> bool {
        self.names.iter().skip(self.first_data_column()).zip(0..).any(|(name, index)| *name != index.to_string())
    }

    /// The first column after the row numbers that pandas and R write.
    pub fn first_data_column(&self) -> usize {
        usize::from(self.names.len() > 2 && ["", "unnamed0"].contains(&key(self.names[0]).as_str()))
    }

    /// How a message refers to a column.
    pub fn label(&self, column: usize) -> String {
        match self.name(column) {
            name if !name.is_empty() && self.has_names() => format!("{:?}", excerpt(name, 40)),
            _ => (column + 1).to_string(),
        }
    }

    fn all_cells(&self, column: usize) -> impl Iterator<Item = &'a str> + Clone {
        self.cells.get(column).into_iter().flatten().copied()
    }

    /// The cells of a column that are not empty.
    pub fn values(&self, column: usize) -> impl Iterator<Item = &'a str> + Clone {
        self.all_cells(column).filter(|cell| !cell.is_empty())
    }

    pub fn known_values(&self, column: usize) -> impl Iterator<Item = &'a str> + Clone {
        self.values(column).filter(|cell| !is_missing(cell))
    }

    pub fn has_gaps(&self, column: usize) -> bool {
        self.all_cells(column).any(str::is_empty)
    }

    pub fn contains(&self, column: usize, value: &str) -> bool {
        self.distinct.get(column).is_some_and(|values| values.contains(value))
    }

    /// The number of distinct values in a column.
    pub fn variety(&self, column: usize) -> usize {
        self.distinct.get(column).map_or(0, FxHashSet::len)
    }

    /// The number of distinct values that two columns have in common.
    pub fn common(&self, a: usize, b: usize) -> usize {
        self.distinct.get(a).zip(self.distinct.get(b)).map_or(0, |(a, b)| a.intersection(b).count())
    }

    /// The fraction of the more varied column's values that are also in the other. It is usually high for sources and
    /// targets.
    pub fn overlap(&self, a: usize, b: usize) -> f64 {
        self.common(a, b) as f64 / self.variety(a).max(self.variety(b)).max(1) as f64
    }

    /// The fraction of the rows in which two columns have the same value.
    pub fn agreement(&self, a: usize, b: usize) -> f64 {
        fraction(self.all_cells(a).zip(self.all_cells(b)), |(a, b)| a == b)
    }

    /// Whether most values in a column are numbers.
    pub fn is_numeric(&self, column: usize) -> bool {
        fraction(self.known_values(column), looks_numeric) > 0.5
    }

    /// Whether the cells in these columns are names. A few words among many ids are more likely to be errors.
    pub fn hold_names(&self, columns: &[usize]) -> bool {
        let cells = columns.iter().flat_map(|&column| self.known_values(column));
        let words = cells.clone().filter(|cell| number(cell).is_none()).count();
        4 * words > cells.clone().count() && (words > 1 || cells.count() == 1)
    }

    pub fn holds_dates(&self, column: usize) -> bool {
        fraction(self.values(column), looks_like_date) == 1.0
    }

    /// Whether a column holds dates, or numbers that are plausible as seconds or milliseconds since 1970.
    pub fn holds_times(&self, column: usize) -> bool {
        let are_within = |lowest: f64, highest: f64| {
            fraction(self.values(column), |cell| number(cell).is_some_and(|time| (lowest..highest).contains(&time)))
                == 1.0
        };
        self.holds_dates(column)
            || self.all_cells(column).count() > 2 && (are_within(5e8, 2.5e9) || are_within(5e11, 2.5e12))
    }

    /// Whether a column holds times, or numbers in increasing order.
    pub fn could_be_times(&self, column: usize) -> bool {
        self.holds_times(column) || self.is_numeric(column) && self.values(column).filter_map(number).is_sorted()
    }

    pub fn has_name_of_time(&self, column: usize) -> bool {
        TIMES.contains(&key(self.name(column)).as_str())
    }

    /// Whether the header says that a column only describes its row, as `id`, `label` and `year` do.
    pub fn is_descriptive(&self, column: usize) -> bool {
        column < self.first_data_column() || self.has_names() && !may_name_weights(self.name(column))
    }

    /// Whether the header says that a column holds no quantity, because it is descriptive or has a name like `trip_id`.
    pub fn has_name_of_label(&self, column: usize) -> bool {
        let name = self.name(column);
        let is_id = |ending: &str, starts_word: fn(char) -> bool| {
            name.strip_suffix(ending).is_some_and(|stem| stem.ends_with(starts_word))
        };
        self.is_descriptive(column)
            || is_id("id", |before| !before.is_alphanumeric())
            || ["Id", "ID"].iter().any(|ending| is_id(ending, |before| !before.is_uppercase()))
    }

    pub fn could_be_nodes(&self, column: usize) -> bool {
        let are_ids = || self.known_values(column).all(|cell| parse_id(cell).is_ok());
        self.variety(column) > 0 && !self.holds_dates(column) && (!self.is_numeric(column) || are_ids())
    }

    /// Whether most cells of a column can be read as weights.
    pub fn holds_weights(&self, column: usize) -> bool {
        !self.has_name_of_label(column) && fraction(self.known_values(column), could_be_weight) >= 0.5
    }

    /// Whether a column holds quantities in any form, such as `12`, `1 350`, `<100`, `$5` or `3 kg`.
    pub fn holds_amounts(&self, column: usize) -> bool {
        let is_amount = |cell: &str| {
            let without_unit = cell.trim_end_matches(|char: char| !char.is_ascii_digit());
            let has_short_unit = cell.len() - without_unit.len() <= 4;
            let is_one_number = !without_unit.contains(|char: char| char.is_alphabetic() || ";|/".contains(char));
            looks_numeric(cell) || !without_unit.is_empty() && has_short_unit && is_one_number
        };
        !self.has_name_of_label(column)
            && !self.has_name_of_time(column)
            && !self.holds_dates(column)
            && fraction(self.known_values(column), is_amount) > MIN_AMOUNTS
    }

    /// The keys that have numbers in a column of NetworkX dictionaries.
    pub fn numeric_keys(&self, column: usize) -> Vec<&'a str> {
        let entries = self.values(column).filter(|cell| cell.starts_with('{')).flat_map(dictionaries::entries);
        let keys = entries.filter(|(_, value)| number(value).is_some()).map(|(key, _)| key);
        keys.collect::<indexmap::IndexSet<_>>().into_iter().collect()
    }

    /// Whether the two columns after `first` have many values in common, as sources and targets do, while column
    /// `first` does not.
    pub fn ends_come_after(&self, first: usize) -> bool {
        let (source, target) = (first + 1, first + 2);
        // A few small weights can equal the targets by chance.
        let fewest_common = if self.is_numeric(target) { 5 } else { 2 };
        self.common(source, target) >= fewest_common
            && self.overlap(source, target) >= MIN_OVERLAP
            && self.overlap(source, target) > 4.0 * self.overlap(first, source)
            && self.agreement(source, target) == 0.0
    }
}
