//! [`Table`]: a data frame or an array on its way to the library's table reader, as arrays of Arrow.

use std::sync::Arc;

use arrow_array::types::*;
use arrow_array::{
    ArrayRef, ArrowPrimitiveType, BooleanArray, DictionaryArray, LargeListArray, LargeStringArray, PrimitiveArray,
    RecordBatch,
};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use pyo3::types::PyCapsule;

use crate::arrow::{batches_of, unreadable};
use crate::errors::ArgumentError;
use crate::values::Row;

#[pyclass(frozen, module = "infomap_rs._native")]
pub struct Table(pub infomap::Table);

/// The `Column` of `infomap_rs/_tables.py`, which describes its fields.
#[derive(FromPyObject)]
struct Column {
    kind: String,
    values: PyBackedBytes,
    is_missing: PyBackedBytes,
    labels: Vec<String>,
    items: PyBackedBytes,
}

impl Column {
    fn cells(&self) -> impl Iterator<Item = Option<[u8; 8]>> {
        let values = self.values.as_chunks().0.iter().zip(self.is_missing.iter());
        values.map(|(&bytes, &is_missing)| (is_missing == 0).then_some(bytes))
    }

    fn primitive<T: ArrowPrimitiveType>(&self, value: fn([u8; 8]) -> T::Native) -> PrimitiveArray<T> {
        self.cells().map(|cell| cell.map(value)).collect()
    }

    fn array(&self) -> PyResult<ArrayRef> {
        let signed = i64::from_ne_bytes;
        Ok(match self.kind.as_str() {
            "signed" => Arc::new(self.primitive::<Int64Type>(signed)),
            "unsigned" => Arc::new(self.primitive::<UInt64Type>(u64::from_ne_bytes)),
            "float" => Arc::new(self.primitive::<Float64Type>(f64::from_ne_bytes)),
            "single" => Arc::new(self.primitive::<Float32Type>(|bytes| f64::from_ne_bytes(bytes) as f32)),
            "boolean" => Arc::new(BooleanArray::from_iter(self.cells().map(|cell| Some(signed(cell?) != 0)))),
            "M8[ns]" => Arc::new(self.primitive::<TimestampNanosecondType>(signed)),
            "M8[us]" => Arc::new(self.primitive::<TimestampMicrosecondType>(signed)),
            "m8[ns]" => Arc::new(self.primitive::<DurationNanosecondType>(signed)),
            "m8[us]" => Arc::new(self.primitive::<DurationMicrosecondType>(signed)),
            "labels" => {
                let labels = Arc::new(LargeStringArray::from_iter_values(&self.labels));
                Arc::new(DictionaryArray::try_new(self.primitive::<Int64Type>(signed), labels).map_err(unreadable)?)
            }
            "lists" => {
                let mut items = self.items.as_chunks().0.iter().map(|&bytes| Some(f64::from_ne_bytes(bytes)));
                let list = |cell: Option<_>| Some(Vec::from_iter(items.by_ref().take(signed(cell?) as usize)));
                Arc::new(LargeListArray::from_iter_primitive::<Float64Type, _, _>(self.cells().map(list)))
            }
            other => return Err(ArgumentError::new_err(format!("{other} is not a kind of column"))),
        })
    }
}

#[pymethods]
impl Table {
    /// If all headings are empty, the table has no header.
    #[staticmethod]
    fn of_columns(py: Python, name: &str, columns: Vec<(String, Column)>) -> PyResult<Self> {
        let array = |(heading, column): (String, Column)| py.check_signals().and(Ok((heading, column.array()?)));
        let arrays = columns.into_iter().map(array).collect::<PyResult<Vec<_>>>()?;
        Ok(Self(
            infomap::Table::from_arrow(name, vec![RecordBatch::try_from_iter(arrays).map_err(unreadable)?])
                .counting_from_zero(),
        ))
    }

    /// Takes the result of a frame's method `__arrow_c_stream__`.
    #[staticmethod]
    fn of_arrow(name: &str, stream: &Bound<PyCapsule>) -> PyResult<Self> {
        Ok(Self(infomap::Table::from_arrow(name, batches_of(stream)?).counting_from_zero()))
    }

    /// Takes the row, the column and the value of each cell that is not zero, as [`Row::all_in`] does.
    #[staticmethod]
    fn of_square(size: u64, places: &[u8], values: &[u8]) -> Self {
        let cells = Row::all_in(places, values, 2).map(|Row { ids, weight }| (ids[0] + 1, ids[1] + 1, weight));
        Self(infomap::Table::sparse_matrix("the array", [size; 2], &Vec::from_iter(cells)).counting_from_zero())
    }
}
