//! Finds the options that cannot apply to a run. Scripts often pass such options harmlessly, so each causes a warning
//! rather than an error.

use super::load::AssembledInput;
use crate::message::{Message, OptionId, message};
use crate::options::{Declared, FlowModel, Options, option};

#[derive(Default)]
pub struct IgnoredOptions {
    pub warnings: Vec<Message>,
}

impl IgnoredOptions {
    /// Warns that an option has no effect under some condition, if the option was given.
    pub fn note(&mut self, option: OptionId, given: bool, condition: impl Into<Message>) {
        if given {
            self.warnings.push(message!("{} has no effect {}", option, condition.into()));
        }
    }

    /// Warns about each of the listed options that is set.
    fn note_each(&mut self, options: &Options, listed: &[OptionId], condition: impl Into<Message> + Copy) {
        for &id in listed {
            self.note(id, options.is_set(id), condition);
        }
    }

    pub(super) fn find(options: &Options, loaded: &AssembledInput) -> Self {
        let mut ignored = Self::default();
        let network = &loaded.network;
        ignored.note_unmet_requirements(options);
        ignored.note_flow(options, options.for_flow().model_for(network), network.is_plain_bipartite());
        ignored.note_objective(options, loaded);
        ignored.note_layers(options, loaded);
        ignored.note_search(options);
        ignored
    }

    fn note_unmet_requirements(&mut self, options: &Options) {
        for declaration in Options::declarations() {
            if let Some(required) = declaration.relations.requirement.filter(|&required| !options.is_set(required)) {
                self.note_each(options, &[declaration.id], &message!("without {}", required));
            }
        }
    }

    pub fn note_flow(&mut self, options: &Options, model: FlowModel, bipartite: bool) {
        let is_directed = model == FlowModel::Directed;
        let can_be_regularized = is_directed || model == FlowModel::Undirected;
        let (directed, regularized, two_step) =
            (option::directed, option::regularized, option::bipartite_teleportation);
        let undirected_or_regularized = message!("without {}, or with {}", directed, regularized);
        if options.directed {
            let is_overruled = options.flow_model.is_some_and(|asked| asked != FlowModel::Directed);
            self.note(option::flow_model, is_overruled, message!("with {}", directed));
        }
        if !is_directed || options.regularized {
            self.note_each(options, &[option::teleportation_probability, option::to_nodes], &undirected_or_regularized);
        }
        if options.regularized && can_be_regularized {
            let condition = message!("with {}, which always encodes teleportation", regularized);
            self.note_each(options, &[option::recorded_teleportation], &condition);
        }
        let walks_two_steps = options.bipartite_teleportation && bipartite;
        if !options.regularized && (!is_directed || walks_two_steps) {
            let condition = message!("without {}, or with {}", directed, two_step);
            self.note_each(options, &[option::recorded_teleportation], &condition);
        }
        if !is_directed {
            let limits = [option::max_flow_iterations, option::min_flow_iterations, option::flow_tolerance];
            self.note_each(options, &limits, &message!("without {}", directed));
        }
        if !can_be_regularized {
            self.note_each(options, &[regularized], "with this flow model");
        }
        if !bipartite {
            let of_sides = [two_step, option::adjust_bipartite_flow, option::skip_adjust_bipartite_flow];
            self.note_each(options, &of_sides, "unless the network is bipartite and has no layers");
        } else if walks_two_steps {
            let condition =
                message!("on the walk {}; it only leaves flow on the feature nodes", undirected_or_regularized);
            self.note(two_step, !is_directed || options.regularized, condition);
            self.note_each(options, &[option::skip_adjust_bipartite_flow], &message!("with {}", two_step));
        }
    }

    /// A network file can carry its own metadata and starting map, so the options alone do not tell whether there are
    /// any.
    fn note_objective(&mut self, options: &Options, loaded: &AssembledInput) {
        if loaded.metadata.is_none() {
            let condition = message!("without {}", option::meta_data);
            self.note_each(options, &[option::meta_data_rate, option::meta_data_unweighted], &condition);
        }
        if loaded.start.is_none() {
            let condition = message!("without {}", option::cluster_data);
            self.note_each(options, &[option::assign_to_neighbouring_module], &condition);
        }
    }

    fn note_search(&mut self, options: &Options) {
        let of_hierarchy = [option::fast_hierarchical_solution, option::shortest_code];
        if options.no_infomap && options.bootstrap == 0 {
            let of_any_search = [
                option::prefer_modular_solution,
                option::min_module_size,
                option::max_module_size,
                option::preferred_number_of_levels,
                option::core_loop_limit,
                option::core_level_limit,
                option::tune_iteration_limit,
                option::core_loop_codelength_threshold,
                option::tune_iteration_relative_threshold,
            ];
            let condition = message!("with {}", option::no_infomap);
            let reason_for_trials = [option::time_limit, option::converge].into_iter().find(|&id| options.is_set(id));
            self.note(reason_for_trials.unwrap_or(option::trials), options.trial_limit() > 1, &condition);
            self.note_each(options, &of_any_search, &condition);
            self.note_each(options, &of_hierarchy, &condition);
        } else if options.two_level {
            self.note_each(options, &of_hierarchy, &message!("with {}", option::two_level));
        }
    }

    fn note_layers(&mut self, options: &Options, loaded: &AssembledInput) {
        if !loaded.network.has_layers() {
            let of_layers = [
                option::multilayer_relax_rate,
                option::multilayer_relax_by_jsd,
                option::multilayer_relax_limit,
                option::multilayer_relax_limit_up,
                option::multilayer_relax_limit_down,
                option::matchable_multilayer_ids,
            ];
            self.note_each(options, &of_layers, "without layers");
        }
        if !loaded.network.has_coupled_layers() || options.multilayer_relax_by_jsd {
            let condition = message!("without layers to couple, or with {}", option::multilayer_relax_by_jsd);
            self.note_each(options, &[option::multilayer_relax_to_self], &condition);
        }
        if loaded.sources == 1 && loaded.start.is_none() && loaded.metadata.is_none() {
            self.note_each(options, &[option::match_nodes], "with one file, unless it has a starting map or metadata");
        }
        if loaded.network.states.is_none() {
            self.note_each(options, &[option::lump_states, option::max_states], "on a first-order network");
        } else {
            self.note_each(options, &[option::overlapping], "on a network with states, whose modules overlap already");
        }
    }
}
