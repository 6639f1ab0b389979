//! [`Stop`]: what ends a search before all its trials have run.

use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

#[derive(Clone, Debug, Default)]
pub struct Stop {
    cancelled: Arc<AtomicBool>,
    deadline: Option<Instant>,
    /// The deadline counts only once there is a map to keep.
    has_map: OnceLock<()>,
}

impl Stop {
    /// The time limit is in seconds from now.
    pub fn new(cancelled: Arc<AtomicBool>, time_limit: Option<f64>) -> Self {
        let deadline = time_limit.and_then(|seconds| Instant::now().checked_add(Duration::from_secs_f64(seconds)));
        Self { cancelled, deadline, has_map: OnceLock::new() }
    }

    pub fn without_deadline(&self) -> Self {
        Self::new(self.cancelled.clone(), None)
    }

    pub fn note_first_map(&self) {
        self.has_map.get_or_init(|| ());
    }

    pub fn is_due(&self) -> bool {
        self.cancelled.load(Relaxed)
            || self.deadline.is_some_and(|end| self.has_map.get().is_some() && Instant::now() >= end)
    }
}
