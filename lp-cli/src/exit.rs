//! How a command ends.

use std::fmt::Display;
use std::path::Path;

use lp_core::{Basis, InvalidModel, ReadError, Solution, SolveError, Stats, WriteError};
use lp_output::printable;

use crate::console;

pub(crate) const HELP: &str = "Exit status: 0 optimal, 2 bad usage or input, 3 infeasible, 4 unbounded, 5 limit, 1 otherwise.";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Exit {
    Success = 0,
    Other = 1,
    BadInput = 2,
    Infeasible = 3,
    Unbounded = 4,
    Limit = 5,
}

/// The word for how a solve ended, and the exit status that goes with it.
pub(crate) fn status(result: &Result<Solution, SolveError>) -> (&'static str, Exit) {
    match result {
        Ok(_) => ("optimal", Exit::Success),
        Err(SolveError::Infeasible(_)) => ("infeasible", Exit::Infeasible),
        Err(SolveError::Unbounded(_)) => ("unbounded", Exit::Unbounded),
        Err(SolveError::Limit(_)) => ("limit", Exit::Limit),
        Err(_) => ("numerical", Exit::Other),
    }
}

/// The work that a solve did, however it ended.
pub(crate) fn stats(result: &Result<Solution, SolveError>) -> Stats {
    match result {
        Ok(solution) => *solution.stats(),
        Err(error) => error.stats().copied().unwrap_or_default(),
    }
}

/// The optimum, or the best point of a search that rounding left unresolved.
pub(crate) fn solution(result: &Result<Solution, SolveError>) -> Option<&Solution> {
    match result {
        Ok(solution) => Some(solution),
        Err(SolveError::Numerical(doubt)) => doubt.best(),
        Err(_) => None,
    }
}

/// The objective at the optimum, or at a feasible point where the solve stopped.
pub(crate) fn objective(result: &Result<Solution, SolveError>) -> Option<f64> {
    match result {
        Err(SolveError::Limit(limit)) => limit.is_feasible().then(|| limit.objective()),
        _ => solution(result).map(Solution::objective),
    }
}

/// At a limit or a checked point, the best objective that is still possible, and the relative distance
/// to it. Either may be infinite.
pub(crate) fn bound_and_gap(result: &Result<Solution, SolveError>) -> Option<(f64, f64)> {
    match result {
        Err(SolveError::Limit(limit)) => Some((limit.bound(), limit.gap())),
        _ => solution(result).map(|solution| (solution.bound(), solution.gap())),
    }
}

/// The basis at an optimum or a limit.
pub(crate) fn basis(result: &Result<Solution, SolveError>) -> Option<&Basis> {
    match result {
        Ok(solution) => Some(solution.basis()),
        Err(SolveError::Limit(limit)) => Some(limit.basis()),
        Err(_) => None,
    }
}

/// The exit status of a command, once any failure has been told.
pub(crate) fn conclude(outcome: Result<Exit, Failure>) -> Exit {
    outcome.unwrap_or_else(|failure| {
        console::remark("error", &failure.message);
        failure.exit
    })
}

/// What stops a command from giving its result.
pub(crate) struct Failure {
    pub(crate) exit: Exit,
    pub(crate) message: String,
}

impl Failure {
    pub(crate) fn new(exit: Exit, message: impl ToString) -> Self {
        Self {
            exit,
            message: message.to_string(),
        }
    }

    /// A failure whose message starts with the file that it concerns.
    pub(crate) fn about(exit: Exit, path: &Path, cause: impl Display) -> Self {
        Self::new(
            exit,
            format!("{}: {cause}", printable(&path.to_string_lossy())),
        )
    }
}

impl From<ReadError> for Failure {
    fn from(error: ReadError) -> Self {
        Self::new(Exit::BadInput, error)
    }
}

impl From<InvalidModel> for Failure {
    fn from(error: InvalidModel) -> Self {
        Self::new(Exit::BadInput, error)
    }
}

impl From<WriteError> for Failure {
    fn from(error: WriteError) -> Self {
        match error {
            WriteError::Io { .. } => Self::new(Exit::Other, error),
            _ => Self::new(Exit::BadInput, error),
        }
    }
}
