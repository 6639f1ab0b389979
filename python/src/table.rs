//! [`Table`]: a data frame or an array on its way to the library's table reader.

use infomap::Cell;
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use pyo3::types::PyCapsule;

use crate::arrow;
use crate::columns::{Column, push_rows, with_header};
use crate::errors::ArgumentError;

#[pyclass(frozen, module = "infomap_rs._native")]
pub struct Table(pub infomap::Table);

/// The `Column` of `infomap_rs/_tables.py`: a kind, the memory of an array with 8 bytes for each row, and any labels.
#[derive(FromPyObject)]
struct RawColumn(String, PyBackedBytes, Vec<String>);

impl RawColumn {
    fn cells(&self) -> PyResult<Column<'_>> {
        let Self(kind, bytes, labels) = self;
        let values = bytes.as_chunks::<8>().0;
        let (signed, float) =
            (|row: usize| i64::from_ne_bytes(values[row]), |row: usize| f64::from_ne_bytes(values[row]));
        // NumPy marks a missing time by the lowest integer.
        let time = move |row, unit| {
            if signed(row) == i64::MIN { Cell::Missing } else { Cell::Time(i128::from(signed(row)) * unit) }
        };
        Ok(match kind.as_str() {
            "signed" => Box::new(move |row| Cell::Integer(signed(row).into())),
            "unsigned" => Box::new(|row| Cell::Integer(u64::from_ne_bytes(values[row]).into())),
            "float" => Box::new(move |row| Cell::Float(float(row))),
            "single" => Box::new(move |row| Cell::Single(float(row) as f32)),
            "nanoseconds" => Box::new(move |row| time(row, 1)),
            "microseconds" => Box::new(move |row| time(row, 1000)),
            "labels" => {
                Box::new(move |row| usize::try_from(signed(row)).map_or(Cell::Missing, |at| Cell::Text(&labels[at])))
            }
            _ => return Err(ArgumentError::new_err(format!("{kind} is not a kind of column"))),
        })
    }
}

#[pymethods]
impl Table {
    #[staticmethod]
    fn of_columns(py: Python, name: &str, header: Option<Vec<String>>, columns: Vec<RawColumn>) -> PyResult<Self> {
        let mut table = with_header(name, header.as_deref());
        let count = columns.iter().map(|column| column.1.len() / 8).min().unwrap_or(0);
        push_rows(py, &mut table, &columns.iter().map(RawColumn::cells).collect::<PyResult<Vec<_>>>()?, count)?;
        Ok(Self(table))
    }

    /// Takes the result of a frame's method `__arrow_c_stream__`.
    #[staticmethod]
    fn of_arrow(name: &str, stream: &Bound<PyCapsule>) -> PyResult<Self> {
        arrow::read(name, stream).map(Self)
    }
}
