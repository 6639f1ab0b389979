//! The main command, which clusters a network and writes its map.

use std::io;

use crate::cli::report::console::Console;
use crate::cli::request::Request;
use crate::cli::settings::Settings;
use crate::cli::{interrupt, job};
use crate::error::Result;

pub fn run(request: Request) -> Result<()> {
    let settings = Settings::resolve(request)?;
    settings.threads.install(|| run_in_terminal(&settings))
}

fn run_in_terminal(settings: &Settings) -> Result<()> {
    interrupt::listen();
    let console = Console::new(settings);
    let mut done = job::run(settings, settings.input(), &console)?;
    if done.found.cut_short {
        let (finished, asked) = (done.info.trials_run, done.info.trials_asked);
        console.announce(&format!("interrupted after {finished} of {asked} trials; the best map so far is kept"));
    }
    if settings.options.validate && done.findings.validation.is_none() {
        console.announce("interrupted before the map was tested against chance; the map is kept");
    }
    let (finished, asked) = (done.findings.replicates.len(), settings.options.bootstrap);
    if finished < asked as usize {
        console.announce(&format!("interrupted after {finished} of {asked} replicates; the finished ones are kept"));
    }
    console.end_progress();
    done.sum_up(settings, &console, &mut io::stdout())
}
