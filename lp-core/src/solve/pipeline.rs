//! Presolve and postsolve around the attempts of the simplex method.

use super::attempts::{attempt_until_verified, stopped};
use crate::control::LimitReason;
use crate::presolve::postsolve;
use crate::presolve::{Presolved, presolve};
use crate::problem::{Problem, Status, Vertex};
use crate::simplex::Monitor;
use crate::solution::Crossed;
use crate::verify::{Fault, Optimum, check_optimum};

/// The result of a solve. The first three have passed their checks.
#[derive(Clone, Debug)]
pub(crate) enum Answer {
    Optimal(Optimum),
    Infeasible {
        multipliers: Vec<f64>,
    },
    Unbounded {
        values: Vec<f64>,
        ray: Vec<f64>,
    },
    Crossed(Crossed),
    Limit {
        reason: LimitReason,
        feasible: bool,
        vertex: Vertex,
    },
    Numerical(Fault),
}

/// Solves a problem, from the statuses of its columns and then its rows if they are given.
pub(crate) fn answer(
    problem: &Problem<'_>,
    start: Option<Vec<Status>>,
    monitor: &mut Monitor<'_>,
) -> Answer {
    if let Some(crossed) = crossed_bounds(problem) {
        return Answer::Crossed(crossed);
    }
    if start.is_none() && monitor.options.presolve {
        return answer_with_presolve(problem, monitor);
    }
    attempt_until_verified(problem, start, monitor)
}

/// Solves the reduced problem and restores its answer. Certificates come from the original.
fn answer_with_presolve(original: &Problem<'_>, monitor: &mut Monitor<'_>) -> Answer {
    let Presolved::Reduced { problem, stack } =
        presolve(original, monitor.options, &monitor.deadline)
    else {
        return attempt_until_verified(original, None, monitor);
    };
    let tolerances = monitor.options.tolerances();
    let reduced = attempt_until_verified(&problem, None, monitor);
    drop(problem);
    let start = match reduced {
        Answer::Optimal(optimum) => {
            let vertex = postsolve(original, &stack, optimum.vertex);
            match check_optimum(original, vertex, tolerances) {
                // Substitution can amplify values without limit, which the simplex method avoids.
                Ok(optimum) if optimum.is_strained(original, tolerances.primal) => None,
                Ok(optimum) => return Answer::Optimal(optimum),
                Err((_, vertex)) => {
                    monitor.stats.recoveries += 1;
                    Some(vertex.statuses())
                }
            }
        }
        Answer::Limit {
            reason,
            vertex,
            feasible,
        } => {
            return stopped(
                original,
                reason,
                postsolve(original, &stack, vertex),
                feasible,
                tolerances,
            );
        }
        _ => None,
    };
    drop(stack);
    attempt_until_verified(original, start, monitor)
}

fn crossed_bounds(problem: &Problem<'_>) -> Option<Crossed> {
    let first = |lower: &[f64], upper: &[f64]| {
        lower
            .iter()
            .zip(upper)
            .position(|(lower, upper)| lower > upper)
    };
    let column = first(&problem.column_lower, &problem.column_upper).map(Crossed::Column);
    column.or_else(|| first(&problem.row_lower, &problem.row_upper).map(Crossed::Row))
}
