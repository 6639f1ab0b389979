//! [`Map`]: the result of a run, which a program can measure, traverse and write.

use std::fmt;
use std::io::{BufWriter, Write};
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use crate::analysis::{AnalysisResults, Candidate, LevelScore, ModelChoices, Partition};
use crate::codelength::{ModuleCode, Objective, evaluate};
use crate::csr::Csr;
use crate::error::{Error, Result};
use crate::map::{self, Changes, NodeRole, Statistics, Support, Validation};
use crate::network::Network;
use crate::options::{Format, Groups, WrittenMap};
use crate::output::{Destination, File, Level, Report, RunInfo, Target, WriteOptions};
use crate::run::{Run, RunResult};
use crate::tree::Tree;
use crate::warning::Warning;

/// A hierarchy of modules, and the length of the code that it gives.
///
/// A map keeps its network and the flow, and clones of the map share them. Measuring and writing use the current rayon
/// pool.
#[derive(Clone)]
pub struct Map(pub(super) Arc<Parts>);

pub(super) struct Parts {
    pub run: Run,
    pub found: RunResult,
    pub validation: Option<Validation>,
    pub support: Option<Support>,
    pub choices: ModelChoices,
    pub scores: Vec<LevelScore>,
    pub info: RunInfo,
    pub warnings: Vec<Warning>,
    /// The files that the run read, which saving must not replace.
    pub inputs: Vec<PathBuf>,
    state_codes: OnceLock<Vec<ModuleCode>>,
    /// For each physical node, the bottom modules that hold it and its flow in each. This is built on first use.
    memberships: OnceLock<Csr<(u32, f64)>>,
}

/// A link between two states. In a first-order network, the states are the nodes.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Link {
    /// The id of the link's source. For an undirected link, this is the lower of its two ids.
    pub source: u64,
    /// The id of the link's target.
    pub target: u64,
    /// The sum of all the weights that the input gave to this link.
    pub weight: f64,
    /// The flow on the link at Markov time 1. For an undirected link, this is the sum over both directions.
    pub flow: f64,
}

impl Map {
    pub(crate) fn new(
        run: Run,
        found: RunResult,
        findings: AnalysisResults,
        info: RunInfo,
        warnings: Vec<Warning>,
        inputs: Vec<PathBuf>,
    ) -> Self {
        Self(Arc::new(Parts {
            run,
            found,
            validation: findings.validation,
            support: findings.support,
            choices: findings.choices,
            scores: findings.scores,
            info,
            warnings,
            inputs,
            state_codes: OnceLock::new(),
            memberships: OnceLock::new(),
        }))
    }

    /// The codelength of the map, in bits per step.
    pub fn codelength(&self) -> f64 {
        self.inner().codelength
    }

    /// The codelength that the network has without any modules.
    pub fn one_level_codelength(&self) -> f64 {
        self.inner().one_level_codelength
    }

    /// The part of the codelength that describes the metadata. This takes one pass over the links.
    pub fn metadata_codelength(&self) -> f64 {
        let Run { flow, objective, .. } = &self.0.run;
        let without = Objective { metadata: None, ..*objective };
        objective
            .metadata
            .as_ref()
            .map_or(0.0, |_| self.codelength() - evaluate(flow, &without, &self.inner().tree).length)
    }

    /// Whether the flow follows the direction of the links.
    pub fn is_directed(&self) -> bool {
        self.0.run.flow.is_directed()
    }

    /// If the flow was found by iteration: whether it converged, the number of iterations, and the change in the last.
    pub fn flow_convergence(&self) -> Option<(bool, usize, f64)> {
        self.0.run.flow.convergence.map(|last| (last.converged, last.iterations, last.error))
    }

    /// The codelength that each finished trial had by itself, in order. The map combines them, so it is often shorter.
    ///
    /// Only the first trial is a full search. The later ones are quick searches that supply modules to the best map,
    /// and can be several percent longer. Their spread therefore does not show how much separate runs vary.
    pub fn trial_codelengths(&self) -> impl Iterator<Item = f64> {
        self.0.found.trials.iter().map(|trial| trial.codelength)
    }

    /// Computes the statistics of the paper's Table 1. This takes one pass over the links.
    pub fn statistics(&self) -> Statistics {
        Statistics::new(&self.0.run.flow, self.inner())
    }

    /// The number of nodes that each state remembers, if the network was built from paths.
    pub fn markov_order(&self) -> Option<usize> {
        self.0.choices.markov_order
    }

    /// The values that cross-validation compared, if it was asked to choose the Markov order or the number of states.
    pub fn candidates(&self) -> &[Candidate] {
        &self.0.choices.candidates
    }

    /// The Markov time of the run, whether given or chosen.
    pub fn markov_time(&self) -> f64 {
        self.0.run.options.for_flow().markov_time
    }

    /// The Markov times that cross-validation compared, if it was asked to choose one.
    pub fn time_candidates(&self) -> &[Candidate] {
        &self.0.choices.time_candidates
    }

