//! How much better than the best point another must be, to be worth finding.
//!
//! Three amounts answer that, and each follows the objective's value, never the size of its terms.

use super::divisor::objective_step;
use crate::problem::Problem;
use crate::sparse::{rising, sort_by_rank};

/// Objectives this close are the same number, and only such a difference is left out of the bound.
const RESOLUTION: Amount = Amount {
    share: 1e-11,
    least: 1e-9,
    most: 1e-6,
};

/// A node whose bound is this close to the best point is closed, since the rest may be rounding in
/// its duals. The bound shows it.
const NEGLIGIBLE: Amount = Amount {
    share: 1e-9,
    least: 1e-9,
    most: 1e-3,
};

/// A share of the objective, but within these multiples of a typical cost.
#[derive(Clone, Copy)]
struct Amount {
    share: f64,
    least: f64,
    most: f64,
}

/// Relative to the objective. The rounding of the `f64` that holds it.
const ROUNDING: f64 = 4.0 * f64::EPSILON;

#[derive(Clone, Copy, Debug)]
pub(super) struct Margin {
    /// A share of the objective without its `constant`.
    gap: f64,
    constant: f64,
    /// The lower quartile of the sizes of the nonzero costs.
    typical_cost: f64,
    /// No two objectives differ by less.
    step: Option<f64>,
    /// Whether it is for a part of an objective, whose value says nothing of the whole.
    is_for_part: bool,
}

impl Margin {
    pub(super) fn new(problem: &Problem<'_>, integer: &[bool], gap: f64) -> Self {
        let is_priced = |&column: &usize| {
            problem.costs[column] != 0.0
                && problem.column_lower[column] < problem.column_upper[column]
        };
        let priced = (0..problem.columns()).filter(is_priced);
        let costs = priced.clone().map(|column| problem.costs[column].abs());
        let mut sizes: Vec<f64> = costs.clone().collect();
        sort_by_rank(&mut sizes, |&size| rising(size));
        Self {
            gap,
            constant: problem.constant,
            typical_cost: sizes.get(sizes.len() / 4).copied().unwrap_or(1.0),
            step: (priced.into_iter().all(|column| integer[column]))
                .then(|| objective_step(costs))
                .flatten(),
            is_for_part: false,
        }
    }

    /// For an independent part of the problem, which must be solved with nothing given away.
    pub(super) fn for_part(self, part: &Problem<'_>, integer: &[bool]) -> Self {
        let own = Self::new(part, integer, 0.0);
        Self {
            typical_cost: own.typical_cost.min(self.typical_cost),
            is_for_part: true,
            ..own
        }
    }

    /// A typical cost, or 1 if that is less.
    pub(super) fn unit(self) -> f64 {
        self.typical_cost.min(1.0)
    }

    /// The objective's size, with or without its constant, whichever is less.
    fn size(self, objective: f64) -> f64 {
        match self.is_for_part {
            true => 0.0,
            false => objective.abs().min((objective - self.constant).abs()),
        }
    }

    fn amount(self, amount: Amount, objective: f64) -> f64 {
        let share = (amount.share * self.size(objective)).min(amount.most * self.typical_cost);
        share.max(amount.least * self.unit())
    }

    /// The step, if an `f64` of this size can show it.
    fn step_at(self, objective: f64) -> Option<f64> {
        self.step
            .filter(|&step| step >= 0.5 * ROUNDING * objective.abs())
    }

    /// What the user's gap accepts. It is a hair short, so that rounding cannot exceed the gap.
    pub(super) fn accepted(self, objective: f64) -> f64 {
        (1.0 - 1e-10) * self.gap.min(1.0) * (objective - self.constant).abs()
    }

    /// A point that is better by less than this is no better.
    pub(super) fn resolution(self, objective: f64) -> f64 {
        let noise = self.amount(RESOLUTION, objective);
        (self.step_at(objective)).map_or(noise + ROUNDING * objective.abs(), |step| 0.5 * step)
    }

    /// The most that a complete search gives away, beyond what the gap accepts.
    pub(super) fn negligible(self, objective: f64) -> f64 {
        let resolution = self.resolution(objective);
        if self.is_for_part || self.step_at(objective).is_some() {
            return resolution;
        }
        self.amount(NEGLIGIBLE, objective).max(resolution)
    }

    /// Whether a bound leaves no more doubt than the check allows any linear program.
    pub(super) fn is_within_tolerance(self, objective: f64, bound: f64) -> bool {
        let tolerance = crate::problem::tolerance::USUAL * self.size(objective).max(self.unit());
        self.step_at(objective).is_none()
            && objective - bound <= tolerance + self.accepted(objective)
    }

    /// The greatest objective that is worth finding, if improvements up to `least` are not.
    pub(super) fn below(self, objective: f64, least: f64) -> f64 {
        // A bound that meets the gap exactly must close its node.
        objective - least.max((1.0 + 1e-9) * self.accepted(objective))
    }
}
