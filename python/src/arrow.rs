//! Reads the frames of polars, PyArrow and other libraries through Arrow's C stream interface.

#![allow(unsafe_code)]

use arrow_array::cast::AsArray;
use arrow_array::ffi_stream::{FFI_ArrowArrayStream, RecordBatchStreamReader};
use arrow_array::types::*;
use arrow_array::{Array, ArrowPrimitiveType};
use arrow_schema::{ArrowError, DataType, TimeUnit};
use infomap::{Cell, Table};
use pyo3::prelude::*;
use pyo3::types::PyCapsule;

use crate::columns::{Column, push_rows, with_header};
use crate::errors::ArgumentError;

const NANOSECONDS_PER_DAY: i128 = 86_400_000_000_000;

fn unreadable(error: ArrowError) -> PyErr {
    ArgumentError::new_err(format!("the frame cannot be read: {error}"))
}

pub fn read(name: &str, capsule: &Bound<PyCapsule>) -> PyResult<Table> {
    let pointer = capsule.pointer_checked(Some(c"arrow_array_stream"))?;
    // SAFETY: by Arrow's protocol, a capsule of this name holds a stream, which its reader may move out of it.
    let stream = unsafe { FFI_ArrowArrayStream::from_raw(pointer.as_ptr().cast()) };
    let mut table = None;
    for batch in RecordBatchStreamReader::try_new(stream).map_err(unreadable)? {
        let (batch, mut header, mut columns) = (batch.map_err(unreadable)?, Vec::new(), Vec::new());
        for (field, array) in batch.schema_ref().fields().iter().zip(batch.columns()) {
            match vector_columns(array.as_ref()) {
                Some(values) => {
                    header.extend((1..=values.len()).map(|number| format!("{}_{number}", field.name())));
                    columns.extend(values);
                }
                None => {
                    header.push(field.name().clone());
                    columns.push(column(array.as_ref()));
                }
            }
        }
        if batch.num_rows() > 0 {
            let table = table.get_or_insert_with(|| with_header(name, Some(&header)));
            push_rows(capsule.py(), table, &columns, batch.num_rows())?;
        }
    }
    table.ok_or_else(|| ArgumentError::new_err("the frame has no rows"))
}

/// A column of lists of floats, such as embeddings, gives one column for each place in the longest list.
fn vector_columns(array: &dyn Array) -> Option<Vec<Column<'_>>> {
    let (values, starts): (_, Vec<usize>) = match array.data_type() {
        DataType::List(_) => {
            (array.as_list::<i32>().values(), array.as_list::<i32>().offsets().iter().map(|&at| at as usize).collect())
        }
        DataType::LargeList(_) => {
            (array.as_list::<i64>().values(), array.as_list::<i64>().offsets().iter().map(|&at| at as usize).collect())
        }
        &DataType::FixedSizeList(_, len) => {
            (array.as_fixed_size_list().values(), (0..=array.len()).map(|row| row * len as usize).collect())
        }
        _ => return None,
    };
    let width = starts.windows(2).map(|span| span[1] - span[0]).max().filter(|_| values.data_type().is_floating())?;
    let starts = std::rc::Rc::new(starts);
    let at_place = |place: usize| -> Column {
        let (starts, value) = (starts.clone(), column(values.as_ref()));
        let has_value =
            move |row: usize| Some(starts[row] + place).filter(|&at| at < starts[row + 1] && array.is_valid(row));
        Box::new(move |row| has_value(row).map_or(Cell::Missing, &value))
    };
    Some((0..width).map(at_place).collect())
}

fn column(array: &dyn Array) -> Column<'_> {
    let (value, nulls) = (values(array), array.logical_nulls());
    Box::new(move |row| if nulls.as_ref().is_some_and(|nulls| nulls.is_null(row)) { Cell::Missing } else { value(row) })
}

