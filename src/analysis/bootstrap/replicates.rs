//! Clusters the replicates of the bootstrap, after Rosvall and Bergstrom, "Mapping change in large networks", 2010.
//!
//! Each replicate is a resampled copy of the input, which is built and clustered like the original. Its modules are
//! then expressed as a tree over the original's states, so that they can be compared with the map.

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::resample::{Noise, redraw};
use crate::analysis::repeat::{QuietObserver, repeat};
use crate::error::Result;
use crate::network::StateIdentity;
use crate::options::Options;
use crate::run::{Footprint, LoadedInput, Observer, Repeated, Run};
use crate::search::Seed;
use crate::tree::Tree;

/// Replicates derive their seeds from this child of the run's seed, which no trial number can reach.
const SEED_BRANCH: u64 = u64::MAX - 1;

#[derive(Clone, Serialize, Deserialize)]
pub struct Replicate {
    pub number: u64,
    /// A state that has no links in this replicate is placed in the root, which means that it is in no module.
    pub tree: Tree,
}

/// Clusters all replicates. The result of each depends only on the seed and its number.
pub fn replicates(
    run: &Run,
    loaded_input: &LoadedInput,
    noise: Noise,
    observer: &dyn Observer,
) -> Result<Vec<Replicate>> {
    let options = &run.options;
    // Runs that divide the trials among them then divide the replicates in the same way.
    let first = u64::from(options.trial_offset) * u64::from(options.bootstrap) / u64::from(options.trial_limit());
    let original = Original::new(run);
    let footprint = || Footprint::of_copy(loaded_input, run.unlumped());
    repeat(Repeated::Replicates, options.bootstrap as usize, footprint, observer, |index, quiet| {
        let number = first + index as u64;
        let seed = Seed(options.seed).branch(SEED_BRANCH).branch(number);
        let mut loaded_input = loaded_input.with_networks(loaded_input.raw_networks.clone());
        for (index, raw) in loaded_input.raw_networks.iter_mut().enumerate() {
            redraw(raw, noise, seed.child(index));
        }
        Ok(Replicate { number, tree: original.cluster(loaded_input, for_replicate(options, seed), quiet)? })
    })
}

/// The options for a replicate: one trial, without the extra work of trial 0 and without the repair. Those
/// would double the time, and hardly change the cores.
fn for_replicate(options: &Options, seed: Seed) -> Options {
    Options {
        seed: seed.0,
        trials: 1,
        trial_offset: 1,
        fast_hierarchical_solution: options.fast_hierarchical_solution.max(1),
        converge: false,
        time_limit: None,
        no_infomap: false,
        ..options.clone()
    }
}

/// Matches the states of a replicate to those of the original. A replicate lacks some states, and numbers and lumps the
/// others differently.
struct Original {
    state_count: usize,
    /// For each original state before lumping: the state that stood for it in the search, and its own weight.
    known: FxHashMap<StateIdentity, (usize, f64)>,
}

impl Original {
    fn new(run: &Run) -> Self {
        let network = run.unlumped();
        let entry = |(state, strength)| (network.identity(state), (run.lump_of(state), strength));
        let known = network.links.out_strengths().into_iter().enumerate().map(entry).collect();
        Self { state_count: run.flow.network.state_count(), known }
    }

    fn cluster(&self, loaded_input: LoadedInput, options: Options, quiet: &QuietObserver) -> Result<Tree> {
        let mut tree = Tree::flat(self.state_count);
        let has_rows = loaded_input.raw_networks.iter().any(|raw| raw.row_count() > 0);
        let clustered = if has_rows { quiet.cluster(loaded_input, options)? } else { None };
        let Some((run, found)) = clustered else { return Ok(tree) };
        let network = run.unlumped();
        // A lump of the original is placed where the replicate puts the heaviest of its remaining states.
        let mut heaviest = vec![-1.0; self.state_count];
        for (state, _) in network.linked_states().into_iter().enumerate().filter(|&(_, is_linked)| is_linked) {
            if let Some(&(own, weight)) = self.known.get(&network.identity(state))
                && weight > heaviest[own]
            {
                heaviest[own] = weight;
                tree.home[own] = found.home[run.lump_of(state)];
            }
        }
        tree.parent = found.parent;
        Ok(tree.pruned())
    }
}
