//! Presolve: removes the rows and columns that the simplex does not need to see.
//!
//! `screen` decides whether to begin. A `reducer` then holds an editable copy of the problem while
//! `schedule` applies the reductions, each of which leaves a step on the [`PostsolveStack`] for postsolve.

mod activity;
mod effort;
mod extract;
mod hash;
mod interval;
mod links;
mod postsolve;
mod queue;
mod reducer;
mod reductions;
mod schedule;
mod screen;
mod tolerance;

#[cfg(test)]
mod tests;

pub(crate) use interval::{Interval, Tightened, oriented};
pub(crate) use postsolve::postsolve;
use postsolve::stack::{PostsolveStack, Saved, Step};
pub(crate) use tolerance::{net, net_sum};

use crate::control::{Deadline, Options};
use crate::problem::Problem;
use effort::{Effort, Interruption};
use links::Links;
use reducer::Reducer;

/// What presolve made of a problem.
#[derive(Debug)]
#[expect(clippy::large_enum_variant, reason = "one is made for each solve")]
pub(crate) enum Presolved {
    /// Nothing was worth removing, or the deadline passed.
    Unchanged,
    /// The problem or its dual appears infeasible. Nothing is proved: solve the original.
    NoOptimum,
    /// A smaller problem with the same optimal objective, which may have no rows or columns.
    Reduced {
        problem: Problem<'static>,
        stack: PostsolveStack,
    },
}

/// Reduces a problem none of whose bounds cross.
pub(crate) fn presolve(problem: &Problem, options: &Options, deadline: &Deadline) -> Presolved {
    match reduce(problem, options, Effort::new(problem, deadline)) {
        Ok(presolved) => presolved,
        Err(Interruption::NoOptimum) => Presolved::NoOptimum,
        Err(Interruption::OutOfTime) => Presolved::Unchanged,
    }
}

fn reduce(
    problem: &Problem,
    options: &Options,
    mut effort: Effort,
) -> Result<Presolved, Interruption> {
    if problem.matrix.nonzeros() > Links::CAPACITY || !screen::is_promising(problem, &mut effort)? {
        return Ok(Presolved::Unchanged);
    }
    let mut reducer = Reducer::new(problem, options, effort)?;
    reducer.run()?;
    if reducer.removed == 0 {
        return Ok(Presolved::Unchanged);
    }
    let (problem, stack) = reducer.extract()?;
    Ok(if is_well_formed(&problem) {
        Presolved::Reduced { problem, stack }
    } else {
        Presolved::Unchanged
    })
}

/// False if data near the ends of the floating-point range made a cost or bound overflow.
fn is_well_formed(problem: &Problem) -> bool {
    let usable = |lower: &[f64], upper: &[f64]| {
        let mut pairs = lower.iter().zip(upper);
        pairs.all(|(&lower, &upper)| lower <= upper && lower < f64::MAX && upper > f64::MIN)
    };
    problem.constant.is_finite()
        && problem.costs.iter().all(|cost| cost.is_finite())
        && usable(&problem.column_lower, &problem.column_upper)
        && usable(&problem.row_lower, &problem.row_upper)
}
