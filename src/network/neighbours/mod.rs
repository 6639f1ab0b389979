//! Makes networks of nearest neighbours, either from the strongest of many links or from vectors.
//!
//! This is done once, right after reading. The bootstrap then works on the links that were kept.

mod approximate;
mod cells;
mod exact;
mod nearest;
mod strongest;
mod tiles;
mod vectors;

use crate::cancellation::Cancellation;
use crate::diagnostics::Diagnostics;
use crate::error::{Error, Result};
use crate::limits::UNASKED_TEST_LINKS;
use crate::message::message;
use crate::options::{Options, option};
use crate::raw::{Basis, RawNetwork};
use strongest::Quota;

/// The number of neighbours of each vector, unless the user gives another.
const DEFAULT_NEIGHBOURS: usize = 10;

/// Links the vectors of a raw network, or keeps its strongest links if the options ask for that.
pub fn link_neighbours(
    raw: &mut RawNetwork,
    options: &Options,
    cancellation: &Cancellation,
    diagnostics: &mut Diagnostics,
) -> Result<()> {
    let quota = options.knn.map(Quota::OfEachNode).or(options.density.map(Quota::OfAllPairs));
    let outcome = match (raw.vectors.take(), quota) {
        (Some(_), Some(Quota::OfAllPairs(_))) => {
            Err(message!("{} needs weighted links; give {} for vectors", option::density, option::knn))
        }
        (Some(vectors), _) => {
            let may_be_tested = options.validate || vectors.ids.len() <= UNASKED_TEST_LINKS;
            raw.basis = Basis::Vectors(may_be_tested.then(|| vectors.clone().into()));
            vectors.link(options.knn.unwrap_or(DEFAULT_NEIGHBOURS), options, cancellation, raw, diagnostics)
        }
        (None, Some(quota)) => {
            raw.basis = Basis::Similarities;
            strongest::keep(quota, options, raw, diagnostics)
        }
        (None, None) => Ok(()),
    };
    cancellation.check()?;
    outcome.map_err(|problem| Error::in_file(&raw.source, problem))
}
