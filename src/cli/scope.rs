//! The options that a distributed run supports. It refuses all others by name.

use crate::error::{Error, Result};
use crate::message::{Fragment, OptionId, message};
use crate::options::{CommandOptions, FlowModel, Format, InputFormat, Options, option};

const SUPPORTED: [OptionId; 20] = [
    option::distributed,
    option::input_format,
    option::directed,
    option::undirected,
    option::flow_model,
    option::teleportation_probability,
    option::markov_time,
    option::two_level,
    option::trials,
    option::seed,
    option::num_threads,
    option::output,
    option::tree,
    option::clu,
    option::clu_level,
    option::out_name,
    option::no_overwrite,
    option::summary_json,
    option::silent,
    option::verbose,
];

pub fn check(given: &[OptionId], options: &Options, command: &CommandOptions) -> Result<()> {
    let refused = if let Some(id) = given.iter().find(|id| !SUPPORTED.contains(id)) {
        id.to_message()
    } else if options.is_auto(option::markov_time.name) {
        option::markov_time.with("auto")
    } else if options.input_format.is_some_and(|format| format != InputFormat::LinkList) {
        message!("any {} but link-list", option::input_format)
    } else if !matches!(options.flow_model, None | Some(FlowModel::Undirected | FlowModel::Directed)) {
        message!("any {} but undirected and directed", option::flow_model)
    } else if command.output.iter().any(|format| !matches!(format, Format::Tree | Format::Clu)) {
        message!("any {} but tree and clu", option::output)
    } else {
        return Ok(());
    };
    Err(Error::of_options(message!("{} does not work with {}", option::distributed, refused)))
}
