//! The settings of an integer search.

use std::num::NonZero;
use std::sync::Arc;

use super::{Options, Witness};

/// More threads than this would only copy the search to no purpose.
const MOST_THREADS: usize = 256;

#[derive(Clone, Debug)]
pub(crate) struct SearchOptions {
    pub(crate) gap: f64,
    pub(crate) node_limit: Option<u64>,
    threads: usize,
    /// Values to start from, each with its variable's model and index.
    pub(crate) start: Vec<([u32; 2], f64)>,
    /// A bit for each family of methods that a benchmark has switched off.
    pub(crate) disabled: u32,
    pub(crate) witness: Option<Arc<Witness>>,
}

impl Default for SearchOptions {
    fn default() -> Self {
        Self {
            gap: 0.0,
            node_limit: None,
            threads: 1,
            start: Vec::new(),
            disabled: 0,
            witness: None,
        }
    }
}

impl SearchOptions {
    pub(crate) fn thread_count(&self) -> usize {
        let cores = || std::thread::available_parallelism().map_or(1, NonZero::get);
        NonZero::new(self.threads)
            .map_or_else(cores, NonZero::get)
            .min(MOST_THREADS)
    }
}

impl Options {
    /// Accepts a point of an integer model once no other can be better by more than this share of
    /// its objective: `0.01` is 1%. The objective's constant does not count. Default: 0, which
    /// asks for the optimum. A negative or NaN gap is taken as 0.
    pub fn gap(mut self, gap: f64) -> Self {
        self.search.gap = gap.max(0.0);
        self
    }

    /// Stops an integer search with [`SolveError::Limit`](crate::SolveError::Limit) rather than go
    /// past this many nodes. The root is the first. Default: no limit.
    pub fn node_limit(mut self, limit: u64) -> Self {
        self.search.node_limit = Some(limit);
        self
    }

    /// How many threads search the tree of an integer model; 0 for one on each core. The same seed
    /// and number give the same result. Default: 1, which starts no thread.
    pub fn threads(mut self, threads: usize) -> Self {
        self.search.threads = threads;
        self
    }
}
