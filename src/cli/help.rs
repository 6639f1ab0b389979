//! Help, shell completion and the man page.

use std::io::{self, Write};

use clap::CommandFactory;

use super::args::Args;
use super::commands::compare::CompareArgs;
use super::commands::merge::MergeArgs;
use crate::error::{Error, Result};

/// Returns whether anything was asked for.
pub fn print_if_asked(args: &Args) -> Result<bool> {
    match print(args) {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(true),
        printed => printed.map_err(|error| Error::Output("to standard output".into(), error)),
    }
}

fn print(args: &Args) -> io::Result<bool> {
    let about = &args.about;
    let subcommands = [MergeArgs::command().name("merge"), CompareArgs::command().name("compare")];
    let mut with_subcommands = Args::command().subcommands(subcommands).disable_help_subcommand(true);
    let mut text = Vec::new();
    if about.help || about.short_help > 1 {
        // The layout of short help, which gives each option one line, with nothing hidden.
        let mut command = Args::command().mut_args(|arg| arg.hide_short_help(false));
        let exit_codes = command.get_after_long_help().cloned().unwrap_or_default();
        command = command.after_help(exit_codes).max_term_width(160).term_width(160);
        write!(text, "{}", command.render_help())?;
    } else if about.short_help == 1 {
        write!(text, "{}", Args::command().render_help())?;
    } else if let Some(shell) = about.completion {
        clap_complete::generate(shell, &mut with_subcommands, "infomap", &mut text);
    } else if about.man {
        clap_mangen::Man::new(Args::command().mut_args(|arg| arg.hide_short_help(false))).render(&mut text)?;
    }
    io::stdout().write_all(&text).map(|()| !text.is_empty())
}

/// The short help, as an error.
pub fn for_no_arguments() -> clap::Error {
    Args::command().arg_required_else_help(true).try_get_matches_from(["infomap"]).expect_err("arguments are required")
}
