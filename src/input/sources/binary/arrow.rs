//! Converts the arrays of Arrow into cells. This serves both Parquet files and the frames of Python.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use arrow_array::cast::AsArray;
use arrow_array::types::*;
use arrow_array::{Array, ArrayRef, ArrowPrimitiveType, RecordBatch, downcast_integer_array};
use arrow_schema::{DataType, Schema, TimeUnit};

use crate::input::sources::{BATCH_CELLS, Batch, Batches, Typed, Visitor};
use crate::input::values::{DAY, NANOSECOND, Notation, Value, WeightRules};

/// Gives the cell of a column in each row.
type Cells<'a> = Box<dyn Fn(usize) -> Value<'a> + 'a>;
/// Arrays, by the indices of their fields.
type Arrays = BTreeMap<usize, ArrayRef>;

#[derive(Clone, Copy, PartialEq)]
enum Origin {
    Field(usize),
    /// An index that pandas stores only as its start and its step.
    Range(i64, i64),
}

/// The columns of a table in Arrow. Any index of pandas comes first, as it does in a CSV file.
pub struct Columns {
    /// This is empty if no column has a name.
    pub headings: Vec<String>,
    origins: Vec<Origin>,
}

impl Columns {
    pub fn of(schema: &Schema) -> Self {
        let pandas = schema.metadata().get("pandas").and_then(|text| serde_json::from_str(text).ok());
        let pandas: serde_json::Value = pandas.unwrap_or_default();
        let of_index = |level: &serde_json::Value| -> Option<(String, Origin)> {
            let range = || Some(Origin::Range(level["start"].as_i64()?, level["step"].as_i64()?));
            let Some(name) = level.as_str() else { return Some((level["name"].as_str()?.into(), range()?)) };
            let heading = if name.starts_with("__index_level_") { "" } else { name };
            Some((heading.into(), Origin::Field(schema.index_of(name).ok()?)))
        };
        let index = Vec::from_iter(pandas["index_columns"].as_array().into_iter().flatten().filter_map(of_index));
        let fields = schema.fields().iter().zip(0..).map(|(field, at)| (field.name().clone(), Origin::Field(at)));
        let others = Vec::from_iter(fields.filter(|(_, origin)| index.iter().all(|level| level.1 != *origin)));
        let (headings, origins): (Vec<String>, _) = index.into_iter().chain(others).unzip();
        Self { headings: if headings.iter().all(String::is_empty) { Vec::new() } else { headings }, origins }
    }

    pub fn batch_rows(&self) -> usize {
        BATCH_CELLS.div_ceil(self.origins.len().max(1))
    }

    /// The indices of the fields that the `used` columns need, in rising order.
    pub fn fields(&self, used: Option<&[usize]>) -> Vec<usize> {
        let all = Vec::from_iter(0..self.origins.len());
        let field = |&at: &usize| if let Origin::Field(field) = self.origins.get(at)? { Some(*field) } else { None };
        BTreeSet::from_iter(used.unwrap_or(&all).iter().filter_map(field)).into_iter().collect()
    }

    /// The rows with these indices. `arrays` holds some of their fields, and `constants` any cells that follow in all.
    pub fn batch<'a>(&'a self, arrays: Arrays, rows: Range<usize>, constants: &'a [Value<'static>]) -> Batch<'a> {
        Box::new(move |visit: &mut Visitor| {
            let first = rows.start;
            let cells_of = |column: usize| match self.origins[column] {
                Origin::Field(field) => Some(cells(&**arrays.get(&field)?)),
                Origin::Range(start, step) => {
                    let number = move |row: usize| i128::from(start) + i128::from(step) * (first + row) as i128;
                    Some(Box::new(move |row| Value::Integer(number(row))) as Cells)
                }
            };
            let columns = Vec::from_iter((0..self.origins.len()).filter_map(|at: usize| Some(at).zip(cells_of(at))));
            let mut row = [&vec![Value::Missing; self.origins.len()], constants].concat();
            for index in rows {
                columns.iter().for_each(|(column, cells)| row[*column] = cells(index - first));
                visit(index + 1 + self.headings.len().min(1), &row)?;
            }
            Ok(())
        })
    }
}

/// A table whose arrays are in memory.
pub struct Frame(pub Columns, pub Vec<RecordBatch>);

// The arrays never change, so a panic cannot leave them in a broken state.
impl std::panic::RefUnwindSafe for Frame {}

impl Typed for Frame {
    fn headings(&self) -> Option<&[String]> {
        Some(&self.0.headings)
    }

    fn batches<'a>(&'a self, used: Option<&'a [usize]>) -> Batches<'a> {
        let (fields, most, mut end) = (self.0.fields(used), self.0.batch_rows(), 0);
        let starts = move |batch: &'a RecordBatch| (0..batch.num_rows()).step_by(most).map(move |start| (batch, start));
        Box::new(self.1.iter().flat_map(starts).map(move |(batch, start)| {
            let len = most.min(batch.num_rows() - start);
            end += len;
            let arrays = fields.iter().map(|&field| (field, batch.column(field).slice(start, len)));
            Ok(self.0.batch(arrays.collect(), end - len..end, &[]))
        }))
    }
}

