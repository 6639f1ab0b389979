//! Gives roles to columns that have no names. The roles follow from the positions, and the values are checked for signs
//! of another layout, which causes a warning.

use super::ambiguities::Ambiguities;
use super::column_roles::Columns;
use super::sample::{Line, column, distinct, is_numeric, overlap, share};
use crate::input::options::ReadOptions;
use crate::input::values::numbers::parse_id;
use crate::options::{InputFormat, option};
use crate::syntax::number;

/// Assigns the roles. The columns before `first` are row numbers, and are skipped.
pub fn assign(
    columns: &mut Columns,
    first: usize,
    rows: &[Line],
    options: &ReadOptions,
    ambiguities: &mut Ambiguities,
) {
    let table = Table { rows, first, width: rows.iter().map(Line::filled).max().unwrap_or(0).saturating_sub(first) };
    if options.time_window.is_some() && columns.time.is_none() {
        let by_values = (0..table.width).find(|&index| table.holds_times(index) && !columns.uses(first + index));
        columns.time = by_values.or(table.is_contact_list().then_some(0)).map(|index| first + index);
    }
    let free: Vec<usize> = (first..).filter(|&index| !columns.uses(index)).take(5).collect();
    let is_layered = options.format == Some(InputFormat::Multilayer) && columns.layers.is_empty();
    let next = if is_layered && table.width >= 5 {
        (columns.layers, columns.nodes) = (vec![free[0], free[2]], vec![free[1], free[3]]);
        free[4]
    } else if is_layered {
        (columns.layers, columns.nodes) = (vec![free[0]], vec![free[1], free[2]]);
        free[3]
    } else if options.format == Some(InputFormat::Memory) {
        columns.nodes = free[..3].into();
        free[3]
    } else {
        columns.nodes = free[..2].into();
        free[2]
    };
    if !columns.weight_is_given {
        columns.weight = Some(next);
    }
    if !options.columns.is_empty()
        || columns.time.is_some() && (first..first + table.width).all(|index| columns.uses(index))
    {
        return;
    }
    if is_layered && table.width >= 5 && table.nodes_come_before_layers() == Some(true) {
        ambiguities.warn(format!("the rows are read as `layer node layer node weight`; {}", table.node_layer_order()));
    }
    let is_plain = columns.nodes.len() == 2 && !is_layered && columns.time.is_none();
    if is_plain && options.format.is_none() && table.is_contact_list() {
        (columns.nodes, columns.weight) = (vec![first + 1, first + 2], None);
        let other = if is_numeric(rows, first + 2) { "source target weight" } else { "weight source target" };
        ambiguities.warn(format!(
            "the rows are read as `time source target`; {} confirms that, and {}",
            option::columns.with(table.roles("time source target")),
            table.offer(other)
        ));
    } else if first + table.width > next + 1 {
        let offers = if is_plain { table.offers() } else { Vec::new() };
        let width = table.width;
        ambiguities.warn(format!(
            "the rows have {width} columns, and those from column {} on are ignored{}",
            next + 2,
            offers.iter().map(|offer| format!("; {offer}")).collect::<String>()
        ));
    } else if is_plain && table.width == 3 {
        table.question_third_column(ambiguities);
    }
}

/// Whether the two columns after `first` have many values in common, as sources and targets do, while column `first`
/// does not.
pub fn ends_come_second(rows: &[Line], first: usize) -> bool {
    let [own, source, target] = [0, 1, 2].map(|index| distinct(rows, first + index));
    let shared = overlap(&source, &target);
    let has_loops = rows.iter().any(|row| row.cell(first + 1) == row.cell(first + 2));
    // A few small weights can equal the targets by chance.
    let fewest_shared = if is_numeric(rows, first + 2) { 5 } else { 2 };
    source.intersection(&target).count() >= fewest_shared
        && shared >= 0.25
        && shared > 4.0 * overlap(&own, &source)
        && !has_loops
}

struct Table<'r, 'a> {
    rows: &'r [Line<'a>],
    first: usize,
    width: usize,
}

impl Table<'_, '_> {
    fn cells(&self, index: usize) -> impl Iterator<Item = &str> + Clone {
        column(self.rows, self.first + index)
    }

    fn is_numeric(&self, index: usize) -> bool {
        is_numeric(self.rows, self.first + index)
    }

    fn could_be_nodes(&self, index: usize) -> bool {
        !self.is_numeric(index) || self.cells(index).all(|cell| parse_id(cell).is_ok())
    }

    /// Whether a column holds dates, or numbers that are plausible as seconds or milliseconds since 1970.
    fn holds_times(&self, index: usize) -> bool {
        let is_date = |cell: &str| cell.get(4..5) == Some("-") && cell[..4].parse::<u16>().is_ok();
        let within = |lowest: f64, highest: f64| {
            share(self.cells(index), |cell| number(cell).is_some_and(|time| (lowest..highest).contains(&time)))
        };
        share(self.cells(index), is_date) == 1.0
            || self.rows.len() > 2 && within(5e8, 2.5e9).max(within(5e11, 2.5e12)) == 1.0
    }

