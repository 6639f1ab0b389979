//! Runs trials in parallel, and combines them into one map.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, MutexGuard};

use web_time::Instant;

use super::constraints::Constraints;
use super::model::hierarchy::Hierarchy;
use super::options::SearchOptions;
use super::problem::Problem;
use super::record::TrialRecord;
use super::schedule::{Schedule, Task};
use crate::codelength::{Code, Objective, evaluate};
use crate::error::{Error, Result};
use crate::flow::FlowGraph;
use crate::tree::Tree;

pub struct Outcome {
    pub tree: Tree,
    /// The tree's code, if that has been evaluated already.
    pub code: Option<Code>,
    /// The search's own measure of the tree's codelength.
    pub score: f64,
    /// The trials that the tree is made from, in order.
    pub trials: Vec<TrialRecord>,
    pub converged: bool,
    /// If there are limits on the depth or on the size of modules, the codelength that was found without them.
    pub unconstrained_codelength: Option<f64>,
}

/// Runs the trials, and calls `finished` with the map of each. Fails if the constraints cannot hold, or if the
/// search is cancelled before any trial has finished.
pub fn search(
    flow: &FlowGraph,
    objective: &Objective,
    options: &SearchOptions,
    finished: impl Fn(&TrialRecord, &Tree) + Sync,
) -> Result<Outcome> {
    let schedule = Schedule::new(options.trials.end - options.trials.start, options.at_once, &options.config);
    let state = Mutex::new(State { schedule, running: 0, first: None, since_progress: 0, candidates: BTreeMap::new() });
    let constraint_options = options.for_constraints();
    let constraints =
        constraint_options.as_ref().map(|options| Constraints::new(flow, objective, options)).transpose()?;
    let search = Search { problem: Problem::new(flow, objective, options), constraints, state, finished: &finished };
    rayon::scope(|scope| search.start_tasks(search.state(), scope));
    let outcome = search.outcome().ok_or_else(Error::cancelled)?;
    search.constraints.map_or(Ok(()), |constraints| constraints.check(&outcome.tree)).map(|()| outcome)
}

struct Search<'a> {
    problem: Problem<'a>,
    constraints: Option<Constraints<'a>>,
    state: Mutex<State<'a>>,
    finished: &'a (dyn Fn(&TrialRecord, &Tree) + Sync),
}

struct State<'a> {
    schedule: Schedule<'a>,
    /// The number of tasks that are under way.
    running: usize,
    /// The tree of the first trial and its code. In most runs, that is the result.
    first: Option<(Tree, Code)>,
    /// The number of trials in a row that have not shortened the code.
    since_progress: usize,
    /// Under constraints, the codelength and the tree of each candidate that is shorter than all earlier ones.
    candidates: BTreeMap<(u64, Origin), (f64, Tree)>,
}

/// What a candidate for the constrained map was made from, at the trial with some index.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Origin {
    Trial,
    BestSoFar,
}

impl<'a> Search<'a> {
    fn state(&self) -> MutexGuard<'_, State<'a>> {
        self.state.lock().expect("no task panicked")
    }

    fn has_converged(&self, state: &State) -> bool {
        self.problem.options.converge && state.since_progress >= self.problem.options.config.plateau_trials
    }

