//! Takes the frames of polars, PyArrow and other libraries through Arrow's C stream interface.

#![allow(unsafe_code)]

use arrow_array::RecordBatch;
use arrow_array::ffi_stream::{FFI_ArrowArrayStream, RecordBatchStreamReader};
use arrow_schema::ArrowError;
use pyo3::prelude::*;
use pyo3::types::PyCapsule;

use crate::errors::ArgumentError;

pub fn unreadable(error: ArrowError) -> PyErr {
    ArgumentError::new_err(format!("the frame cannot be read: {error}"))
}

pub fn batches_of(capsule: &Bound<PyCapsule>) -> PyResult<Vec<RecordBatch>> {
    let pointer = capsule.pointer_checked(Some(c"arrow_array_stream"))?;
    // SAFETY: by Arrow's protocol, a capsule of this name holds a stream, which its reader may move out of it.
    let stream = unsafe { FFI_ArrowArrayStream::from_raw(pointer.as_ptr().cast()) };
    let batches = RecordBatchStreamReader::try_new(stream).map_err(unreadable)?;
    batches.map(|batch| capsule.py().check_signals().and(batch.map_err(unreadable))).collect()
}
