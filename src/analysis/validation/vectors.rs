//! Tests whether vectors have groups, by comparing their savings with those of random vectors.
//!
//! The nearest neighbours of any cloud of points have modules, and their savings at the usual Markov time mostly show
//! how few dimensions the cloud has. Few links leave a real group, so it keeps its savings at longer times too.

use super::random_vectors::{one_cloud, shuffled};
use crate::analysis::held_out::data::Data;
use crate::analysis::random::{Purpose, generator};
use crate::analysis::repeat::{QuietObserver, repeat_all};
use crate::diagnostics::Diagnostics;
use crate::error::{ErrorKind, Result};
use crate::network::link_neighbours;
use crate::options::Options;
use crate::raw::{RawNetwork, Vectors};
use crate::run::{Footprint, Observer, Repeated, Run};

const SHORT_TIMES: [f64; 4] = [1.0, 2.0, 4.0, 16.0];
/// The long time is this multiple of the square root of the number of items. By then, no piece of a plane saves
/// anything.
const LONG_TIME_FACTOR: f64 = 4.0;
/// The real vectors must save this much more of the codelength than any random ones do.
const MIN_EXTRA_SAVINGS: f64 = 0.05;
/// The random sets of each kind have about this many items together, but there are at most `MAX_SETS` of them.
const RANDOM_ITEMS: usize = 2_000;
const MAX_SETS: usize = 8;

/// The Markov time at which the vectors stand out most from random ones, if they do at any.
pub fn time_of_groups(vectors: &Vectors, data: &Data, run: &Run, observer: &dyn Observer) -> Result<Option<f64>> {
    let items = vectors.ids.len();
    let times = [&SHORT_TIMES[..], &[(LONG_TIME_FACTOR * (items as f64).sqrt()).round()]].concat();
    let options = Options { two_level: true, validate: false, ..run.options.clone() };
    let savings_of = |raw: &RawNetwork, times: &[f64], quiet: &QuietObserver| {
        let at_time = |&time: &f64| {
            let clustered =
                data.cluster(vec![raw.clone()], &Options { markov_time: Some(time), ..options.clone() }, quiet)?;
            Ok(clustered.map_or(0.0, |(run, tree)| run.map(&tree).savings()))
        };
        times.iter().map(at_time).collect::<Result<Vec<f64>>>()
    };
    let work = |index: usize, quiet: &QuietObserver| {
        let mut rng = generator(data.seed.child(index), Purpose::Rewiring);
        // Groups that are far apart along one axis survive shuffling, so shuffled vectors have no say at the long time.
        let (random, times) = match index {
            0 => return savings_of(&data.networks()[0], &times, quiet),
            _ if index.is_multiple_of(2) => (shuffled(vectors, &mut rng), &SHORT_TIMES[..]),
            _ => (one_cloud(vectors, &mut rng), &times[..]),
        };
        let mut raw = RawNetwork { vectors: Some(random), ..RawNetwork::default() };
        match link_neighbours(&mut raw, &options, quiet.cancellation(), &mut Diagnostics::default()) {
            // Shuffling sparse vectors can give one of only zeros, which has no direction.
            Err(error) if error.kind() == ErrorKind::InvalidInput => Ok(Vec::new()),
            linked => linked.and_then(|()| savings_of(&raw, times, quiet)),
        }
    };
    let (count, footprint) =
        (1 + 2 * (RANDOM_ITEMS / items).clamp(1, MAX_SETS), || Footprint::of_copy(&data.input, run.unlumped()));
    let savings = repeat_all(Repeated::Validation, count, footprint, observer, work)?;
    let extra = |at: usize| {
        savings[0][at] - savings[1..].iter().filter_map(|random| random.get(at)).fold(0.0, |most, it| it.max(most))
    };
    let best = (0..times.len()).rev().max_by(|&a, &b| extra(a).total_cmp(&extra(b)));
    Ok(best.filter(|&at| extra(at) > MIN_EXTRA_SAVINGS).map(|at| times[at]))
}
