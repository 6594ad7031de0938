//! When a solve has proved costly enough to make a PDHG estimate.

use crate::problem::Problem;
use crate::simplex::Monitor;

/// Multiply-adds, about a tenth of a second. Below this a fresh start loses more than it gains.
const LEAST_WORK: u64 = 30_000_000;

/// The fewest and most passes of a PDHG estimate. A solve that has cost the fewest makes one, so that
/// it is never much slower than the better of the two courses.
const FEWEST_PASSES: f64 = 300.0;
const MOST_PASSES: f64 = 4000.0;

/// Once a solve has cost this many passes, its pace is known well enough to predict its cost.
const PASSES_TO_PREDICT: f64 = 80.0;

/// A solve that is predicted to cost more passes than this turns to PDHG without waiting.
const COSTLY_PREDICTION: f64 = 1200.0;

/// Judges from the work done so far whether a PDHG estimate would pay, and how long it should run.
#[derive(Clone, Copy, Debug)]
pub(in crate::simplex) struct PdhgTrigger {
    /// What one pass costs, in multiply-adds.
    pass_work: f64,
    rows: f64,
    first_iteration: u64,
    first_work: u64,
}

impl PdhgTrigger {
    pub(super) fn new(problem: &Problem<'_>, monitor: &Monitor<'_>) -> Self {
        let pass_work = 1.5 * problem.matrix.nonzeros() as f64
            + 5.0 * (problem.columns() + problem.rows()) as f64;
        Self {
            pass_work,
            rows: problem.rows() as f64,
            first_iteration: monitor.stats.iterations,
            first_work: monitor.work,
        }
    }

    /// The work so far, and that of as many more iterations as there are rows, both in passes.
    fn costs(&self, monitor: &Monitor<'_>) -> (f64, f64) {
        let spent = (monitor.work - self.first_work) as f64 / self.pass_work;
        (
            spent,
            spent * self.rows / (monitor.stats.iterations - self.first_iteration + 1) as f64,
        )
    }

    pub(in crate::simplex) fn is_costly(&self, monitor: &Monitor<'_>) -> bool {
        if monitor.work - self.first_work < LEAST_WORK {
            return false;
        }
        let (spent, expected) = self.costs(monitor);
        spent > FEWEST_PASSES || spent > PASSES_TO_PREDICT && expected > COSTLY_PREDICTION
    }

    pub(super) fn passes(&self, monitor: &Monitor<'_>) -> usize {
        self.costs(monitor).1.clamp(FEWEST_PASSES, MOST_PASSES) as usize
    }
}
