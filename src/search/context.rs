//! [`SearchContext`]: the objective and the limits that one search works under, and [`Seed`], its randomness.

use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

use rand::SeedableRng;

use super::options::Limits;
use super::progress::{Progress, Reporter};

/// Quick to start, as each of many small problems has its own.
pub type Random = rand::rngs::Xoshiro256PlusPlus;

/// Savings below this many bits are rounding noise.
pub const NEGLIGIBLE: f64 = 1e-12;

#[derive(Clone, Copy, Debug)]
pub struct SearchContext<'a> {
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

    pub fn with_max_iterations(mut self, iterations: usize) -> Self {
        self.limits.iterations = self.limits.iterations.min(iterations);
        self
    }

    /// The bits that tuning must save to go on. Rounding can leave a codelength of zero just below it.
    pub fn min_saving(&self, codelength: f64) -> f64 {
        NEGLIGIBLE + self.limits.tune_threshold * codelength.max(0.0)
    }

    /// The bits that moving pieces must save for larger pieces to be moved too.
    pub fn worth_another_scale(&self) -> f64 {
        10.0 * self.limits.tune_threshold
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

/// Each task derives its seed from its parent's and its own place, so no result depends on scheduling.
#[derive(Clone, Copy, Debug)]
pub struct Seed(pub u64);

impl Seed {
    pub fn child(self, index: usize) -> Self {
        // The finalizer of SplitMix64.
        let mut bits = self.0.wrapping_add((index as u64 + 1).wrapping_mul(0x9E37_79B9_7F4A_7C15));
        bits = (bits ^ (bits >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        bits = (bits ^ (bits >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
        Self(bits ^ (bits >> 31))
    }

    /// A seed for the next of a series of steps.
    pub fn next(&mut self) -> Self {
        *self = self.child(0);
        self.child(1)
    }

    pub fn rng(self) -> Random {
        Random::seed_from_u64(self.0)
    }
}
