//! The spellings of earlier Infomap versions, and what each means today. `retired` has those that are refused.

use std::ffi::OsString;

use clap::parser::ValueSource;
use clap::{Arg, ArgAction, ArgMatches, Command, ValueEnum};

use crate::cli::args::Args;
use crate::error::Error;
use crate::flow::Model;
use crate::output::Format;

/// Today's option, and its older letter and name.
const ALIASES: [(&str, Option<char>, Option<&str>); 4] = [
    ("node-limit", Some('O'), None),
    ("core-loop-codelength-threshold", Some('m'), Some("min-improvement")),
    ("tune-iteration-relative-threshold", Some('U'), Some("tune-iteration-threshold")),
    ("expanded", None, Some("print-expanded")),
];

/// Options that steered only the search or the reader of the paper's Infomap: the name, the letter, and whether
/// a value follows.
const IGNORED: [(&str, Option<char>, bool); 11] = [
    ("random-loop-limit", Some('a'), false),
    ("fast-coarse-tune", Some('C'), false),
    ("alternate-coarse-tune-level", Some('A'), false),
    ("coarse-tune-level", Some('S'), true),
    ("low-memory", Some('l'), false),
    ("fast-first-iteration", None, false),
    ("reset-options-before-recursion", None, false),
    ("pre-cluster-multilayer", None, false),
    ("without-iostream", None, false),
    ("show-bipartite-nodes", None, false),
    ("multilayer-add-missing-nodes", None, false),
];

#[derive(Clone, Copy, Debug, Default, PartialEq, ValueEnum)]
pub enum Dialect {
    #[default]
    Current,
    #[value(name = "2017")]
    Paper,
}

impl Dialect {
    pub fn of_environment() -> Result<Self, Error> {
        let Some(name) = std::env::var_os("INFOMAP_DIALECT").filter(|name| !name.is_empty()) else {
            return Ok(Self::Current);
        };
        Self::from_str(&name.to_string_lossy(), false)
            .map_err(|_| Error::Options(format!("invalid value {name:?} in INFOMAP_DIALECT: expected 2017 or current")))
    }

    /// The last that the arguments name. It must be known before they are parsed, as it changes what `-o` is.
    pub fn named_in(arguments: &[OsString]) -> Option<Self> {
        let line = arguments.join(" ".as_ref());
        let line = line.to_string_lossy();
        let words: Vec<&str> = line.split([' ', '=']).take_while(|&word| word != "--").collect();
        Self::from_str(words.windows(2).rfind(|pair| pair[0] == "--dialect")?[1], false).ok()
    }
}

#[derive(clap::Args, Debug)]
pub struct OlderArgs {
    /// 2017 reads and writes as the paper's Infomap did; INFOMAP_DIALECT sets the default
    #[arg(long, value_name = "NAME", hide_short_help = true)]
    dialect: Option<Dialect>,
    /// -f undirected
    #[arg(short, long, hide_short_help = true, conflicts_with_all = ["directed", "flow_model"])]
    undirected: bool,
    /// Take one directed step from the undirected flow
    #[arg(short = 't', long, hide_short_help = true, conflicts_with_all = ["undirected", "flow_model", "outdirdir", "rawdir"])]
    undirdir: bool,
    /// -f outdirdir
    #[arg(long, hide_short_help = true, conflicts_with_all = ["undirected", "flow_model", "rawdir"])]
    outdirdir: bool,
    /// -f rawdir
    #[arg(short = 'w', long, hide_short_help = true, conflicts_with_all = ["undirected", "flow_model"])]
    rawdir: bool,
    /// --multilayer-relax-by-jsd, at this relax rate
    #[arg(long, value_name = "R", hide_short_help = true)]
    multilayer_js_relax_rate: Option<f64>,
    /// Write NAME.map: the top modules, and the flow between them
    #[arg(long, hide_short_help = true)]
    map: bool,
    /// Write NAME.rank: each node's flow
    #[arg(long, hide_short_help = true)]
    node_ranks: bool,
    /// --ftree, as no binary file is written
    #[arg(long, hide_short_help = true)]
    bftree: bool,
    /// --tree, as no binary file is written
    #[arg(long, hide_short_help = true)]
    btree: bool,
    /// -o flow
    #[arg(long, alias = "print-flow-network", hide_short_help = true)]
    flow_network: bool,
    /// -o network
    #[arg(long, hide_short_help = true)]
    pajek: bool,
    /// -o states
    #[arg(long, hide_short_help = true)]
    print_state_network: bool,
    /// Under --dialect 2017, ids count from 0; otherwise they may start anywhere
    #[arg(short, long, hide_short_help = true)]
    zero_based_numbering: bool,
    /// Keep self-links, which only --dialect 2017 drops
    #[arg(short = 'k', long, hide_short_help = true, conflicts_with = "no_self_links")]
    include_self_links: bool,
    /// Always so: trials run in parallel
    #[arg(long, hide_short_help = true)]
    parallel_trials: bool,
    /// Always so: one trial uses all threads
    #[arg(long, hide_short_help = true)]
    inner_parallelization: bool,
    /// Always so: there is one style of summary
    #[arg(long, hide_short_help = true)]
    pretty: bool,
}

