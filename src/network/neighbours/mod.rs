//! Makes networks of nearest neighbours, either from the strongest of many links or from vectors.
//!
//! This is done once, right after reading. The bootstrap then works on the links that were kept.

mod nearest;
mod strongest;
mod vectors;

use crate::cancellation::Cancellation;
use crate::diagnostics::Diagnostics;
use crate::error::{Error, Result};
use crate::limits::UNASKED_TEST_LINKS;
use crate::options::Options;
use crate::raw::{Basis, RawNetwork};

/// The number of neighbours of each vector, unless the user gives another.
const DEFAULT_NEIGHBOURS: usize = 10;

/// Links the vectors of a raw network, or keeps its strongest links if the options ask for that.
pub fn link_neighbours(
    raw: &mut RawNetwork,
    options: &Options,
    cancellation: &Cancellation,
    diagnostics: &mut Diagnostics,
) -> Result<()> {
    let outcome = match (raw.vectors.take(), options.knn) {
        (Some(vectors), count) => {
            let may_be_tested = options.validate || vectors.ids.len() <= UNASKED_TEST_LINKS;
            raw.basis = Basis::Vectors(may_be_tested.then(|| vectors.clone().into()));
            vectors.link(count.unwrap_or(DEFAULT_NEIGHBOURS), options, cancellation, raw, diagnostics)
        }
        (None, Some(count)) => {
            raw.basis = Basis::Similarities;
            strongest::keep(count, options, raw, diagnostics)
        }
        (None, None) => Ok(()),
    };
    cancellation.check()?;
    outcome.map_err(|problem| Error::in_file(&raw.source, problem))
}