    /// Whether the map is better than chance, if the option `validate` was set and the run was not cancelled.
    pub fn validation(&self) -> Option<&Validation> {
        self.0.validation.as_ref()
    }

    /// How well each level agrees with the groups of the option `known_groups`. Without that option, this is empty.
    pub fn known_groups(&self) -> &[LevelScore] {
        &self.0.scores
    }

    /// The number of modules on each level, from the top down. A bottom module also counts on the levels below it.
    pub fn modules_by_level(&self) -> Vec<usize> {
        self.inner().modules_by_level()
    }

    /// The module of each node on a level, numbered as in a `.clu` file. Levels count from 1 at the top, and
    /// `None` is the bottom. A node that is in several modules gets the one with most of its flow.
    ///
    /// The nodes are in the order of the rows of a matrix or of vectors, or in the order in which they were declared.
    /// If the input does not list them all, they are in the order of their ids. A row that was dropped gets 0.
    pub fn labels(&self, level: Option<usize>) -> Vec<u32> {
        let network = self.network();
        let map = if self.has_states() { self.inner() } else { self.inner().partition() };
        let (mut main, numbers) = (map.main_modules(depth_of(level)), map.numbers_in_order(depth_of(level)));
        main.iter_mut()
            .filter(|position| **position > 0)
            .for_each(|position| *position = numbers[*position as usize - 1]);
        let of_row = |id: &Option<u64>| id.and_then(|id| network.nodes.index(id)).map_or(0, |node| main[node]);
        match &network.naming.input_order[..] {
            [] => main,
            rows => rows.iter().map(of_row).collect(),
        }
    }

    /// The number of each module on a level, in order of their parents and then of decreasing flow. These count from 1,
    /// unless the map was [updated](crate::Options::update). Levels are given as for [`labels`](Self::labels).
    pub fn module_numbers(&self, level: Option<usize>) -> Vec<u32> {
        self.inner().numbers_in_order(depth_of(level))
    }

    /// How the map differs from the one that the option `update` gave.
    pub fn changes(&self) -> Option<&Changes> {
        self.inner().changes.as_deref()
    }

    /// This map as a value for the options `update` and `cluster_data`.
    pub fn to_groups(&self) -> Groups {
        let text = |level: Level| {
            let mut text = Vec::new();
            let file = File { format: Format::Tree, level };
            let report = Report { run: &RunInfo::default(), ..self.report(&WriteOptions::default()) };
            file.write(&report, &mut text).expect("a vector takes any text");
            String::from_utf8_lossy(&text).into()
        };
        let nodes = text(if self.has_states() { Level::Physical } else { Level::Partition });
        Groups::Map(WrittenMap { nodes, states: self.has_states().then(|| text(Level::State)) })
    }

    /// The role of each physical node in each bottom module that holds it, in the order of the map. The modules that
    /// the roles refer to are on a level, as for [`labels`](Self::labels). This takes one pass over the links.
    pub fn roles(&self, level: Option<usize>) -> Vec<NodeRole> {
        self.inner().roles(&self.0.run.flow, depth_of(level))
    }

    /// The number of bootstrap replicates that have finished. If there are none, the modules have no cores.
    pub fn replicates(&self) -> usize {
        self.support().map_or(0, |support| support.replicates)
    }

    /// The warnings of the run, which the command would have printed.
    pub fn warnings(&self) -> &[Warning] {
        &self.0.warnings
    }

    /// Whether the network is of higher order, so that a physical node can be in several modules.
    pub fn has_states(&self) -> bool {
        self.network().states.is_some()
    }

    /// Whether a node can be in several modules, because the network has states or the option `overlapping` was set.
    ///
    /// That option changes only the nodes and the flows of the modules. The codelengths, the enter and exit flows and
    /// the states, of which each node has one, are those of the partition that the search found.
    pub fn is_overlapping(&self) -> bool {
        self.inner().can_overlap()
    }

    /// The links that were clustered, sorted by source and then by target. The links that couple layers are included.
    pub fn links(&self) -> impl Iterator<Item = Link> {
        let (flow, ids) = (&self.0.run.flow, &self.network().state_identities().ids);
        (0..ids.len()).flat_map(move |source| {
            flow.out_links(source).into_iter().map(move |link| Link {
                source: ids[source],
                target: ids[link.target as usize],
                weight: link.weight,
                flow: flow.unit_time_flow(source, link) * flow.directions(source, link),
            })
        })
    }

    /// Extracts the modules and their cores for [`compare`](crate::compare), which shows them under this title.
    pub fn partition(&self, title: &str) -> Partition {
        Partition::of_map(title, &self.0.run.flow, self.inner(), self.support(), self.0.inputs.clone())
    }

    /// Writes the map in this format, exactly as the command would.
    ///
    /// # Errors
    ///
    /// If `out` fails, or the format needs layers, lumps, an update, a scan or a bootstrap that the run lacks, or cannot hold one of its
    /// names, or would list more links between layers than the option `max_expansion` allows.
    pub fn write(&self, format: Format, options: &WriteOptions, out: impl Write) -> Result<()> {
        self.write_file(self.file(format, options)?, options, out)
    }

