//! Options of other Infomap versions that are refused by name, each with what to use instead.

use clap::{Arg, ArgAction, ArgMatches};

use super::aliases::is_given;

const MULTILAYER_PRIOR: &str =
    "multilayer networks are not regularized; couple their layers with --multilayer-relax-rate";
const LEVELS: &str = "use -2 for two levels, or --clu-level to cut the hierarchy at a depth";
const RANDOM_MOVES: &str = "the search picks its own extra moves; use -N for more effort";
const RUN_RECORD: &str = "use --summary-json; shares written by --trial-results carry fingerprints";
const OLD_MEMORY: &str = "give pathways, with --markov-order";
const SELF_TELEPORTATION: &str = "self-link-teleportation-probability";

/// The option, whether it takes a value, and the advice.
const UNSUPPORTED: [(&str, bool, &str); 20] = [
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
    ("overlapping", false, OLD_MEMORY),
    ("with-memory", false, OLD_MEMORY),
    ("non-backtracking", false, OLD_MEMORY),
    ("complete-dangling-memory-nodes", false, "leave it out: walkers teleport from states without out-links"),
    ("hard-partitions", false, "-c gives a map to start from, and with --no-infomap one to score"),
    ("undirected-multilayer", false, "without -d, *Intra and *Inter rows already count in both directions"),
    ("multilayer-js-relax-limit", true, "--multilayer-relax-limit limits the distance between layers instead"),
    (SELF_TELEPORTATION, true, "--markov-time below 1 also gives smaller modules"),
];

pub fn hidden_args() -> impl Iterator<Item = Arg> {
    let action = |takes_value| if takes_value { ArgAction::Set } else { ArgAction::SetTrue };
    UNSUPPORTED.into_iter().map(move |(name, takes_value, _)| {
        Arg::new(name)
            .long(name)
            .short((name == SELF_TELEPORTATION).then_some('y'))
            .action(action(takes_value))
            .hide(true)
    })
}

pub fn refusal(matches: &ArgMatches) -> Option<String> {
    let (name, _, advice) = UNSUPPORTED.iter().find(|(name, ..)| is_given(matches, name))?;
    let short = if *name == SELF_TELEPORTATION { "-y or " } else { "" };
    Some(format!("{short}--{name} is not supported: {advice}"))
}
