//! Converts a Parquet file into CSV with a header, one row at a time.

use std::fs::File;
use std::io::{self, Write};

use jiff::{SignedDuration, Timestamp};
use parquet::basic::{Compression, LogicalType, TimeUnit};
use parquet::file::metadata::FileMetaData;
use parquet::file::reader::{FileReader, SerializedFileReader};
use parquet::record::Field;
use parquet::schema::types::Type;
use serde_json::Value;

use crate::input::decode::allowance::refusal;
use crate::input::decode::csv_writer::CsvWriter;

pub fn write_csv(file: File, out: &mut dyn Write) -> io::Result<()> {
    let reader = SerializedFileReader::new(file)?;
    let mut chunks = reader.metadata().row_groups().iter().flat_map(|group| group.columns());
    if chunks.any(|chunk| matches!(chunk.compression(), Compression::BROTLI(_) | Compression::LZO)) {
        return Err(refusal("Parquet with Brotli or LZO is not read; write it again with Snappy, zstd, gzip or LZ4"));
    }
    let metadata = reader.metadata().file_metadata();
    let (columns, index_names) = (metadata.schema().get_fields(), index_of_pandas(metadata));
    // In CSV, pandas writes the index of a frame first, but in Parquet it writes it last.
    let mut order: Vec<usize> = (0..columns.len()).collect();
    order.sort_by_key(|&column| !index_names.iter().any(|name| name == columns[column].name()));
    let mut csv = CsvWriter::new(out);
    for (row, number) in reader.get_row_iter(None)?.zip(0u64..) {
        let fields = row?.into_columns();
        if number == 0 {
            order.iter().try_for_each(|&column| write_heading(&fields[column].0, &fields[column].1, &mut csv))?;
            csv.end_row()?;
        }
        order.iter().try_for_each(|&column| write_field(&fields[column].1, &columns[column], &mut csv))?;
        csv.end_row()?;
    }
    Ok(())
}

fn index_of_pandas(metadata: &FileMetaData) -> Vec<String> {
    let entry = metadata.key_value_metadata().into_iter().flatten().find(|entry| entry.key == "pandas");
    let description: Value =
        entry.and_then(|entry| serde_json::from_str(entry.value.as_ref()?).ok()).unwrap_or_default();
    description["index_columns"].as_array().into_iter().flatten().filter_map(Value::as_str).map(String::from).collect()
}

/// A list of floats, such as an embedding, gets a column for each of its values.
fn as_vector(field: &Field) -> Option<&[Field]> {
    let Field::ListInternal(list) = field else { return None };
    matches!(list.elements().first()?, Field::Float16(_) | Field::Float(_) | Field::Double(_)).then(|| list.elements())
}

fn write_heading(name: &str, first: &Field, csv: &mut CsvWriter) -> io::Result<()> {
    match as_vector(first) {
        Some(values) => (1..=values.len()).try_for_each(|number| csv.text(&format!("{name}_{number}"))),
        None => csv.text(if name.starts_with("__index_level_") { "" } else { name }),
    }
}

fn write_field(field: &Field, column: &Type, csv: &mut CsvWriter) -> io::Result<()> {
    if let Some(values) = as_vector(field) {
        return values.iter().try_for_each(|value| write_field(value, column, csv));
    }
    let moment = |since_1970| {
        Timestamp::from_duration(since_1970)
            .map_err(|_| refusal(format!("column {:?} has a date outside the calendar", column.name())))
    };
    let kind = column.get_basic_info().logical_type_ref();
    let has_nanoseconds = matches!(kind, Some(LogicalType::Timestamp(time)) if time.unit == TimeUnit::NANOS);
    match *field {
        Field::Null => csv.plain(""),
        Field::Long(time) if has_nanoseconds => csv.plain(moment(SignedDuration::from_nanos(time))?),
        Field::TimestampMicros(time) => csv.plain(moment(SignedDuration::from_micros(time))?),
        Field::TimestampMillis(time) => csv.plain(moment(SignedDuration::from_millis(time))?),
        Field::Date(days) => csv.plain(moment(SignedDuration::from_hours(24 * i64::from(days)))?.strftime("%Y-%m-%d")),
        Field::Int(value) => csv.plain(value),
        Field::Long(value) => csv.plain(value),
        Field::Float(value) => csv.float(value),
        Field::Double(value) => csv.float(value),
        Field::Str(ref text) => csv.text(text),
        // Some programs do not mark their strings as such.
        Field::Bytes(ref bytes) if bytes.as_utf8().is_ok_and(|text| !text.contains('\0')) => csv.text(bytes.as_utf8()?),
        ref other => csv.text(&other.to_string()),
    }
}
