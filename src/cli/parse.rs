//! Parses a command line into an [`Invocation`].

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use clap::error::{ContextKind, ErrorKind};
use clap::parser::ValueSource;
use clap::{ArgAction, ArgMatches, Command, FromArgMatches};

use super::commands::compare::CompareArgs;
use super::commands::merge::MergeArgs;
use super::compat::{dialect, unsupported, words};
use super::grammar::{self, Detail};
use super::help::{self, Topic};
use super::request::{Request, declarations};
use crate::error::{Error, Result};
use crate::options::Dialect;

/// What a command line asks for.
pub enum Invocation {
    Cluster(Request),
    Inspect(Request),
    /// A scan, with the value of `--vary`.
    Scan(Request, String),
    Merge(MergeArgs),
    Compare(CompareArgs),
    /// Help, a completion script or the man page.
    Print(Vec<u8>),
}

/// `line` starts with the name of the program.
pub fn parse(line: &[OsString]) -> anyhow::Result<Invocation> {
    let Some((program, arguments @ [first, rest @ ..])) = line.split_first() else {
        return Err(help::for_no_arguments().into());
    };
    let default_dialect = dialect::of_environment();
    let dialect = dialect::named_in(arguments).or(default_dialect.as_ref().ok().copied()).unwrap_or(Dialect::Current);
    let whole = grammar::whole(dialect, Detail::Short);
    // Only the first argument can be a subcommand, and a network file that happens to have its name is still clustered.
    let subcommand = whole.find_subcommand(first).filter(|_| !Path::new(first).is_file());
    let (mut command, words) = match subcommand {
        Some(runs) if ["scan", "inspect"].contains(&runs.get_name()) => {
            (whole.clone(), [vec![first.clone()], words::split(rest, runs)].concat())
        }
        Some(_) => (whole.clone(), arguments.to_vec()),
        None => (grammar::cluster(dialect, Detail::Short), words::split(arguments, &whole)),
    };
    let matches = command.try_get_matches_from_mut([program].into_iter().chain(&words))?;
    let (subcommand, matches) = match matches.subcommand() {
        Some(("merge", matches)) => return Ok(Invocation::Merge(MergeArgs::from_arg_matches(matches)?)),
        Some(("compare", matches)) => return Ok(Invocation::Compare(CompareArgs::from_arg_matches(matches)?)),
        Some((name, matches)) => (Some(name), matches),
        None => (None, &matches),
    };
    if let Some(topic) = Topic::asked_in(matches) {
        return Ok(Invocation::Print(topic.text(subcommand)?));
    }
    let mut request = Request::default();
    request.command.dialect = Some(default_dialect?);
    request.words = line.iter().map(|word| word.to_string_lossy().into()).collect();
    add_matches(&mut request, &whole, matches)?;
    match subcommand {
        Some("scan") => Ok(Invocation::Scan(request, matches.get_one::<String>("vary").cloned().unwrap_or_default())),
        Some(_) => Ok(Invocation::Inspect(request)),
        None => {
            refuse_vary(matches)?;
            Ok(Invocation::Cluster(request))
        }
    }
}

/// Adds flags that a program has taken from its user. They cannot start a subcommand or ask for help.
pub fn add_words(request: &mut Request, arguments: &[OsString]) -> Result<()> {
    let dialect = dialect::named_in(arguments).or(request.command.dialect).unwrap_or(Dialect::Current);
    let mut command = grammar::cluster(dialect, Detail::Short).no_binary_name(true);
    let words = words::split(arguments, &command);
    let matches = command.try_get_matches_from_mut(words).map_err(without_usage)?;
    if Topic::asked_in(&matches).is_some() {
        return Err(only_in_a_shell());
    }
    refuse_vary(&matches)?;
    request.words.extend(arguments.iter().map(|word| word.to_string_lossy().into()));
    add_matches(request, &command, &matches)
}

fn add_matches(request: &mut Request, command: &Command, matches: &ArgMatches) -> Result<()> {
    request.paths.extend(matches.get_many::<PathBuf>("paths").into_iter().flatten().cloned());
    let ids =
        declarations().map(|declaration| declaration.id).chain(unsupported::all().into_iter().map(|other| other.id));
    for id in ids.filter(|id| matches.value_source(id.name) == Some(ValueSource::CommandLine)) {
        let arg = command.get_arguments().find(|arg| arg.get_id() == id.name).expect("every option has an argument");
        match arg.get_action() {
            ArgAction::SetTrue => _ = request.set(id.name, &true.into())?,
            ArgAction::Count => _ = request.set(id.name, &i32::from(matches.get_count(id.name)).into())?,
            _ => {
                for value in matches.get_raw(id.name).into_iter().flatten() {
                    request.set(id.name, &value.to_owned().into())?;
                }
            }
        }
    }
    Ok(())
}

fn refuse_vary(matches: &ArgMatches) -> Result<()> {
    if matches.contains_id("vary") {
        let usage = "infomap scan NETWORK... OUT_DIR --vary OPTION=VALUES";
        return Err(Error::of_options(format!("--vary works only in a scan: {usage}")));
    }
    Ok(())
}

fn only_in_a_shell() -> Error {
    Error::of_options(
        "--help, --version, --man, --completion and --print-json-parameters work only for the command itself",
    )
}

/// Says what clap has found wrong, without its advice on usage, which only helps in a shell.
fn without_usage(error: clap::Error) -> Error {
    if error.kind() == ErrorKind::DisplayVersion {
        return only_in_a_shell();
    }
    let context = |kind, template: &str| {
        let value = error.get(kind).map(ToString::to_string).filter(|value| !value.is_empty())?;
        Some(template.replace("{}", &value))
    };
    let lacks_value = error.kind() == ErrorKind::InvalidValue && context(ContextKind::InvalidValue, "").is_none();
    let parts = [
        Some(if lacks_value { "a value is required".into() } else { error.kind().to_string() }),
        context(ContextKind::InvalidArg, ": '{}'"),
        context(ContextKind::PriorArg, " and '{}'"),
        context(ContextKind::InvalidValue, ", which is given as '{}'"),
        context(ContextKind::ValidValue, "; the possible values are {}"),
        context(ContextKind::SuggestedArg, "; a similar argument is '{}'"),
    ];
    Error::of_options(String::from_iter(parts.into_iter().flatten()))
}
