//! [`SearchOptions`]: the user's options for the search.

use std::ops::Range;
use std::sync::Arc;

use super::config::{DEFAULT_CONFIG, SearchConfig};
use super::progress::Reporter;
use super::stop::Stop;
use crate::options::{Options, default, unless_zero};
use crate::tree::Tree;

/// How much of the multilevel search runs, from the least to the most.
#[derive(Clone, Copy, Debug, Default, PartialEq, PartialOrd)]
pub enum Depth {
    TwoLevel,
    /// Adds supermodules to the two-level partition, but looks for no submodules.
    Supermodules,
    /// Keeps every level of supermodules, and splits the bottom modules.
    KeptLevels,
    /// The paper's whole search, without the repair.
    Unrepaired,
    #[default]
    Full,
}

#[derive(Clone, Copy, Debug)]
pub struct Limits {
    /// The most sweeps over the nodes of one level.
    pub sweeps: usize,
    /// The most levels in one repeated aggregation.
    pub levels: usize,
    /// The most iterations of the two-level search, of which the first is the aggregation from single nodes.
    pub iterations: usize,
    /// The bits that a sweep must save for another to follow.
    pub sweep_threshold: f64,
    /// The fraction of the codelength that tuning must save to go on.
    pub tune_threshold: f64,
}

/// A map that the search keeps as far as it can, unlike a starting map, which it is free to abandon.
#[derive(Debug)]
pub struct Kept {
    pub tree: Tree,
    /// Whether the given map has each state. The others have modules of their own in the tree.
    pub is_listed: Vec<bool>,
    /// How much the flow of each state differs from what the map says. It is the whole flow if the map says nothing.
    pub flow_changes: Vec<f32>,
    /// Whether the listed states must stay where they are.
    pub is_frozen: bool,
    /// The fraction of the codelength that a step of an update must save. It is above 0 if the network may be the same
    /// as before, and infinite if it is.
    pub least_saving: f64,
}

#[derive(Clone, Debug)]
pub struct SearchOptions {
    pub seed: u64,
    /// The numbers of the trials to run. The first of them gets a full search, and the later ones a quick one.
    pub trials: Range<u64>,
    /// Searches in every trial as in trial 0, because the user will see the map of each.
    pub all_trials_full: bool,
    /// Stops once several trials in a row have found nothing shorter.
    pub converge: bool,
    pub depth: Depth,
    pub limits: Limits,
    pub prefer_modular: bool,
    /// Keeps a top module that holds most of the flow, however little it saves.
    pub shortest_code: bool,
    /// The most levels of a multilevel map, of which its nodes are one.
    pub max_levels: Option<usize>,
    /// The fewest and the most physical nodes in a bottom module.
    pub min_module_size: Option<u32>,
    pub max_module_size: Option<u32>,
    pub config: SearchConfig,
    /// A map to start every trial from.
    pub start: Option<Tree>,
    pub kept: Option<Arc<Kept>>,
    pub stop: Stop,
    pub reporter: Option<Reporter>,
    /// How many trials run at the same time. This does not change the result.
    pub at_once: usize,
    /// Whether there is also enough memory for the starts of the first trial to run at the same time.
    pub has_room_for_starts: bool,
}

impl SearchOptions {
    pub(super) fn frozen(&self) -> Option<&Kept> {
        self.kept.as_deref().filter(|kept| kept.is_frozen)
    }
}

impl Default for SearchOptions {
    fn default() -> Self {
        Options::default().for_search()
    }
}

impl Default for Limits {
    fn default() -> Self {
        SearchOptions::default().limits
    }
}

impl Options {
    /// The number of trials that the user expects. Under a time limit it is not known in advance.
    pub(crate) fn expected_trials(&self) -> Option<u32> {
        self.time_limit.is_none().then_some(self.trial_limit())
    }

    /// The most levels that the user wants, of which the nodes are one.
    fn max_levels(&self) -> Option<usize> {
        unless_zero(self.preferred_number_of_levels).filter(|_| self.preferred_number_of_levels_strength != Some(0.0))
    }

    pub(crate) fn is_two_level(&self) -> bool {
        self.two_level || self.max_levels().is_some_and(|levels| levels <= 2)
    }

    pub(crate) fn for_search(&self) -> SearchOptions {
        let first = u64::from(self.trial_offset);
        let limit = |count: Option<usize>| unless_zero(count).unwrap_or(usize::MAX);
        let rounds = |count: Option<usize>| limit(count).min(DEFAULT_CONFIG.max_rounds);
        let size = |nodes: usize| u32::try_from(nodes).unwrap_or(u32::MAX);
        SearchOptions {
            seed: self.seed,
            trials: first..first + u64::from(self.trial_limit()),
            all_trials_full: false,
            converge: self.converge,
            depth: match self.fast_hierarchical_solution {
                _ if self.is_two_level() => Depth::TwoLevel,
                0 => Depth::Full,
                1 => Depth::Unrepaired,
                2 => Depth::KeptLevels,
                _ => Depth::Supermodules,
            },
            limits: Limits {
                sweeps: rounds(self.core_loop_limit.or(Some(default::core_loop_limit))),
                levels: limit(self.core_level_limit),
                iterations: rounds(self.tune_iteration_limit),
                sweep_threshold: self.core_loop_codelength_threshold.unwrap_or(default::core_loop_codelength_threshold),
                tune_threshold: self
                    .tune_iteration_relative_threshold
                    .unwrap_or(default::tune_iteration_relative_threshold),
            },
            prefer_modular: self.prefer_modular_solution,
            shortest_code: self.shortest_code,
            max_levels: self.max_levels().filter(|_| !self.is_two_level()),
            min_module_size: self.min_module_size.filter(|&nodes| nodes > 1).map(size),
            max_module_size: self.max_module_size.map(size),
            config: DEFAULT_CONFIG,
            start: None,
            kept: None,
            stop: Stop::default(),
            reporter: None,
            at_once: 1,
            has_room_for_starts: false,
        }
    }
}
