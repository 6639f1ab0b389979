//! [`Schedule`]: the order in which trials are run and combined, which makes the result independent of the threads.
//!
//! Each trial after the first passes through three tasks. It is run. It is crossed with the best map of some trials
//! earlier, and the result is kicked. That result is then merged into the newest best map, by crossing again. Only the
//! merges must be done in order, and they are cheap, because their two maps are much alike.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::config::SearchConfig;
use super::model::hierarchy::Hierarchy;
use super::record::TrialRecord;

/// A piece of work. Its `index` counts the trials of the run from 0.
pub enum Task {
    Trial {
        index: u64,
    },
    Cross {
        index: u64,
        trial: Hierarchy,
        base: Arc<Hierarchy>,
    },
    /// `newest` is `None` if the best map is still the one that the trial was crossed with.
    Merge {
        index: u64,
        crossed: Hierarchy,
        newest: Option<Arc<Hierarchy>>,
    },
}

pub struct Schedule<'a> {
    config: &'a SearchConfig,
    /// The number of trials to run, and how many of them have begun.
    count: u64,
    begun: u64,
    /// The most trials that may have begun without being merged.
    max_open: u64,
    /// The records of the trials that have been run, and the maps that wait for their next task.
    pub records: BTreeMap<u64, TrialRecord>,
    pub uncrossed: BTreeMap<u64, Hierarchy>,
    unmerged: BTreeMap<u64, Hierarchy>,
    /// The best map after each of the latest trials that have been merged.
    bests: BTreeMap<u64, Arc<Hierarchy>>,
}

impl<'a> Schedule<'a> {
    pub fn new(count: u64, at_once: usize, config: &'a SearchConfig) -> Self {
        let (records, uncrossed, unmerged, bests) = Default::default();
        let max_open = (at_once + config.max_lag) as u64;
        Self { config, count, begun: 0, max_open, records, uncrossed, unmerged, bests }
    }

    /// The number of trials that the best map is made from.
    pub fn merged(&self) -> u64 {
        self.bests.last_key_value().map_or(0, |(index, _)| index + 1)
    }

    pub fn best(&self) -> Option<&Hierarchy> {
        self.bests.values().next_back().map(|best| &**best)
    }

    /// The trial whose best map another is crossed with. The lag grows with the run, since early gains are the largest.
    fn base_of(&self, index: u64) -> u64 {
        index - index.div_ceil(2).min(self.config.max_lag as u64)
    }

    /// Hands out the most urgent task that can be done now.
    pub fn next_task(&mut self) -> Option<Task> {
        let merged = self.merged();
        if let Some(crossed) = self.unmerged.remove(&merged) {
            let [base, newest] = [self.base_of(merged), merged - 1].map(|index| &self.bests[&index]);
            let newest = (base.cost != newest.cost).then(|| newest.clone());
            return Some(Task::Merge { index: merged, crossed, newest });
        }
        if let Some(index) = self.uncrossed.keys().next().copied()
            && let Some(base) = self.bests.get(&self.base_of(index)).cloned()
        {
            return self.uncrossed.remove(&index).map(|trial| Task::Cross { index, trial, base });
        }
        let index = self.begun;
        (index < self.count.min(merged + self.max_open)).then(|| {
            self.begun += 1;
            Task::Trial { index }
        })
    }

    pub fn add_crossed(&mut self, index: u64, crossed: Hierarchy) {
        self.unmerged.insert(index, crossed);
    }

    /// Takes the best map after the next trial in order.
    pub fn add_best(&mut self, best: Hierarchy) {
        let index = self.merged();
        self.bests.insert(index, best.into());
        self.bests = self.bests.split_off(&self.base_of(index + 1));
    }
}
