//! What `--distributed` can do. All else is refused by name.

use clap::{ArgMatches, Command};

use super::args::Args;
use super::compat::aliases::is_given;
use crate::flow::Model;
use crate::{input, output};

const ALLOWED: [&str; 20] = [
    "distributed",
    "input-format",
    "directed",
    "undirected",
    "flow-model",
    "teleportation-probability",
    "markov-time",
    "two-level",
    "num-trials",
    "seed",
    "num-threads",
    "output",
    "tree",
    "clu",
    "clu-level",
    "out-name",
    "no-overwrite",
    "summary-json",
    "silent",
    "verbose",
];

pub fn refusal(args: &Args, command: &Command, matches: &ArgMatches) -> Option<String> {
    let given = command.get_arguments().filter(|arg| is_given(matches, arg.get_id().as_str()));
    let flag = given.filter_map(clap::Arg::get_long).find(|name| !ALLOWED.contains(name));
    let refused = if let Some(name) = flag {
        format!("--{name}")
    } else if args.older.is_paper_dialect() {
        "INFOMAP_DIALECT=2017".into()
    } else if args.input.input_format.is_some_and(|format| format != input::Format::LinkList) {
        "any --input-format but link-list".into()
    } else if !matches!(args.flow.flow_model, None | Some(Model::Undirected | Model::Directed)) {
        "any --flow-model but undirected and directed".into()
    } else if args.output.output.iter().any(|format| !matches!(format, output::Format::Tree | output::Format::Clu)) {
        "any --output but tree and clu".into()
    } else {
        return None;
    };
    Some(format!("--distributed does not work with {refused}"))
}
