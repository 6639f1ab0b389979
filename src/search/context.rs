//! [`SearchContext`]: the objective and the limits that one search works under, and [`Seed`], its randomness.

use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

use super::config::{DEFAULT_CONFIG, NEGLIGIBLE, SearchConfig};
use super::options::Limits;
use super::progress::{Progress, Reporter};

#[derive(Clone, Copy, Debug)]
pub struct SearchContext<'a> {
    pub config: &'a SearchConfig,
    pub limits: Limits,
    /// Whether states of one physical node share a code word, as they do in the true objective.
    pub share_codewords: bool,
    /// Multiplies the nodes' flows in one-level moves, which is to divide the Markov time. The true objective has 1.
    pub flow_factor: f64,
    /// No one-level move may take a module past this flow.
    pub max_module_flow: Option<f64>,
    /// The bits that each module costs.
    pub module_cost: f64,
    /// Each module fewer than the first number, or more than the second, costs a bit.
    pub wanted_modules: Option<(usize, usize)>,
    /// Whether to leave out the candidates, splits and starts that rarely pay.
    pub use_pruning: bool,
    /// Once set, every step returns what it has.
    pub interrupt: Option<&'a AtomicBool>,
    /// Absent inside modules, which are solved side by side.
    pub reporter: Option<&'a Reporter>,
}

impl Default for SearchContext<'_> {
    fn default() -> Self {
        Self {
            config: &DEFAULT_CONFIG,
            limits: Limits::default(),
            share_codewords: true,
            flow_factor: 1.0,
            max_module_flow: None,
            module_cost: 0.0,
            wanted_modules: None,
            use_pruning: true,
            interrupt: None,
            reporter: None,
        }
    }
}

impl SearchContext<'_> {
    pub fn interrupted(&self) -> bool {
        self.interrupt.is_some_and(|flag| flag.load(Relaxed))
    }

    pub fn report(&self, progress: Progress) {
        if let Some(Reporter(report)) = self.reporter {
            report(progress);
        }
    }

    pub fn with_max_sweeps(mut self, sweeps: usize) -> Self {
        self.limits.sweeps = self.limits.sweeps.min(sweeps);
        self
    }

    /// Limits the two-level search to one fine-tuning and one coarse-tuning, which do most of what tuning can.
    pub fn with_brief_tuning(mut self) -> Self {
        self.limits.iterations = self.limits.iterations.min(self.config.brief_iterations);
        self
    }

    /// The bits that tuning must save to go on. Rounding can leave a codelength of zero just below it.
    pub fn min_saving(&self, codelength: f64) -> f64 {
        NEGLIGIBLE + self.limits.tune_threshold * codelength.max(0.0)
    }

    /// The bits that moving pieces must save for larger pieces to be moved too.
    pub fn worth_another_scale(&self) -> f64 {
        self.config.next_scale_gain * self.limits.tune_threshold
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
