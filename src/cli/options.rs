//! From flags to the run's [`Options`], older spellings included.

use super::args::Args;
use crate::flow::Model;
use crate::output::Format;
use crate::run::{Groups, Options};

/// The trials that `--converge` may take without `-N`.
const CONVERGE_CAP: u32 = 100;

/// `formats` are those that will be written.
pub fn options(args: &Args, formats: &[Format]) -> Options {
    let Args { input, layers, flow, objective, search, .. } = args;
    Options {
        input_format: input.input_format,
        encoding: input.encoding.clone(),
        separator: input.separator,
        header: input.header,
        quotes: input.quotes,
        comment: input.comment.clone().map(|marks| if marks == "none" { String::new() } else { marks }),
        columns: input.columns.clone(),
        node_names: input.node_names,
        decimal_comma: input.decimal_mark,
        weight_threshold: input.weight_threshold,
        skip_missing: input.skip_missing,
        no_self_links: input.no_self_links,
        node_limit: input.node_limit,
        cluster_data: input.cluster_data.clone().map(Groups::File),
        assign_to_neighbouring_module: input.assign_to_neighbouring_module,
        keep_link_order: formats.iter().any(|format| matches!(format, Format::Network | Format::States)),
        time_window: layers.time_window.clone(),
        markov_order: layers.markov_order,
        weighted_paths: layers.weighted_paths,
        match_nodes: layers.match_nodes,
        multilayer_relax_rate: layers.multilayer_relax_rate,
        multilayer_relax_limit: layers.multilayer_relax_limit,
        multilayer_relax_limit_up: layers.multilayer_relax_limit_up,
        multilayer_relax_limit_down: layers.multilayer_relax_limit_down,
        multilayer_relax_by_jsd: layers.multilayer_relax_by_jsd,
        matchable_multilayer_ids: layers.matchable_multilayer_ids,
        max_expansion: layers.max_expansion,
        lump_states: layers.lump_states,
        max_states: layers.max_states,
        directed: flow.directed,
        flow_model: older_flow_model(args).or(flow.flow_model),
        teleportation_probability: flow.teleportation_probability,
        recorded_teleportation: flow.recorded_teleportation,
        to_nodes: flow.to_nodes,
        use_node_weights_as_flow: flow.use_node_weights_as_flow,
        max_flow_iterations: flow.max_flow_iterations,
        min_flow_iterations: flow.min_flow_iterations,
        flow_tolerance: flow.flow_tolerance,
        markov_time: flow.markov_time,
        variable_markov_time: flow.variable_markov_time,
        variable_markov_damping: flow.variable_markov_damping,
        variable_markov_min_scale: flow.variable_markov_min_scale,
        regularized: flow.regularized,
        regularization_strength: flow.regularization_strength,
        skip_adjust_bipartite_flow: flow.skip_adjust_bipartite_flow,
        bipartite_teleportation: flow.bipartite_teleportation,
        meta_data: objective.meta_data.clone().map(Groups::File),
        meta_data_rate: objective.meta_data_rate,
        meta_data_unweighted: objective.meta_data_unweighted,
        entropy_corrected: objective.entropy_corrected,
        entropy_correction_strength: objective.entropy_correction_strength,
        preferred_number_of_modules: objective.preferred_number_of_modules,
        prefer_modular_solution: objective.prefer_modular_solution,
        shortest_code: objective.shortest_code,
        two_level: search.two_level,
        trials: search.num_trials.unwrap_or(if search.converge { CONVERGE_CAP } else { 1 }),
        trial_offset: search.trial_offset.unwrap_or(0),
        seed: search.seed,
        no_infomap: search.no_infomap,
        converge: search.converge,
        core_loop_limit: search.core_loop_limit,
        core_level_limit: search.core_level_limit,
        tune_iteration_limit: search.tune_iteration_limit,
        core_loop_codelength_threshold: search.core_loop_codelength_threshold,
        tune_iteration_relative_threshold: search.tune_iteration_relative_threshold,
        fast_hierarchical_solution: search.fast_hierarchical_solution,
    }
}

/// `-d` wins over the older flags too.
fn older_flow_model(args: &Args) -> Option<Model> {
    let older = &args.older;
    let flags = [
        (older.undirected, Model::Undirected),
        (older.undirdir, Model::Undirdir),
        (older.outdirdir, Model::Outdirdir),
        (older.rawdir, Model::Rawdir),
    ];
    flags.into_iter().find_map(|(given, model)| (given && !args.flow.directed).then_some(model))
}
