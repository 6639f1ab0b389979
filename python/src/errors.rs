//! Errors and warnings, as the classes in `infomap_rs/_errors.py`.

use std::any::Any;

use infomap::Error;
use pyo3::prelude::*;

pyo3::import_exception!(infomap_rs._errors, InfomapError);
pyo3::import_exception!(infomap_rs._errors, ArgumentError);
pyo3::import_exception!(infomap_rs._errors, NetworkParseError);

/// Converts an error of the library into a Python exception with the same message.
pub fn raised(error: Error) -> PyErr {
    match &error {
        Error::Options(_) | Error::UnknownOption(_) => ArgumentError::new_err(error.to_string()),
        Error::Input(_) => NetworkParseError::new_err(error.to_string()),
        Error::Output(_, cause) => InfomapError::new_err(format!("{error}: {cause}")),
        _ => InfomapError::new_err(error.to_string()),
    }
}

/// Converts a panic into an ordinary exception. PyO3 would raise a `BaseException`, which ends most programs.
pub fn raised_for_panic(payload: Box<dyn Any + Send>) -> PyErr {
    let formatted = payload.downcast_ref::<String>().map(String::as_str);
    let message = formatted.or(payload.downcast_ref::<&str>().copied()).unwrap_or("no message");
    InfomapError::new_err(format!("a bug in infomap stopped the work: {message}"))
}

/// Issues a Python warning. This fails if the program has turned warnings into errors.
pub fn warn(py: Python, message: &str) -> PyResult<()> {
    py.import("infomap_rs._errors")?.call_method1("warn", (message,))?;
    Ok(())
}
