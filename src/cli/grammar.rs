//! The command's grammar for clap. The flags of a run are built from the declarations in `options/`.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::builder::{PossibleValue, PossibleValuesParser};
use clap::{Arg, ArgAction, Args, Command, ValueHint, value_parser};

use super::commands::compare::CompareArgs;
use super::commands::merge::MergeArgs;
use super::compat::{aliases, dialect, unsupported};
use super::help_text::{long_help, short_help};
use super::request::declarations;
use crate::message::OptionId;
use crate::options::{Declaration, Dialect, Shape};

const AFTER_HELP: &str = "The older spellings and the tuning knobs of the C++ Infomap work too. They are listed in \
    docs/compatibility.md.\n\nThe exit status is 0 on success, 1 for bad arguments, 2 for bad input, 3 if the output \
    could not be written, 4 if memory ran out, and 130 after an interrupt.";
const VARY_HELP: &str =
    "The option to vary and its values, as a list (markov-time=0.5,1,2) or as FIRST..LAST/COUNT (markov-time=0.5..2/4)";

/// Which form of the help the grammar is built for. Both forms parse the same arguments.
#[derive(Clone, Copy, PartialEq)]
pub enum Detail {
    /// Only the common options, with one sentence each.
    Short,
    Full,
}

/// The command with its subcommands.
pub fn whole(dialect: Dialect, detail: Detail) -> Command {
    let help = Arg::new("help").short('h').long("help").action(ArgAction::Help).help("Print this help");
    let merge = MergeArgs::augment_args(Command::new("merge")).arg(help.clone());
    let compare = CompareArgs::augment_args(Command::new("compare")).arg(help);
    cluster(dialect, detail)
        .subcommands([inspect(dialect, detail), scan(dialect, detail), compare, merge])
        .args_conflicts_with_subcommands(true)
        .disable_help_subcommand(true)
}

/// The command without its subcommands, so that any word can be the name of a file.
pub fn cluster(dialect: Dialect, detail: Detail) -> Command {
    with_run_options(Command::new("infomap"), dialect, detail)
        .about("Finds overlapping, nested modules in network flows by minimizing the map equation.")
        .override_usage("infomap [OPTIONS] NETWORK... OUT_DIR\n       infomap COMMAND ...")
        .arg(vary().hide(true))
}

fn scan(dialect: Dialect, detail: Detail) -> Command {
    with_run_options(Command::new("scan").arg(vary()), dialect, detail)
        .about("Cluster a network at each value of one option, and write a table and a plot")
        .override_usage("infomap scan [OPTIONS] NETWORK... OUT_DIR --vary OPTION=VALUES")
        .display_name("infomap")
}

fn inspect(dialect: Dialect, detail: Detail) -> Command {
    with_run_options(Command::new("inspect"), dialect, detail)
        .about("Show how a network is read, without searching or writing files")
        .override_usage("infomap inspect [OPTIONS] NETWORK...")
        .mut_arg("paths", |paths| paths.help("The network files, one for each layer; - means stdin"))
        .display_name("infomap")
}

fn vary() -> Arg {
    Arg::new("vary").long("vary").value_name("OPTION=VALUES").help(VARY_HELP)
}

fn with_run_options(command: Command, dialect: Dialect, detail: Detail) -> Command {
    let paths = Arg::new("paths")
        .value_name("PATH")
        .action(ArgAction::Append)
        .value_parser(value_parser!(PathBuf))
        .value_hint(ValueHint::AnyPath)
        .help("The network files, one for each layer, and then the output folder; - means stdin or stdout");
    let others = unsupported::all().into_iter().map(|other| flag(other.id).short(other.letter).hide(true));
    command
        .version(env!("CARGO_PKG_VERSION"))
        .disable_help_flag(true)
        .disable_version_flag(true)
        .args_override_self(true)
        .max_term_width(120)
        .after_help((detail == Detail::Full).then_some(AFTER_HELP))
        .arg(paths)
        .args(declarations().map(|declaration| declared(declaration, dialect, detail)))
        .args(others)
        .args(about(detail))
}

/// An argument that has the option's long flag and its older names.
fn flag(id: OptionId) -> Arg {
    let arg = Arg::new(id.name)
        .long(id.flag_name())
        .aliases(aliases::older_names(id).map(|name| name.replace('_', "-")))
        .short_aliases(aliases::older_letter(id));
    // `-2` is a flag, except where it follows a flag that takes a value.
    if id.is_switch { arg.action(ArgAction::SetTrue) } else { arg.action(ArgAction::Set).allow_negative_numbers(true) }
}

fn declared(declaration: &Declaration, dialect: Dialect, detail: Detail) -> Arg {
    let Declaration { id, section, syntax, relations, .. } = declaration;
    let arg = flag(*id).short(dialect::letter_of(declaration, dialect));
    let arg = match detail {
        Detail::Short => arg.help(short_help(declaration)).hide(!relations.is_common),
        Detail::Full => arg.help(long_help(declaration)).help_heading(section).hide(!declaration.is_in_help()),
    };
    let one_of = |choices: &[&'static [&'static str]]| {
        PossibleValuesParser::new(choices.iter().map(|names| PossibleValue::new(names[0]).aliases(&names[1..])))
    };
    match &syntax.shape {
        Shape::Switch => return arg,
        Shape::Count => return arg.action(ArgAction::Count).allow_negative_numbers(false),
        Shape::Integer | Shape::Number | Shape::Text => arg.value_parser(value_parser!(OsString)),
        Shape::Path => arg.value_parser(value_parser!(PathBuf)),
        Shape::Choice(choices) => arg.value_parser(one_of(choices)),
        Shape::Choices(choices) => arg.value_parser(one_of(choices)).value_delimiter(',').action(ArgAction::Append),
    }
    .value_name(syntax.placeholder)
}

/// The flags that print something about the program instead of running it.
fn about(detail: Detail) -> [Arg; 6] {
    let is_short = detail == Detail::Short;
    let completion = Arg::new("completion").long("completion").value_name("SHELL").hide_possible_values(true);
    [
        Arg::new("short_help")
            .short('h')
            .action(ArgAction::Count)
            .help("Print the common options; -hh or --help prints the others too"),
        Arg::new("help").long("help").action(ArgAction::SetTrue).hide(is_short).help("Print this longer help"),
        Arg::new("version").short('V').long("version").action(ArgAction::Version).help("Print the version"),
        completion
            .value_parser(value_parser!(clap_complete::Shell))
            .hide(is_short)
            .help("Print a completion script for bash, zsh or fish"),
        Arg::new("man").long("man").action(ArgAction::SetTrue).hide(is_short).help("Print the man page"),
        Arg::new("parameters")
            .long("print-json-parameters")
            .action(ArgAction::SetTrue)
            .hide(is_short)
            .help("Print a description of every option as JSON"),
    ]
    .map(|arg| arg.help_heading((!is_short).then_some("About")))
}

#[test]
fn the_grammar_is_consistent() {
    for dialect in [Dialect::Current, Dialect::Paper] {
        whole(dialect, Detail::Full).debug_assert();
    }
}
