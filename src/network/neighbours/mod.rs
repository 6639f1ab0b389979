//! Makes networks of nearest neighbours, either from the strongest of many links or from vectors.
//!
//! This is done once, right after reading. The bootstrap and the validation then work on the links that were kept.

mod nearest;
mod strongest;
mod vectors;

pub use vectors::Vectors;

use super::diagnostics::Diagnostics;
use super::raw::RawNetwork;
use crate::error::{Error, Result};
use crate::options::{Options, option};

/// The number of neighbours of each vector, unless the user gives another.
const DEFAULT_NEIGHBOURS: usize = 10;

/// Links the vectors of a raw network, or keeps its strongest links if the options ask for that.
pub fn link_neighbours(raw: &mut RawNetwork, options: &Options, diagnostics: &mut Diagnostics) -> Result<()> {
    let outcome = match (raw.vectors.take(), options.knn) {
        (Some(vectors), count) => vectors.link(count.unwrap_or(DEFAULT_NEIGHBOURS), options, raw, diagnostics),
        (None, Some(count)) => strongest::keep(count, options, raw, diagnostics),
        (None, None) => Ok(()),
    };
    options.cancellation.check()?;
    outcome.map_err(|problem| Error::Input(format!("{}: {problem}", raw.source)))
}

fn keeps_everything(source: &str, count: usize, reason: &str) -> String {
    format!("{source}: {} keeps every link, because {reason}", option::knn.with(count))
}
