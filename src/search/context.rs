//! [`SearchContext`]: the objective, the limits and the thresholds that one search works under.

use rayon::prelude::*;

use super::config::{DEFAULT_CONFIG, SearchConfig};
use super::options::Limits;
use super::progress::{Progress, Reporter};
use super::stop::Stop;

#[derive(Clone, Copy, Debug)]
pub struct SearchContext<'a> {
    pub config: &'a SearchConfig,
    pub limits: Limits,
    /// A factor on the flow of nodes in moves within one level, which has the effect of dividing the Markov time. It is
    /// 1 in the true objective.
    pub flow_factor: f64,
    /// No move within one level may raise the flow of a module above this.
    pub max_module_flow: Option<f64>,
    /// The bits that each module costs.
    pub module_cost: f64,
    /// The bits that dissolving, splitting or moving a module must save for each unit of flow across its borders. It is 0
    /// except in an update.
    pub inertia: f64,
    /// The smallest and the largest wanted number of modules. Each module outside that range costs one bit.
    pub wanted_modules: Option<(usize, usize)>,
    /// Once this says so, every step stops and returns its result so far.
    pub stop: Option<&'a Stop>,
    /// This is `None` inside modules, because many of those are solved at the same time.
    pub reporter: Option<&'a Reporter>,
    /// Whether there is enough memory for the starts of a trial to run at the same time. This does not change the
    /// result.
    pub has_room_for_starts: bool,
    /// Whether this is one of many searches that can run at the same time, such as a later trial or a quick
    /// start. That depends only on the task, and not on the number of threads.
    pub runs_beside_others: bool,
}

impl Default for SearchContext<'_> {
    fn default() -> Self {
        Self {
            config: &DEFAULT_CONFIG,
            limits: Limits::default(),
            flow_factor: 1.0,
            max_module_flow: None,
            module_cost: 0.0,
            inertia: 0.0,
            wanted_modules: None,
            stop: None,
            reporter: None,
            has_room_for_starts: false,
            runs_beside_others: false,
        }
    }
}

impl SearchContext<'_> {
    pub fn interrupted(&self) -> bool {
        self.stop.is_some_and(Stop::is_due)
    }

    pub fn report(&self, progress: Progress) {
        if let Some(Reporter(report)) = self.reporter {
            report(progress);
        }
    }

    /// Runs independent searches of the whole graph, at the same time if the memory allows it.
    pub fn search_each<T: Send, R: Send>(&self, tasks: Vec<T>, search: impl Fn(T) -> R + Sync + Send) -> Vec<R> {
        if self.has_room_for_starts {
            tasks.into_par_iter().with_max_len(1).map(search).collect()
        } else {
            tasks.into_iter().map(search).collect()
        }
    }

    /// For one of many trials that run at the same time. It reports no progress, and takes its starts one by one.
    pub fn beside_others(self) -> Self {
        Self { reporter: None, has_room_for_starts: false, runs_beside_others: true, ..self }
    }

    /// Allows only a few sweeps and no tuning, for a result that will be crossed with another. Crossing finishes that
    /// work.
    pub fn quick(mut self) -> Self {
        self.limits.sweeps = self.limits.sweeps.min(self.config.sweeps_before_crossing);
        self.limits.iterations = 1;
        self
    }

    /// Limits the two-level search to one fine-tuning and one coarse-tuning, which do most of what tuning can.
    pub fn with_brief_tuning(mut self) -> Self {
        self.limits.iterations = self.limits.iterations.min(self.config.brief_iterations);
        self
    }

    /// The bits that tuning must save to continue. The flows sum to one, so a saving below the noise of a move with
    /// that flow may be due to rounding, however short the code is.
    pub fn min_saving(&self, codelength: f64) -> f64 {
        self.config.move_noise.max(self.limits.tune_threshold * codelength)
    }

    #[inline]
    pub fn counts_modules(&self) -> bool {
        self.module_cost > 0.0 || self.wanted_modules.is_some()
    }

    pub fn count_cost(&self, modules: usize) -> f64 {
        self.module_cost * modules as f64 + self.count_penalty(modules)
    }

    pub fn count_penalty(&self, modules: usize) -> f64 {
        self.wanted_modules.map_or(0.0, |(fewest, most)| modules.abs_diff(modules.clamp(fewest, most)) as f64)
    }
}
