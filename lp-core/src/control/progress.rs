//! What a progress callback sees, and why a solve may stop early.

use std::fmt;
use std::time::Duration;

/// What a solve is working towards.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Phase {
    /// Primal phase 1: reducing the infeasibility.
    Feasibility,
    /// Primal phase 2: improving the objective from a feasible point.
    Optimality,
    /// The dual simplex: working towards feasibility while the prices stay optimal.
    Dual,
    /// The search of an integer model, whatever its LPs are doing.
    Search,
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
    /// In [`Phase::Search`] it is the best point's, or the bound while there is no point.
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
    /// Nodes so far in [`Phase::Search`], and otherwise zero.
    pub nodes: u64,
    /// The objective of the best point in [`Phase::Search`], once there is one.
    pub best: Option<f64>,
    /// The objective that no point can beat in [`Phase::Search`], once one is known.
    pub bound: Option<f64>,
    /// How far `best` may be from the optimum, as [`Solution::gap`](crate::Solution::gap) has it.
    pub gap: Option<f64>,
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
    /// [`Options::node_limit`](crate::Options::node_limit) was reached.
    Nodes,
    /// Memory ran out. Only the commands, which have an allocator of their own, can tell.
    #[doc(hidden)]
    Memory,
}

impl fmt::Display for LimitReason {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            LimitReason::Time => "the time limit ran out",
            LimitReason::Iterations => "the iteration limit was reached",
            LimitReason::Nodes => "the node limit was reached",
            LimitReason::Memory => "memory ran out",
            LimitReason::Cancelled => "the solve was cancelled",
            LimitReason::Stall => {
                "the stall limit was reached by a rule with no safeguard against cycling"
            }
        })
    }
}

/// The distance from an objective to its bound, as a share of the objective without its constant.
pub(crate) fn relative_gap(objective: f64, bound: f64, constant: f64) -> f64 {
    if objective == bound {
        0.0
    } else {
        ((objective - bound) / (objective - constant)).abs()
    }
}