fn cells(array: &dyn Array) -> Cells<'_> {
    let values = values(array);
    match array.logical_nulls() {
        Some(nulls) => Box::new(move |row| if nulls.is_null(row) { Value::Missing } else { values(row) }),
        None => values,
    }
}

fn each<'a, T: ArrowPrimitiveType>(array: &'a dyn Array, cell: impl Fn(T::Native) -> Value<'a> + 'a) -> Cells<'a> {
    let values = array.as_primitive::<T>();
    Box::new(move |row| cell(values.value(row)))
}

/// Every kind of time is stored as a count of some number of `nanoseconds`, in 32 or 64 bits.
fn times(array: &dyn Array, cell: fn(i128) -> Value<'static>, nanoseconds: i128) -> Cells<'_> {
    let (data, is_wide) = (array.to_data(), array.data_type().primitive_width() == Some(8));
    let count = move |row: usize| if is_wide { data.buffer::<i64>(0)[row] } else { data.buffer::<i32>(0)[row].into() };
    Box::new(move |row| cell(i128::from(count(row)) * nanoseconds))
}

fn values(array: &dyn Array) -> Cells<'_> {
    use DataType::*;
    let other: Cells = Box::new(|_| Value::Other);
    let length = |unit: &TimeUnit| 1000i128.pow(TimeUnit::Nanosecond as u32 - *unit as u32);
    match array.data_type() {
        Float16 => each::<Float16Type>(array, |value| Value::Single(value.into())),
        Float32 => each::<Float32Type>(array, Value::Single),
        Float64 => each::<Float64Type>(array, Value::Float),
        Decimal32(..) => decimals::<Decimal32Type>(array),
        Decimal64(..) => decimals::<Decimal64Type>(array),
        Decimal128(..) => decimals::<Decimal128Type>(array),
        Decimal256(..) => decimals::<Decimal256Type>(array),
        Boolean => Box::new(|row| Value::Truth(array.as_boolean().value(row))),
        Utf8 => Box::new(|row| Value::of_text(array.as_string::<i32>().value(row))),
        LargeUtf8 => Box::new(|row| Value::of_text(array.as_string::<i64>().value(row))),
        Utf8View => Box::new(|row| Value::of_text(array.as_string_view().value(row))),
        Binary => Box::new(|row| of_bytes(array.as_binary::<i32>().value(row))),
        LargeBinary => Box::new(|row| of_bytes(array.as_binary::<i64>().value(row))),
        BinaryView => Box::new(|row| of_bytes(array.as_binary_view().value(row))),
        FixedSizeBinary(16) => Box::new(|row| hexadecimal(array.as_fixed_size_binary().value(row))),
        FixedSizeBinary(_) => Box::new(|row| of_bytes(array.as_fixed_size_binary().value(row))),
        Date32 => times(array, Value::Time, DAY / NANOSECOND),
        Date64 => times(array, Value::Time, length(&TimeUnit::Millisecond)),
        Timestamp(unit, _) => times(array, Value::Time, length(unit)),
        Duration(unit) | Time32(unit) | Time64(unit) => times(array, Value::Duration, length(unit)),
        List(item) | LargeList(item) | FixedSizeList(item, _) if !item.data_type().is_numeric() => other,
        List(_) => Box::new(|row| list(&array.as_list::<i32>().value(row))),
        LargeList(_) => Box::new(|row| list(&array.as_list::<i64>().value(row))),
        FixedSizeList(..) => Box::new(|row| list(&array.as_fixed_size_list().value(row))),
        Dictionary(..) if !array.as_any_dictionary().values().is_empty() => {
            let (keys, labels) = (values(array.as_any_dictionary().keys()), values(array.as_any_dictionary().values()));
            Box::new(move |row| keys(row).id().map_or(Value::Missing, |key| labels(key as usize)))
        }
        _ => downcast_integer_array!(
            array => Box::new(move |row| Value::Integer(array.value(row).into())) as Cells,
            _ => other
        ),
    }
}

/// A decimal that is whole keeps all its digits, because it may be an id.
fn decimals<T: DecimalType>(array: &dyn Array) -> Cells<'_> {
    Box::new(|row| {
        let text = array.as_primitive::<T>().value_as_string(row);
        let whole = if text.contains('.') { text.trim_end_matches('0').trim_end_matches('.') } else { &text };
        whole.parse().map_or_else(|_| Value::Float(text.parse().unwrap_or(f64::NAN)), Value::Integer)
    })
}

/// Some programs do not mark their strings as such.
fn of_bytes(bytes: &[u8]) -> Value<'_> {
    str::from_utf8(bytes).ok().filter(|text| !text.contains('\0')).map_or_else(|| hexadecimal(bytes), Value::of_text)
}

/// Sixteen bytes are written as a UUID.
fn hexadecimal(bytes: &[u8]) -> Value<'static> {
    let dash = |at: usize| if bytes.len() == 16 && [4, 6, 8, 10].contains(&at) { "-" } else { "" };
    Value::of_text(String::from_iter(bytes.iter().enumerate().map(|(at, byte)| format!("{}{byte:02x}", dash(at)))))
}

fn list(items: &dyn Array) -> Value<'static> {
    let (cells, rules) = (cells(items), WeightRules { skip_missing: true, ..WeightRules::COORDINATES });
    Value::List((0..items.len()).map(|at| cells(at).number(Notation::Point, rules).unwrap_or(f64::INFINITY)).collect())
}
