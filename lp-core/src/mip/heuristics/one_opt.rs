//! 1-opt (Achterberg, 2007, section 9.4): each integer of a feasible point moves the cheap way, as
//! far as the rows' slacks allow, the dearest first.

use crate::mip::domain::Domain;
use crate::mip::program::Program;
use crate::mip::tolerance::floor;
use crate::sparse::{falling, sort_by_rank};

pub(super) fn polish(program: &Program, domain: &Domain, values: &mut [f64]) {
    let problem = &program.problem;
    let room = |column: usize, value: f64| {
        let (lower, upper) = domain.global(column);
        if problem.costs[column] > 0.0 {
            value - lower
        } else {
            upper - value
        }
    };
    let can_gain =
        |&column: &usize| problem.costs[column] != 0.0 && room(column, values[column]) > 0.5;
    let mut columns: Vec<usize> = program.integers().filter(can_gain).collect();
    sort_by_rank(&mut columns, |&column| falling(problem.costs[column].abs()));
    let mut activities = problem.activities(values);
    for column in columns {
        let direction = -problem.costs[column].signum();
        let allowed = problem.matrix.entries(column).map(|(row, value)| {
            let limit = if direction * value > 0.0 {
                problem.row_upper[row]
            } else {
                problem.row_lower[row]
            };
            (limit - activities[row]) / (direction * value)
        });
        let steps = floor(allowed.fold(room(column, values[column]), f64::min) + 1e-9);
        if steps >= 1.0 && steps.is_finite() {
            values[column] += direction * steps;
            problem
                .matrix
                .entries(column)
                .for_each(|(row, value)| activities[row] += direction * steps * value);
        }
    }
}