    pub(crate) fn write_file(&self, file: File, options: &WriteOptions, out: impl Write) -> Result<()> {
        let mut out = BufWriter::new(out);
        let written = file.write(&self.report(options), &mut out);
        written.and_then(|()| out.flush()).map_err(|error| Error::of_output("the map", error))
    }

    /// Does the same as [`write`](Self::write), but to a file. An existing file is replaced only once the new one is
    /// complete, and missing folders are created.
    ///
    /// # Errors
    ///
    /// The errors of [`write`](Self::write). It is also an error if the file is one that the run read, if it exists and
    /// Infomap did not write it, or if an HTML page would replace a network or a map.
    pub fn save(&self, format: Format, options: &WriteOptions, path: impl AsRef<Path>) -> Result<()> {
        let file = self.file(format, options)?;
        let (destination, targets) =
            (Destination::guarding(self.0.inputs.clone()), [Target::Path(path.as_ref().into())]);
        if format == Format::Html {
            destination.prepare_with_reports(&[], &targets)?;
        } else {
            destination.prepare(&targets)?;
        }
        destination.write(&targets.map(|target| (target, file)), |file, out| file.write(&self.report(options), out))
    }

    fn file(&self, format: Format, options: &WriteOptions) -> Result<File> {
        if format == Format::Multilayer && !self.network().has_layers() {
            return Err(Error::of_options("the network has no layers to write"));
        }
        if format == Format::Lumps && self.0.run.lumping.is_none() {
            return Err(Error::of_options("this format needs lumped states, but no states were lumped"));
        }
        if format == Format::Changes && self.changes().is_none() {
            return Err(Error::of_options("this format needs a map that was updated"));
        }
        if format == Format::ScanNodes && self.inner().agreement.is_none() {
            return Err(Error::of_options("this format needs the consensus map of a scan"));
        }
        if format.needs_bootstrap() && self.support().is_none() {
            return Err(Error::of_options("this format needs a bootstrap, but the map has none"));
        }
        let level = match options.state_level {
            true if self.has_states() => Level::State,
            true if self.is_overlapping() => Level::Partition,
            _ => Level::Physical,
        };
        self.checked(File { format, level })
    }

    pub(crate) fn checked(&self, file: File) -> Result<File> {
        self.run().check_file(file).map_err(|error| error.spelt(self.run().options.spelling))?;
        Ok(file)
    }

    pub(crate) fn run(&self) -> &Run {
        &self.0.run
    }

    fn report(&self, options: &WriteOptions) -> Report<'_> {
        // As for `--clu-level`, depth 0 means the bottom.
        let options = WriteOptions { clu_level: options.clu_level.filter(|&level| level > 0), ..*options };
        Report {
            validation: self.validation(),
            ..self.0.run.report(self.inner(), self.support(), &self.0.info, options)
        }
    }

    pub(super) fn inner(&self) -> &map::Map {
        &self.0.found.map
    }

    pub(super) fn support(&self) -> Option<&Support> {
        self.0.support.as_ref()
    }

    pub(super) fn network(&self) -> &Network {
        &self.0.run.flow.network
    }

    /// The flows that a state would have as a module of its own.
    pub(super) fn state_code(&self, state: u32) -> ModuleCode {
        let codes = computed_once(&self.0.state_codes, || {
            let each_alone: Vec<u32> = (0..self.network().state_count() as u32).collect();
            let tree = Tree::two_level(&each_alone, each_alone.len());
            evaluate(&self.0.run.flow, &Objective::default(), &tree).modules
        });
        codes[state as usize + 1]
    }

    pub(super) fn memberships(&self, node: usize) -> &[(u32, f64)] {
        let all = computed_once(&self.0.memberships, || {
            let pairs = || self.inner().nodes().entries().map(|(module, leaf)| (leaf.index, (module, leaf.flow)));
            Csr::group(self.network().nodes.ids.len(), pairs)
        });
        all.row(node)
    }
}

impl fmt::Debug for Map {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let map = self.inner();
        out.debug_struct("Map")
            .field("codelength", &map.codelength)
            .field("levels", &map.levels())
            .field("top_modules", &map.top_modules())
            .finish_non_exhaustive()
    }
}

/// Level 0 means the bottom too.
fn depth_of(level: Option<usize>) -> usize {
    level.filter(|&level| level > 0).unwrap_or(usize::MAX)
}

/// Unlike `OnceLock::get_or_init`, this holds no lock while it computes. The computation runs parallel tasks, and a
/// thread that waits for them may pick up another task that asks for the same value, which would deadlock.
fn computed_once<T>(cell: &OnceLock<T>, compute: impl FnOnce() -> T) -> &T {
    cell.get().unwrap_or_else(|| {
        let value = compute();
        cell.get_or_init(|| value)
    })
}
