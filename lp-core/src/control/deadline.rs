//! The clock of one solve.

use std::time::Duration;

// The standard library's, except in a browser, where that one panics.
use web_time::Instant;

/// When a solve began, and how long it may take.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Deadline {
    start: Instant,
    limit: Option<Duration>,
}

impl Deadline {
    /// Starts the clock.
    pub(crate) fn after(limit: Option<Duration>) -> Self {
        Self {
            start: Instant::now(),
            limit,
        }
    }

    pub(crate) fn elapsed(&self) -> Duration {
        self.start.elapsed()
    }

    /// Reads the clock only if there is a limit.
    pub(crate) fn has_passed(&self) -> bool {
        self.limit.is_some_and(|limit| self.elapsed() >= limit)
    }
}
