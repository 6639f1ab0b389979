//! [`Footprint`]: the one estimate of the memory that a run needs, which limits how many trials, replicates, folds or
//! values of a scan are worked on at once.

use super::load::LoadedInput;
use super::observer::Observer;
use crate::diagnostics::Diagnostics;
use crate::network::{AssemblyOptions, Network, assemble, links_of_largest_sample};
use crate::options::Options;
use crate::warning::Warning;

// These were chosen to cover the measured peak memory of twelve whole runs on the benchmark networks.
const BYTES_PER_LINK: u64 = 72;
const BYTES_PER_STATE: u64 = 160;
/// A state of a higher-order network also has the codeword of its physical node, and the tables that track it.
const BYTES_PER_HIGHER_ORDER_STATE: u64 = 460;
/// The memory for each link or step in a copy of the input.
const BYTES_PER_ROW: u64 = 40;

#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Footprint(u64);

impl Footprint {
    fn of(network: &Network, links: u64) -> Self {
        let per_state = if network.states.is_some() { BYTES_PER_HIGHER_ORDER_STATE } else { BYTES_PER_STATE };
        Self(BYTES_PER_LINK * links + per_state * network.state_count() as u64)
    }

    /// Whether the observer's memory is enough for this many pieces of work at once.
    pub fn fits(self, count: usize, observer: &dyn Observer) -> bool {
        observer.memory().is_none_or(|memory| self.0.saturating_mul(count as u64) <= memory)
    }

    pub fn of_trial(network: &Network) -> Self {
        Self::of(network, network.stored_link_count())
    }

    /// A run on a copy or a sample of the `input` that the `network` was built from.
    pub fn of_copy(input: &LoadedInput, network: &Network) -> Self {
        Self(Self::of(network, links_of_largest_sample(network)).0 + BYTES_PER_ROW * input.size() as u64)
    }

    /// The largest of the runs on copies of the `input`, under these `variants` of the options. This builds each
    /// distinct network, because layers and paths can give a hundred times as many links as the input has rows.
    pub fn of_variants<'a>(input: &LoadedInput, variants: impl IntoIterator<Item = &'a Options>) -> Self {
        let mut distinct: Vec<AssemblyOptions> = variants.into_iter().map(Options::for_assembly).collect();
        distinct.dedup();
        // If a network cannot be built, the run that needs it reports that.
        let build = |options| assemble(input.raw_networks.clone(), None, options, &mut Diagnostics::default()).ok();
        distinct.iter().filter_map(build).map(|network| Self::of_copy(input, &network)).max().unwrap_or_default()
    }
}

/// How many of `count` pieces of work to do at once. That is one on each thread, unless the observer's memory allows
/// fewer. A warning then says so, and calls the pieces `what`. The footprint is estimated only if it matters.
pub fn at_once(count: usize, what: &str, footprint: impl FnOnce() -> Footprint, observer: &dyn Observer) -> usize {
    let wanted = rayon::current_num_threads().min(count);
    let Some(memory) = (wanted > 1).then(|| observer.memory()).flatten() else { return wanted };
    let fitting = (memory / footprint().0.max(1)).clamp(1, wanted as u64) as usize;
    if fitting < wanted {
        observer.warn(Warning::of_run(format!(
            "{what} are done only {fitting} at a time, because more might not fit in memory"
        )));
    }
    fitting
}
