//! The spellings of earlier Infomap versions, and what each means today. `retired` has those that are refused.

use super::args::Args;
use crate::flow::Model;
use crate::output::Format;

#[derive(clap::Args, Debug)]
pub struct OlderArgs {
    /// -f undirected
    #[arg(short, long, hide_short_help = true, conflicts_with_all = ["directed", "flow_model"])]
    undirected: bool,
    /// -f undirdir
    #[arg(short = 't', long, hide_short_help = true, conflicts_with_all = ["undirected", "flow_model", "outdirdir", "rawdir"])]
    undirdir: bool,
    /// -f outdirdir
    #[arg(long, hide_short_help = true, conflicts_with_all = ["undirected", "flow_model", "rawdir"])]
    outdirdir: bool,
    /// -f rawdir
    #[arg(short = 'w', long, hide_short_help = true, conflicts_with_all = ["undirected", "flow_model"])]
    rawdir: bool,
    /// -o network
    #[arg(long, hide_short_help = true)]
    pajek: bool,
    /// -o states
    #[arg(long, hide_short_help = true)]
    print_state_network: bool,
    /// Always so: ids may start anywhere
    #[arg(short, long, hide_short_help = true)]
    zero_based_numbering: bool,
    /// The default: self-links count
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

/// Rewrites the older flags that were given as today's.
pub fn translate(args: &mut Args) {
    translate_flow_model(args);
    translate_formats(args);
}

fn translate_flow_model(Args { older, flow, .. }: &mut Args) {
    let flags = [
        (older.undirected, Model::Undirected),
        (older.undirdir, Model::Undirdir),
        (older.outdirdir, Model::Outdirdir),
        (older.rawdir, Model::Rawdir),
    ];
    // `-d` wins over the older flags too.
    if let Some((_, model)) = flags.into_iter().find(|&(given, _)| given && !flow.directed) {
        flow.flow_model = Some(model);
    }
}

fn translate_formats(Args { older, output, .. }: &mut Args) {
    let flags = [(older.pajek, Format::Network), (older.print_state_network, Format::States)];
    output.output.extend(flags.into_iter().filter_map(|(given, format)| given.then_some(format)));
}
