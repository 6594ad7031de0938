//! A verified optimum.

use super::{Basis, of_constraint, of_variable};
use crate::control::Stats;
use crate::model::{Constraint, Evaluate, Labels, Variable};
use crate::problem::Problem;
use crate::problem::tolerance::Tolerances;

/// An optimal solution, checked against the model as it was written. It prints as a table.
///
/// For an integer model, the integers are exactly whole. The duals, reduced costs and basis are those
/// of the LP that is left when they are fixed there.
///
/// A handle from another model, or one added since the solve, reads as NaN.
#[derive(Clone, Debug)]
pub struct Solution {
    pub(crate) labels: Labels,
    pub(crate) objective: f64,
    pub(crate) bound: f64,
    pub(crate) gap: f64,
    pub(crate) values: Vec<f64>,
    pub(crate) reduced_costs: Vec<f64>,
    pub(crate) activities: Vec<f64>,
    pub(crate) slacks: Vec<f64>,
    pub(crate) duals: Vec<f64>,
    pub(crate) basis: Basis,
    /// What it was checked to.
    pub(crate) tolerances: Tolerances,
    pub(crate) stats: Stats,
}

impl Solution {
    /// The optimal value of the objective, constant included.
    pub fn objective(&self) -> f64 {
        self.objective
    }

    /// The objective that no point can beat. It is [`Self::objective`] itself, unless an integer
    /// search was stopped by [`Options::gap`](crate::Options::gap) or a limit.
    pub fn bound(&self) -> f64 {
        self.bound
    }

    /// The distance from the objective to its [bound](Self::bound), as a share of the objective
    /// without its constant. Zero at an optimum.
    pub fn gap(&self) -> f64 {
        self.gap
    }

    /// The value of a variable or an expression.
    pub fn value(&self, item: impl Evaluate) -> f64 {
        item.evaluate(&self.labels, &self.values)
    }

    /// The objective's rate of change per unit increase of the constraint's right-hand side, for
    /// minimising and maximising alike: its shadow price.
    pub fn dual(&self, constraint: Constraint) -> f64 {
        of_constraint(&self.labels, &self.duals, constraint)
    }

    /// The sum of the constraint's variable terms.
    pub fn activity(&self, constraint: Constraint) -> f64 {
        of_constraint(&self.labels, &self.activities, constraint)
    }

    /// How far the constraint is from its nearer limit: zero if it is tight, and never negative.
    pub fn slack(&self, constraint: Constraint) -> f64 {
        of_constraint(&self.labels, &self.slacks, constraint)
    }

    /// The objective's rate of change per unit increase of a variable that rests on a bound.
    pub fn reduced_cost(&self, variable: Variable) -> f64 {
        of_variable(&self.labels, &self.reduced_costs, variable)
    }

    /// The optimal basis, for [`Model::solve_from`](crate::Model::solve_from).
    pub fn basis(&self) -> &Basis {
        &self.basis
    }

    /// The work that the solve did.
    pub fn stats(&self) -> &Stats {
        &self.stats
    }
}

/// The distance from each row's activity to its nearer limit.
pub(crate) fn slacks(problem: &Problem<'_>, activities: &[f64]) -> Vec<f64> {
    let limits = problem.row_lower.iter().zip(problem.row_upper.iter());
    let rows = activities.iter().zip(limits);
    rows.map(|(activity, (lower, upper))| (activity - lower).min(upper - activity).max(0.0) + 0.0)
        .collect()
}
