//! The settings of an integer search.

use std::num::NonZero;
use std::sync::Arc;

use super::Witness;

/// More threads than this would only copy the search to no purpose.
const MOST_THREADS: usize = 256;

#[derive(Clone, Debug)]
pub(crate) struct SearchOptions {
    pub(crate) gap: f64,
    pub(crate) node_limit: Option<u64>,
    pub(super) threads: usize,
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
