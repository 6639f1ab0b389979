//! Converts one sheet of an Excel or OpenDocument workbook into CSV. A formula gives the value that was last saved.

use std::fs::File;
use std::io::{self, Cursor, Read, Seek, Write};

use calamine::{Data, Range, Reader, SheetType, SheetVisible, open_workbook_auto_from_rs};

use super::piped::{Piped, without_panic};
use crate::input::decode::allowance::{explained, refusal};
use crate::input::decode::csv_writer::CsvWriter;
use crate::input::decode::unpacking::{Converted, Unpacking};
use crate::message::message;
use crate::options::option;

pub fn open(file: File, wanted: Option<&str>, unpacking: &mut Unpacking) -> io::Result<()> {
    let (cells, sheet) = without_panic(|| choose_sheet(file, wanted)).map_err(|error| explained("Excel", error))?;
    unpacking.go_on_with("Excel", Piped::new(move |out| write_csv(&cells, out))?);
    unpacking.converted = Some(sheet);
    Ok(())
}

fn choose_sheet(mut file: File, wanted: Option<&str>) -> io::Result<(Range<Data>, Converted)> {
    let mut bytes = Vec::new();
    file.rewind()?;
    file.read_to_end(&mut bytes)?;
    let mut workbook = open_workbook_auto_from_rs(Cursor::new(&bytes[..])).map_err(|_| {
        refusal(
            "the file is another kind of document than a workbook, or is encrypted or damaged; save the table as CSV",
        )
    })?;
    let sheets = workbook.sheets_metadata().to_vec();
    let mut cells_of = |index: usize| workbook.worksheet_range(&sheets[index].name).map_err(io::Error::other);
    let describe = |index: usize, rival: Option<usize>| Converted::Sheet {
        name: sheets[index].name.clone(),
        number: index + 1,
        rival: rival.map(|rival| sheets[rival].name.clone()),
    };
    if let Some(wanted) = wanted {
        let by_number = || wanted.parse::<usize>().ok()?.checked_sub(1).filter(|&index| index < sheets.len());
        let Some(index) = sheets.iter().position(|sheet| sheet.name.eq_ignore_ascii_case(wanted)).or_else(by_number)
        else {
            let names = Vec::from_iter(sheets.iter().map(|sheet| format!("{:?}", sheet.name)));
            return Err(refusal(message!(
                "{} names {}, but the sheets are {}",
                option::sheet,
                format!("{wanted:?}"),
                names.join(", ")
            )));
        };
        return Ok((cells_of(index)?, describe(index, None)));
    }
    let is_shown =
        |&index: &usize| sheets[index].typ == SheetType::WorkSheet && sheets[index].visible == SheetVisible::Visible;
    let loaded = (0..sheets.len()).filter(is_shown).map(|index| cells_of(index).map(|cells| (index, cells)));
    let mut with_data = loaded.filter(|sheet| !sheet.as_ref().is_ok_and(|(_, cells)| cells.is_empty()));
    let (index, cells) = with_data.next().ok_or_else(|| refusal("the workbook has no data"))??;
    Ok((cells, describe(index, with_data.next().transpose()?.map(|(rival, _)| rival))))
}

fn write_csv(cells: &Range<Data>, out: &mut dyn Write) -> io::Result<()> {
    let mut csv = CsvWriter::new(out);
    // The empty rows at the top are written too, so that the line in a message is the number of the row.
    (0..cells.start().map_or(0, |(row, _)| row)).try_for_each(|_| csv.end_row())?;
    for row in cells.rows() {
        for cell in row {
            match cell {
                Data::Float(value) => csv.float(*value),
                Data::String(text) => csv.text(text),
                Data::DateTime(time) if time.is_datetime() => {
                    let (year, month, day, hour, minute, second, millisecond) = time.to_ymd_hms_milli();
                    match (hour, minute, second, millisecond) {
                        (0, 0, 0, 0) => csv.plain(format_args!("{year:04}-{month:02}-{day:02}")),
                        _ => csv.plain(format_args!(
                            "{year:04}-{month:02}-{day:02}T{hour:02}:{minute:02}:{second:02}.{millisecond:03}"
                        )),
                    }
                }
                other => csv.text(&other.to_string()),
            }?;
        }
        csv.end_row()?;
    }
    Ok(())
}
