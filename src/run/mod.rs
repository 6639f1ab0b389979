//! The pipeline from input to map, which both the command and the library use.
//!
//! [`LoadedInput::read`] and [`Run::prepare`] do everything that can fail because of the input, and [`Run::search`]
//! does the long work. Nothing here prints or handles signals. Progress and warnings go to an [`Observer`].

mod advice;
mod assigning;
mod checks;
mod footprint;
mod ignored_options;
mod load;
mod lump;
mod memory;
mod observer;
mod paper_models;
mod result;
mod start;

pub use advice::advice;
#[cfg(any(test, feature = "internals"))]
pub use assigning::StartOptions;
pub use footprint::{Footprint, at_once};
pub use ignored_options::IgnoredOptions;
pub use load::{Input, LoadedInput, Source};
pub use lump::{BeforeLumping, lump};
pub use memory::{address_room, available_memory, peak_memory};
pub use observer::{Observer, Repeated, Stage};
pub use result::RunResult;
use start::Start;

use crate::codelength::Objective;
use crate::diagnostics::Diagnostics;
use crate::error::Result;
use crate::flow::FlowGraph;
use crate::map::{Map, Support};
use crate::network::Network;
use crate::options::Options;
use crate::output::{File, Lumping, Presentation, Report, RunInfo, WriteOptions};
use crate::search::{MAX_STARTS, Outcome, SearchOptions, Stop, TrialRecord};
use crate::tree::Tree;

/// A network and its flow, ready to be searched.
pub struct Run {
    pub options: Options,
    pub flow: FlowGraph,
    pub objective: Objective,
    pub start: Start,
    /// Only the runs whose maps are shown get this, by [`Self::presented`]. The others lack the attributes.
    pub presentation: Presentation,
    pub lumping: Option<Lumping>,
    pub before_lumping: Option<BeforeLumping>,
    /// A description of how the input was read, for the summary.
    pub reading: Vec<String>,
    /// A fingerprint of each network's content, if fingerprints were requested. File names, compression and encoding do
    /// not affect them.
    pub fingerprints: Vec<u64>,
}

impl Run {
    pub fn prepare(loaded_input: LoadedInput, options: Options, observer: &dyn Observer) -> Result<Self> {
        let pass_on = |diagnostics: &mut Diagnostics| {
            diagnostics
                .take_messages(options.strict)
                .map(|messages| messages.into_iter().for_each(|message| observer.warn(message)))
        };

        let mut loaded = loaded_input.assemble(&options)?;
        let mut diagnostics = std::mem::take(&mut loaded.diagnostics);
        options.check_for(&loaded.network)?;
        diagnostics.reports.extend(IgnoredOptions::find(&options, &loaded).warnings);
        diagnostics.reports.extend(paper_models::ignored(&options, &loaded.network));
        pass_on(&mut diagnostics)?;

        observer.begin(Stage::Flow);
        let lump::Lumped { network, lumping, before: before_lumping } =
            lump::lump(loaded.network, &options, observer.cancellation())?;
        let flow = FlowGraph::new(network, &options.for_flow().cancelled_by(observer.cancellation()))?;
        if let Some(warning) = flow.convergence.map_or(Ok(None), |it| it.check(options.strict))? {
            observer.warn(warning);
        }
        let categories = loaded.metadata.map(|rows| rows.categories(&flow, &mut diagnostics)).transpose()?;
        let objective = options.objective(categories);
        let start = loaded.start.map(|rows| Start::new(&rows, &flow, &objective, &options, &mut diagnostics));
        let start = start.transpose()?.unwrap_or_default();
        pass_on(&mut diagnostics)?;
        paper_models::check(&options, &objective)?;
        Ok(Self {
            objective,
            options,
            flow,
            start,
            presentation: Presentation::default(),
            lumping,
            before_lumping,
            reading: diagnostics.reading,
            fingerprints: loaded.fingerprints,
        })
    }

    pub fn presented(self) -> Result<Self> {
        Ok(Self { presentation: Presentation::new(&self.flow.network, &self.options)?, ..self })
    }

    /// A finished run, with only what is needed to measure and write its map.
    pub fn restored(options: Options, flow: FlowGraph, objective: Objective, lumping: Option<Lumping>) -> Self {
        let (start, presentation, reading, fingerprints) = Default::default();
        Self { options, flow, objective, start, presentation, lumping, before_lumping: None, reading, fingerprints }
    }

