//! Each stage's own options, as they follow from [`Options`].

use super::options::Options;
use crate::flow::{FlowOptions, Model, VariableTime};
use crate::input::{ReadOptions, Roles, Separator, StartOptions, WeightRules, Window, encoding_named};
use crate::map::{Metadata, Objective};
use crate::network::{AssemblyOptions, LayerOptions};
use crate::search::{Depth, Limits, SearchOptions};

fn unless_zero<T: Default + PartialEq>(value: Option<T>) -> Option<T> {
    value.filter(|value| *value != T::default())
}

impl Options {
    pub(crate) fn for_reading(&self) -> ReadOptions {
        ReadOptions {
            format: self.input_format,
            encoding: self.encoding.as_deref().and_then(encoding_named),
            separator: self.separator.and_then(Separator::new),
            header: self.header,
            comment: self.comment.clone(),
            quotes: self.quotes,
            columns: Roles::parse(&self.columns).unwrap_or_default(),
            time_window: self.time_window.as_deref().and_then(|length| Window::parse(length).ok()),
            node_names: self.node_names,
            weighted_paths: self.weighted_paths,
            first_id: self.first_id,
            drop_self_links: self.no_self_links,
            weights: WeightRules {
                threshold: self.weight_threshold,
                skip_missing: self.skip_missing,
                decimal_comma: self.decimal_comma,
            },
        }
    }

    pub(crate) fn for_assembly(&self) -> AssemblyOptions {
        let (flow, default) = (self.for_flow(), LayerOptions::default());
        let reach = |one_way: Option<i64>| {
            [one_way, self.multilayer_relax_limit].into_iter().filter_map(|limit| u64::try_from(limit?).ok()).min()
        };
        let needs_every_link = self.lumps()
            || flow.variable_time.is_some()
            || self.entropy_corrected
            || self.assign_to_neighbouring_module;
        AssemblyOptions {
            directed: flow.model.map(|model| model != Model::Undirected),
            two_way_layers: flow.model.is_some_and(Model::doubles_layers),
            keep_link_order: self.keep_link_order,
            weight_threshold: self.weight_threshold.unwrap_or(0.0),
            skip_missing: self.skip_missing,
            drop_self_links: self.no_self_links,
            first_id: self.first_id,
            node_limit: unless_zero(self.node_limit),
            markov_order: self.markov_order,
            match_nodes: self.match_nodes,
            layers: LayerOptions {
                relax_rate: self.multilayer_relax_rate.unwrap_or(default.relax_rate),
                reach_up: reach(self.multilayer_relax_limit_up),
                reach_down: reach(self.multilayer_relax_limit_down),
                by_similarity: self.multilayer_relax_by_jsd,
                matchable_ids: unless_zero(self.matchable_multilayer_ids),
                may_factor: !needs_every_link && matches!(flow.model, None | Some(Model::Undirected | Model::Directed)),
                max_expansion: self.max_expansion.unwrap_or(default.max_expansion),
            },
        }
    }

    pub(crate) fn for_flow(&self) -> FlowOptions {
        let default = FlowOptions::default();
        FlowOptions {
            // `-d` wins over `-f`, as scripts for the C++ Infomap expect.
            model: if self.directed { Some(Model::Directed) } else { self.flow_model },
            prior_self_links: !self.no_self_links,
            teleportation: self.teleportation_probability.unwrap_or(default.teleportation),
            record_teleportation: self.recorded_teleportation,
            teleport_to_nodes: self.to_nodes,
            weights_as_flow: self.use_node_weights_as_flow,
            min_iterations: self.min_flow_iterations.unwrap_or(default.min_iterations),
            max_iterations: unless_zero(self.max_flow_iterations),
            tolerance: self.flow_tolerance.unwrap_or(default.tolerance),
            regularization: self.regularized.then(|| self.regularization_strength.unwrap_or(1.0)),
            markov_time: self.markov_time.unwrap_or(default.markov_time),
            variable_time: self.variable_markov_time.then(|| VariableTime {
                damping: self.variable_markov_damping.unwrap_or(1.0),
                min_scale: self.variable_markov_min_scale.unwrap_or(1.0),
            }),
            keep_feature_flow: self.skip_adjust_bipartite_flow,
            bipartite_teleportation: self.bipartite_teleportation,
        }
    }

    pub(crate) fn for_start(&self) -> StartOptions {
        StartOptions { two_level: self.two_level, assign_to_neighbours: self.assign_to_neighbouring_module }
    }

    /// `categories` holds each state's and their names, if there is metadata.
    pub(crate) fn objective(&self, categories: Option<(Vec<u32>, Vec<String>)>) -> Objective {
        let rate = self.meta_data_rate.unwrap_or(1.0);
        Objective {
            metadata: categories.map(|(category, labels)| Metadata {
                category,
                labels,
                rate,
                unweighted: self.meta_data_unweighted,
            }),
            entropy_correction: self.entropy_corrected.then(|| self.entropy_correction_strength.unwrap_or(1.0)),
            preferred_modules: unless_zero(self.preferred_number_of_modules),
        }
    }

    pub(crate) fn for_search(&self) -> SearchOptions {
        let (first, default) = (u64::from(self.trial_offset), Limits::default());
        SearchOptions {
            seed: self.seed,
            trials: first..first + u64::from(self.trials),
            converge: self.converge,
            depth: match self.fast_hierarchical_solution {
                _ if self.two_level => Depth::TwoLevel,
                0 => Depth::Full,
                1 => Depth::Unrepaired,
                2 => Depth::KeptLevels,
                _ => Depth::Supermodules,
            },
            limits: Limits {
                sweeps: unless_zero(self.core_loop_limit.or(Some(default.sweeps))).unwrap_or(usize::MAX),
                levels: unless_zero(self.core_level_limit).unwrap_or(default.levels),
                iterations: unless_zero(self.tune_iteration_limit).unwrap_or(default.iterations),
                sweep_threshold: self.core_loop_codelength_threshold.unwrap_or(default.sweep_threshold),
                tune_threshold: self.tune_iteration_relative_threshold.unwrap_or(default.tune_threshold),
            },
            prefer_modular: self.prefer_modular_solution,
            shortest_code: self.shortest_code,
            ..SearchOptions::default()
        }
    }
}
