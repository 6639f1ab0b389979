//! Runs trials in parallel, keeps the best, and repairs it.

use std::collections::BTreeMap;
use std::sync::Mutex;
use std::time::Instant;

use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::model::hierarchy::Hierarchy;
use super::options::{Depth, SearchOptions};
use super::problem::{Conclusion, Problem};
use crate::flow::FlowGraph;
use crate::map::{Objective, Tree, evaluate};

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct TrialRecord {
    pub number: u64,
    /// The codelength before the repair.
    pub codelength: f64,
    /// The search's own measure of the codelength, which trials are ranked by.
    pub score: f64,
    pub top_modules: usize,
    pub levels: usize,
    pub seconds: f64,
}

impl TrialRecord {
    pub fn new(number: u64, tree: &Tree, codelength: f64, score: f64, started: Instant) -> Self {
        Self {
            number,
            codelength,
            score,
            top_modules: tree.top_modules().len(),
            levels: tree.depths().into_iter().max().unwrap_or(0) as usize + 1,
            seconds: started.elapsed().as_secs_f64(),
        }
    }

    /// Orders trials so that the better one comes first.
    pub fn rank(&self, other: &Self) -> std::cmp::Ordering {
        self.score.total_cmp(&other.score).then(self.number.cmp(&other.number))
    }
}

pub struct Outcome {
    pub tree: Tree,
    /// The finished trials, in order.
    pub trials: Vec<TrialRecord>,
    /// The number of the trial that the tree comes from.
    pub best: u64,
    pub converged: bool,
}

/// Ranks the trials in the order of their numbers, whatever the order in which they finish.
#[derive(Default)]
struct TrialRanking {
    started: u64,
    waiting: BTreeMap<u64, (TrialRecord, Hierarchy)>,
    trials: Vec<TrialRecord>,
    best: Option<(TrialRecord, Hierarchy)>,
    since_progress: usize,
    converged: bool,
}

impl TrialRanking {
    fn take_in(&mut self, record: TrialRecord, found: Hierarchy, options: &SearchOptions) {
        if self.converged {
            return;
        }
        let saving = self.best.as_ref().map_or(f64::INFINITY, |(best, _)| best.score - record.score);
        self.since_progress = if saving > options.config.plateau_bits { 0 } else { self.since_progress + 1 };
        self.converged = options.converge && self.since_progress >= options.config.plateau_trials;
        self.trials.push(record);
        if self.best.as_ref().is_none_or(|(best, _)| record.rank(best).is_lt()) {
            self.best = Some((record, found));
        }
    }
}

/// Runs the trials, and calls `finished` with the map of each. Returns `None` if the search is interrupted before any
/// trial has finished.
pub fn search(
    flow: &FlowGraph,
    objective: &Objective,
    options: &SearchOptions,
    finished: impl Fn(&TrialRecord, &Tree) + Sync,
) -> Option<Outcome> {
    let problem = Problem::new(flow, objective, options);
    let ranking = Mutex::new(TrialRanking::default());
    let lock = || ranking.lock().expect("no trial panicked");
    let claim = || {
        let mut ranking = lock();
        ranking.started += 1;
        Some(options.trials.start + ranking.started - 1)
            .filter(|number| options.trials.contains(number) && !ranking.converged)
    };
    let work = |_| {
        while let Some(number) = claim() {
            let started = Instant::now();
            let found = problem.run(number);
            if problem.context.interrupted() {
                return;
            }
            let Conclusion { tree, score } = problem.conclude(&found);
            let record = TrialRecord::new(number, &tree, evaluate(flow, objective, &tree).length, score, started);
            finished(&record, &tree);
            let mut ranking = lock();
            ranking.waiting.insert(number, (record, found));
            loop {
                let active = options.trials.start + ranking.trials.len() as u64;
                let Some((record, found)) = ranking.waiting.remove(&active) else { break };
                ranking.take_in(record, found, options);
            }
        }
    };
    // Threads that have no trial of their own help with the parallel parts of the other trials.
    match options.at_once {
        1 => work(0),
        workers => (0..workers).into_par_iter().with_max_len(1).for_each(work),
    }

    let mut ranking = std::mem::take(&mut *lock());
    for (record, found) in std::mem::take(&mut ranking.waiting).into_values() {
        ranking.take_in(record, found, options);
    }
    let (best, found) = ranking.best?;
    let repaired = problem.conclude(&problem.repair(best.number, found.clone()));
    // The repair never lengthens a tree, but its gain may depend on a wrapper that is then dissolved.
    let mut tree = if repaired.score <= best.score { repaired.tree } else { problem.conclude(&found).tree };
    if let Some(start) = options.start.as_ref().filter(|start| !start.is_flat()) {
        // The search uses rounded weights, so the exact evaluator must confirm that the result is no worse than the
        // starting map.
        let start = if options.depth == Depth::TwoLevel { start.top_level() } else { start.clone() };
        if evaluate(flow, objective, &start).length < evaluate(flow, objective, &tree).length {
            tree = start;
        }
    }
    Some(Outcome { tree, trials: ranking.trials, best: best.number, converged: ranking.converged })
}
