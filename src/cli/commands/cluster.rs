//! The main command, which clusters a network and writes its map.

use std::io;

use crate::cli::report::console::Console;
use crate::cli::request::Request;
use crate::cli::settings::Settings;
use crate::cli::{interrupt, job};
use crate::error::Result;
use crate::message::Spelling;

pub fn run(request: Request) -> Result<()> {
    let settings = Settings::resolve(request)?;
    settings.threads.install(|| run_in_terminal(&settings))
}

fn run_in_terminal(settings: &Settings) -> Result<()> {
    interrupt::listen();
    let console = Console::new(settings);
    let mut done = job::run(settings, settings.input(), &console)?;
    if let Some(interruption) = &done.info.interruption {
        let kept = if done.findings.replicates.is_empty() { "the best map so far is" } else { "the finished ones are" };
        console.announce(&format!("{interruption}; {kept} kept"));
    }
    // An interrupted run has not written all that was asked for, so it speaks even if it is silent.
    if let Some(note) = done.note_on_outdated_files().filter(|_| !settings.silent || done.info.interruption.is_some()) {
        console.announce(&note.spelt(Spelling::Flag));
    }
    console.end_progress();
    done.sum_up(settings, &console, &mut io::stdout())
}
