//! The one pipeline from input to map, under both the command and the library.
//!
//! [`LoadedInput::read`] and [`Run::prepare`] do all that can fail, and [`Run::search`] all that takes long. Nothing here
//! prints or handles signals: progress and warnings go to an [`Observer`].

mod advice;
mod checks;
mod ignored_options;
mod load;
mod lump;
mod memory;
mod observer;
mod result;

use std::sync::atomic::Ordering::Relaxed;

pub use advice::advice;
pub use ignored_options::IgnoredOptions;
pub use load::{Input, LoadedInput, Source};
pub use lump::{BeforeLumping, lump};
#[cfg(feature = "mpi")]
pub use memory::peak_memory;
pub use memory::{address_room, available_memory};
pub use observer::{Observer, Repeated, Stage};
pub use result::RunResult;

use crate::error::{Error, Result};
use crate::flow::{Convergence, FlowGraph};
use crate::map::{Map, Objective, Support, Tree};
use crate::network::Network;
use crate::options::Options;
use crate::output::{Lumping, Report, RunInfo, WriteOptions};
use crate::search::{Outcome, SearchOptions, TrialRecord, search};

/// A network and its flow, ready to be searched.
pub struct Run {
    pub options: Options,
    pub flow: FlowGraph,
    pub objective: Objective,
    start: Option<Tree>,
    pub lumping: Option<Lumping>,
    pub before_lumping: Option<BeforeLumping>,
    /// How the input was understood.
    pub reading: Vec<String>,
    /// Of the files' content, whatever their names, compression or encoding, if the input asked for them.
    pub fingerprints: Vec<u64>,
}

impl Run {
    pub fn prepare(loaded_input: LoadedInput, options: Options, observer: &dyn Observer) -> Result<Self> {
        let pass_on = |warnings: &mut Vec<String>| warnings.drain(..).for_each(|warning| observer.warn(&warning));

        let mut loaded = loaded_input.assemble(&options)?;
        let mut diagnostics = std::mem::take(&mut loaded.diagnostics);
        diagnostics.warnings.extend(IgnoredOptions::find(&options, &loaded).warnings);
        pass_on(&mut diagnostics.warnings);

        observer.begin(Stage::Flow);
        let lump::Lumped { network, lumping, before: before_lumping } = lump::lump(loaded.network, &options)?;
        let start = loaded.start.map(|rows| rows.tree(&network, options.for_start(), &mut diagnostics)).transpose()?;
        let categories = loaded.metadata.map(|rows| rows.categories(&network, &mut diagnostics)).transpose()?;
        pass_on(&mut diagnostics.warnings);
        let flow = FlowGraph::new(network, &options.for_flow())?;
        if let Some(warning) = flow.convergence.and_then(Convergence::warning) {
            observer.warn(&warning);
        }
        Ok(Self {
            objective: options.objective(categories),
            options,
            flow,
            start,
            lumping,
            before_lumping,
            reading: diagnostics.reading,
            fingerprints: loaded.fingerprints,
        })
    }

    pub fn search_options(&self) -> SearchOptions {
        SearchOptions { start: self.start.clone(), ..self.options.for_search() }
    }

    /// Fails only if it is cancelled before any trial has finished.
    pub fn search(&self, observer: &dyn Observer) -> Result<RunResult> {
        let Outcome { tree, trials, best, converged, .. } = self.search_tree(observer)?;
        let cut_short = observer.cancel_flag().load(Relaxed);
        Ok(RunResult { map: self.map(&tree), trials, best, converged, cut_short })
    }

    /// [`Self::search`], without ordering and measuring the tree.
    pub fn search_tree(&self, observer: &dyn Observer) -> Result<Outcome> {
        observer.begin(Stage::Search { trials: self.options.trials });
        let options = SearchOptions {
            interrupt: Some(observer.cancel_flag()),
            reporter: observer.reporter(),
            memory: if self.options.trials > 1 { available_memory() } else { None },
            ..self.search_options()
        };
        let outcome = if self.options.no_infomap {
            let tree = self.start.clone().unwrap_or_else(|| Tree::flat(self.flow.network.state_count()));
            Outcome { tree, trials: Vec::new(), best: 0, converged: false, at_once: None }
        } else {
            let finished = |record: &TrialRecord, tree: &Tree| observer.trial_finished(record, tree);
            search(&self.flow, &self.objective, &options, finished).ok_or(Error::Cancelled)?
        };
        if let Some(count) = outcome.at_once {
            observer.warn(&format!("trials ran only {count} at a time, because more might not have fitted in memory"));
        }
        Ok(outcome)
    }

    /// The network as it was before any lumping.
    pub fn unlumped(&self) -> &Network {
        self.lumping.as_ref().map_or(&self.flow.network, |lumping| &lumping.original)
    }

    /// The state that is searched in place of one of [`Self::unlumped`].
    pub fn lump_of(&self, state: usize) -> usize {
        self.lumping.as_ref().map_or(state, |lumping| lumping.lumps.lump_of[state] as usize)
    }

    /// Orders and measures a tree of this run's states.
    pub fn map(&self, tree: &Tree) -> Map {
        Map::new(&self.flow, &self.objective, tree)
    }

    /// All that the writers need to know of one of this run's maps.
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
            run: info,
            lumping: self.lumping.as_ref(),
            metadata: self.objective.metadata.as_ref(),
            options,
        }
    }
}
