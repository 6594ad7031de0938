//! How a solve ended, in the words that CBC's clients look for.

use lp_core::{LimitReason, Solution, SolveError};

use crate::exit;

/// A search that was asked for no gap may leave one this small.
const ROUNDING_GAP: f64 = 1e-7;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Verdict {
    Optimal,
    /// A point within a gap that the caller allowed.
    WithinGap,
    Infeasible,
    /// Only integrality cannot be met.
    IntegerInfeasible,
    Unbounded,
    Stopped {
        reason: LimitReason,
        has_point: bool,
    },
    /// As many points were found as the caller wanted.
    EnoughPoints,
    Numerical {
        has_point: bool,
    },
}

impl Verdict {
    /// `asked` is the verdict of one of the caller's own stopping rules, if that cancelled the solve.
    pub(super) fn of(result: &Result<Solution, SolveError>, asked: Option<Self>) -> Self {
        match result {
            Ok(solution) if solution.gap() > ROUNDING_GAP => Self::WithinGap,
            Ok(_) => Self::Optimal,
            Err(SolveError::Infeasible(proof)) if proof.has_certificate() => Self::Infeasible,
            Err(SolveError::Infeasible(_)) => Self::IntegerInfeasible,
            Err(SolveError::Unbounded(_)) => Self::Unbounded,
            Err(SolveError::Limit(limit)) => {
                asked
                    .filter(|_| limit.is_feasible())
                    .unwrap_or(Self::Stopped {
                        reason: limit.reason(),
                        has_point: limit.is_feasible(),
                    })
            }
            Err(_) => Self::Numerical {
                has_point: exit::solution(result).is_some(),
            },
        }
    }

    /// What starts a solution file.
    ///
    /// PuLP takes `Stopped` for a feasible point if the fifth word of the line is `objective`, so
    /// a stop without such a point must say more.
    pub(super) fn heading(self) -> String {
        match self {
            Self::Optimal => "Optimal".into(),
            Self::WithinGap => "Optimal (within gap tolerance)".into(),
            Self::Infeasible => "Infeasible".into(),
            Self::IntegerInfeasible => "Integer infeasible".into(),
            Self::Unbounded => "Unbounded".into(),
            Self::Numerical { has_point: true } => "Stopped on difficulties".into(),
            Self::Numerical { has_point: false } => "Stopped on difficulties (numerical)".into(),
            Self::EnoughPoints => "Stopped on iterations".into(),
            Self::Stopped { reason, has_point } => {
                let cause = match reason {
                    LimitReason::Time => "time",
                    LimitReason::Cancelled => "ctrl-c",
                    _ => "iterations",
                };
                let lack = if has_point {
                    ""
                } else {
                    " (no integer solution - continuous used)"
                };
                format!("Stopped on {cause}{lack}")
            }
        }
    }

    /// What follows `Result -` in the log.
    pub(super) fn summary(self) -> &'static str {
        match self {
            Self::Optimal => "Optimal solution found",
            Self::WithinGap => "Optimal solution found (within gap tolerance)",
            Self::Infeasible | Self::IntegerInfeasible => "Problem proven infeasible",
            Self::Unbounded => "Linear relaxation unbounded",
            Self::Numerical { .. } => "Stopped on numerical difficulties",
            Self::EnoughPoints => "Stopped on solution limit",
            Self::Stopped { reason, .. } => match reason {
                LimitReason::Time => "Stopped on time limit",
                LimitReason::Nodes => "Stopped on node limit",
                LimitReason::Memory => "Stopped on memory limit",
                LimitReason::Cancelled => "User ctrl-c",
                _ => "Stopped on iterations limit",
            },
        }
    }
}
