//! The names that earlier versions of Infomap had for today's options, and what their older flags mean today.

use crate::message::{Message, OptionId, message};
use crate::options::{CommandOptions, FlowModel, Format, Options, option};

/// Today's option, its older one-letter flag, and its older name.
const ALIASES: [(OptionId, Option<char>, Option<&str>); 6] = [
    (option::node_limit, Some('O'), None),
    (option::core_loop_codelength_threshold, Some('m'), Some("min_improvement")),
    (option::tune_iteration_relative_threshold, Some('U'), Some("tune_iteration_threshold")),
    (option::expanded, None, Some("print_expanded")),
    (option::flow_network, None, Some("print_flow_network")),
    (option::num_threads, None, Some("threads")),
];

pub fn older_letter(id: OptionId) -> Option<char> {
    ALIASES.iter().find(|alias| alias.0 == id)?.1
}

/// The other keywords of an option. The paper's Infomap said "multiplex" wherever today's says "multilayer".
pub fn older_names(id: OptionId) -> impl Iterator<Item = String> {
    let listed = ALIASES.iter().filter(move |alias| alias.0 == id).filter_map(|alias| alias.2.map(String::from));
    listed.chain(id.name.contains("multilayer").then(|| id.name.replace("multilayer", "multiplex")))
}

/// Today's keyword for a name that may be an older one, or may be written with hyphens.
pub fn current_name(name: &str) -> String {
    let name = name.replace('-', "_").replace("multiplex", "multilayer");
    ALIASES.iter().find(|alias| alias.2 == Some(&name)).map_or(name, |alias| alias.0.name.into())
}

/// Rewrites the older flags as today's options, and warns about those that are not followed exactly.
pub fn translate(options: &mut Options, command: &mut CommandOptions, warnings: &mut Vec<Message>) {
    translate_flow_model(options, command, warnings);
    translate_relax_rates(options, command, warnings);
    translate_formats(command, warnings);
}

fn translate_flow_model(options: &mut Options, command: &CommandOptions, warnings: &mut Vec<Message>) {
    let flags = [
        (command.undirected, option::undirected, FlowModel::Undirected),
        (command.undirdir, option::undirdir, FlowModel::DirectedStep),
        (command.outdirdir, option::outdirdir, FlowModel::Outdirdir),
        (command.rawdir, option::rawdir, FlowModel::Rawdir),
    ];
    match flags.into_iter().find(|&(given, ..)| given) {
        Some((_, id, _)) if options.directed => {
            warnings.push(message!("{} has no effect with {}", id, option::directed))
        }
        Some((.., model)) => options.flow_model = Some(model),
        None => {}
    }
}

/// Older scripts pass a negative relax rate to ask for the default.
fn translate_relax_rates(options: &mut Options, command: &CommandOptions, warnings: &mut Vec<Message>) {
    options.multilayer_relax_rate.take_if(|rate| *rate < 0.0);
    if let Some(rate) = command.multilayer_js_relax_rate.filter(|&rate| rate >= 0.0) {
        options.multilayer_relax_by_jsd = true;
        if options.multilayer_relax_rate.replace(rate).is_some_and(|other| other != rate) {
            let (ignored, winner) = (option::multilayer_relax_rate, option::multilayer_js_relax_rate);
            warnings.push(message!("{} has no effect with {}", ignored, winner));
        }
    }
}

fn translate_formats(command: &mut CommandOptions, warnings: &mut Vec<Message>) {
    let instead = |id: OptionId, file: &str| Some(message!("{} writes the {} instead of the format of 2017", id, file));
    let flags = [
        (command.map, Format::Map, None),
        (command.node_ranks, Format::Rank, None),
        (command.pajek, Format::Network, None),
        (command.print_state_network, Format::States, None),
        (command.bftree, Format::Ftree, instead(option::bftree, "text file NAME.ftree")),
        (command.btree, Format::Tree, instead(option::btree, "text file NAME.tree")),
        (command.flow_network, Format::Flow, instead(option::flow_network, "Pajek file NAME_flow.net")),
    ];
    for (_, format, warning) in flags.into_iter().filter(|&(given, ..)| given) {
        command.output.push(format);
        warnings.extend(warning);
    }
}
