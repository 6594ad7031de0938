//! A copy of a search's best point, which can be read even if the search never returns.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::Options;

/// Sees each point that passes the check, on any thread, and keeps the best.
///
/// Nothing is allocated under its lock, so a thread that runs out of memory cannot be holding it.
#[derive(Debug, Default)]
pub struct Witness(Mutex<Seen>);

#[derive(Debug, Default)]
struct Seen {
    /// The objective, as a minimisation, and the value of each column.
    best: Option<(f64, Arc<[f64]>)>,
    improvements: u64,
}

impl Witness {
    /// Options whose integer search shows each of its points to this witness.
    pub fn watching(self: &Arc<Self>, mut options: Options) -> Options {
        options.search.witness = Some(Arc::clone(self));
        options
    }

    fn seen(&self) -> MutexGuard<'_, Seen> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(crate) fn see(&self, objective: f64, values: &[f64]) {
        let (values, mut seen) = (Arc::from(values), self.seen());
        if seen.best.as_ref().is_none_or(|best| objective < best.0) {
            seen.best = Some((objective, values));
            seen.improvements += 1;
        }
    }

    pub(crate) fn best_values(&self) -> Option<Arc<[f64]>> {
        self.seen().best.as_ref().map(|best| Arc::clone(&best.1))
    }

    /// How many points were better than all before them.
    pub fn improvements(&self) -> u64 {
        self.seen().improvements
    }
}
