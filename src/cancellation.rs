//! [`Cancellation`]: the one way in which work is stopped from outside.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

use crate::error::{Error, Result};

/// A request to stop, which all its clones share. Each stage gets it from the observer of the run.
///
/// The search then ends with its best map so far. An earlier stage returns with a meaningless result, so its caller
/// must [`check`](Self::check) afterwards.
#[derive(Clone, Debug, Default)]
pub struct Cancellation(Arc<AtomicBool>);

impl Cancellation {
    /// Returns whether it had been requested before. This is safe to call during a signal.
    pub fn request(&self) -> bool {
        self.0.swap(true, Relaxed)
    }

    pub fn is_requested(&self) -> bool {
        self.0.load(Relaxed)
    }

    pub fn check(&self) -> Result<()> {
        if self.is_requested() { Err(Error::cancelled()) } else { Ok(()) }
    }
}
