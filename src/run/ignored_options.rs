//! Options that cannot apply to a run. Scripts pass such options harmlessly, so they get a warning and not an error.

use super::load::AssembledInput;
use super::options::Options;
use crate::flow::Model;

#[derive(Default)]
pub struct IgnoredOptions {
    pub warnings: Vec<String>,
}

impl IgnoredOptions {
    /// Warns of an option that cannot apply, if it was given.
    pub fn note(&mut self, option: &str, given: bool, condition: &str) {
        if given {
            self.warnings.push(format!("{option} has no effect {condition}"));
        }
    }

    pub(super) fn find(options: &Options, loaded: &AssembledInput) -> Self {
        let mut ignored = Self::default();
        let network = &loaded.network;
        ignored.note_flow(options, options.for_flow().model_for(network), network.first_feature.is_some());
        ignored.note_objective(options, loaded);
        ignored.note_layers(options, loaded);
        ignored.note_search(options);
        ignored
    }

    pub fn note_flow(&mut self, options: &Options, model: Model, bipartite: bool) {
        let directed = model == Model::Directed;
        if options.directed {
            self.note("-f", options.flow_model.is_some_and(|asked| asked != Model::Directed), "with -d");
        }
        if !directed || options.regularized {
            let condition = "without -d, or with --regularized";
            self.note("-p", options.teleportation_probability.is_some(), condition);
            self.note("--to-nodes", options.to_nodes, condition);
        }
        if options.regularized && (directed || model == Model::Undirected) {
            self.note("-e", options.recorded_teleportation, "with --regularized, which always codes teleportation");
        }
        if !options.regularized && (!directed || options.bipartite_teleportation && bipartite) {
            self.note("-e", options.recorded_teleportation, "without -d, or with --bipartite-teleportation");
        }
        if !directed {
            let limits_steps = options.max_flow_iterations.or(options.min_flow_iterations).is_some();
            self.note("limiting the flow iteration", limits_steps || options.flow_tolerance.is_some(), "without -d");
        }
        if !directed && model != Model::Undirected {
            self.note("--regularized", options.regularized, "with this flow model");
        }
        if !options.regularized {
            self.note("--regularization-strength", options.regularization_strength.is_some(), "without --regularized");
        }
        if !options.variable_markov_time {
            let condition = "without --variable-markov-time";
            self.note("--variable-markov-damping", options.variable_markov_damping.is_some(), condition);
            self.note("--variable-markov-min-scale", options.variable_markov_min_scale.is_some(), condition);
        }
        if !bipartite {
            self.note("--bipartite-teleportation", options.bipartite_teleportation, "without *Bipartite");
            self.note("--skip-adjust-bipartite-flow", options.skip_adjust_bipartite_flow, "without *Bipartite");
        } else if options.bipartite_teleportation {
            let condition = "on the walk without -d, or with --regularized; it only leaves flow on the feature nodes";
            self.note("--bipartite-teleportation", !directed || options.regularized, condition);
            let skips = options.skip_adjust_bipartite_flow;
            self.note("--skip-adjust-bipartite-flow", skips, "with --bipartite-teleportation");
        }
    }

    fn note_objective(&mut self, options: &Options, loaded: &AssembledInput) {
        if loaded.metadata.is_none() {
            self.note("--meta-data-rate", options.meta_data_rate.is_some(), "without --meta-data");
            self.note("--meta-data-unweighted", options.meta_data_unweighted, "without --meta-data");
        }
        if !options.entropy_corrected {
            let given = options.entropy_correction_strength.is_some();
            self.note("--entropy-correction-strength", given, "without --entropy-corrected");
        }
        if loaded.start.is_none() {
            self.note("--assign-to-neighbouring-module", options.assign_to_neighbouring_module, "without -c");
        }
    }

    fn note_search(&mut self, options: &Options) {
        let of_hierarchy = [("-F", options.fast_hierarchical_solution > 0), ("--shortest-code", options.shortest_code)];
        if options.bootstrap == 0 {
            self.note("--resample", options.resample.is_some(), "without --bootstrap");
            self.note("--confidence", options.confidence.is_some(), "without --bootstrap");
        }
        if options.no_infomap && options.bootstrap == 0 {
            let counts = [options.core_loop_limit, options.core_level_limit, options.tune_iteration_limit];
            let thresholds = [options.core_loop_codelength_threshold, options.tune_iteration_relative_threshold];
            let of_any_search = [
                ("-N or --converge", options.trials > 1),
                ("--prefer-modular-solution", options.prefer_modular_solution),
                ("limiting the search", counts.iter().any(Option::is_some) || thresholds.iter().any(Option::is_some)),
            ];
            for (option, given) in of_any_search.into_iter().chain(of_hierarchy) {
                self.note(option, given, "with --no-infomap");
            }
        } else if options.two_level {
            for (option, given) in of_hierarchy {
                self.note(option, given, "with -2");
            }
        }
    }

    fn note_layers(&mut self, options: &Options, loaded: &AssembledInput) {
        if !loaded.network.has_layers() {
            let limits = [
                options.multilayer_relax_limit,
                options.multilayer_relax_limit_up,
                options.multilayer_relax_limit_down,
            ];
            let relaxes = options.multilayer_relax_rate.is_some() || options.multilayer_relax_by_jsd;
            self.note("relaxing layers", relaxes || limits.iter().any(Option::is_some), "without layers");
            self.note("--matchable-multilayer-ids", options.matchable_multilayer_ids.is_some(), "without layers");
        }
        if loaded.sources == 1 {
            self.note("--match-nodes", options.match_nodes.is_some(), "with one file");
        }
        if loaded.network.states.is_none() {
            self.note("lumping", options.lumps(), "on a first-order network");
        }
    }
}
