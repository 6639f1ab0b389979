//! Reads one sheet of an Excel or OpenDocument workbook. A formula gives the value that was last saved.

use std::collections::BTreeMap;
use std::io::{Cursor, Read};

use calamine::SheetVisible::Visible;
use calamine::{Data, DataRef, Dimensions, Reader, SheetType, Sheets, open_workbook_auto_from_rs};
use jiff::Span;
use jiff::civil::DateTime;

use crate::input::bytes::damaged;
use crate::input::sources::{BATCH_CELLS, Batch, Batches, SheetChoice, Typed, Visitor};
use crate::input::values::{NANOSECOND, Value, ticks_of};
use crate::input::{Parsed, Stored, quoted, stop};
use crate::limits;
use crate::message::message;

type Workbook<'a> = Sheets<Cursor<&'a [u8]>>;
/// The cells that have a value, by their row and their column.
type Cells = BTreeMap<(u32, u32), Value<'static>>;

pub struct Sheet {
    pub name: String,
    cells: Cells,
    first_column: u32,
}

pub fn open(mut file: Stored, SheetChoice { wanted, option, taken }: SheetChoice) -> Parsed<Sheet> {
    let mut bytes = Vec::new();
    file.read_to_end(&mut bytes)?;
    let no_workbook = "the document is not a workbook, or is encrypted or damaged; save the table as CSV";
    let mut workbook = open_workbook_auto_from_rs(Cursor::new(&bytes[..])).or(Err(no_workbook))?;
    let sheets = workbook.sheets_metadata().to_vec();
    let find = |given: &str| {
        let by_name = sheets.iter().find(|sheet| sheet.name.eq_ignore_ascii_case(given));
        by_name.or_else(|| sheets.get(given.parse::<usize>().ok()?.checked_sub(1)?))
    };
    let (chosen, taken) = (wanted.and_then(find), taken.and_then(find));
    let shown =
        sheets.iter().filter(|&it| (it.typ, it.visible) == (SheetType::WorkSheet, Visible) && Some(it) != taken);
    let (names, mut found) = (Vec::from_iter(sheets.iter().map(|sheet| quoted(&sheet.name))).join(", "), None);
    let choice = message!("choose among {} with {}", names, option.with("NAME"));
    for sheet in chosen.into_iter().chain(shown.filter(|_| wanted.is_none())) {
        let (mut cells, merged) = cells_of(&mut workbook, &sheet.name).map_err(damaged("Excel"))?;
        let Some(first_column) = cells.keys().map(|place| place.1).min() else { continue };
        repeat_merged(&mut cells, &merged)?;
        if found.replace(Sheet { name: sheet.name.clone(), cells, first_column }).is_some() {
            return stop(message!("several sheets have data; {}", choice));
        }
    }
    Ok(found.ok_or(message!("no sheet with data is found; {}", choice))?)
}

/// Returns the cells and the merged regions. The formats .xlsx and .xlsb are read cell by cell, so that
/// the empty space before a far cell takes no memory.
fn cells_of(workbook: &mut Workbook, name: &str) -> Result<(Cells, Vec<Dimensions>), calamine::Error> {
    let mut cells = Cells::new();
    let mut add = |place, value: Option<Value<'static>>| cells.extend(value.map(|value| (place, value)));
    match workbook {
        Sheets::Xlsx(workbook) => {
            let mut reader = workbook.worksheet_cells_reader(name)?;
            while let Some(cell) = reader.next_cell_with_formula_metadata()? {
                let lacks_result = cell.formula.is_some() && cell.value == DataRef::Empty;
                add(cell.pos, if lacks_result { Some(Value::Formula) } else { value_of(cell.value.into()) });
            }
        }
        Sheets::Xlsb(workbook) => {
            let mut reader = workbook.worksheet_cells_reader(name)?;
            while let Some(cell) = reader.next_cell()? {
                add(cell.get_position(), value_of(cell.get_value().clone().into()));
            }
        }
        _ => {
            let range = workbook.worksheet_range(name)?;
            let (top, left) = range.start().unwrap_or_default();
            for (row, column, data) in range.used_cells() {
                add((top + row as u32, left + column as u32), value_of(data.clone()));
            }
        }
    }
    let merged = match workbook {
        Sheets::Xlsx(workbook) => workbook.merge_cells_by_sheet_name(name)?,
        Sheets::Xlsb(workbook) => workbook.merge_cells_by_sheet_name(name)?,
        Sheets::Xls(workbook) => workbook.merge_cells_by_sheet_name(name)?,
        _ => Vec::new(),
    };
    Ok((cells, merged))
}

