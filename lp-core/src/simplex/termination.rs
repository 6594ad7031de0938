//! The ways in which a run of the simplex method ends.

use crate::control::{LimitReason, Monitor};

/// How a run ended. Whatever made the run keeps the certificate.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Termination {
    Optimal,
    Infeasible,
    Unbounded,
    /// The objective has passed the budget's cutoff, at prices that are dual feasible.
    Cutoff,
    /// The budget's iterations are spent. The objective is a bound on the optimum.
    OutOfIterations,
    /// A limit of the whole solve was reached.
    Limit(LimitReason),
    /// Rounding got the better of the method.
    Trouble,
}

impl From<SimplexHalt> for Termination {
    fn from(halt: SimplexHalt) -> Self {
        match halt {
            SimplexHalt::Limit(reason) => Self::Limit(reason),
            _ => Self::Trouble,
        }
    }
}

/// A termination that decides the problem, with its certificate. Nothing here is verified yet.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum SimplexProof {
    Optimal,
    /// With a Farkas multiplier for each row.
    Infeasible(Vec<f64>),
    /// With a ray, by column, from the feasible vertex.
    Unbounded(Vec<f64>),
}

/// The error that stops a run with the problem undecided.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum SimplexHalt {
    Limit(LimitReason),
    /// Rounding got the better of it, in the way described.
    Trouble(&'static str),
    /// A round of a working set is over.
    Paused,
    /// The work that [`Monitor::limit_work`] allowed is spent.
    OutOfWork,
}

impl Monitor<'_> {
    /// Whether another iteration may begin.
    pub(crate) fn permit(&self) -> Result<(), SimplexHalt> {
        self.check_limits().map_err(SimplexHalt::Limit)?;
        (!self.has_spent_its_work())
            .then_some(())
            .ok_or(SimplexHalt::OutOfWork)
    }
}