    fn is_contact_list(&self) -> bool {
        let is_sorted = self.is_numeric(0) && self.cells(0).filter_map(number).is_sorted();
        let has_more_numbers = (3..self.width).any(|index| self.is_numeric(index));
        (is_sorted || self.holds_times(0))
            && !has_more_numbers
            && self.could_be_nodes(2)
            && ends_come_second(self.rows, self.first)
    }

    /// Guesses whether rows of five columns have each node before its layer. There are usually fewer layers than nodes,
    /// and most links stay within one layer.
    fn nodes_come_before_layers(&self) -> Option<bool> {
        let values =
            |index: usize| self.cells(index).chain(self.cells(index + 2)).collect::<rustc_hash::FxHashSet<_>>().len();
        let equal =
            |index: usize| share(self.rows, |row| row.cell(self.first + index) == row.cell(self.first + index + 2));
        let (are_fewer, are_alike) = (values(1).cmp(&values(0)).reverse(), equal(1).total_cmp(&equal(0)));
        (are_fewer == are_alike && are_fewer.is_ne()).then_some(are_fewer.is_gt())
    }

    /// The value of the option `columns` that reads the rows as `layout`, which lists one role for each column.
    fn roles(&self, layout: &str) -> String {
        let roles = layout.split(' ').zip(self.first + 1..);
        roles.map(|(role, number)| format!("{role}={number}")).collect::<Vec<_>>().join(",")
    }

    fn offer(&self, layout: &str) -> String {
        format!("{} reads them as `{layout}`", option::columns.with(self.roles(layout)))
    }

    fn node_layer_order(&self) -> String {
        self.offer("source source-layer target target-layer weight")
    }

    /// Suggests other ways to read rows that have more than three columns.
    fn offers(&self) -> Vec<String> {
        let weights = (2..self.width.min(20)).filter(|&index| self.is_numeric(index) && !self.holds_times(index));
        let weights: Vec<String> = weights.map(|index| (self.first + index + 1).to_string()).collect();
        let mut offers = Vec::new();
        match &weights[..] {
            [] => {}
            [only] => offers.push(format!(
                "{} takes the weight from column {only}",
                option::columns.with(format!("weight={only}"))
            )),
            _ => offers.push(format!(
                "{} takes the weight from any of the columns {}",
                option::columns.with("weight=N"),
                weights.join(", ")
            )),
        }
        if share(self.rows, |row| row.filled() == self.first + self.width) < 0.8 {
            offers.push(format!("{} reads each row as a path", option::input_format.with("paths")));
            return offers;
        }
        if self.width == 4 && self.could_be_nodes(2) && self.is_numeric(3) && !self.holds_times(3) {
            if !self.holds_times(0) {
                offers.push(format!(
                    "{} reads them as `layer node node weight`",
                    option::input_format.with("multilayer")
                ));
            }
            if ends_come_second(self.rows, self.first) {
                offers.push(self.offer("time source target weight"));
            }
        }
        if self.width == 5 && self.could_be_nodes(2) && self.could_be_nodes(3) && self.is_numeric(4) {
            let nodes_come_first = self.nodes_come_before_layers();
            if nodes_come_first != Some(true) {
                offers.push(format!(
                    "{} reads them as `layer node layer node weight`",
                    option::input_format.with("multilayer")
                ));
            }
            if nodes_come_first != Some(false) {
                offers.push(self.node_layer_order());
            }
        }
        offers
    }

    fn question_third_column(&self, ambiguities: &mut Ambiguities) {
        let as_time = self.offer("source target time");
        if self.holds_times(2) && self.is_numeric(2) {
            let as_weight = self.roles("source target weight");
            ambiguities.warn(format!(
                "the third column is read as weights, but looks like times; {as_time}, and {} confirms the \
                 present reading",
                option::columns.with(as_weight)
            ));
        } else if self.holds_times(2) {
            ambiguities.hint(as_time);
        } else if ends_come_second(self.rows, self.first) && self.could_be_nodes(2) {
            let offer = self.offer(if self.is_numeric(0) { "time source target" } else { "layer source target" });
            match (self.is_numeric(0), self.is_numeric(2)) {
                (true, true) => ambiguities.warn(format!("the rows are read as `source target weight`; {offer}")),
                (true, false) => ambiguities.hint(format!("{offer}, and {}", self.offer("weight source target"))),
                (false, false) => ambiguities.hint(offer),
                (false, true) => {}
            }
        } else if !self.is_numeric(2) && share(self.rows, |row| row.filled() == self.first + 3) == 1.0 {
            ambiguities.hint(format!("{}, and {}", self.offer("source target"), self.offer("source target layer")));
        }
    }
}
