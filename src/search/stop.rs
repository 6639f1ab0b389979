//! [`Stop`]: what ends a search before all its trials have run.

use std::sync::OnceLock;
use std::time::Duration;

use web_time::Instant;

use crate::cancellation::Cancellation;

#[derive(Clone, Debug, Default)]
pub struct Stop {
    cancellation: Cancellation,
    deadline: Option<Instant>,
    /// The deadline counts only once there is a map to keep.
    has_map: OnceLock<()>,
}

impl Stop {
    /// The time limit is in seconds from now.
    pub fn new(cancellation: Cancellation, time_limit: Option<f64>) -> Self {
        let deadline = time_limit.and_then(|seconds| Instant::now().checked_add(Duration::from_secs_f64(seconds)));
        Self { cancellation, deadline, has_map: OnceLock::new() }
    }

    pub fn without_deadline(&self) -> Self {
        Self::new(self.cancellation.clone(), None)
    }

    pub fn note_first_map(&self) {
        self.has_map.get_or_init(|| ());
    }

    pub fn is_due(&self) -> bool {
        self.cancellation.is_requested()
            || self.deadline.is_some_and(|end| self.has_map.get().is_some() && Instant::now() >= end)
    }
}
