//! The command line. Only the code in this folder prints, handles signals or depends on clap.
//!
//! `grammar` builds clap's arguments from the declarations in `options/`, and `parse` collects what the user gave into
//! a `Request`. `settings` checks that request and works out which files to write. Each file in `commands/` then
//! carries out one command. `flags` offers the same steps to a program that brings its own network.

mod commands;
mod compat;
mod exit;
mod fingerprints;
mod flags;
mod grammar;
mod help;
mod help_text;
#[cfg_attr(target_family = "wasm", path = "no_signals.rs")]
mod interrupt;
mod job;
mod output_settings;
mod parameters;
mod parse;
#[cfg(test)]
mod reference;
mod report;
mod request;
mod scope;
mod settings;
mod share;
mod threads;

use std::ffi::OsString;
use std::io::{self, Write};
use std::process::ExitCode;

pub use flags::{Flags, FlagsBuilder};

use crate::error::{Error, Result};
use fingerprints::config_fingerprint;
use parse::Invocation;
use settings::Settings;
use threads::Threads;

/// Runs the `infomap` command with the given arguments, of which the first is the program's name.
///
/// This prints to the terminal and takes over the handling of Ctrl-C, so it should be the only thing that a process
/// does.
pub fn run_command_line(arguments: impl IntoIterator<Item = OsString>) -> ExitCode {
    let status = run(&Vec::from_iter(arguments)).unwrap_or_else(exit::report);
    interrupt::conclude();
    status
}

fn run(line: &[OsString]) -> anyhow::Result<ExitCode> {
    match parse::parse(line)? {
        Invocation::Cluster(request) | Invocation::Inspect(request) | Invocation::Scan(request, _)
            if request.command.print_config_fingerprint =>
        {
            print(format!("{}\n", config_fingerprint(&Settings::resolve(request)?)).as_bytes())?
        }
        #[cfg(feature = "mpi")]
        Invocation::Cluster(request) if request.command.distributed => return Ok(commands::distributed::run(request)?),
        Invocation::Cluster(request) => commands::cluster::run(request)?,
        Invocation::Inspect(request) => print(&commands::inspect::report(request)?)?,
        Invocation::Scan(request, vary) => commands::scan::run(request, &vary)?,
        Invocation::Merge(args) => on_default_threads(|| commands::merge::run(&args))?,
        Invocation::Compare(args) => on_default_threads(|| commands::compare::run(&args))?,
        Invocation::Print(text) => print(&text)?,
    }
    Ok(if interrupt::cancellation().is_requested() { exit::INTERRUPTED.into() } else { ExitCode::SUCCESS })
}

fn on_default_threads(work: impl FnOnce() -> Result<()> + Send) -> Result<()> {
    interrupt::listen();
    Threads::new(None).install(work)
}

/// A closed pipe is not an error, since a reader such as `head` has then seen all that it wants.
fn print(text: &[u8]) -> Result<()> {
    match io::stdout().write_all(text) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(Error::of_output("to standard output", error)),
        _ => Ok(()),
    }
}