    /// Searches for the best map. This fails only if the limits on modules cannot hold, or if the run is cancelled
    /// before any trial has finished.
    pub fn search(&self, observer: &dyn Observer) -> Result<RunResult> {
        let Outcome { tree, code, score, trials, converged, unconstrained_codelength } = self.search_tree(observer)?;
        let cut_short = observer.cancellation().is_requested();
        Ok(RunResult {
            map: self.completed(Map::new(&self.flow, &self.objective, &tree, code)),
            score,
            trials,
            converged,
            cut_short,
            unconstrained_codelength,
        })
    }

    /// Does the same as [`Self::search`], but returns the bare tree without sorting or measuring it.
    pub fn search_tree(&self, observer: &dyn Observer) -> Result<Outcome> {
        observer.begin(Stage::Search { trials: self.options.trial_limit() });
        let stop = Stop::new(observer.cancellation().clone(), self.options.time_limit);
        if self.options.no_infomap {
            let tree = self.start.tree.clone().unwrap_or_else(|| Tree::flat(self.flow.network.state_count()));
            return Ok(Outcome {
                tree,
                code: None,
                score: 0.0,
                trials: Vec::new(),
                converged: false,
                unconstrained_codelength: None,
            });
        }
        let footprint = || Footprint::of_trial(&self.flow.network);
        let at_once = at_once(self.options.trial_limit() as usize, "trials", footprint, observer);
        let options = SearchOptions {
            stop,
            reporter: observer.reporter(),
            at_once,
            has_room_for_starts: rayon::current_num_threads() > 1
                && footprint().fits(at_once + MAX_STARTS - 1, observer),
            all_trials_full: observer.wants_each_map(),
            start: self.start.tree.clone().filter(|_| self.start.kept.is_none()),
            kept: self.start.kept.clone(),
            ..self.options.for_search()
        };
        let finished = |record: &TrialRecord, tree: &Tree| observer.trial_finished(record, tree);
        paper_models::search(&self.options, &self.flow, &self.objective, options, finished)
    }

    /// The network as it was before any lumping.
    pub fn unlumped(&self) -> &Network {
        self.lumping.as_ref().map_or(&self.flow.network, |lumping| &lumping.original)
    }

    /// Given a state of [`Self::unlumped`], returns the state that stands for it in the search.
    pub fn lump_of(&self, state: usize) -> usize {
        self.lumping.as_ref().map_or(state, |lumping| lumping.lumps.lump_of[state] as usize)
    }

    /// Turns a tree of this run's states into a map, by sorting its modules and computing its codelength.
    pub fn map(&self, tree: &Tree) -> Map {
        Map::new(&self.flow, &self.objective, tree, None)
    }

    /// Whether overlap is added to the maps that are reported. The modules of a higher-order network overlap already.
    pub fn adds_overlap(&self) -> bool {
        self.options.overlapping && self.flow.network.states.is_none()
    }

    /// Adds what the search leaves out of one of this run's maps: any nodes without states, overlap if the options
    /// ask for it, and the numbers of an updated map.
    pub fn completed(&self, map: Map) -> Map {
        let map = if self.adds_overlap() {
            map.with_overlap(&self.flow)
        } else {
            map.with_stateless_nodes(self.unlumped(), self.options.max_module_size, |state| self.lump_of(state))
        };
        self.start.earlier.iter().fold(map, |map, earlier| earlier.continued_by(map, &self.flow.network))
    }

    /// Fails if this file cannot be written for the run's network.
    pub fn check_file(&self, file: File) -> Result<()> {
        file.check(&self.flow.network, self.options.for_assembly().layers.max_expansion)
    }

    /// Collects everything that the writers need to know about one of this run's maps.
    pub fn report<'a>(
        &'a self,
        map: &'a Map,
        support: Option<&'a Support>,
        info: &'a RunInfo,
        options: WriteOptions,
    ) -> Report<'a> {
        Report {
            flow: &self.flow,
            map,
            support,
            validation: None,
            run: info,
            lumping: self.lumping.as_ref(),
            metadata: self.objective.metadata.as_ref(),
            presentation: self.presentation,
            options,
        }
    }
}
