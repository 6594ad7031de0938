//! From a model to its result: the public entry points.

mod again;
mod attempts;
mod confirm;
mod integer;
mod pipeline;
mod report;
mod salvage;
mod second_opinion;

pub use again::Solver;
pub(crate) use again::WarmSolver;
#[cfg(test)]
pub(crate) use attempts::attempt_until_verified;
pub(crate) use confirm::confirm;
pub(crate) use integer::{answer_integer, without_objective};
#[cfg(test)]
pub(crate) use integer::{answer_with, search};
pub(crate) use pipeline::answer;
pub(crate) use report::report;
pub use salvage::salvage;

use std::ops::ControlFlow;

use crate::control::{Monitor, Options, Progress};
use crate::model::{Model, Sense};
use crate::problem::Problem;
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
        self.solve_starting(None, Monitor::new(options))
    }

    /// [`Model::solve_with`], calling `watcher` as [`Options::on_progress`] calls its callback.
    /// The watcher may borrow and change the caller's data.
    ///
    /// ```
    /// # use lp_core::{Model, Options};
    /// use std::ops::ControlFlow;
    ///
    /// # let model = Model::new();
    /// let mut history = Vec::new();
    /// model.solve_watching(&Options::default(), |progress| {
    ///     history.push(progress.objective);
    ///     ControlFlow::Continue(())
    /// })?;
    /// # Ok::<(), lp_core::SolveError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As [`Model::solve_with`].
    pub fn solve_watching(
        &self,
        options: &Options,
        mut watcher: impl FnMut(&Progress) -> ControlFlow<()>,
    ) -> Result<Solution, SolveError> {
        let mut monitor = Monitor::new(options);
        monitor.watcher = Some(&mut watcher);
        self.solve_starting(None, monitor)
    }

    /// Solves the model from the basis of an earlier solve, which is much quicker after a small
    /// change. Bounds, right-hand sides and costs may have changed, and rows and columns may have
    /// been added, and rows removed. Presolve is skipped.
    ///
    /// The primal simplex goes on where the basis is still feasible, and the dual simplex where it
    /// is still dual feasible. Any basis gives the right answer: a poor one only costs time.
    ///
    /// For an integer model the basis is only a hint: the search starts from the whole numbers of
    /// the solution that it came from, unless the options give a start.
    ///
    /// # Errors
    ///
    /// As [`Model::solve_with`].
    pub fn solve_from(&self, basis: &Basis, options: &Options) -> Result<Solution, SolveError> {
        self.solve_starting(Some(basis), Monitor::new(options))
    }

    fn solve_starting(
        &self,
        basis: Option<&Basis>,
        mut monitor: Monitor<'_>,
    ) -> Result<Solution, SolveError> {
        let problem = minimizing(self.arrays()?, self.sense());
        monitor.sense = self.sense().sign();
        if let Some(integer) = self.integrality() {
            return self.solve_integer(&problem, &integer, basis, &mut monitor);
        }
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
