//! [`AssemblyOptions`] and [`LayerOptions`]: the options that decide how a network is built from its rows.

use super::memory::TRIGRAM_ORDER;
use crate::error::{Error, Result};
use crate::message::message;
use crate::options::{FlowModel, MatchNodes, Options, PaperModels, default, option, unless_zero};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct AssemblyOptions {
    /// Whether the user asked for a directed flow model. This is `None` if the user named no model.
    pub directed: Option<bool>,
    /// Whether the links of layers count in both directions even under a directed model.
    pub two_way_layers: bool,
    /// Keeps undirected links in the direction in which they were written, for export. Otherwise each is stored from
    /// its lower end.
    pub keep_link_order: bool,
    pub weight_threshold: f64,
    /// Whether a weight may be NaN, which stands for a missing one.
    pub skip_missing: bool,
    pub drop_self_links: bool,
    pub node_limit: Option<u64>,
    pub markov_order: Option<usize>,
    pub match_nodes: Option<MatchNodes>,
    pub layers: LayerOptions,
    pub paper_models: PaperModels,
}

#[derive(Clone, Debug, PartialEq)]
pub struct LayerOptions {
    pub relax_rate: f64,
    /// How many layer ids up and down a walker may relax to.
    pub reach_up: Option<u64>,
    pub reach_down: Option<u64>,
    pub by_similarity: bool,
    pub similarity_as_in_paper: bool,
    /// The largest layer id in any of the networks whose state ids are to match.
    pub matchable_ids: Option<u64>,
    /// Whether the later stages can work with the factored form, a [`Relaxation`].
    pub may_factor: bool,
    pub max_expansion: u64,
}

impl LayerOptions {
    pub fn check(&self) -> Result<()> {
        if self.by_similarity && !self.similarity_as_in_paper && self.relax_rate == 1.0 {
            return Err(Error::of_options(message!("{} needs a relax rate below 1", option::multilayer_relax_by_jsd)));
        }
        Ok(())
    }
}

impl Default for LayerOptions {
    fn default() -> Self {
        Options::default().for_assembly().layers
    }
}

impl Options {
    /// The Markov order with which paths become a network.
    pub(crate) fn order(&self) -> usize {
        self.markov_order.unwrap_or(TRIGRAM_ORDER)
    }

    pub(crate) fn for_assembly(&self) -> AssemblyOptions {
        let model = self.requested_flow_model();
        let reach = |one_way: Option<i64>| {
            [one_way, self.multilayer_relax_limit].into_iter().filter_map(|limit| u64::try_from(limit?).ok()).min()
        };
        let needs_every_link = self.lumps()
            || self.relaxes_to_self()
            || self.variable_markov_time
            || self.entropy_corrected
            || self.assign_to_neighbouring_module;
        AssemblyOptions {
            directed: model.map(|model| model != FlowModel::Undirected),
            two_way_layers: model.is_some_and(FlowModel::doubles_layers),
            keep_link_order: false,
            weight_threshold: self.weight_threshold.unwrap_or(0.0),
            skip_missing: self.skip_missing,
            drop_self_links: self.no_self_links,
            node_limit: unless_zero(self.node_limit),
            markov_order: self.markov_order,
            match_nodes: self.match_nodes,
            paper_models: self.paper_models,
            layers: LayerOptions {
                relax_rate: self.multilayer_relax_rate.unwrap_or(default::multilayer_relax_rate),
                reach_up: reach(self.multilayer_relax_limit_up),
                reach_down: reach(self.multilayer_relax_limit_down),
                by_similarity: self.multilayer_relax_by_jsd,
                similarity_as_in_paper: self.paper_models.relax_by_similarity,
                matchable_ids: unless_zero(self.matchable_multilayer_ids),
                may_factor: !needs_every_link
                    && matches!(model, None | Some(FlowModel::Undirected | FlowModel::Directed)),
                max_expansion: self.max_expansion.unwrap_or(default::max_expansion),
            },
        }
    }
}
