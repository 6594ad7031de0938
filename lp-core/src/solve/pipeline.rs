//! Presolve and postsolve around the attempts of the simplex method.

use super::attempts::{attempt_until_verified, stopped};
use super::confirm::confirm;
use crate::control::Monitor;
use crate::presolve::postsolve;
use crate::presolve::{Presolved, presolve};
use crate::problem::{Problem, Status, Vertex};
use crate::simplex::Tableau;
use crate::verify::{CheckedAnswer, Crossed, check_optimum};

/// Solves a problem, from the statuses of its columns and then its rows if they are given.
pub(crate) fn answer(
    problem: &Problem<'_>,
    start: Option<Vec<Status>>,
    monitor: &mut Monitor<'_>,
) -> CheckedAnswer {
    if let Some(crossed) = crossed_bounds(problem) {
        return CheckedAnswer::Crossed(crossed);
    }
    let shortcut = match start {
        None if monitor.options.presolve => answer_with_presolve(problem, monitor),
        None => None,
        start => Some(confirmed_attempts(problem, start, monitor)),
    };
    match shortcut {
        None => confirmed_attempts(problem, None, monitor),
        Some(CheckedAnswer::Numerical(_)) => {
            monitor.stats.recoveries += 1;
            confirmed_attempts(problem, None, monitor)
        }
        Some(answer) => answer,
    }
}

fn confirmed_attempts(
    problem: &Problem<'_>,
    start: Option<Vec<Status>>,
    monitor: &mut Monitor<'_>,
) -> CheckedAnswer {
    let (answer, statuses) = attempt_until_verified(problem, start, monitor);
    confirm(problem, answer, statuses, monitor)
}

/// Solves the reduced problem and restores its answer. `None` if the original must be solved
/// from the start instead.
fn answer_with_presolve(
    original: &Problem<'_>,
    monitor: &mut Monitor<'_>,
) -> Option<CheckedAnswer> {
    let Presolved::Reduced { problem, stack } =
        presolve(original, monitor.options, &monitor.deadline)
    else {
        return None;
    };
    let tolerances = monitor.options.tolerances();
    let (reduced, statuses) = attempt_until_verified(&problem, None, monitor);
    if matches!(reduced, CheckedAnswer::Infeasible { .. }) {
        // The certificate must be the original's, which is a few pivots from the restored basis.
        let vertex = vertex_at(&problem, statuses, monitor)?;
        let start = postsolve(original, &stack, vertex).statuses();
        return Some(confirmed_attempts(original, Some(start), monitor));
    }
    drop(problem);
    let vertex = match reduced {
        CheckedAnswer::Optimal(optimum) => postsolve(original, &stack, optimum.vertex),
        CheckedAnswer::Limit {
            reason,
            vertex,
            feasible,
        } => {
            let vertex = postsolve(original, &stack, vertex);
            return Some(stopped(original, reason, vertex, feasible, tolerances));
        }
        _ => return None,
    };
    drop(stack);
    match check_optimum(original, vertex, tolerances) {
        // Substitution can amplify values without limit, which the simplex method avoids.
        Ok(optimum) if optimum.is_strained(original, tolerances.primal) => None,
        Ok(optimum) => Some(confirm(
            original,
            CheckedAnswer::Optimal(optimum),
            Vec::new(),
            monitor,
        )),
        Err((_, vertex)) => {
            monitor.stats.recoveries += 1;
            Some(confirmed_attempts(
                original,
                Some(vertex.statuses()),
                monitor,
            ))
        }
    }
}

/// The values and duals of a basis, unless it cannot be factorised.
fn vertex_at(
    problem: &Problem<'_>,
    statuses: Vec<Status>,
    monitor: &mut Monitor<'_>,
) -> Option<Vertex> {
    let mut tableau = Tableau::new(problem, statuses.into_iter());
    tableau.refactorize(monitor).ok()?;
    tableau.price_objective();
    Some(tableau.vertex())
}

pub(super) fn crossed_bounds(problem: &Problem<'_>) -> Option<Crossed> {
    let first = |lower: &[f64], upper: &[f64]| {
        lower
            .iter()
            .zip(upper)
            .position(|(lower, upper)| lower > upper)
    };
    let column = first(&problem.column_lower, &problem.column_upper).map(Crossed::Column);
    column.or_else(|| first(&problem.row_lower, &problem.row_upper).map(Crossed::Row))
}
