//! Converts Python objects into ids, weights and rows.

use pyo3::prelude::*;

use crate::errors::ArgumentError;

/// A float of this size or more may be the rounded form of another whole number, so it cannot be used as an id.
const EXACT_FLOATS: f64 = (1u64 << 53) as f64;

/// An id, which may be given as an int, a NumPy integer, or a float with a whole value.
#[derive(Clone, Copy)]
pub struct Id(pub u64);

#[derive(Clone, Copy)]
pub struct Weight(pub f64);

fn refusal(value: &Bound<PyAny>, problem: &str) -> PyErr {
    let shown: String = format!("{value:?}").chars().take(80).collect();
    ArgumentError::new_err(format!("{shown} {problem}"))
}

impl FromPyObject<'_, '_> for Id {
    type Error = PyErr;

    #[inline]
    fn extract(value: Borrowed<PyAny>) -> PyResult<Self> {
        if let Ok(id) = value.extract() {
            return Ok(Self(id));
        }
        match value.extract::<f64>() {
            Ok(number) if number.fract() == 0.0 && (0.0..EXACT_FLOATS).contains(&number) => Ok(Self(number as u64)),
            _ => Err(refusal(&value, "is not an id: ids are whole numbers from 0 up that fit in 64 bits")),
        }
    }
}

impl FromPyObject<'_, '_> for Weight {
    type Error = PyErr;

    #[inline]
    fn extract(value: Borrowed<PyAny>) -> PyResult<Self> {
        value.extract().map(Self).map_err(|_| refusal(&value, "is not a weight: weights are numbers"))
    }
}

/// Up to four ids, and a weight.
pub struct Row {
    pub ids: [u64; 4],
    pub weight: f64,
}

impl Row {
    /// Reads a row from any iterable of `width` ids and an optional weight.
    pub fn of(cells: &Bound<PyAny>, width: usize) -> PyResult<Self> {
        let misshapen = || refusal(cells, &format!("is not a link: expected {width} ids and perhaps a weight"));
        let mut row = Self { ids: [0; 4], weight: 1.0 };
        let mut rest = cells.try_iter().map_err(|_| misshapen())?;
        for id in &mut row.ids[..width] {
            *id = rest.next().ok_or_else(misshapen)??.extract::<Id>()?.0;
        }
        if let Some(weight) = rest.next() {
            row.weight = weight?.extract::<Weight>()?.0;
        }
        if rest.next().is_some() { Err(misshapen()) } else { Ok(row) }
    }

    /// Reads rows from the memory of two NumPy arrays, which hold `width` values of `uint64` for each `float64`.
    pub fn all_in<'a>(ids: &'a [u8], weights: &'a [u8], width: usize) -> impl Iterator<Item = Self> + 'a {
        let (ids, weights) = (ids.as_chunks::<8>().0, weights.as_chunks::<8>().0);
        ids.chunks_exact(width).zip(weights).map(|(ids, &weight)| {
            let mut row = Self { ids: [0; 4], weight: f64::from_ne_bytes(weight) };
            for (id, &bytes) in row.ids.iter_mut().zip(ids) {
                *id = u64::from_ne_bytes(bytes);
            }
            row
        })
    }
}
