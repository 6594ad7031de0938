//! Presolve for integer programs: a smaller and tighter problem with the same optimal value.
//!
//! A `reducer` holds an editable copy of the problem while `schedule` applies the `reductions`.
//! Most are described by Achterberg, Bixby, Gu, Rothberg and Weninger, "Presolve reductions in
//! mixed integer programming" (2020).
//!
//! Every number is a [`Ball`](crate::sparse::Ball), and this holds throughout: some choice of numbers
//! within the balls makes a problem whose optimum is no worse than the input's. So a step that only
//! adds points may act on a doubt, and one that removes a feasible point needs certainty. Where
//! points were added, the final check refuses them and the search goes on without presolve.
//! Probing alone works on an `f64` copy, with the search's propagator, which errs by keeping points.

mod edit;
mod eliminate;
mod extract;
mod load;
mod postsolve;
mod range;
mod reducer;
mod reductions;
mod schedule;
mod settings;
mod tolerance;

#[cfg(test)]
pub(super) mod tests;

pub(crate) use postsolve::Postsolve;
#[cfg(test)]
pub(crate) use settings::Family;
pub(crate) use settings::Settings;

use crate::mip::domain::Cliques;
use crate::problem::Problem;
use crate::reduce::Stop;
use reducer::Reducer;

/// What presolve made of a problem.
#[derive(Debug)]
pub(crate) enum Presolved {
    /// No point satisfies the rows, the bounds and integrality.
    Infeasible,
    /// It was interrupted, or a number overflowed.
    Unchanged,
    Reduced(Box<Reduced>),
}

/// A problem with the same optimal value as the input, or unbounded or infeasible as the input is.
#[derive(Debug)]
pub(crate) struct Reduced {
    /// It may have no rows or columns. No bounds cross, and those of integers are whole.
    pub(crate) problem: Problem<'static>,
    pub(crate) integer: Vec<bool>,
    /// Continuous columns that are all whole in one optimum, so that cuts and bounds may treat them
    /// as integers. A point is feasible whether they are whole or not.
    pub(crate) implied_integer: Vec<bool>,
    pub(crate) cliques: Cliques,
    pub(crate) postsolve: Postsolve,
    /// The number of matrix entries visited.
    pub(crate) work: u64,
}

/// Reduces `problem`, in which the columns marked in `integer` must be whole.
pub(crate) fn presolve(
    problem: &Problem<'_>,
    integer: &[bool],
    settings: &Settings,
    interrupted: &mut dyn FnMut() -> bool,
) -> Presolved {
    let reduce = |mut reducer: Reducer<'_>| match reducer.run() {
        Err(stop) if stop == Stop::Infeasible || !reducer.effort.is_exhausted() => Err(stop),
        _ => reducer.extract(),
    };
    match Reducer::new(problem, integer, settings, interrupted).and_then(reduce) {
        Ok(presolved) => presolved,
        Err(Stop::Infeasible) => Presolved::Infeasible,
        Err(Stop::Interrupted) => Presolved::Unchanged,
    }
}