fn values(array: &dyn Array) -> Column<'_> {
    fn each<'a, T: ArrowPrimitiveType>(array: &'a dyn Array, cell: impl Fn(T::Native) -> Cell<'a> + 'a) -> Column<'a> {
        let values = array.as_primitive::<T>();
        Box::new(move |row| cell(values.value(row)))
    }
    fn integers<T: ArrowPrimitiveType<Native: Into<i128>>>(array: &dyn Array) -> Column<'_> {
        each::<T>(array, |value| Cell::Integer(value.into()))
    }
    fn times<T: ArrowPrimitiveType<Native: Into<i128>>>(array: &dyn Array, unit: i128) -> Column<'_> {
        each::<T>(array, move |value| Cell::Time(value.into() * unit))
    }
    fn durations<T: ArrowPrimitiveType<Native = i64>>(array: &dyn Array, per_second: f64) -> Column<'_> {
        each::<T>(array, move |value| Cell::Float(value as f64 / per_second))
    }
    match array.data_type() {
        DataType::Int8 => integers::<Int8Type>(array),
        DataType::Int16 => integers::<Int16Type>(array),
        DataType::Int32 => integers::<Int32Type>(array),
        DataType::Int64 => integers::<Int64Type>(array),
        DataType::UInt8 => integers::<UInt8Type>(array),
        DataType::UInt16 => integers::<UInt16Type>(array),
        DataType::UInt32 => integers::<UInt32Type>(array),
        DataType::UInt64 => integers::<UInt64Type>(array),
        DataType::Decimal128(_, 0) => integers::<Decimal128Type>(array),
        &DataType::Decimal128(_, scale) => {
            each::<Decimal128Type>(array, move |value| Cell::Float(value as f64 / 10_f64.powi(scale.into())))
        }
        DataType::Float16 => each::<Float16Type>(array, |value| Cell::Single(value.into())),
        DataType::Float32 => each::<Float32Type>(array, Cell::Single),
        DataType::Float64 => each::<Float64Type>(array, Cell::Float),
        DataType::Boolean => Box::new(|row| Cell::Integer(array.as_boolean().value(row).into())),
        DataType::Utf8 => Box::new(|row| Cell::Text(array.as_string::<i32>().value(row))),
        DataType::LargeUtf8 => Box::new(|row| Cell::Text(array.as_string::<i64>().value(row))),
        DataType::Utf8View => Box::new(|row| Cell::Text(array.as_string_view().value(row))),
        DataType::Date32 => times::<Date32Type>(array, NANOSECONDS_PER_DAY),
        DataType::Date64 => times::<Date64Type>(array, 1_000_000),
        DataType::Timestamp(TimeUnit::Second, _) => times::<TimestampSecondType>(array, 1_000_000_000),
        DataType::Timestamp(TimeUnit::Millisecond, _) => times::<TimestampMillisecondType>(array, 1_000_000),
        DataType::Timestamp(TimeUnit::Microsecond, _) => times::<TimestampMicrosecondType>(array, 1000),
        DataType::Timestamp(TimeUnit::Nanosecond, _) => times::<TimestampNanosecondType>(array, 1),
        DataType::Duration(TimeUnit::Second) => durations::<DurationSecondType>(array, 1.0),
        DataType::Duration(TimeUnit::Millisecond) => durations::<DurationMillisecondType>(array, 1e3),
        DataType::Duration(TimeUnit::Microsecond) => durations::<DurationMicrosecondType>(array, 1e6),
        DataType::Duration(TimeUnit::Nanosecond) => durations::<DurationNanosecondType>(array, 1e9),
        DataType::Dictionary(..) if !array.as_any_dictionary().values().is_empty() => {
            let (keys, value) =
                (array.as_any_dictionary().normalized_keys(), column(array.as_any_dictionary().values().as_ref()));
            Box::new(move |row| value(keys[row]))
        }
        // Such a column does no harm unless it is given a role, and the reader then reports that it has no values.
        _ => Box::new(|_| Cell::Missing),
    }
}