    /// Threads that get no task of their own help with the parallel parts of the others.
    fn start_tasks<'s>(&'s self, mut state: MutexGuard<State>, scope: &rayon::Scope<'s>) {
        while state.running < self.problem.options.at_once
            && !self.has_converged(&state)
            && !self.problem.context.interrupted()
            && let Some(task) = state.schedule.next_task()
        {
            state.running += 1;
            scope.spawn(move |scope| {
                self.perform(task);
                let mut state = self.state();
                state.running -= 1;
                self.start_tasks(state, scope);
            });
        }
    }

    /// The result of a task that is cut short depends on the clock, so it is dropped.
    fn perform(&self, task: Task) {
        let (problem, options, started) = (&self.problem, self.problem.options, Instant::now());
        let is_whole = |_: &Hierarchy| !problem.context.interrupted();
        let seed = |index: u64, task: usize| problem.seed_of(options.trials.start + index).child(task);
        match task {
            Task::Trial { index: 0 } => {
                let Some(found) = problem.full_trial(options.trials.start) else { return };
                self.record(0, &found, started);
                self.state().schedule.add_best(found);
                options.stop.note_first_map();
            }
            Task::Trial { index } => {
                let Some(found) = problem.later_trial(options.trials.start + index).filter(is_whole) else { return };
                self.record(index, &found, started);
                self.state().schedule.uncrossed.insert(index, found);
            }
            Task::Cross { index, trial, base } => {
                let mut crossed = problem.cross(Arc::unwrap_or_clone(base), trial, seed(index, 1));
                // A single kick can cost more than a sweep, so kicks come seldom rather than in small portions.
                if index.is_multiple_of(options.config.trials_per_kick_sweep as u64) {
                    crossed = problem.kick(crossed, 1, seed(index, 3));
                }
                if is_whole(&crossed) {
                    self.state().schedule.add_crossed(index, crossed);
                }
            }
            Task::Merge { index, crossed, newest } => {
                let best = match newest {
                    Some(newest) => problem.cross(Arc::unwrap_or_clone(newest), crossed, seed(index, 2)),
                    None => crossed,
                };
                if is_whole(&best) {
                    self.add_best(index, best);
                }
            }
        }
    }

    fn add_best(&self, index: u64, best: Hierarchy) {
        let (problem, mut state) = (&self.problem, self.state());
        let saving = state.schedule.best().map_or(0.0, |earlier| problem.cost(earlier) - problem.cost(&best));
        state.since_progress = if saving > problem.options.config.plateau_bits { 0 } else { state.since_progress + 1 };
        // A shorter map can be longer once it keeps to the limits. So every map at which a run with fewer trials would
        // have ended stays a candidate.
        let candidate = (self.constraints.is_some() && saving > 0.0).then(|| best.clone());
        state.schedule.add_best(best);
        drop(state);
        if let Some(tree) = candidate.map(|best| self.constrained(problem.conclude(&best), index)) {
            self.add_candidate((index, Origin::BestSoFar), self.codelength(&tree), tree);
        }
    }

    fn add_candidate(&self, key: (u64, Origin), bits: f64, tree: Tree) {
        let candidates = &mut self.state().candidates;
        if candidates.range(..key).all(|(_, earlier)| bits < earlier.0) {
            candidates.insert(key, (bits, tree));
        }
    }

    fn codelength(&self, tree: &Tree) -> f64 {
        evaluate(self.problem.flow, self.problem.objective, tree).length
    }

    /// Imposes any constraints on a tree that comes from the trial with this index.
    fn constrained(&self, tree: Tree, index: u64) -> Tree {
        let seed = self.problem.seed_of(self.problem.options.trials.start + index).child(4);
        match &self.constraints {
            Some(constraints) => constraints.impose(tree, seed),
            None => tree,
        }
    }

    fn record(&self, index: u64, found: &Hierarchy, started: Instant) {
        let (problem, tree) = (&self.problem, self.constrained(self.problem.conclude(found), index));
        let code = evaluate(problem.flow, problem.objective, &tree);
        let bits = code.length;
        let score = if self.constraints.is_some() { bits } else { problem.cost(found) };
        let record = TrialRecord::new(problem.options.trials.start + index, &tree, bits, score, started);
        (self.finished)(&record, &tree);
        self.state().schedule.records.insert(index, record);
        if self.constraints.is_some() {
            self.add_candidate((index, Origin::Trial), bits, tree);
        } else if index == 0 {
            self.state().first = Some((tree, code));
        }
    }

    fn outcome(&self) -> Option<Outcome> {
        let (problem, mut state) = (&self.problem, self.state());
        let first = state.first.take();
        let schedule = &state.schedule;
        // The first trial takes longest, so a run may be cancelled when only later ones have finished.
        let best_later = || schedule.uncrossed.values().min_by(|a, b| problem.cost(a).total_cmp(&problem.cost(b)));
        let best = schedule.best().or_else(best_later)?;
        let count = if schedule.merged() > 0 { schedule.merged() as usize } else { usize::MAX };
        let tree = problem.conclude(best);
        let mut outcome = Outcome {
            code: first.filter(|first| first.0 == tree).map(|first| first.1),
            tree,
            score: problem.cost(best),
            trials: schedule.records.values().copied().take(count).collect(),
            converged: self.has_converged(&state),
            unconstrained_codelength: None,
        };
        if self.constraints.is_some() {
            let found = state.candidates.range(..(count as u64, Origin::Trial)).map(|(_, found)| found.clone());
            let given = problem.starting_map().map(|tree| self.constrained(tree, 0));
            let candidates = given.map(|tree| (self.codelength(&tree), tree)).into_iter().chain(found);
            let unconstrained_codelength = Some(self.codelength(&outcome.tree));
            let (score, tree) = candidates.min_by(|a, b| a.0.total_cmp(&b.0))?;
            outcome = Outcome { tree, score, unconstrained_codelength, ..outcome };
        }
        Some(outcome)
    }
}
