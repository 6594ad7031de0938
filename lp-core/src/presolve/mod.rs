//! Presolve: removes the rows and columns that the simplex does not need to see.
//!
//! `screen` decides whether to begin. A `reducer` then holds an editable copy of the problem while
//! `schedule` applies the reductions, each of which leaves a step on the [`PostsolveStack`] for postsolve.

mod activity;
mod extract;
mod interval;
mod postsolve;
mod product;
mod reducer;
mod reductions;
mod schedule;
mod screen;
mod tolerance;

#[cfg(test)]
mod tests;

pub(crate) use interval::{Tightened, oriented};
pub(crate) use postsolve::postsolve;
use postsolve::stack::{PostsolveStack, Saved, Step};
pub(crate) use tolerance::{net, net_sum};

use crate::control::{Deadline, Options};
use crate::problem::Problem;
use crate::reduce::{Effort, Reducing, Stop};
use reducer::Reducer;

/// Entries that may be visited for each nonzero, row and column. Real models use up to a quarter of
/// this; the cap keeps the cost linear on any input.
const PASSES: u64 = 100;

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
    let mut is_late = || deadline.has_passed();
    match reduce(problem, options, Effort::new(problem, PASSES, &mut is_late)) {
        Ok(presolved) => presolved,
        Err(Stop::Infeasible) => Presolved::NoOptimum,
        Err(Stop::Interrupted) => Presolved::Unchanged,
    }
}

fn reduce(problem: &Problem, options: &Options, mut effort: Effort) -> Reducing<Presolved> {
    if !screen::is_promising(problem, &mut effort)? {
        return Ok(Presolved::Unchanged);
    }
    let mut reducer = Reducer::new(problem, options, effort)?;
    reducer.run()?;
    if reducer.removed == 0 {
        return Ok(Presolved::Unchanged);
    }
    reducer.extract()
}
