//! Renders the help, the shell completions, the man page and the list of parameters.

use std::io;

use clap::ArgMatches;
use clap_complete::Shell;

use super::grammar::{self, Detail};
use super::parameters::parameters;
use crate::options::Dialect;

pub enum Topic {
    Help(Detail),
    Completion(Shell),
    ManPage,
    Parameters,
}

impl Topic {
    pub fn asked_in(matches: &ArgMatches) -> Option<Self> {
        match (matches.get_flag("help"), matches.get_count("short_help")) {
            (true, _) | (_, 2..) => Some(Self::Help(Detail::Full)),
            (_, 1) => Some(Self::Help(Detail::Short)),
            _ => matches
                .get_one("completion")
                .copied()
                .map(Self::Completion)
                .or(matches.get_flag("man").then_some(Self::ManPage))
                .or(matches.get_flag("parameters").then_some(Self::Parameters)),
        }
    }

    /// The help is that of `subcommand`, if one is given.
    pub fn text(self, subcommand: Option<&str>) -> io::Result<Vec<u8>> {
        let whole = |detail| grammar::whole(Dialect::Current, detail);
        let mut text = Vec::new();
        match self {
            Self::Help(detail) => {
                let whole = whole(detail);
                let command = subcommand.and_then(|name| whole.find_subcommand(name)).unwrap_or(&whole).clone();
                // In the full help, the longest flags would leave little room for the text beside them.
                text = command.next_line_help(detail == Detail::Full).render_help().to_string().into_bytes();
            }
            Self::Completion(shell) => clap_complete::generate(shell, &mut whole(Detail::Full), "infomap", &mut text),
            Self::ManPage => clap_mangen::Man::new(whole(Detail::Full)).render(&mut text)?,
            Self::Parameters => text = format!("{}\n", parameters()).into_bytes(),
        }
        Ok(text)
    }
}

/// The short help, as the error for a command line without arguments.
pub fn for_no_arguments() -> clap::Error {
    let command = grammar::whole(Dialect::Current, Detail::Short).arg_required_else_help(true);
    command.try_get_matches_from(["infomap"]).expect_err("arguments are required")
}
