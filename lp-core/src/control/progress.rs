//! What a progress callback sees, and why a solve may stop early.

use std::fmt;
use std::time::Duration;

/// What the simplex method is working towards.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Phase {
    /// Primal phase 1: reducing the infeasibility.
    Feasibility,
    /// Primal phase 2: improving the objective from a feasible point.
    Optimality,
    /// The dual simplex: working towards feasibility while the prices stay optimal.
    Dual,
}

/// The state of a solve just after an iteration. See [`Options::on_progress`](crate::Options::on_progress).
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Progress {
    /// Iterations so far, this one included.
    pub iterations: u64,
    /// The phase this iteration belonged to.
    pub phase: Phase,
    /// The model's objective at the current point, which is feasible only in [`Phase::Optimality`].
    pub objective: f64,
    /// The sum of bound violations in [`Phase::Feasibility`], in the solver's scaled units.
    /// Zero in the other phases.
    pub infeasibility: f64,
    /// The parameter θ at which this pivot was chosen, under a parametric rule.
    pub theta: Option<f64>,
    /// Whether the iteration left the phase's objective where it was.
    pub blocked: bool,
    /// Time since the solve began.
    pub elapsed: Duration,
}

/// Why a solve stopped before it had an answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum LimitReason {
    /// [`Options::time_limit`](crate::Options::time_limit) ran out.
    Time,
    /// [`Options::iteration_limit`](crate::Options::iteration_limit) was reached.
    Iterations,
    /// The progress callback asked to stop.
    Cancelled,
    /// A rule with no safeguard against cycling made no progress for a very long time.
    Stall,
}

impl fmt::Display for LimitReason {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            LimitReason::Time => "the time limit ran out",
            LimitReason::Iterations => "the iteration limit was reached",
            LimitReason::Cancelled => "the solve was cancelled",
            LimitReason::Stall => {
                "the stall limit was reached by a rule with no safeguard against cycling"
            }
        })
    }
}
