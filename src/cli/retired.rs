//! Options of other Infomap versions that are refused by name, each with what to use instead.

use clap::{Arg, ArgAction, ArgMatches};

use crate::error::{Error, Result};

const MULTILAYER_PRIOR: &str =
    "multilayer networks are not regularized; couple their layers with --multilayer-relax-rate";
const LEVELS: &str = "use -2 for two levels, or --clu-level to cut the hierarchy at a depth";
const RANDOM_MOVES: &str = "the search picks its own extra moves; use -N for more effort";
const RUN_RECORD: &str = "use --summary-json; shares written by --trial-results carry fingerprints";
const OLD_MAP: &str = "use -o ftree, or -o html for a map to look at";
const OLD_MEMORY: &str = "give pathways, with --markov-order";

/// The option, whether it takes a value, and the advice.
const REFUSED: [(&str, bool, &str); 21] = [
    ("intra-regularization-strength", true, MULTILAYER_PRIOR),
    ("inter-regularization-strength", true, MULTILAYER_PRIOR),
    ("multilayer-skip-absent-nodes", false, MULTILAYER_PRIOR),
    (
        "multilayer-relax-to-self",
        false,
        "leave it out: the flow is the same, and many layers are stored compactly anyway",
    ),
    ("preferred-number-of-levels", true, LEVELS),
    ("preferred-number-of-levels-strength", true, LEVELS),
    ("num-random-moves", true, RANDOM_MOVES),
    ("max-degree-for-random-moves", true, RANDOM_MOVES),
    ("print-json-parameters", false, "use --help, --man or --completion"),
    ("print-config-fingerprint", false, RUN_RECORD),
    ("manifest-json", true, RUN_RECORD),
    ("memory-report", false, "use `/usr/bin/time -v`"),
    ("map", false, OLD_MAP),
    ("bftree", false, OLD_MAP),
    ("btree", false, OLD_MAP),
    ("node-ranks", false, "use -o flow"),
    ("print-flow-network", false, "use -o flow"),
    ("overlapping", false, OLD_MEMORY),
    ("with-memory", false, OLD_MEMORY),
    ("multiplex-add-missing-nodes", false, "give the links between layers under *Inter or *Multilayer"),
    ("multiplex-js-relax-rate", true, "use --multilayer-relax-by-jsd with --multilayer-relax-rate"),
];

pub fn hidden_args() -> impl Iterator<Item = Arg> {
    let action = |takes_value| if takes_value { ArgAction::Set } else { ArgAction::SetTrue };
    REFUSED
        .into_iter()
        .map(move |(name, takes_value, _)| Arg::new(name).long(name).action(action(takes_value)).hide(true))
}

pub fn refuse_any(matches: &ArgMatches) -> Result<()> {
    match REFUSED.iter().find(|(name, ..)| matches.value_source(name) == Some(clap::parser::ValueSource::CommandLine)) {
        Some((name, _, advice)) => Err(Error::Options(format!("--{name} is not supported: {advice}"))),
        None => Ok(()),
    }
}
