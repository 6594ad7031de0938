//! microlp, the other simplex solver in pure Rust.

use microlp::{
    ComparisonOp, Error, LinearExpr, OptimizationDirection, Problem, SolveOutcome, Variable,
};

use super::{Answer, Attempt, Loaded, Point, TIMED_OUT};
use crate::arrays::Arrays;
use crate::instance::Instance;
use crate::settings::Settings;
use crate::timing::{Run, timed};

pub fn load(instance: &Instance, settings: &Settings) -> Loaded {
    let mut problem = problem(&instance.arrays);
    problem.set_time_limit(settings.time_limit / 4);
    Box::new(move || answer(timed(|| problem.solve())))
}

pub fn problem(arrays: &Arrays) -> Problem {
    let mut problem = Problem::new(OptimizationDirection::Minimize);
    let columns = arrays.columns.iter();
    let variables =
        columns.map(|column| problem.add_var(column.cost, column.bounds.clone().into_inner()));
    let variables: Vec<Variable> = variables.collect();
    add_rows(&mut problem, &variables, arrays);
    problem
}

pub fn add_rows(problem: &mut Problem, variables: &[Variable], arrays: &Arrays) {
    let mut rows = vec![LinearExpr::empty(); arrays.rows.len()];
    for (column, &variable) in arrays.columns.iter().zip(variables) {
        for &(row, coefficient) in &column.entries {
            rows[row].add(variable, coefficient);
        }
    }
    for (terms, limits) in rows.into_iter().zip(&arrays.rows) {
        let (lower, upper) = limits.clone().into_inner();
        match (lower.is_finite(), upper.is_finite()) {
            _ if lower == upper => problem.add_constraint(terms, ComparisonOp::Eq, lower),
            // microlp has no ranged rows.
            (true, true) => {
                problem.add_constraint(terms.clone(), ComparisonOp::Ge, lower);
                problem.add_constraint(terms, ComparisonOp::Le, upper);
            }
            (true, false) => problem.add_constraint(terms, ComparisonOp::Ge, lower),
            (false, true) => problem.add_constraint(terms, ComparisonOp::Le, upper),
            (false, false) => {}
        }
    }
}

/// Reads the result of a timed solve.
pub fn answer((result, seconds): (Result<SolveOutcome, Error>, f64)) -> Attempt {
    let outcome = result.map_err(|_| "failed")?;
    let solution = outcome.solution().filter(|_| outcome.is_optimal());
    let solution = solution.ok_or(TIMED_OUT)?;
    Ok(Answer {
        run: Run {
            seconds,
            iterations: Some(solution.stats().lp_iterations),
        },
        point: Point::Values(solution.iter().map(|(_, value)| value).collect()),
    })
}
