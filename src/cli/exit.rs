//! The exit status of the command, and the error message that goes with it.

use std::io::{self, Write};
use std::process::ExitCode;

use crate::error::{Error, ErrorKind};

const BAD_ARGUMENTS: u8 = 1;
const BAD_INPUT: u8 = 2;
const OUTPUT_FAILED: u8 = 3;
pub const INTERRUPTED: u8 = 130;

/// Prints the error, and returns the exit status for it.
pub fn report(error: anyhow::Error) -> ExitCode {
    if let Some(error) = error.downcast_ref::<clap::Error>() {
        let _ = error.print();
        return if error.use_stderr() { BAD_ARGUMENTS.into() } else { ExitCode::SUCCESS };
    }
    let own = error.downcast_ref::<Error>();
    let label = if own.is_some_and(|error| error.kind() == ErrorKind::Cancelled) { "" } else { "error: " };
    let _ = writeln!(io::stderr(), "{label}{error:#}");
    own.map_or(BAD_ARGUMENTS.into(), status_of)
}

pub fn status_of(error: &Error) -> ExitCode {
    ExitCode::from(match error.kind() {
        ErrorKind::UnknownOption | ErrorKind::InvalidOptions => BAD_ARGUMENTS,
        ErrorKind::InvalidInput => BAD_INPUT,
        ErrorKind::OutputExists | ErrorKind::OutputFailed => OUTPUT_FAILED,
        ErrorKind::Cancelled => INTERRUPTED,
    })
}
