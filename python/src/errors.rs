//! Errors and warnings, as the classes in `infomap_rs/_errors.py`.

use std::any::Any;

use infomap::{Error, ErrorKind, Warning};
use pyo3::prelude::*;

pyo3::import_exception!(infomap_rs._errors, InfomapError);
pyo3::import_exception!(infomap_rs._errors, ArgumentError);
pyo3::import_exception!(infomap_rs._errors, NetworkParseError);

/// Converts an error of the library into a Python exception with the same message and the same parts.
pub fn raised(error: Error) -> PyErr {
    let raised = match error.kind() {
        ErrorKind::InvalidOptions | ErrorKind::UnknownOption => ArgumentError::new_err(error.to_string()),
        ErrorKind::InvalidInput => NetworkParseError::new_err(error.to_string()),
        _ => InfomapError::new_err(error.to_string()),
    };
    let parts = (error.file(), error.line(), error.options());
    Python::attach(|py| raised.value(py).call_method1("_about", parts).err()).unwrap_or(raised)
}

/// Converts a panic into an ordinary exception. PyO3 would raise a `BaseException`, which ends most programs.
pub fn raised_for_panic(payload: Box<dyn Any + Send>) -> PyErr {
    let formatted = payload.downcast_ref::<String>().map(String::as_str);
    let message = formatted.or(payload.downcast_ref::<&str>().copied()).unwrap_or("no message");
    InfomapError::new_err(format!("a bug in infomap stopped the work: {message}"))
}

/// Issues a Python warning. This fails if the program has turned warnings into errors.
pub fn warn(py: Python, warning: &Warning) -> PyResult<()> {
    let parts = (warning.to_string(), warning.file(), warning.line(), warning.options());
    py.import("infomap_rs._errors")?.call_method1("warn", parts)?;
    Ok(())
}
