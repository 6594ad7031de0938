//! Solving again after edits: the public [`Solver`].

mod mirror;
mod warm;

pub(crate) use warm::WarmSolver;

use super::{minimizing, report};
use crate::control::{Monitor, Options};
use crate::model::Model;
use crate::solution::{Solution, SolveError};

/// Solves a model again and again as it is edited, each time going on from the last answer.
///
/// It keeps its scaling, factors and edge weights between solves, and finds out for itself what
/// has changed. Every answer is checked as [`Model::solve`]'s is.
///
/// ```
/// # use lp_core::{Model, Options, Solver};
/// let mut model = Model::new();
/// let (x, y) = (model.add_variable(0..), model.add_variable(0..));
/// model.maximize(3 * x + 2 * y);
/// model.add_constraint((x + y).leq(10));
///
/// let mut solver = Solver::new(Options::default());
/// assert_eq!(solver.solve(&model)?.objective(), 30.0);
/// model.set_bounds(x, 0.0..=4.0);
/// let second = solver.solve(&model)?;
/// assert_eq!((second.objective(), second.stats().iterations), (24.0, 1));
/// # Ok::<(), lp_core::SolveError>(())
/// ```
#[derive(Clone, Default)]
pub struct Solver {
    options: Options,
    warm: WarmSolver,
}

impl Solver {
    /// A solver that has seen no model yet. The options' limits apply to each solve afresh.
    pub fn new(options: Options) -> Self {
        let warm = WarmSolver::default();
        Self { options, warm }
    }

    /// Solves any model. That is quick if it differs little from the last one. If going on proves
    /// as costly as the last solve from the start was, the solver starts afresh. After a limit, the next call goes on
    /// from where this one stopped. A model with integer variables is solved from the start.
    ///
    /// # Errors
    ///
    /// As [`Model::solve_with`].
    pub fn solve(&mut self, model: &Model) -> Result<Solution, SolveError> {
        if model.integrality().is_some() {
            return model.solve_with(&self.options);
        }
        let mut monitor = Monitor::new(&self.options);
        let (sense, labels) = (model.sense(), model.labels());
        let problem = minimizing(model.arrays()?, sense);
        monitor.sense = sense.sign();
        let row_ids: Vec<usize> = (0..problem.rows()).map(|row| labels.row_id(row)).collect();
        let answer = self.warm.answer(&problem, &row_ids, &mut monitor);
        report(answer, &problem, sense, labels, monitor.finished_stats())
    }
}

impl std::fmt::Debug for Solver {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let mut fields = f.debug_struct("Solver");
        fields
            .field("options", &self.options)
            .finish_non_exhaustive()
    }
}
