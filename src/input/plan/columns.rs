//! [`Column`]: the heading and the first values of a column, and what they say about it.

use rustc_hash::FxHashSet;

use super::{Record, fraction, mentions_time, names_label, names_time};
use crate::input::quoted;
use crate::input::values::{Kind, Notation, Value, WeightRules, cell, dictionaries, key};
use crate::syntax::number;

/// Two columns hold the same things if they have this fraction of their values in common.
const MIN_OVERLAP: f64 = 0.25;
/// A column holds amounts if more than this fraction of its cells look like one. The others may be notes, such as
/// `suppressed`.
const MIN_AMOUNTS: f64 = 0.1;

pub struct Column {
    pub index: usize,
    /// This is empty if the column has no heading.
    pub heading: String,
    /// The cell of each row, and the kinds of those that are not missing.
    pub cells: Vec<Value<'static>>,
    kinds: Vec<Kind>,
    /// The most common kind of value.
    pub kind: Kind,
    distinct: FxHashSet<String>,
}

impl Column {
    pub fn new(index: usize, heading: &str, rows: &[Record]) -> Self {
        let known = || rows.iter().filter(|row| row.kind(index) != Kind::Missing);
        let kinds = Vec::from_iter(known().map(|row| row.kind(index)));
        let count = |wanted: Kind| kinds.iter().filter(|&&kind| kind == wanted).count();
        let numbers = if count(Kind::Whole) >= count(Kind::Number) { Kind::Whole } else { Kind::Number };
        let others = [Kind::Word, Kind::Compound, Kind::Truth, Kind::Time].map(|kind| (count(kind), kind));
        let counts = others.into_iter().chain([(count(Kind::Whole) + count(Kind::Number), numbers)]);
        let kind = counts.filter(|it| it.0 > 0).max_by_key(|it| it.0).map_or(Kind::Missing, |(_, kind)| kind);
        let cells = rows.iter().map(|row| cell(&row.cells, index).clone()).collect();
        let distinct = known().map(|row| row.cells[index].text().into_owned()).collect();
        Self { index, heading: heading.into(), cells, kinds, kind, distinct }
    }

    /// How a message refers to the column.
    pub fn label(&self) -> String {
        if self.heading.is_empty() { (self.index + 1).to_string() } else { quoted(&self.heading) }
    }

    /// Whether the heading is one of these, apart from its case and its punctuation.
    pub fn is_called(&self, names: &[&str]) -> bool {
        names.contains(&key(&self.heading).as_str())
    }

    pub fn is_blank(&self) -> bool {
        self.kind == Kind::Missing && self.heading.is_empty()
    }

    /// The cells that are not missing.
    pub fn values(&self) -> impl Iterator<Item = &Value<'static>> + Clone {
        self.cells.iter().filter(|cell| !cell.is_missing())
    }

    /// The cells that are numbers, with either decimal mark.
    pub fn numbers(&self) -> impl Iterator<Item = f64> + Clone {
        self.values().filter_map(|cell| cell.number(Notation::Unsettled, WeightRules::COORDINATES).ok())
    }

    pub fn fraction_of(&self, wanted: Kind) -> f64 {
        fraction(&self.kinds, |&kind| kind == wanted)
    }

    /// The number of distinct values.
    pub fn variety(&self) -> usize {
        self.distinct.len()
    }

    pub fn is_distinct(&self) -> bool {
        self.variety() == self.kinds.len()
    }

    /// The number of distinct values that two columns have in common.
    pub fn common(&self, other: &Self) -> usize {
        self.distinct.intersection(&other.distinct).count()
    }

    pub fn overlap(&self, other: &Self) -> f64 {
        self.common(other) as f64 / self.variety().max(other.variety()).max(1) as f64
    }

    /// The fraction of the rows in which two columns have the same value.
    pub fn agreement(&self, other: &Self) -> f64 {
        fraction(self.cells.iter().zip(&other.cells), |(own, other)| own == other)
    }

    /// Whether two columns have many values in common, but mostly not within a row, as the ends of links do.
    pub fn pairs_with(&self, other: &Self) -> bool {
        self.overlap(other) >= MIN_OVERLAP && self.agreement(other) < 0.5
    }

    /// Whether the values are times, or numbers that all look like years, or like seconds or milliseconds since 1970.
    pub fn holds_times(&self) -> bool {
        let are_within = |range: std::ops::Range<f64>| self.numbers().all(|value| range.contains(&value));
        let are_years = self.fraction_of(Kind::Whole) == 1.0 && are_within(1800.0..2100.0);
        let are_many = self.kind.is_number() && self.numbers().count() > 2;
        self.kind == Kind::Time || are_many && (are_years || are_within(5e8..2.5e9) || are_within(5e11..2.5e12))
    }

    /// Whether the heading or the values leave no doubt that the column holds times.
    pub fn is_time(&self) -> bool {
        self.kind == Kind::Time || names_time(&self.heading) || mentions_time(&self.heading) && self.holds_times()
    }

    /// Whether the numbers never fall, as those of a counter or a clock do not.
    pub fn rises(&self) -> bool {
        self.kind.is_number() && self.variety() > 1 && self.numbers().is_sorted()
    }

    /// Whether the column holds quantities in any form, such as `12`, `1 350`, `<100`, `$5` or `3 kg`.
    pub fn holds_amounts(&self) -> bool {
        let is_amount = |cell: &Value| {
            let text = cell.text();
            let without_unit = text.trim_end_matches(|char: char| !char.is_ascii_digit());
            let is_one_number = !without_unit.contains(|char: char| char.is_alphabetic() || ";|/".contains(char));
            let has_short_unit = !without_unit.is_empty() && text.len() - without_unit.len() <= 4;
            cell.kind().is_number() || cell.kind() == Kind::Word && has_short_unit && is_one_number
        };
        fraction(self.values(), is_amount) > MIN_AMOUNTS
    }

    /// Whether the column could hold the weights of links.
    pub fn could_be_weights(&self) -> bool {
        (self.holds_amounts() || !self.numeric_keys().is_empty()) && !names_label(&self.heading) && !self.is_time()
    }

    /// The keys that have numbers in a column of NetworkX dictionaries.
    pub fn numeric_keys(&self) -> indexmap::IndexSet<&str> {
        let texts = self.values().filter_map(|cell| if let Value::Text(text) = cell { Some(&**text) } else { None });
        let entries = texts.filter(|text| text.starts_with('{')).flat_map(dictionaries::entries);
        entries.filter(|(_, value)| number(value).is_some()).map(|(key, _)| key).collect()
    }
}
