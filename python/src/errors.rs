//! Errors and warnings, as the classes in `infomap_rs/_errors.py`.

use std::any::Any;

use infomap::Error;
use pyo3::prelude::*;

pyo3::import_exception!(infomap_rs._errors, InfomapError);
pyo3::import_exception!(infomap_rs._errors, ArgumentError);

/// With the message that the command would print.
pub fn raised(error: Error) -> PyErr {
    match &error {
        Error::Options(_) | Error::UnknownOption(_) => ArgumentError::new_err(error.to_string()),
        Error::Output(_, cause) => InfomapError::new_err(format!("{error}: {cause}")),
        _ => InfomapError::new_err(error.to_string()),
    }
}

/// Left to pyo3, a panic would be a `BaseException`, which ends most programs.
pub fn raised_for_panic(payload: Box<dyn Any + Send>) -> PyErr {
    let formatted = payload.downcast_ref::<String>().map(String::as_str);
    let message = formatted.or(payload.downcast_ref::<&str>().copied()).unwrap_or("no message");
    InfomapError::new_err(format!("a bug in infomap stopped the work: {message}"))
}

/// Fails if warnings are errors.
pub fn warn(py: Python, message: &str) -> PyResult<()> {
    py.import("infomap_rs._errors")?.call_method1("warn", (message,))?;
    Ok(())
}
