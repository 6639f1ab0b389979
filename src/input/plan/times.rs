//! Which columns of a table hold the times, and how those are spelt.

use super::{Column, Table, names_time};
use crate::input::values::{NANOSECOND, SECOND, Spelling, Ticks, Value, cell};
use crate::input::{ParseError, Parsed, Reading, either, stop};
use crate::message::{Message, message};
use crate::options::{Role, option};

pub struct Times {
    /// The column of the time, or those of a date and of the times of day to add to it.
    pub columns: Vec<usize>,
    /// The spellings that the first rows allow. The later rows must settle which of them is meant.
    pub spellings: Vec<Spelling>,
}

pub fn name_the_spelling() -> Message {
    message!("give their spelling, as in {}", option::time_format.with("%d/%m/%Y"))
}

/// Finds the column of the times among the `free` ones, if there is one.
pub fn find_times<'t>(table: &Table, free: &[&'t Column], reading: &mut Reading) -> Parsed<Vec<&'t Column>> {
    let times = Vec::from_iter(free.iter().copied().filter(|it| it.is_time() || it.holds_times() && !table.has_header));
    // In a log, any numbers could give the order of the events.
    let is_log = table.options.columns.has(Role::Path);
    let numbers = free.iter().filter(|column| times.is_empty() && is_log && column.kind.is_number());
    let labels = Vec::from_iter(times.iter().chain(numbers).map(|column| column.label())).join(" or ");
    if times.len() != 1 && !labels.is_empty() {
        let doubt = format!("it is not clear whether the times are in column {labels}");
        let in_order = message!("{} keeps the order of the file", option::columns.with("time="));
        let problem = either(doubt, option::columns, ["time=COLUMN", "time=DATE,time=HOUR"]);
        return Err(ParseError::from(problem).with_notes(is_log.then_some(in_order)));
    } else if times.first().is_some_and(|only| !names_time(&only.heading)) {
        reading.infer(format!("column {labels} holds the times"), option::columns.with("time=COLUMN"));
    }
    Ok(times)
}

impl Times {
    pub fn new(table: &Table, columns: &[&Column]) -> Parsed<Self> {
        use Spelling::*;
        let (Table { options, records, .. }, first) = (table, columns[0]);
        let times = Self { columns: columns.iter().map(|column| column.index).collect(), spellings: Vec::new() };
        let count = |spelling: &Spelling| records.iter().filter_map(|row| times.parse(spelling, &row.cells)).count();
        let needs_dates = options.time_window.is_some() || options.max_gap.is_some() || columns.len() > 1;
        let mut spellings = match &options.time_format {
            Some(pattern) => vec![Pattern(pattern.clone())],
            // A spreadsheet that has converted only some dates may have swapped their days and months.
            None if first.cells.iter().any(|cell| matches!(cell, Value::Time(_))) => vec![Date],
            None if needs_dates && 2 * count(&Digits) > records.len() => vec![Digits],
            None => vec![Number, Clock, Date, DayFirst, MonthFirst],
        };
        let most = spellings.iter().map(count).max().unwrap_or(0);
        if most == 0 && options.time_format.is_none() {
            return stop(message!("the times in column {} cannot be read; {}", first.label(), name_the_spelling()));
        }
        spellings.retain(|spelling| count(spelling) == most);
        spellings.truncate(if spellings[0] == DayFirst { 2 } else { 1 });
        Ok(Self { spellings, ..times })
    }

    pub fn text(&self, row: &[Value]) -> String {
        Vec::from_iter(self.columns.iter().map(|&column| cell(row, column).text().trim().to_owned())).join(" ")
    }

    pub fn parse(&self, spelling: &Spelling, row: &[Value]) -> Option<Ticks> {
        let one = |column: usize, spelling: &Spelling| match (cell(row, column), spelling) {
            (Value::Time(nanoseconds), Spelling::Date | Spelling::Pattern(_))
            | (Value::Duration(nanoseconds), Spelling::Clock) => nanoseconds.checked_mul(NANOSECOND),
            (Value::Integer(count), Spelling::Number) => count.checked_mul(SECOND),
            (cell, _) => spelling.parse(cell.text().trim()),
        };
        match (&self.columns[..], spelling) {
            (&[only], _) => one(only, spelling),
            (_, Spelling::Pattern(_)) => spelling.parse(&self.text(row)),
            (_, Spelling::Number) => None,
            (&[date, hour], _) => one(date, spelling)?.checked_add(one(hour, &Spelling::Clock)?),
            _ => None,
        }
    }
}
