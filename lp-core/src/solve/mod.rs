//! From a model to its result: the public entry points.

mod attempts;
mod confirm;
mod pipeline;
mod report;
mod second_opinion;

#[cfg(test)]
pub(crate) use attempts::attempt_until_verified;
pub(crate) use pipeline::{Answer, answer};
pub(crate) use report::report;

use crate::control::Options;
use crate::model::{Model, Sense};
use crate::problem::Problem;
use crate::simplex::Monitor;
use crate::solution::{Basis, Solution, SolveError};

impl Model {
    /// Solves the model with the default options.
    ///
    /// # Errors
    ///
    /// A [`SolveError`] with its evidence, if the model has no optimum or a mistake in its data.
    pub fn solve(&self) -> Result<Solution, SolveError> {
        self.solve_with(&Options::default())
    }

    /// Solves the model with the given options.
    ///
    /// # Errors
    ///
    /// As [`Model::solve`], and [`SolveError::Limit`] if a limit in the options is reached.
    pub fn solve_with(&self, options: &Options) -> Result<Solution, SolveError> {
        self.solve_starting(None, options)
    }

    /// Solves the model from the basis of an earlier solve, which is much quicker after a small
    /// change. Bounds, right-hand sides and costs may have changed, and rows and columns may have
    /// been added, and rows removed. Presolve is skipped.
    ///
    /// The primal simplex goes on where the basis is still feasible, and the dual simplex where it
    /// is still dual feasible. Any basis gives the right answer: a poor one only costs time.
    ///
    /// # Errors
    ///
    /// As [`Model::solve_with`].
    pub fn solve_from(&self, basis: &Basis, options: &Options) -> Result<Solution, SolveError> {
        self.solve_starting(Some(basis), options)
    }

    fn solve_starting(
        &self,
        basis: Option<&Basis>,
        options: &Options,
    ) -> Result<Solution, SolveError> {
        let mut monitor = Monitor::new(options);
        let problem = minimizing(self.arrays()?, self.sense());
        monitor.sense = self.sense().sign();
        let start = basis.map(|basis| basis.fitted_to(&problem, &self.labels()));
        let answer = answer(&problem, start, &mut monitor);
        report(
            answer,
            &problem,
            self.sense(),
            self.labels(),
            monitor.finished_stats(),
        )
    }
}

/// A model's arrays as a problem to minimise.
pub(crate) fn minimizing(mut problem: Problem<'_>, sense: Sense) -> Problem<'_> {
    if sense == Sense::Maximize {
        problem.costs = problem.costs.iter().map(|cost| -cost).collect();
        problem.constant = -problem.constant;
    }
    problem
}