fn value_of(data: Data) -> Option<Value<'static>> {
    Some(match data {
        Data::Empty => return None,
        // This is kept as text, so that the row does not pass for an empty one.
        Data::Error(_) => Value::Text("#N/A".into()),
        Data::Int(value) => Value::Integer(value.into()),
        Data::Float(value) => Value::Float(value),
        Data::Bool(value) => Value::Truth(value),
        Data::String(text) if text.trim().is_empty() => return None,
        Data::String(text) | Data::DateTimeIso(text) => Value::of_text(text.trim().to_owned()),
        // A spreadsheet counts in days, and is exact to the millisecond.
        Data::DateTime(time) if time.is_duration() || time.as_f64() < 1.0 => {
            Value::Duration(i128::from((time.as_f64() * 86_400e3).round() as i64) * 1_000_000)
        }
        Data::DateTime(time) => {
            let (year, month, day, hour, minute, second, milli) = time.to_ymd_hms_milli();
            let [month, day, hour, minute, second] = [month, day, hour, minute, second].map(|part| part as i8);
            let moment = DateTime::new(year as i16, month, day, hour, minute, second, i32::from(milli) * 1_000_000);
            moment.map_or(Value::Other, |moment| Value::Time(ticks_of(moment) / NANOSECOND))
        }
        Data::DurationIso(text) => {
            let length = text.parse::<Span>().and_then(|span| span.to_duration(DateTime::default()));
            length.map_or(Value::Other, |length| Value::Duration(length.as_nanos()))
        }
    })
}

/// Gives all cells of a merged region its value, unless that is alone in its row, as a title is.
fn repeat_merged(cells: &mut Cells, regions: &[Dimensions]) -> Parsed<()> {
    let mut left = limits::MERGED_CELLS;
    for &Dimensions { start, end } in regions {
        let has_neighbour = cells.range((start.0, 0)..=(start.0, u32::MAX)).nth(1).is_some();
        let Some(value) = cells.get(&start).filter(|_| has_neighbour).cloned() else { continue };
        let size = (start.0..=end.0).size_hint().0.saturating_mul((start.1..=end.1).size_hint().0);
        left = left.checked_sub(size).ok_or_else(|| format!("more than {} cells are merged", limits::MERGED_CELLS))?;
        let places = (start.0..=end.0).flat_map(|row| (start.1..=end.1).map(move |column| (row, column)));
        cells.extend(places.map(|place| (place, value.clone())));
    }
    Ok(())
}

impl Typed for Sheet {
    fn headings(&self) -> Option<&[String]> {
        None
    }

    fn sheet(&self) -> Option<&str> {
        Some(&self.name)
    }

    fn batches<'a>(&'a self, _: Option<&'a [usize]>) -> Batches<'a> {
        // Each batch starts with the row of its first cell.
        let mut starts = Vec::from_iter(self.cells.keys().step_by(BATCH_CELLS).map(|place| place.0).chain([u32::MAX]));
        starts.dedup();
        let batch = move |top: u32, bottom: u32| -> Batch<'a> {
            Box::new(move |visit: &mut Visitor| {
                let (mut cells, mut row) = (self.cells.range((top, 0)..(bottom, 0)).peekable(), Vec::new());
                while let Some((&(number, column), value)) = cells.next() {
                    row.resize((column - self.first_column).min(limits::SHEET_COLUMNS) as usize, Value::Missing);
                    row.push(value.clone());
                    if cells.peek().is_none_or(|(next, _)| next.0 != number) {
                        visit(number as usize + 1, &row)?;
                        row.clear();
                    }
                }
                Ok(())
            })
        };
        Box::new((1..starts.len()).map(move |next| Ok(batch(starts[next - 1], starts[next]))))
    }
}
