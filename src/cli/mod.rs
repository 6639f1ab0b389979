//! The command line: flags, messages and exit codes. Nothing else prints, or knows about clap.
//!
//! `args` declares the flags, `settings` resolves them once, and `job` does the run and writes its results.

mod args;
mod commands;
mod compat;
mod flags;
mod help;
mod interrupt;
mod job;
mod options;
mod output_settings;
mod report;
mod scope;
mod settings;
mod threads;
mod trial_shard;
mod values;

use std::ffi::OsString;
use std::io::{self, Write};
use std::path::Path;
use std::process::ExitCode;

use clap::Parser;

pub use flags::Flags;

use crate::error::Error;
use commands::compare;
#[cfg(feature = "mpi")]
use commands::distributed;
use commands::{merge, scan};
use compat::aliases::Dialect;
use report::console::Console;
use settings::Settings;
use threads::Threads;

const BAD_ARGUMENTS: u8 = 1;
const BAD_INPUT: u8 = 2;
const OUTPUT_FAILED: u8 = 3;
const INTERRUPTED: u8 = 130;

/// How a run ended, short of an error.
enum Ending {
    Finished,
    Interrupted,
    /// All has been said that there is to say.
    #[cfg(feature = "mpi")]
    With(ExitCode),
}

/// Runs the `infomap` command with the given arguments, the first being the program's name.
///
/// This prints, and takes over the handling of Ctrl-C, so it is meant to be all that a process does.
pub fn run_command_line(arguments: impl IntoIterator<Item = OsString>) -> ExitCode {
    exit_code(run(arguments.into_iter().collect()))
}

/// Also prints any error.
fn exit_code(outcome: anyhow::Result<Ending>) -> ExitCode {
    let error = match outcome {
        Ok(Ending::Finished) => return ExitCode::SUCCESS,
        Ok(Ending::Interrupted) => return INTERRUPTED.into(),
        #[cfg(feature = "mpi")]
        Ok(Ending::With(code)) => return code,
        Err(error) => error,
    };
    if let Some(error) = error.downcast_ref::<clap::Error>() {
        let _ = error.print();
        return if error.use_stderr() { BAD_ARGUMENTS.into() } else { ExitCode::SUCCESS };
    }
    if let Some(Error::Cancelled) = error.downcast_ref() {
        let _ = writeln!(io::stderr(), "{error}");
        return INTERRUPTED.into();
    }
    let _ = writeln!(io::stderr(), "error: {error:#}");
    failure_code(error.downcast_ref())
}

fn failure_code(error: Option<&Error>) -> ExitCode {
    ExitCode::from(match error {
        Some(Error::Input(_)) => BAD_INPUT,
        Some(Error::Output(..)) => OUTPUT_FAILED,
        _ => BAD_ARGUMENTS,
    })
}

fn run(arguments: Vec<OsString>) -> anyhow::Result<Ending> {
    // A network file that happens to be named like a subcommand is still clustered.
    match arguments.get(1).filter(|first| !Path::new(first).is_file()).and_then(|first| first.to_str()) {
        Some("merge") => return run_subcommand(&arguments[1..], merge::run),
        Some("compare") => return run_subcommand(&arguments[1..], compare::run),
        Some("scan") => return scan::run(&[&arguments[..1], &arguments[2..]].concat(), Dialect::of_environment()?),
        _ => {}
    }
    if arguments.len() < 2 {
        return Err(help::for_no_arguments().into());
    }
    let args = args::parse(&arguments, Dialect::of_environment()?)?;
    if help::print_if_asked(&args)? {
        return Ok(Ending::Finished);
    }
    #[cfg(feature = "mpi")]
    if args.search.distributed {
        return Ok(distributed::run(args, &arguments)?);
    }
    let settings = Settings::resolve(args, &arguments)?;
    Ok(settings.threads.install(|| run_in_terminal(&settings))?)
}

fn run_subcommand<A: Parser + Sync>(
    arguments: &[OsString],
    run: fn(&A) -> Result<(), Error>,
) -> anyhow::Result<Ending> {
    let args = A::try_parse_from(arguments)?;
    interrupt::listen();
    Threads::new(None).install(|| run(&args))?;
    Ok(ending())
}

fn run_in_terminal(settings: &Settings) -> Result<Ending, Error> {
    interrupt::listen();
    let console = Console::new(settings);
    let mut done = job::run(settings, settings.input(), &console)?;
    if done.found.cut_short {
        let (run, asked) = (done.info.trials_run, done.info.trials_asked);
        console.announce(&format!("interrupted after {run} of {asked} trials; the best so far is kept"));
    }
    let (finished, asked) = (done.findings.replicates.len(), settings.options.bootstrap);
    if finished < asked as usize {
        console.announce(&format!("interrupted after {finished} of {asked} replicates; those are kept"));
    }
    console.end_progress();
    done.sum_up(settings, &mut io::stdout())?;
    Ok(ending())
}

fn ending() -> Ending {
    if interrupt::was_requested() { Ending::Interrupted } else { Ending::Finished }
}