impl OlderArgs {
    pub fn is_paper_dialect(&self) -> bool {
        self.dialect == Some(Dialect::Paper)
    }

    /// The id from which every id up to the largest is a node.
    pub fn first_id(&self) -> Option<u64> {
        self.is_paper_dialect().then_some(u64::from(!self.zero_based_numbering))
    }
}

/// Adds the spellings that help does not show.
pub fn with_spellings(command: Command, dialect: Dialect) -> Command {
    let idle = IGNORED.map(|(name, letter, takes_value)| {
        let action = if takes_value { ArgAction::Set } else { ArgAction::SetTrue };
        Arg::new(name).long(name).short(letter).action(action).hide(true)
    });
    command.args(idle).mut_args(|mut arg| {
        let name = arg.get_long().unwrap_or_default().to_owned();
        if let Some(&(_, letter, older_name)) = ALIASES.iter().find(|(today, ..)| *today == name) {
            arg = arg.short_aliases(letter).aliases(older_name);
        }
        match name.as_str() {
            "output" if dialect == Dialect::Paper => arg = arg.short(None),
            "to-nodes" if dialect == Dialect::Paper => arg = arg.short('o'),
            _ => {}
        }
        arg.aliases(name.contains("multilayer").then(|| name.replace("multilayer", "multiplex")))
    })
}

pub fn is_given(matches: &ArgMatches, name: &str) -> bool {
    matches.value_source(name) == Some(ValueSource::CommandLine)
}

/// Rewrites the older flags that were given as today's, and warns of those that are not followed to the letter.
pub fn translate(args: &mut Args, matches: &ArgMatches, dialect: Dialect) {
    args.older.dialect = Some(dialect);
    args.input.no_self_links |= dialect == Dialect::Paper && !args.older.include_self_links;
    translate_flow_model(args);
    translate_relax_rates(args);
    translate_formats(args);
    for (name, letter, _) in IGNORED.into_iter().filter(|(name, ..)| is_given(matches, name)) {
        let letter = letter.map_or(String::new(), |letter| format!("-{letter} or "));
        args.warnings.push(format!("{letter}--{name} has no effect in this Infomap"));
    }
}

fn translate_flow_model(Args { older, flow, warnings, .. }: &mut Args) {
    let flags = [
        (older.undirected, "-u", Model::Undirected),
        (older.undirdir, "-t", Model::DirectedStep),
        (older.outdirdir, "--outdirdir", Model::Outdirdir),
        (older.rawdir, "-w", Model::Rawdir),
    ];
    match flags.into_iter().find(|&(given, ..)| given) {
        Some((_, flag, _)) if flow.directed => warnings.push(format!("{flag} has no effect with -d")),
        Some((.., model)) => flow.flow_model = Some(model),
        None => {}
    }
}

/// A negative rate stands for none.
fn translate_relax_rates(Args { older, layers, warnings, .. }: &mut Args) {
    let is_negative = |rate: &mut f64| *rate < 0.0;
    layers.multilayer_relax_rate.take_if(is_negative);
    older.multilayer_js_relax_rate.take_if(is_negative);
    if let Some(rate) = older.multilayer_js_relax_rate {
        layers.multilayer_relax_by_jsd = true;
        if layers.multilayer_relax_rate.replace(rate).is_some_and(|other| other != rate) {
            warnings.push("--multilayer-relax-rate has no effect with --multilayer-js-relax-rate".into());
        }
    }
}

fn translate_formats(Args { older, output, warnings, .. }: &mut Args) {
    let flags = [
        (older.map, Format::Map, None),
        (older.node_ranks, Format::Rank, None),
        (older.pajek, Format::Network, None),
        (older.print_state_network, Format::States, None),
        (older.bftree, Format::Ftree, Some("--bftree writes the text file NAME.ftree instead")),
        (older.btree, Format::Tree, Some("--btree writes the text file NAME.tree instead")),
        (older.flow_network, Format::Flow, Some("--flow-network writes the Pajek file NAME_flow.net instead")),
    ];
    for (_, format, warning) in flags.into_iter().filter(|&(given, ..)| given) {
        output.output.push(format);
        warnings.extend(warning.map(String::from));
    }
}
